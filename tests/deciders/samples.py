"""Instances of the paper's 21 problems, with sampled bounds and weights on a given digraph."""

from fractions import Fraction
from functools import cache
from itertools import combinations, combinations_with_replacement, permutations, product
from math import inf

from checkers.problems import PROBLEMS
from checkers.problems.families import FAMILIES

FORMULAS = ["sat", "nae-sat", "exact-sat"]
ON_GRAPHS = ["independent-set", "clique", "vertex-cover", "hamiltonian-path", "acyclic-orientation"]
ON_DIGRAPHS = [
    "hamiltonian-dipath",
    "feedback-arc-set",
    "bounded-order",
    "degree-order",
    "distance-order",
    *(f"family-{form} {family}" for form in ("order", "partition") for family in FAMILIES),
    "path-order ends",
    "path-order count",
    "arborescence-packing",
    "two-arborescence-order",
    "minmax-order",
    "decmin-order",
    *(f"lex-order {side} {sense}" for side in ("left", "right") for sense in ("min", "max")),
]
VARIANTS = FORMULAS + ON_GRAPHS + ON_DIGRAPHS
PALETTES = [
    [1],
    [1],
    [0, 1, 2, 3],
    [-2, -1, 1, 2],
    [Fraction(1, 10), Fraction(2, 10), Fraction(3, 10), Fraction(-1, 3)],
    [10**400, 10**400 + 1, -(10**400), 1],
    [1, 2, -1, inf],
    [1, 2, -inf],
]


@cache
def digraphs(n):
    """One simple digraph of each isomorphism class."""
    slots, seen, found = list(permutations(range(n), 2)), set(), []
    for size in range(len(slots) + 1):
        for arcs in combinations(slots, size):
            if frozenset(arcs) not in seen:
                found.append(list(arcs))
                seen |= {frozenset((p[u], p[v]) for u, v in arcs) for p in permutations(range(n))}
    return found


def multidigraph(rng, n, most=11):
    return [tuple(rng.sample(range(n), 2)) for _ in range(rng.randint(0, most) if n > 1 else 0)]


def formulas(name, variables, width, length):
    """Every formula of at most `length` clauses, repeated literals and empty clauses included."""
    literals = [sign * v for v in range(1, variables + 1) for sign in (1, -1)]
    clauses = [c for w in range(width + 1) for c in combinations_with_replacement(literals, w)]
    for size in range(length + 1):
        for chosen in combinations(clauses, size):
            yield PROBLEMS[name](variables, chosen)


def _some_sum(rng, weights):
    """A value that a sum of these weights can hit exactly, or just miss."""
    part = [w for w in weights if rng.random() < 0.5]
    if rng.random() < 0.06:
        return rng.choice([inf, -inf])
    infinite = [w for w in part if abs(w) == inf]
    return infinite[0] if infinite else sum(part) + rng.choice([0, 0, 0, 0, 1, -1, Fraction(1, 2)])


def _bounds(rng, n, arcs, ends=(0,)):
    at = {v: [a[2] if a[2:] else 1 for a in arcs for e in ends if a[e] == v] for v in range(n)}
    if rng.random() < 0.2:
        return _some_sum(rng, at[rng.randrange(n)] if n else [])
    share = rng.choice([0, 0.3, 0.6, 1])
    return {v: _some_sum(rng, at[v]) for v in range(n) if rng.random() < share}


def _formula(name, rng, n):
    literals = [sign * v for v, sign in product(range(1, n + 1), (1, -1))]
    widths = rng.choices([0, 1, 2, 3, 4, 10], [1, 8, 30, 50, 8, 3], k=rng.randint(0, 2 * n + 1))
    return PROBLEMS[name](n, [rng.choices(literals, k=width) if n else [] for width in widths])


def _parameters(name, words, rng, n, arcs):
    k = rng.choice([None, _some_sum(rng, [a[2] if a[2:] else 1 for a in arcs])])
    match name:
        case "independent-set" | "clique" | "vertex-cover":
            return {"k": rng.choice([None, None, Fraction(3, 2), inf, *range(-1, n + 2)])}
        case "acyclic-orientation":
            return {key: _bounds(rng, n, arcs, (0, 1)) for key in ("lower", "upper")}
        case "feedback-arc-set":
            return {"k": k}
        case "bounded-order":
            precedes = multidigraph(rng, n, rng.choice([0, 0, 3]))
            return {key: _bounds(rng, n, arcs) for key in ("lower", "upper")} | {
                "precedes": precedes
            }
        case "degree-order":
            keys = {"out_lower": 0, "out_upper": 0, "in_lower": 1, "in_upper": 1}
            return {key: _bounds(rng, n, arcs, [keys[key]]) for key in rng.sample(list(keys), 2)}
        case "distance-order":
            return {"upper": rng.choice([0, _bounds(rng, n, arcs)]), "d": rng.randint(-1, n + 1)}
        case "family-order":
            return {"family": words[0]}
        case "family-partition":
            rooted = words[0].startswith("in-") and rng.random() < 0.5
            roots = rng.sample(range(n), rng.randint(0, min(n, 2))) if rooted else None
            return {"family": words[0], "roots": roots, "k": k}
        case "path-order" if words == ["count"]:
            return {"paths": rng.randint(-1, n // 2 + 1)}
        case "path-order":
            ends = rng.sample(range(n), 2 * rng.randint(0, n // 2))
            return {"sources": ends[::2], "sinks": ends[1::2]}
        case "arborescence-packing":
            return {"root": rng.randrange(n), "count": rng.choice([-1, 0, 1, 1, 1, 2, 2, 3])}
        case "two-arborescence-order":
            return {"root": rng.choice([None, None, *range(n)])}
        case "decmin-order":
            return {"upper": _bounds(rng, n, arcs)}
        case "lex-order":
            return {"side": words[0], "sense": words[1]}
    return {}


def instance(variant, rng, n, arcs):
    name, *words = variant.split()
    if name in FORMULAS:
        return _formula(name, rng, n)
    n = max(n, name == "arborescence-packing")  # it needs a root
    arcs = rng.sample(arcs, len(arcs))
    if name not in ON_GRAPHS:
        palette = rng.choice(PALETTES)
        arcs = [(u, v, rng.choice(palette)) for u, v in arcs]
    parameters = _parameters(name, words, rng, n, arcs)
    return PROBLEMS[name](rng.sample(range(n), n), arcs, **parameters)


def sample(variant, rng, n, most=11):
    """A random instance. Two arborescences are planted at times, as chance seldom makes them."""
    arcs = multidigraph(rng, n, most)
    if variant == "two-arborescence-order" and rng.random() < 0.5:
        arcs = [arc for v in range(1, n) for arc in ((v, rng.randrange(v)), (rng.randrange(v), v))]
    return instance(variant, rng, n, arcs)


def may_minimise(x):
    return x.problem == "family-partition"
