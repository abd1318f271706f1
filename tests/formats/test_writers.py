import io
from fractions import Fraction

import networkx as nx
import pytest

from reductions import Invalid
from reductions.formats import read_instances, write_instance
from reductions.problems import Clique, FeedbackArcSet, NaeSat, Sat, SubsetSum

NAMES = ["</script>", 'a"b', "x_1 & 50%", "../x", "a\\", '\\"] b [', "two\nlines", "&lt;", "é", ""]
WEIGHTS = [Fraction(1, 10), -3, 10**30, Fraction(1, 2**40), 0, 1, 1, 2, 5]
HOSTILE = FeedbackArcSet(NAMES, list(zip(NAMES, NAMES[1:], WEIGHTS, strict=False)) * 2)


@pytest.mark.parametrize("format", ["json", "graphml", "dot"])
def test_names_and_weights_come_back_exactly(format, saved):
    assert list(read_instances(saved(write_instance(HOSTILE, format)), FeedbackArcSet)) == [HOSTILE]


def test_networkx_sees_the_same_names_in_graphml():
    graph = nx.read_graphml(io.StringIO(write_instance(HOSTILE, "graphml")))
    assert list(graph) == NAMES
    assert sorted(graph.edges()) == sorted(HOSTILE.pairs)


@pytest.mark.filterwarnings("ignore:.*deprecated")
def test_pydot_sees_no_statement_in_a_name():
    pydot = pytest.importorskip("pydot")
    (graph,) = pydot.graph_from_dot_data(write_instance(HOSTILE, "dot"))
    assert (len(graph.get_nodes()), len(graph.get_edges())) == (len(NAMES), len(HOSTILE.arcs))


def test_dimacs_numbers_the_vertices_and_keeps_names_in_comments(saved):
    text = write_instance(HOSTILE, "dimacs")
    (x,) = read_instances(saved(text), FeedbackArcSet)
    assert x.arcs == tuple((i + 1, i + 2, w) for i, w in enumerate(WEIGHTS)) * 2
    assert 'c vertex 7 "two\\nlines"\n' in text
    assert write_instance(Clique([3, 1, 2], [(3, 1)]), "dimacs") == "p edge 3 1\ne 3 1\n"


@pytest.mark.parametrize("x", [Sat(5, [[1, -2], [], [2, 2]]), NaeSat(2, [[1, 2]])])
def test_a_formula_comes_back_as_its_own_problem(x, saved, notes):
    assert list(read_instances(saved(write_instance(x, "dimacs")))) == [x]
    assert ("a SAT solver will not read them" in notes()) == isinstance(x, NaeSat)


def test_what_is_left_behind_is_told(notes):
    write_instance(Clique(["a", "b"], [("a", "b"), ("b", "a")], k=2), "dot")
    assert "cannot carry the problem (clique), k = 2" in (told := notes())
    assert "1 parallel edge" in told


@pytest.mark.parametrize(
    ("x", "format", "cause"),
    [
        (Sat(1, []), "dot", "cannot hold an instance of sat"),
        (SubsetSum([1], 1), "dimacs", "cannot hold an instance of subset-sum"),
        (FeedbackArcSet([1, 2], [(1, 2, "1/3")]), "graphml", "the weight 1/3"),
        (FeedbackArcSet([1, 2], [(1, 2, "inf")]), "dimacs", "the weight inf"),
        (Clique(["\x1b"], []), "graphml", "cannot hold the name"),
        (Sat(1, []), "png", "none of json"),
    ],
)
def test_what_a_format_cannot_hold_is_refused(x, format, cause):
    with pytest.raises(Invalid, match=cause):
        write_instance(x, format)
