from random import Random

import pytest

from checkers.cnf import refuted_clauses
from checkers.lrat import replay
from checkers.model import Model
from sat.deadline import Deadline
from sat.engines import ProvingEngine
from sat.refutation import BrokenProof, refute
from sat.search import Search
from tests.sat.models import pigeons, random_model


def _checked(model, cycles=()):
    refutation = refute(model, list(cycles), Deadline())
    proof = refutation["proof"]
    assert replay(refuted_clauses(model, refutation["cycles"]), proof) == len(proof)
    return refutation


def test_proofs_survive_repeats_tautologies_and_units():
    """These make CaDiCaL derive lemmas while loading, which shifts its clause numbers."""
    rng, refuted = Random(0), 0
    for _ in range(2000):
        model = random_model(rng)
        with Search(model, Deadline()) as search:
            if search.solve() is None:
                _checked(model, search.cycles)
                refuted += 1
    assert refuted > 500


def test_a_proof_that_spans_many_slices_is_valid_and_trimmed():
    proof = [line.split() for line in _checked(pigeons(7))["proof"]]
    hints = {hint for line in proof for hint in line[line.index("0") :]}
    assert len(proof) > 1000 and all(line[0] in hints for line in proof[:-1])


@pytest.mark.slow
def test_proofs_of_random_formulas_that_need_inprocessing():
    rng, refuted = Random(0), 0
    for n in [30, 60, 100, 150, 190] * 8:
        model = Model()
        model.variables(range(n))
        for _ in range(n * 9 // 2):
            model.clause(rng.choice([v, -v]) for v in rng.choices(range(1, n + 1), k=3))
        with Search(model, Deadline()) as search:
            if search.solve() is None:
                refuted += bool(_checked(model))
    assert refuted > 20


def test_an_empty_clause_is_its_own_proof():
    model = pigeons(1, 1)
    model.clause([])
    assert _checked(model)["proof"] == ["3 0 2 0"]


def test_idle_cycles_are_dropped():
    model = Model()
    a, b = model.variables("ab").values()
    model.acyclic([(0, 0, a), (1, 1, b)])
    model.clause([b])
    assert _checked(model, [[0], [1]])["cycles"] == [[1]]


def test_a_satisfiable_model_gets_no_proof():
    with pytest.raises(BrokenProof, match="satisfiable"):
        refute(pigeons(3, 3), [], Deadline())


def test_a_truncated_proof_is_noticed(monkeypatch):
    whole = ProvingEngine.proof
    monkeypatch.setattr(ProvingEngine, "proof", lambda engine: list(whole(engine))[:5])
    with pytest.raises(BrokenProof, match="stops short"):
        refute(pigeons(4), [], Deadline())
