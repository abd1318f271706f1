"""Our constructions against the figures of Borsik and Madarasi, arc for arc.

The arcs are transcribed from the drawings, and not from the text of the proofs, which the catalogue
follows. In a drawing, "a: b c c" is one arc from a to b and two from a to c; "~" is the overline.
"""

import re
from collections import Counter

import pytest

from reductions.loading import load_claim
from reductions.problems import ExactSat, NaeSat

# The example for Theorem 2.7. V stands for v'.
FORMULA = ExactSat(3, [(1, 2, 3), (-1, -2, 3), (-1, 2, -3)])
EXAMPLE = """
    x1: s1 t1 t1;  ~x1: s1 t1 t1;  x2: s2 t2 t2;  ~x2: s2 t2 t2;  x3: s3 t3 t3;  ~x3: s3 t3 t3;
    s1: s2 s2;       s2: s1 s3 s3;    s3: s2 v1 v1;
    v1: x1 ~x1 v2;   v2: x2 ~x2 v3;   v3: x3 ~x3 c1;
    c1: x1 x2 x3;    c2: ~x1 ~x2 x3;  c3: ~x1 x2 ~x3;
    V1: x1 ~x1 V2;   V2: x2 ~x2 V3;   V3: x3 ~x3 t1;
    t1: V3 t2 t2;    t2: t1 t3 t3;    t3: t2;
    p1: v1 v2 v2;    p2: v2 v3 v3;    p3: v3 c1 c1;   p4: c1 c2 c2;
    p5: c2 c3 c3;    p6: c3 V1 V1;    p7: V1 V2 V2;   p8: V2 V3 V3
"""

CLAUSE = "c1: u1; u1: c2 ~c1; c2: u2; u2: c3 ~c2; c3: u3; u3: c1 ~c3; ~c1: u3; ~c2: u1; ~c3: u2"

# Left to right, as drawn: the gadget alone, extended for the literal x, and for the literal ~x.
PLAIN = (
    "v1: v2; v2: v1 v3; v3: v4; v4: v5; v5: v2",
    "v1: v2; v2: v1 v3; v3: v4; v4: v5 y; v5: v2 ~c; y: c; c: v3; ~c: z; z: v4",
    "v1: v2; v2: v1 v3; v3: v4; v4: v5 y; v5: v2 c; y: ~c; ~c: v3; c: z; z: v4",
)
MODIFIED = (
    "v1: v2; v2: v1 v3; v3: v4 s; v4: v5; v5: v2; s: v5",
    "v1: v2; v2: v1 v3; v3: v4 s; v4: v5 y; v5: v2 ~c; s: v5; y: c t; c: v3; ~c: z; z: v4; t: z",
    "v1: v2; v2: v1 v3; v3: v4 s; v4: v5 y; v5: v2 c; s: v5; y: ~c t; ~c: v3; c: z; z: v4; t: z",
)


def drawn(drawing, vertex):
    fans = (fan.split(":") for fan in drawing.split(";"))
    return Counter(
        (vertex(tail.strip()), vertex(head)) for tail, heads in fans for head in heads.split()
    )


def numbered(label):
    """The label ~x2 is our vertex ("not-x", 2)."""
    name, number = re.fullmatch(r"(\D+)(\d)", label).groups()
    return name.replace("~", "not-").replace("V", "v'"), int(number)


def clause_gadget(j):
    def vertex(label):
        name, k = numbered(label)
        return name, j, k

    return drawn(CLAUSE, vertex)


def variable_gadget(drawing, i, *occurrence):
    def vertex(label):
        return (label, i) if label[0] in "vs" else (label.replace("~", "not-"), *occurrence)

    return drawn(drawing, vertex)


def assembled(formula, drawings):
    """A gadget for each clause and variable, and an extension for each literal of a clause."""
    alone, positive, negative = drawings
    arcs = Counter()
    for i in range(1, formula.variables + 1):
        arcs += variable_gadget(alone, i)
    for j, clause in enumerate(formula.clauses, 1):
        arcs += clause_gadget(j)
        for k, literal in enumerate(clause, 1):
            extended = variable_gadget(positive if literal > 0 else negative, abs(literal), j, k)
            arcs += extended - variable_gadget(alone, abs(literal))
    return arcs


def assert_same(digraph, arcs):
    assert Counter(digraph.arcs) == arcs
    assert Counter(digraph.vertices) == Counter({v for arc in arcs for v in arc})


@pytest.mark.parametrize("claim", ["thm-2.7", "cor-2.8"])
def test_the_example_for_theorem_2_7(claim):
    assert_same(load_claim(claim).transform(FORMULA), drawn(EXAMPLE, numbered))


def test_every_audit_of_theorem_2_7_tries_the_example():
    assert FORMULA in load_claim("thm-2.7").examples()


@pytest.mark.parametrize(
    ("claim", "drawings"),
    [("thm-3.7", PLAIN), ("cor-3.8", PLAIN), ("thm-3.9", MODIFIED), ("thm-3.10", MODIFIED)],
)
@pytest.mark.parametrize(
    "formula",
    [
        pytest.param(NaeSat(1, []), id="a variable alone"),
        pytest.param(NaeSat(3, [(1, 2, 3)]), id="positive literals"),
        pytest.param(NaeSat(3, [(-1, -2, -3)]), id="negative literals"),
        pytest.param(NaeSat(4, [(3, -1, 2), (1, -3, -2), (2, 2, -2)]), id="shared variables"),
    ],
)
def test_the_gadgets_for_theorems_3_7_and_3_9(claim, drawings, formula):
    assert_same(load_claim(claim).transform(formula), assembled(formula, drawings))
