"""Random instances inside each polynomial class, on a given digraph."""

from fractions import Fraction
from functools import cache
from itertools import combinations, compress, permutations, product

from reductions import problems as p
from reductions.problems import INF

WEIGHTS = [0, 1, 1, 1, 2, 3, Fraction(1, 2), Fraction(2, 3), INF]
LOWERS = [-INF, -1, 0, 0, 0, 1, 1, 1, 2, Fraction(1, 2), INF]
UPPERS = [0, 0, 1, 1, 1, 1, 2, 2, 3, Fraction(3, 2), INF, INF]


def labelled_digraphs(n):
    pairs = list(permutations(range(n), 2))
    return [list(compress(pairs, keep)) for keep in product((0, 1), repeat=len(pairs))]


@cache
def unlike_digraphs(n):
    """One digraph from each isomorphism class."""
    seen, found = set(), []
    for arcs in labelled_digraphs(n):
        if frozenset(arcs) not in seen:
            found.append(arcs)
            seen |= {frozenset((f[u], f[v]) for u, v in arcs) for f in permutations(range(n))}
    return found


def multidigraph(rng, n, most=2.5):
    count = rng.randint(0, int(most * n)) if n > 1 else 0
    return [tuple(rng.sample(range(n), 2)) for _ in range(count)]


def weighed(rng, arcs, weights=WEIGHTS):
    return [(u, v, rng.choice(weights)) for u, v in arcs] if rng.random() < 0.7 else arcs


def lowers(rng, vertices):
    return {v: rng.choice(LOWERS) for v in vertices if rng.random() < 0.7}


def uppers(rng, vertices):
    return {v: rng.choice([-1, -INF] if rng.random() < 0.02 else UPPERS) for v in vertices}


def upper_only(rng, n, arcs):
    precedes = multidigraph(rng, n, 0.6)
    return p.BoundedOrder(range(n), weighed(rng, arcs), -INF, uppers(rng, range(n)), precedes)


def lower_only(rng, n, arcs):
    precedes = multidigraph(rng, n, 0.6)
    return p.BoundedOrder(range(n), weighed(rng, arcs), lowers(rng, range(n)), INF, precedes)


def one_bound_each(rng, n, arcs):
    early = {v for v in range(n) if rng.random() < 0.6}
    upper = uppers(rng, [v for v in early if rng.random() < 0.8])
    precedes = [(u, v) for u, v in multidigraph(rng, n, 0.8) if u in early or v not in early]
    late = set(range(n)) - early
    return p.BoundedOrder(range(n), weighed(rng, arcs), lowers(rng, late), upper, precedes)


def one_exact(rng, n, arcs):
    s, k = rng.randrange(n), rng.choice([-1, 0, 0, 1, 1, 1, 1, 2, 2, 3, Fraction(1, 2), INF])
    arcs = [arc for i, arc in enumerate(arcs) if arc[0] != s or arc not in arcs[:i]]
    precedes = [(u, v) for u, v in multidigraph(rng, n, 0.4) if u != s]
    upper = uppers(rng, range(n)) | {s: min(k + rng.choice([0, 0, 0, 1]), 9)}
    return p.BoundedOrder(range(n), arcs, {s: k}, upper, precedes)


def table_cell(rng, n, arcs):
    early = rng.choice([set(range(n)), set(), {v for v in range(n) if rng.random() < 0.5}])
    late = set(range(n)) - early
    bounds = {
        "out_upper": uppers(rng, early),
        "in_lower": lowers(rng, early),
        "out_lower": lowers(rng, late),
        "in_upper": uppers(rng, late),
    }
    kept = {name: bound for name, bound in bounds.items() if rng.random() < 0.7}
    return p.DegreeOrder(range(n), weighed(rng, arcs), **kept)


def all_exact(rng, n, arcs):
    arcs = weighed(rng, arcs, WEIGHTS[:-1])
    place = rng.sample(range(n), n)
    out, into = dict.fromkeys(range(n), 0), dict.fromkeys(range(n), 0)
    for u, v, *weight in arcs:
        if place[v] < place[u]:
            out[u] += weight[0] if weight else 1
            into[v] += weight[0] if weight else 1
    for degrees in (out, into):
        if n and rng.random() < 0.4:
            degrees[rng.randrange(n)] += rng.choice([1, 1, 1, 1, -1, INF, -INF])
    return p.DegreeOrder(range(n), arcs, out, out, into, into)


def minmax(rng, n, arcs):
    return p.MinmaxOrder(range(n), weighed(rng, arcs))


def distance(rng, n, arcs):
    upper = {v: rng.choice([0, 0, 0, 0, 0, 1, 1, Fraction(1, 2)]) for v in range(n)}
    upper = upper if rng.random() < 0.8 else uppers(rng, range(n))
    return p.DistanceOrder(
        range(n), weighed(rng, arcs), upper, n - rng.choice([0, 1, 2, 2, 3, 3, 4])
    )


def packing(rng, n, arcs):
    count = rng.choice([-1, 0, 1, 1, 1, 1, 2, 2, 10**30 if n > 1 else 3])
    return p.ArborescencePacking(range(n), weighed(rng, arcs), rng.randrange(n), count)


def two_arborescences(rng, n, arcs):
    return p.TwoArborescenceOrder(range(n), arcs, rng.choice([None, *range(min(n, 2))]))


def branching_order(rng, n, arcs):
    return p.FamilyOrder(range(n), weighed(rng, arcs, [-1, 0, 2]), "in-branching")


def branching_partition(rng, n, arcs):
    roots = [v for v in range(n) if rng.random() < 0.4] or None
    return p.FamilyPartition(range(n), weighed(rng, arcs, [-1, 0, 2]), "in-branching", roots)


def hamiltonian(rng, n, arcs):
    return p.FamilyOrder(range(n), arcs, "hamiltonian-dipath")


def dipath(rng, n, arcs):
    return p.FamilyOrder(range(n), arcs, "dipath")


def given_ends(rng, n, arcs):
    k = min(rng.choice([0, 1, 1, 1, 2]), n // 2)
    ends = rng.sample(range(n), 2 * k)
    return p.PathOrder(range(n), arcs, ends[:k], ends[k:])


def counted_paths(rng, n, arcs):
    return p.PathOrder(range(n), arcs, paths=rng.choice([-1, 0, 1, 1, 1, 2, 2, 2, 3]))


def shaped(make, rng, n):
    """A multidigraph on which `make` gives either answer often."""
    if make is two_arborescences and rng.random() < 0.9:
        arcs = [arc for v in range(1, n) for arc in ((v, rng.randrange(v)), (rng.randrange(v), v))]
        return [*arcs[1:], tuple(rng.sample(range(n), 2))] if arcs and rng.random() < 0.6 else arcs
    if make is hamiltonian:
        right = [tuple(sorted(arc)) for arc in multidigraph(rng, n)]
        arcs = [(v, v - 1) for v in range(1, n)] + right + multidigraph(rng, n, 0.4)
        name = rng.sample(range(n), n)
        return [(name[u], name[v]) for u, v in arcs]
    if make is counted_paths and rng.random() < 0.3:
        arcs = [arc for arc in combinations(range(n), 2) if rng.random() < 0.6]
        return arcs + [arc for arc in arcs if rng.random() < 0.7]
    dense = make in (branching_order, dipath, distance)
    return multidigraph(rng, n, 5 if dense else 2.5)


NEEDS_A_VERTEX = (one_exact, packing)
MAKERS = [
    upper_only,
    lower_only,
    one_bound_each,
    one_exact,
    table_cell,
    all_exact,
    minmax,
    distance,
    packing,
    two_arborescences,
    branching_order,
    branching_partition,
    hamiltonian,
    dipath,
    given_ends,
    counted_paths,
]
