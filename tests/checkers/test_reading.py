"""Numbers, JSON and instances: what is read, and what is refused with a reason."""

import pickle
from decimal import Decimal
from fractions import Fraction
from math import inf, nan

import pytest

from checkers import document
from checkers.document import documents, read_text
from checkers.errors import Invalid, TooLarge
from checkers.exact import number, written
from checkers.problems import read_instance
from reductions import check, solve
from reductions.problems import AcyclicOrientation, BoundedOrder, FeedbackArcSet, IndependentSet


@pytest.mark.parametrize(
    ("given", "value"),
    [
        *(
            (given, Fraction(1, 10))
            for given in (0.1, "0.1", ".1", "1e-1", "2/20", Decimal("0.10"))
        ),
        *((given, 10**30) for given in (1e30, "1E+30", f"{10**31}/10")),
        *((given, -inf) for given in (-inf, "-inf", Decimal("-Infinity"))),
        ("+inf", inf),
        ("-1/3", Fraction(-1, 3)),
    ],
)
def test_a_number_is_read_as_written(given, value):
    assert number(given) == value and type(number(given)) is type(value)
    assert number(written(value)) == value


@pytest.mark.parametrize(
    "given", [True, None, nan, "nan", "1/0", "1/-2", " 1", "1_0", "\u0662", "", [1], 1j, "9" * 9000]
)
def test_what_is_no_number(given):
    with pytest.raises(Invalid, match="is not a number"):
        number(given)


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        (" \n", "empty"),
        ('{}\n{"a": {"b": 1, "b": 1}}', "line 2: the key 'b' is given twice"),
        ("[NaN]", "NaN is not JSON"),
        ("[-Infinity]", 'write infinity as "inf"'),
        ("{}\n\n [1,]", "line 3, column"),
        ("[" * 100_000, "nested too deeply"),
        ("9" * 5000, "too long"),
        ("1e" + "9" * 30, "too long"),
    ],
    ids=lambda text: text[:20],
)
def test_malformed_json(text, reason):
    with pytest.raises(Invalid, match=reason):
        list(documents(text))


def test_documents_come_with_their_lines_and_exact_decimals():
    assert list(documents("\n[0.1,\n2]\n\n{}")) == [(2, [Decimal("0.1"), 2]), (5, {})]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-32"])
def test_encodings(tmp_path, encoding):
    (tmp_path / "f").write_text('["é"]', encoding=encoding)
    assert read_text(str(tmp_path / "f")) == '["é"]'


def test_unreadable_files(tmp_path, monkeypatch):
    (tmp_path / "f").write_bytes(b'["ab\xff"]')
    for name, reason in (("f", "byte 4 is not utf-8"), ("gone", "No such file")):
        with pytest.raises(Invalid, match=reason):
            read_text(str(tmp_path / name))
    monkeypatch.setattr(document, "MAX_BYTES", 6)
    with pytest.raises(TooLarge):
        read_text(str(tmp_path / "f"))


BOTH = [[1, 2, "inf"], [1, 3, "-inf"]]


@pytest.mark.parametrize(
    ("fields", "reason"),
    [
        ({"vertices": [1, "1"]}, "listed twice"),
        ({"vertices": [1, True]}, "neither a string nor an integer"),
        ({"vertices": "123"}, "vertices: expected a list"),
        ({"arcs": [[1, 2], [1, "1"]]}, "arcs: item 1: a loop"),
        ({"arcs": [[1, 4]]}, "there is no vertex 4"),
        ({"arcs": [[1, [2]]]}, "there is no vertex"),
        ({"arcs": [[True, 2]]}, "there is no vertex True"),
        ({"arcs": [[1, 2, 3, 4]]}, "not two vertices and a weight"),
        ({"arcs": BOTH}, "inf and -inf on arcs from one vertex"),
        ({"precedes": [[1, 2, 3]]}, "not two vertices"),
        ({"upper": {"4": 1}}, "upper: there is no vertex '4'"),
        ({"upper": {1: 1, "1": 2}}, "given twice"),
        ({"uper": 1}, "no field 'uper'"),
        ({"problem": "degree-order", "arcs": [[1, 3, "inf"], [2, 3, "-inf"]]}, "into one vertex"),
        ({"problem": "feedback-arc-set", "arcs": [[1, 3, "inf"], [2, 1, "-inf"]]}, "one digraph"),
        ({"problem": "family-order"}, "needs the field 'family'"),
        ({"problem": "family-order", "family": "tree"}, "is none of in-branching"),
        ({"problem": "family-partition", "family": "dipath", "roots": [1]}, "a dipath has none"),
        ({"problem": "distance-order"}, "needs the field 'd'"),
        ({"problem": "distance-order", "d": Decimal("1.0")}, "is not an integer"),
        ({"problem": "path-order", "sources": [1]}, "needs either"),
        ({"problem": "path-order", "sources": [1], "sinks": [1]}, "disjoint and equally many"),
        ({"problem": "path-order", "sources": [1, 1], "sinks": [2, 3]}, "listed twice"),
    ],
)
def test_a_malformed_instance(fields, reason):
    with pytest.raises(Invalid, match=reason):
        read_instance({"problem": "bounded-order", "vertices": [1, 2, 3], "arcs": []} | fields)


@pytest.mark.parametrize(
    ("variables", "clauses", "reason"),
    [(-1, [], "negative"), (2, [[3]], "no variable 3"), (2, [[0]], "no variable 0")],
)
def test_a_malformed_formula(variables, clauses, reason):
    with pytest.raises(Invalid, match=reason):
        read_instance({"problem": "sat", "variables": variables, "clauses": clauses})


@pytest.mark.parametrize("engine", ["sat", "smt", "brute"])
@pytest.mark.parametrize(
    ("weights", "lower", "upper", "answer"),
    [
        ((0.1, 0.2), 0.3, 0.3, "yes"),
        ((0.1, 0.2), "0.30000000000000004", inf, "no"),
        ((inf, 10**400), inf, inf, "yes"),
        ((inf, 1), 2, 10**400, "no"),
        ((10**400, 1), 10**400 + 1, 10**400 + 1, "yes"),
    ],
)
def test_weights_are_exact(engine, weights, lower, upper, answer):
    arcs = [("a", head, w) for head, w in zip("bc", weights, strict=True)]
    certificate = solve(BoundedOrder(list("abc"), arcs, {"a": lower}, {"a": upper}), engine)
    assert certificate.answer == answer and check(certificate)


def test_any_hashable_is_a_vertex_and_clashing_names_stay_apart():
    vertices = [("e", 1), "e_1", 7, "7", frozenset("ab"), None, "\n"]
    x = IndependentSet(vertices, [(("e", 1), "e_1"), (7, "7"), (None, "\n")])
    assert x.to_json()["vertices"] == ["e_1", "e_1#1", 7, "7#3", "{a,b}", "None", "\n"]
    certificate = solve(x)
    assert certificate.value == 4 and check(certificate.to_json(), x)
    assert x.explain([None, "\n"]) == "None and '\\n' are adjacent"
    with pytest.raises(Invalid, match="hashable"):
        IndependentSet([[1]], [])


def test_sets_are_read_in_a_fixed_order():
    assert IndependentSet({3, 1, 2}, set()).vertices == (1, 2, 3)
    assert IndependentSet({"b", 1, "a"}, set()).vertices == ("a", "b", 1)


def test_instances_are_values():
    x = BoundedOrder([1, 2], [(1, 2, 1)], {1: 0, 2: -inf}, 3)
    assert len({x, read_instance(x.to_json()), pickle.loads(pickle.dumps(x))}) == 1
    assert x != BoundedOrder([1, 2], [(1, 2)], {1: 0}, 4)
    assert x.upper == 3 and x.lower != 0 and repr((x.lower, x.upper)) == "({1: 0}, 3)"


@pytest.mark.parametrize("witness", [None, "ab", {"a": 1}, [["a"], "b"], [0, 0], [True]])
def test_a_malformed_witness_is_no_solution(witness):
    arcs = [("a", "b"), ("b", "a")]
    for problem in (BoundedOrder, FeedbackArcSet, AcyclicOrientation):
        assert not problem(["a", "b"], arcs).check(witness)


@pytest.mark.parametrize("v", [1, 5])
def test_in_python_a_witness_may_name_a_vertex_by_an_equal_number(v):
    x = BoundedOrder([0, v], [(0, v)], upper=0)
    assert x.check([0, float(v)]) and not x.check([Fraction(v), 0])
