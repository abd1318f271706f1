"""Every rejection names its reason."""

import json
from fractions import Fraction

import pytest

from checkers import model
from checkers.certificate import verify
from checkers.errors import Invalid, Rejected, TooLarge
from reductions import solve
from reductions.problems import (
    BoundedOrder,
    FamilyPartition,
    FeedbackArcSet,
    IndependentSet,
    LexOrder,
)

TRIANGLE = [("a", "b"), ("b", "c"), ("c", "a")]
NO_ORDER = BoundedOrder(["a", "b", "c"], TRIANGLE, upper=0)
YES_ORDER = BoundedOrder(["a", "b", "c"], TRIANGLE, upper={"a": 0, "b": 0})
BEST = IndependentSet(range(5), [(v, (v + 1) % 5) for v in range(5)])
MATCHING = FamilyPartition(["a", "b", "c"], TRIANGLE, "matching")
GONE = object()


def _certificate(x, **changes):
    certificate = json.loads(str(solve(x, engine="sat"))) | changes
    return {key: value for key, value in certificate.items() if value is not GONE}


@pytest.mark.parametrize(
    ("x", "changes", "reason"),
    [
        (NO_ORDER, {"instance": YES_ORDER.to_json()}, "proof line 1: hint"),
        (NO_ORDER, {"answer": "yes"}, "'yes' takes no 'refutation'"),
        (NO_ORDER, {"answer": "NO"}, "is none of yes, no"),
        (NO_ORDER, {"answer": ["no"]}, "is none of yes, no"),
        (NO_ORDER, {"refutation": GONE}, "'no' needs 'refutation'"),
        (NO_ORDER, {"value": 0}, "'no' takes no 'value'"),
        (NO_ORDER, {"refutation": {"kind": "exhaustion"}}, "does not apply"),
        (NO_ORDER, {"refutation": {"kind": ["lrat"]}}, "does not apply"),
        (NO_ORDER, {"refutation": None}, "does not apply"),
        (YES_ORDER, {"witness": ["c", "b", "a"]}, "left-outdegree of a is 1, over its bound 0"),
        (YES_ORDER, {"witness": ["a", "b"]}, "vertex 'c' is missing"),
        (YES_ORDER, {"witness": ["a", "b", "c", "a"]}, "vertex 'a' is listed twice"),
        (YES_ORDER, {"witness": ["a", "b", "z"]}, "there is no vertex 'z'"),
        (YES_ORDER, {"witness": "abc"}, "expected a list"),
        (YES_ORDER, {"answer": "unknown", "value": 0}, "nothing to optimise"),
        (MATCHING, {"witness": []}, "remaining arcs hold a directed cycle"),
        (MATCHING, {"witness": [0, 1]}, "2 of the chosen arcs touch b"),
        (MATCHING, {"witness": [-1]}, "there is no arc -1"),
        (MATCHING, {"witness": [True]}, "True is not an integer"),
        (MATCHING, {"witness": [1.0]}, "1.0 is not an integer"),
        (BEST, {"value": 3}, "has value 2, not the stated one"),
        (BEST, {"value": 1}, "has value 2, not the stated one"),
        (BEST, {"value": [2]}, "has value 2, not the stated one"),
        (BEST, {"witness": [0], "value": 1}, "proof line"),
        (BEST, {"witness": [0], "value": True}, "not a number"),
        (BEST, {"witness": [0, 1]}, "0 and 1 are adjacent"),
        (BEST, {"witness": [True, 3]}, "there is no vertex True"),
        (BEST, {"answer": "no", "witness": GONE, "value": GONE}, "proof line"),
        (BEST, {"answer": "yes", "value": GONE, "refutation": GONE}, "asks for an optimum"),
        (BEST, {"answer": "unknown", "witness": GONE, "refutation": GONE}, "needs a witness"),
        (BEST, {"answer": "unknown", "refutation": GONE, "bound": {}}, "not a number"),
    ],
)
def test_a_damaged_certificate_is_rejected(x, changes, reason):
    assert verify(_certificate(x), x)
    with pytest.raises(Rejected, match=reason):
        verify(_certificate(x, **changes))


@pytest.mark.parametrize(
    ("changes", "reason"),
    [
        ({"cycles": [[0, 1]]}, "is not a cycle: arc 0 does not follow arc 1"),
        ({"cycles": [[0]]}, "is not a cycle"),
        ({"cycles": [[]]}, "not a non-empty list"),
        ({"cycles": [[0, 1, -4]]}, "an arc that the model does not have"),
        ({"cycles": [[0, True, 2]]}, "an arc that the model does not have"),
        ({"cycles": [[3, 5, 4]]}, "proof line"),
        ({"cycles": []}, "names no clause"),
        ({"proof": []}, "never derives the empty clause"),
        ({"proof": ["5 0 1 2 3 0"]}, "lead to no conflict"),
        ({"proof": "5 0 1 2 3 4 0"}, "holds the lists"),
        ({"clauses": [[]]}, "and no more"),
    ],
)
def test_a_damaged_refutation_is_rejected(changes, reason):
    refutation = {"kind": "lrat", "cycles": [[0, 1, 2]], "proof": ["5 0 1 2 3 4 0"]}
    assert "NO." in verify(_certificate(NO_ORDER, refutation=refutation))
    with pytest.raises(Rejected, match=reason):
        verify(_certificate(NO_ORDER, refutation=refutation | changes))


@pytest.mark.parametrize(
    "changes",
    [
        *({"format": value} for value in (GONE, 2, True, 1.0, "1")),
        *({"instance": value} for value in (GONE, [], {"problem": "other"}, {"problem": "sat"})),
        {"method": 3},
    ],
)
def test_what_is_no_certificate_is_invalid(changes):
    with pytest.raises(Invalid):
        verify(_certificate(NO_ORDER, **changes))


def test_the_instance_asked_about_must_be_the_certificates():
    with pytest.raises(Rejected, match="another instance"):
        verify(_certificate(NO_ORDER), YES_ORDER)
    spelt = IndependentSet(list("01234"), [(str(u), str(v)) for u, v in BEST.edges])
    assert "OPTIMAL" in verify(_certificate(BEST), spelt)


def test_unknown_establishes_no_bound():
    meaning = verify(_certificate(BEST, answer="unknown", refutation=GONE, bound=2))
    assert meaning.endswith("Nothing is established beyond a solution of value 2.")


def test_a_vector_of_fractions_and_infinities_is_a_value():
    x = LexOrder(["a", "b", "c"], [("a", "b", "1/3"), ("c", "a", "inf")], "right", "max")
    certificate = _certificate(x)
    assert certificate["value"] == ["inf", "1/3", 0] and "OPTIMAL" in verify(certificate)


def _no(**instance):
    refutation = {"kind": "lrat", "cycles": [], "proof": ["9 0 1 0"]}
    return {"format": 1, "instance": instance, "answer": "no", "refutation": refutation}


MANY = list(range(4000))


@pytest.mark.parametrize(
    "instance",
    [
        {"problem": "sat", "variables": 10**18, "clauses": []},
        {"problem": "arborescence-packing", "vertices": [0], "arcs": [], "root": 0, "count": 10**9},
        {"problem": "distance-order", "vertices": MANY, "arcs": [], "d": 1},
        {"problem": "bounded-order", "vertices": [], "arcs": [], "upper": "1e999999999"},
        {"problem": "bounded-order", "vertices": [], "arcs": [], "upper": "1e-999999999"},
    ],
)
def test_a_declared_size_past_a_limit_is_refused(instance):
    with pytest.raises(TooLarge, match="limit"):
        verify(_no(**instance))


@pytest.mark.parametrize(
    "fields",
    [
        {"problem": "arborescence-packing", "root": 0, "count": 10**100},
        {"problem": "path-order", "paths": 10**100},
        {"problem": "distance-order", "d": 10**100},
        {"problem": "distance-order", "d": -(10**100)},
        {"problem": "feedback-arc-set", "k": "-1e3999"},
    ],
)
def test_a_large_parameter_does_not_size_the_model(fields, monkeypatch):
    monkeypatch.setattr(model, "MAX_SIZE", 100)
    certificate = _no(vertices=[0, 1], arcs=[[1, 0]], **fields)
    certificate["refutation"]["proof"] = ["9999 d 0"]
    with pytest.raises(Rejected, match="never derives"):
        verify(certificate)


@pytest.mark.parametrize(
    "instance",
    [
        {"problem": "sat", "variables": 20_000, "clauses": []},
        {"problem": "clique", "vertices": MANY, "edges": []},
        {"problem": "independent-set", "vertices": MANY[:400], "edges": [], "k": 200},
        {"problem": "independent-set", "vertices": MANY[:2000], "edges": [], "k": 1000},
    ],
)
def test_building_and_lowering_both_count_against_the_limit(instance, monkeypatch):
    monkeypatch.setattr(model, "MAX_SIZE", 10_000)
    with pytest.raises(TooLarge, match="limit of 10,000"):
        verify(_no(**instance))


def test_a_sum_too_long_to_write_is_refused():
    arcs = [(0, 1, Fraction(1, 10**3000 + i)) for i in (1, 3)]
    for x, witness in (
        (FeedbackArcSet([0, 1], arcs, 0), [0, 1]),
        (BoundedOrder([0, 1], arcs, upper=0), [1, 0]),
    ):
        with pytest.raises(TooLarge, match="limit of 4000 digits"):
            verify({"format": 1, "instance": x.to_json(), "answer": "yes", "witness": witness})
