import sys
from itertools import combinations, islice, pairwise, product
from random import Random

import networkx as nx
import pysolvers
import pytest

from checkers.errors import Rejected
from checkers.model import Model
from sat import search as searching
from sat import smt
from sat.cycles import find_cycles
from sat.deadline import Deadline, OutOfTime
from sat.search import Search
from tests.sat.models import pigeons, random_model


@pytest.fixture(params=["MiniSat", "CaDiCaL"])
def engine(request, monkeypatch):
    monkeypatch.setattr(searching, "LARGE", 10**9 if request.param == "MiniSat" else -1)


def _by_truth_table(model):
    found = set()
    for row in map(set, product(*((v, -v) for v in range(1, model.count + 1)))):
        clauses = all(row.intersection(clause) for clause in model.clauses)
        sums = all(sum(w for w, x in terms if x in row) <= b for terms, b, _ in model.inequalities)
        arcs = [(u, v) for u, v, x in model.arcs if x in row]
        if clauses and sums and nx.is_directed_acyclic_graph(nx.DiGraph(arcs)):
            found.add(frozenset(key for key, v in model.decisions.items() if v in row))
    return found


def test_every_solution_comes_once(engine):
    rng, counts = Random(0), set()
    for _ in range(300):
        model = random_model(rng)
        with Search(model, Deadline()) as search:
            found = list(map(frozenset, search.solutions(rng)))
        assert len(found) == len(set(found)) and set(found) == _by_truth_table(model)
        counts.add(len(found))
    assert {0, 1, 8} <= counts


def test_z3_finds_one_of_them():
    rng = Random(1)
    for _ in range(150):
        model = random_model(rng)
        true, solutions = smt.solve(model, Deadline()), _by_truth_table(model)
        assert not solutions if true is None else true in solutions


def test_the_empty_model_has_one_solution(engine):
    with Search(Model(), Deadline()) as search:
        assert list(search.solutions(Random(0))) == [set()]


def test_solutions_are_unlike_and_repeat_with_the_seed(engine):
    model = Model()
    for a, b in pairwise(model.variables(range(60)).values()):
        model.clause([-a, -b])

    def some(seed):
        with Search(model, Deadline()) as search:
            return list(islice(search.solutions(Random(seed)), 40))

    found = some(0)
    assert found == some(0) != some(1)
    distances = [len(a ^ b) for a, b in combinations(found, 2)]
    assert sum(distances) / len(distances) > 15  # blocking clauses alone give about 3
    assert set().union(*found) == set(range(60))


def test_an_option_holds_only_while_it_is_assumed(engine):
    model = Model()
    literals = list(model.variables(range(12)).values())
    model.at_least(literals, 5)
    with Search(model, Deadline()) as search:
        few = search.option(lambda extra: extra.at_most(literals, 4))
        many = search.option(lambda extra: extra.at_least(literals, 9))
        assert search.solve([few]) is None and len(search.solve([many])) >= 9
        search.retire(many)
        assert len(search.solve([search.option(lambda extra: extra.at_most(literals, 5))])) == 5
        assert search.option(lambda extra: extra.acyclic([(0, 1, 1)])) is None
        assert search.option(lambda extra: extra.variables("a")) is None
    assert (model.count, len(model.inequalities), model.arcs) == (12, 1, [])


def test_a_hard_search_changes_solver_and_keeps_its_clauses():
    model = pigeons(8, 9)
    model.clauses[0] = [*model.clauses[0], escape := model.auxiliary()]
    with Search(model, Deadline()) as search:
        closed = search.option(lambda extra: extra.clause([-escape]))
        with pytest.raises(OutOfTime):
            search.solve([closed], conflicts=100)
        assert search.solve([closed]) is None and search.solve() is not None


def test_a_false_cycle_is_not_taken_on_trust():
    model = Model()
    model.acyclic([(0, 1, model.auxiliary())])
    with pytest.raises(Rejected, match="not a cycle"):
        Search(model, Deadline(), [[0]])


def test_a_closed_search_raises_rather_than_crashes(engine):
    with Search(pigeons(2, 2), Deadline()) as search:
        solutions = search.solutions(Random(0))
        next(solutions)
    with pytest.raises(AttributeError):
        next(solutions)


def test_a_solver_is_freed_once_whether_closed_or_dropped(monkeypatch):
    freed, free = [], pysolvers.minisat22_del
    monkeypatch.setattr(pysolvers, "minisat22_del", lambda solver: freed.append(free(solver)))
    Search(pigeons(2), Deadline()).solve()
    assert len(freed) == 1
    with Search(pigeons(2), Deadline()) as search:
        search.close()
    del search
    assert len(freed) == 2


def test_dropping_a_search_runs_no_python_that_could_swallow_ctrl_c(engine):
    search, events = Search(pigeons(2), Deadline()), []
    sys.setprofile(lambda frame, event, _: events.append(event))
    del search
    sys.setprofile(None)
    assert events and "call" not in events


def _cycles(arcs):
    model = Model()
    model.acyclic((u, v, model.auxiliary()) for u, v in arcs)
    cycles = find_cycles(model, range(1, model.count + 1), Deadline())
    for cycle in cycles:
        assert all(arcs[a][1] == arcs[b][0] for a, b in pairwise([*cycle, cycle[0]]))
    return cycles


def test_cycles_are_found_exactly_when_networkx_finds_one():
    rng = Random(0)
    for _ in range(500):
        n = rng.choice([3, 8, 30, 200])
        arcs = [tuple(rng.choices(range(n), k=2)) for _ in range(rng.randint(0, 3 * n // 2))]
        assert bool(_cycles(arcs)) != nx.is_directed_acyclic_graph(nx.DiGraph(arcs))


def test_a_long_cycle_is_found_but_a_short_one_is_preferred():
    ring = [(v, (v + 1) % 3000) for v in range(3000)]
    assert list(map(len, _cycles(ring))) == [3000]
    assert list(map(len, _cycles([*ring, (2, 0)]))) == [3]
