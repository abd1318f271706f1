"""Pictures are read back from their SVG geometry, and held against the instance."""

import os
import subprocess
import sys
from collections import Counter
from dataclasses import dataclass, replace
from itertools import combinations, pairwise
from random import Random
from typing import NamedTuple
from xml.etree import ElementTree

import networkx
import pytest

from checkers.problems import PROBLEMS
from reductions import Certificate, Invalid, Problem, audit, draw, solve
from reductions import problems as p
from reductions.generate.table import GENERATORS
from reductions.loading import load_claim

SVG = "{http://www.w3.org/2000/svg}"
NAMES = ["</script>", 'a"b', "x_1 & 50%", "../x", "\\input{x}", "$y$", "&lt;", "Zoë", "東京", "]]>"]
PATH = [1, 2, 3], [(1, 2), (2, 3)]
RING = [1, 2, 3], [(1, 2), (2, 3), (3, 1)]


class Vertex(NamedTuple):
    name: str
    style: str
    centre: complex
    width: float

    def distance(self, point):
        offset = point - self.centre
        return abs(complex(max(0, abs(offset.real) - self.width / 2 + 14), offset.imag)) - 14


def read(drawing):
    """The vertices, and each line as (tail, head, style) by the vertices at its two ends."""
    root, vertices, lines = ElementTree.fromstring(drawing), [], []
    for group in root.iter(f"{SVG}g"):
        box, text, title = (group.find(SVG + name) for name in ("rect", "text", "title"))
        if text is not None:
            x, y, width = (float(box.get(key)) for key in ("x", "y", "width"))
            name = "".join((text if title is None else title).itertext())
            vertices.append(Vertex(name, box.get("class"), complex(x + width / 2, y + 14), width))
        elif box is None and group.get("class") != "rule":
            numbers = group[0].get("d")[1:].replace("c", " ").replace("l", " ").split()
            start, step = (complex(*map(float, pair)) for pair in (numbers[:2], numbers[-2:]))
            tip = len(group) > 1 and complex(
                *map(float, group[1].get("d")[1:].split("L")[0].split())
            )
            lines.append((start, tip or start + step, group.get("class")))

    def at(point):
        vertex = min(vertices, key=lambda v: v.distance(point))
        assert -0.5 < vertex.distance(point) < 3
        return vertex.name

    return vertices, [(at(start), at(end), style) for start, end, style in lines]


def texts(drawing):
    return ["".join(text.itertext()) for text in ElementTree.fromstring(drawing).iter(f"{SVG}text")]


def random_arcs(rng, n, m):
    return rng.sample([(u, v) for u in range(n) for v in range(n) if u != v], m)


@pytest.mark.parametrize("seed", range(25))
def test_an_order_lies_on_a_line_with_its_left_arcs_and_violations_marked(seed):
    rng = Random(seed)
    n = rng.randint(3, 9)
    arcs = [(u, v, rng.choice([1, 1, 2, 5])) for u, v in random_arcs(rng, n, rng.randint(1, 2 * n))]
    lower, upper = ({v: rng.randint(a, b) for v in range(n)} for a, b in ((-2, 1), (1, 4)))
    order = rng.sample(range(n), n)
    drawing = draw(Certificate(p.BoundedOrder(range(n), arcs, lower, upper), "yes", order))
    vertices, lines = read(drawing)

    assert [int(v.name) for v in sorted(vertices, key=lambda v: v.centre.real)] == order
    assert len({v.centre.imag for v in vertices}) == 1
    left = [arc for arc in arcs if order.index(arc[1]) < order.index(arc[0])]
    assert Counter(lines) == Counter(
        (str(u), str(v), "marked" if (u, v, w) in left else "faint") for u, v, w in arcs
    )
    degree = {v: sum(w for u, _, w in left if u == v) for v in order}
    shown = texts(drawing)
    assert shown[shown.index("left-outdegree") + 1 :][:n] == [str(degree[v]) for v in order]
    violated = {str(v) for v in order if not lower[v] <= degree[v] <= upper[v]}
    assert {v.name for v in vertices if v.style == "violated"} == violated
    assert ("is no solution" in " ".join(shown)) == bool(violated)


def gadgets():
    formula = [(1, 2, -3), (-1, 2, 3)]
    yield load_claim("thm-3.7").transform(p.NaeSat(3, formula))
    yield load_claim("vertex-cover-to-hamiltonian-cycle").transform(p.VertexCover(*RING, k=2))
    for graph in (
        networkx.karate_club_graph(),
        networkx.star_graph(40),
        networkx.complete_graph(9),
    ):
        yield p.Clique(list(graph), list(graph.edges))
    yield p.FeedbackArcSet(range(30), random_arcs(Random(1), 30, 25))


@pytest.mark.parametrize("x", list(gadgets()), ids=lambda x: f"{x.problem}-{len(x.vertices)}")
def test_a_network_shows_every_link_and_no_two_vertices_overlap(x):
    vertices, lines = read(draw(x))
    data = x.to_json()
    links = data.get("arcs") or data["edges"]
    form = tuple if "arcs" in data else frozenset
    assert sorted(v.name for v in vertices) == sorted(map(str, data["vertices"]))
    assert Counter(form(line[:2]) for line in lines) == Counter(form(map(str, a)) for a in links)
    for u, v in combinations(vertices, 2):
        assert u._replace(width=u.width + v.width - 28).distance(v.centre) > 14


def test_a_grid_is_drawn_without_crossings():
    graph = networkx.convert_node_labels_to_integers(networkx.grid_2d_graph(6, 8))
    at = {int(v.name): v.centre for v in read(draw(p.Clique(list(graph), list(graph.edges))))[0]}

    def separates(edge, other):
        a, b = (at[v] for v in edge)
        c, d = (((at[v] - a) / (b - a)).imag for v in other)
        return c * d < -1e-9

    assert not any(separates(e, f) and separates(f, e) for e, f in combinations(graph.edges, 2))


@pytest.mark.parametrize(
    ("x", "witness", "lines", "vertices"),
    [
        (p.IndependentSet(*PATH, k=2), [1, 2], {"12"}, set()),
        (p.VertexCover(*PATH, k=2), [1], {"23"}, set()),
        (p.Clique(*PATH, k=2), [1, 3], {"13"}, set()),
        (p.DominatingSet(*PATH, k=1), [1], set(), {"3"}),
        (p.Colouring(*PATH, k=2), {1: 0, 2: 1, 3: 1}, {"23"}, set()),
        (p.HamiltonianCycle(*PATH), [1, 2, 3], {"13"}, set()),
        (p.HamiltonianDipath(*PATH), [2, 1, 3], {"12", "13"}, set()),
        (p.FeedbackArcSet(*RING, k=0), [], {"12", "23", "13"}, set()),
        (p.FeedbackVertexSet(*RING, k=0), [], {"12", "23", "13"}, set()),
        (p.AcyclicOrientation(*PATH, upper=1), [(1, 2), (3, 2)], set(), {"2"}),
        (p.DegreeOrder(*PATH, in_upper={3: 0}), [3, 2, 1], set(), {"3"}),
        (p.DistanceOrder(*RING, upper=0, d=1), [1, 3, 2], set(), {"2", "3"}),
        (p.DistanceOrder(*RING, upper=0, d=1), [1, 2, 3], set(), set()),
        (p.BoundedOrder(*PATH, precedes=[(3, 1)]), [1, 2, 3], {"13"}, set()),
    ],
)
def test_what_is_violated_is_marked(x, witness, lines, vertices):
    boxes, drawn = read(draw(Certificate(x, "yes", witness)))
    assert {"".join(sorted(line[:2])) for line in drawn if line[2] == "violated"} == lines
    assert {v.name for v in boxes if v.style == "violated"} == vertices


def test_formulas_numbers_and_sets_show_what_fails():
    shown = texts(draw(Certificate(p.NaeSat(2, [(1, -2), (1, 2)]), "yes", [1, 2])))
    assert shown[shown.index("C2") :][:4] == ["C2", "x1", "x2", "violated: 2 true"]
    assert sum(text.startswith("violated") for text in shown) == 1
    shown = texts(draw(Certificate(p.Partition([5, 7, 11]), "yes", [0, 2])))
    assert shown[1:8] == ["chosen", "5", "11", "sum 16", "the others", "7", "sum 7"]
    shown = texts(draw(Certificate(p.ExactCover([1, 2, 3], [[1, 2], [2]]), "yes", [0, 1])))
    assert [t for t in shown if t.startswith("covered")] == ["covered 2 times", "covered 0 times"]


def test_a_refutation_shades_its_stuck_set():
    x = p.BoundedOrder([1, 2, 3, 4], [*RING[1], (1, 4)], upper=0)
    vertices, _ = read(draw(solve(x)))
    assert {v.name for v in vertices if v.style == "marked"} == {"1", "2", "3"}


def damaged(rng, witness):
    if isinstance(witness, dict):
        return dict(list(witness.items())[1:])
    entries = list(witness)
    rng.shuffle(entries)
    return rng.choice([entries[1:], entries + entries[:1], entries])


@pytest.mark.parametrize("problem", PROBLEMS.values(), ids=PROBLEMS)
def test_every_problem_is_drawn_and_only_a_wrong_solution_is_marked_so(problem):
    rng = Random(0)
    for size in (1, 2, 3, 4, 4, 5):
        certificate = solve(x := GENERATORS[problem].sample(rng, size))
        assert texts(draw(x))[0].startswith(x.problem)
        assert "violated" not in draw(certificate) + draw(certificate, "tikz")
        if certificate.witness is not None:
            wrong = replace(certificate, witness=damaged(rng, certificate.witness))
            assert ("is no solution" in " ".join(texts(draw(wrong)))) != x.check(wrong.witness)


def test_names_stay_text_in_svg():
    x = p.BoundedOrder(NAMES, list(pairwise(NAMES)))
    for subject in (x, Certificate(x, "yes", NAMES), p.ExactCover(NAMES, [NAMES])):
        assert set(NAMES) <= set(texts(draw(subject)))
    assert "a\\x00\\nb\\ud800" in texts(draw(p.Clique(["a\0\nb\ud800"], [])).encode())


def test_subscripts_never_make_two_names_look_alike():
    names = ["v3_1", "c_1_2", "v1", "v_1", "New_York", "x" * 50 + "a" + "y" * 9, "x" * 50 + "y" * 9]
    shown = texts(draw(p.Clique(names, [])))[1:]
    assert shown[:5] == ["v3,1", "c1,2", "v1", "v_1", "New_York"]
    assert len(set(shown)) == len(names)


@dataclass(frozen=True)
class Orient(Problem):
    vertices: tuple
    edges: tuple
    budget: int = 1


def test_a_users_own_problem_is_a_graph_if_it_holds_one_and_otherwise_a_table():
    vertices, lines = read(draw(Certificate(Orient(*PATH), "yes", frozenset({2}))))
    assert [v.name for v in vertices if v.style == "marked"] == ["2"]
    assert len(lines) == 2
    assert "The solution: (0, 1)." in texts(draw(Certificate(Orient(*PATH), "yes", (0, 1))))
    looped = texts(draw(Orient((1,), ((1, 1),))))
    assert looped == ["orient, budget = 1", "vertices", "1", "edges0", "1", "1", "budget", "1"]


def test_a_subclass_with_its_own_definition_is_not_marked_by_ours():
    class AnySet(p.IndependentSet):
        def check(self, witness):
            return True

    class AnyAssignment(p.Sat):
        def check(self, witness):
            return True

    assert "violated" not in draw(Certificate(AnySet(*PATH, k=2), "yes", [1, 2]))
    assert "violated" not in draw(Certificate(AnyAssignment(1, [(1,)]), "yes", []))


@pytest.mark.parametrize(
    "x",
    [
        p.Clique(range(201), []),
        p.Clique([1, 2], [(1, 2)] * 801),
        p.Sat(3, [(1, 2, 3)] * 700),
        p.Partition([1] * 2001),
        Certificate(p.Sat(10**6, []), "yes", []),
    ],
)
def test_what_is_too_large_is_refused(x):
    with pytest.raises(Invalid, match=r"too large to draw|that can be drawn"):
        draw(x)


def test_a_picture_is_the_same_in_every_process():
    code = (
        "import reductions as r, networkx; g = networkx.florentine_families_graph();"
        "print(r.draw(r.solve(r.problems.VertexCover(list(g), list(g.edges)))))"
    )
    run = [sys.executable, "-c", code]
    drawings = {subprocess.check_output(run, env=os.environ | {"PYTHONHASHSEED": s}) for s in "12"}
    assert len(drawings) == 1


def test_a_notebook_displays_results_failures_and_certificates():
    result = audit("thm-2.5", cases=30)
    failure = result.failure
    for subject in (result, failure):
        assert subject._repr_html_().count("<svg") == 2
        assert len(read(subject._repr_svg_())[0]) == 2 + 4
    certificate = failure.certificates["target"]
    assert certificate._repr_svg_() == draw(certificate)._repr_svg_()
    assert "e_1, s, v_" in certificate._repr_html_()
    large = solve(p.BoundedOrder(range(500), []))
    assert large._repr_svg_() is None
    assert "too large to draw" in large._repr_html_()
