"""The 21 problems stated a second time, from the paper, with networkx and none of `checkers`."""

from itertools import combinations, pairwise, permutations, product
from math import inf

import networkx as nx


def _digraph(x, arcs):
    digraph = nx.MultiDiGraph()
    digraph.add_nodes_from(x.vertices)
    digraph.add_edges_from(arc[:2] for arc in arcs)
    return digraph


def _sum(arcs):
    weights = [arc[2] if len(arc) == 3 else 1 for arc in arcs]
    return inf if inf in weights else -inf if -inf in weights else sum(weights)


def _left(x, order, d=inf):
    return [a for a in x.arcs if 0 < order.index(a[0]) - order.index(a[1]) <= d]


def _degrees(order, arcs, end=0):
    return [_sum(a for a in arcs if a[end] == v) for v in order]


def _within(vertices, degrees, lower, upper):
    pairs = zip(vertices, degrees, strict=True)
    return all((lower is None or lower[v] <= d) and d <= upper[v] for v, d in pairs)


def _dipaths(digraph):
    """The (start, end) of each component with an arc, or `None` if one is not a dipath."""
    if not (nx.is_branching(digraph) and nx.is_branching(digraph.reverse())):
        return None
    parts = [part for part in nx.weakly_connected_components(digraph) if len(part) > 1]
    paths = [list(nx.topological_sort(digraph.subgraph(part))) for part in parts]
    return [(path[0], path[-1]) for path in paths]


def in_family(x, family, arcs):
    digraph = _digraph(x, arcs)
    if not digraph:
        return True
    degrees = {d for _, d in digraph.degree}
    match family:
        case "in-branching":
            return nx.is_branching(digraph.reverse())
        case "in-arborescence":
            return nx.is_arborescence(digraph.reverse())
        case "matching":
            return degrees <= {0, 1}
        case "perfect-matching":
            return degrees == {1}
    paths = _dipaths(digraph)
    if paths is None or family == "disjoint-dipaths":
        return paths is not None
    return len(paths) <= 1 if family == "dipath" else nx.is_weakly_connected(digraph)


def _subsets(items):
    return [list(c) for size in range(len(items) + 1) for c in combinations(items, size)]


def shapes(x):
    """Everything of a witness's shape, solution or not."""
    match x.problem:
        case "sat" | "nae-sat" | "exact-sat":
            return _subsets(range(1, x.variables + 1))
        case "independent-set" | "clique" | "vertex-cover":
            return _subsets(x.vertices)
        case "feedback-arc-set" | "family-partition":
            return _subsets(range(len(x.arcs)))
        case "acyclic-orientation":
            return [list(arcs) for arcs in product(*([e, e[::-1]] for e in x.edges))]
        case "arborescence-packing":
            trees = range(max(0, x.count))
            owners = product([None, *trees], repeat=len(x.arcs))
            return [[[a for a, o in enumerate(own) if o == t] for t in trees] for own in owners]
    return [list(order) for order in permutations(x.vertices)]


def _formula(x, true):
    rows = [[(lit in true) if lit > 0 else (-lit not in true) for lit in c] for c in x.clauses]
    if x.problem == "exact-sat":
        return all(row.count(True) == 1 for row in rows)
    return all(True in row and (x.problem == "sat" or False in row) for row in rows)


def _on_graph(x, w):
    graph = nx.Graph(x.edges)
    graph.add_nodes_from(x.vertices)
    match x.problem:
        case "independent-set":
            return not graph.subgraph(w).size() and (x.k is None or len(w) >= x.k)
        case "clique":
            return not nx.complement(graph).subgraph(w).size() and (x.k is None or len(w) >= x.k)
        case "vertex-cover":
            return not graph.subgraph(set(graph) - set(w)).size() and (x.k is None or len(w) <= x.k)
        case "hamiltonian-path":
            return not w or nx.is_simple_path(graph, w)
    digraph = _digraph(x, w)
    indegrees = [digraph.in_degree(v) for v in x.vertices]
    return nx.is_directed_acyclic_graph(digraph) and _within(
        x.vertices, indegrees, x.lower, x.upper
    )


def _cycle_cover(x, w):
    part, rest = [x.arcs[a] for a in w], [arc for a, arc in enumerate(x.arcs) if a not in w]
    if not nx.is_directed_acyclic_graph(_digraph(x, rest)) or (
        x.k is not None and _sum(part) > x.k
    ):
        return False
    if x.problem == "feedback-arc-set":
        return True
    return in_family(x, x.family, part) and not any(arc[0] in (x.roots or ()) for arc in part)


def _packing(x, w):
    trees = [[x.arcs[a] for a in tree] for tree in w]
    union = _digraph(x, [arc for tree in trees for arc in tree])
    spanning = all(in_family(x, "in-arborescence", tree) for tree in trees)
    return spanning and not union.out_degree(x.root) and nx.is_directed_acyclic_graph(union)


def _order(x, w):
    left = _left(x, w)
    out = _degrees(w, left)
    match x.problem:
        case "hamiltonian-dipath":
            return all(_digraph(x, x.arcs).has_edge(u, v) for u, v in pairwise(w))
        case "bounded-order":
            ordered = all(w.index(u) < w.index(v) for u, v in x.precedes)
            return ordered and _within(w, out, x.lower, x.upper)
        case "degree-order":
            into = _degrees(w, left, 1)
            return _within(w, out, x.out_lower, x.out_upper) and _within(
                w, into, x.in_lower, x.in_upper
            )
        case "distance-order":
            return _within(w, _degrees(w, _left(x, w, x.d)), None, x.upper)
        case "decmin-order":
            return _within(w, out, None, x.upper)
        case "family-order":
            return in_family(x, x.family, left)
        case "path-order":
            paths = _dipaths(_digraph(x, left)) if w else []
            if paths is None or x.paths is not None:
                return paths is not None and len(paths) == x.paths
            return {s for s, _ in paths} == set(x.sources) and {t for _, t in paths} == set(x.sinks)
        case "two-arborescence-order":
            right = _digraph(x, _left(x, w[::-1]))
            trees = in_family(x, "in-arborescence", left) and (not w or nx.is_arborescence(right))
            return trees and (x.root is None or right.in_degree(x.root) == 0)
    return x.problem in ("minmax-order", "lex-order")


def is_solution(x, w):
    if hasattr(x, "clauses"):
        return _formula(x, w)
    if hasattr(x, "edges"):
        return _on_graph(x, w)
    if x.problem in ("feedback-arc-set", "family-partition"):
        return _cycle_cover(x, w)
    return _packing(x, w) if x.problem == "arborescence-packing" else _order(x, w)


def value(x, w):
    if hasattr(x, "edges"):
        return len(w)
    if x.problem in ("feedback-arc-set", "family-partition"):
        return _sum(x.arcs[a] for a in w)
    out = _degrees(w, _left(x, w))
    if x.problem == "minmax-order":
        return max(out, default=0)
    if x.problem == "decmin-order":
        return tuple(sorted(out)[::-1])
    return tuple(out if x.side == "left" else out[::-1])


def maximises(x):
    return x.problem in ("independent-set", "clique") or getattr(x, "sense", "") == "max"
