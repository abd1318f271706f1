import re
from itertools import product
from random import Random

import pytest

from checkers.errors import Rejected
from checkers.lrat import replay

SQUARE = [[1, 2], [-1, 2], [1, -2], [-1, -2]]
PUBLISHED = ["example-4-vars", "ph3", "uuf-30-1", "uuf-100-1"]


def _satisfiable(formula):
    variables = {abs(x) for clause in formula for x in clause}
    rows = map(set, product(*((v, -v) for v in variables)))
    return any(all(row.intersection(clause) for clause in formula) for row in rows)


def _accepted(formula, proof):
    try:
        return replay(formula, proof) > 0
    except Rejected:
        return False


def _published(data, name):
    text = re.sub(r"(?m)^[cp].*", "", (data / "proofs" / f"{name}.cnf").read_text())
    formula = [[]]
    for literal in map(int, text.partition("%")[0].split()):
        formula[-1].append(literal) if literal else formula.append([])
    return formula[:-1], (data / "proofs" / f"{name}.lrat").read_text().splitlines()


@pytest.mark.parametrize("name", PUBLISHED)
def test_a_published_proof_refutes_its_own_formula_and_no_other(data, name):
    _, proof = _published(data, name)
    assert [other for other in PUBLISHED if _accepted(_published(data, other)[0], proof)] == [name]


@pytest.mark.parametrize(
    ("proof", "steps"),
    [
        (["5 2 0 1 2 0", "6 0 5 3 4 0"], 2),
        (["c a comment", "", " 5\t2 2 0 1 2 0 ", "5 d 1 2 99 0", "1 0 5 3 4 0", "unread"], 2),
        (["5 7 -7 0 0", "6 2 0 1 2 0", "7 0 6 3 4 0"], 3),
        # x3 is defined as x1, by two RAT steps.
        (["5 3 -1 0 0", "6 -3 1 0 -5 0", "7 2 0 1 2 0", "8 0 7 3 4 0"], 4),
        (["5 3 0 0", "5 d 5 0", "6 -3 0 0", "7 2 0 1 2 0", "8 0 7 3 4 0"], 4),
        (["5 2 0 -3 1 2 -4 2 1 0", "6 0 5 3 4 0"], 2),
    ],
)
def test_accepted(proof, steps):
    assert replay(SQUARE, proof) == steps


@pytest.mark.parametrize(
    ("proof", "reason"),
    [
        ([], "never derives the empty clause"),
        (["5 2 0 1 2 0"], "never derives the empty clause"),
        (["5 0 0"], "line 1: the hints lead to no conflict"),
        (["5 0 1 0"], "hint 1 is not a unit clause"),
        (["5 2 0 1 9 0"], "hint 9 names no clause"),
        (["5 2 0 5 0"], "hint 5 names no clause"),
        (["4 d 2 0", "5 2 0 1 2 0"], "line 2: hint 2 names no clause"),
        (["4 2 0 1 2 0"], "clause 4 already exists"),
        (["5 3 0 0", "6 -3 0 0"], "nor to a RAT step on clause 5"),
        (["5 3 0 0", "6 4 0 0", "7 -4 0 -6 0"], "nor to a RAT step on clause 6"),
        (["5 2 0 1 2"], "expected 'ID LITERALS 0 HINTS 0'"),
        (["0 0"], "expected 'ID LITERALS 0 HINTS 0'"),
        (["-5 2 0 1 2 0"], "expected 'ID LITERALS 0 HINTS 0'"),
        (["5 d 1"], "expected 'ID d IDS 0'"),
        (["d 1 0"], "expected 'ID d IDS 0'"),
        (["5 2-1 0 0"], "not a list of integers"),
        (["5 1_0 0 0"], "not a list of integers"),
        (["5 \u0662 0 1 2 0"], "not a list of integers"),
        (["5 " + "9" * 5000 + " 0 0"], "not a list of integers"),
        ([[5, 0, 0]], "not a line of text"),
    ],
)
def test_rejected(proof, reason):
    with pytest.raises(Rejected, match=reason):
        replay(SQUARE, proof)


def test_no_sequence_of_accepted_steps_refutes_a_satisfiable_formula():
    """Grow proofs from random steps, keeping those that the checker lets through."""
    rng, literals, kept = Random(0), [1, 2, 3, 4, -1, -2, -3, -4], 0
    for _ in range(150):
        formula = [rng.choices(literals, k=rng.randint(1, 3)) for _ in range(rng.randint(1, 7))]
        if not _satisfiable(formula):
            continue
        live, proof = dict(enumerate(formula, 1)), []
        for _ in range(80):
            name = rng.randint(1, 14)
            lemma = rng.choices(literals, k=rng.choice([0, 1, 1, 2, 2, 3]))
            hints = [rng.choice([1, 1, 1, -1]) * c for c in rng.choices([*live, name], k=4)]
            line = " ".join(map(str, [name, *lemma, 0, *hints[: rng.randint(0, 4)], 0]))
            if deletion := rng.random() < 0.08:
                line = f"1 d {name} 0"
            with pytest.raises(Rejected) as verdict:
                replay(formula, [*proof, line])
            if "never derives" in str(verdict.value):
                proof.append(line)
                live.pop(name, None) if deletion else live.update({name: lemma})
                assert _satisfiable(live.values()), (formula, proof)
                kept += not deletion
    assert kept > 500


def test_fuzzed_text_never_refutes_a_satisfiable_formula():
    rng, formula = Random(0), [*SQUARE[:3], [-1, -2, 3]]
    pieces = [*"0123456789 -dc\t\n\0+.e", " 0", " 0 ", "\ud800", "\xa0", "9" * 30]
    for _ in range(5000):
        text = list("5 2 0 1 2 0\n5 d 1 0\n6 0 5 3 4 0")
        for _ in range(rng.randint(1, 4)):
            at = rng.randrange(len(text))
            text[at : at + rng.randint(0, 2)] = rng.choices(pieces, k=rng.randint(0, 2))
        assert not _accepted(formula, "".join(text).split("\n"))
