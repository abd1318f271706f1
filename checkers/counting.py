"""The counting that definitions share. Solvers do their own: a shared bug would hide itself."""

from collections.abc import Collection, Hashable, Iterable, Iterator, Mapping, Sequence
from itertools import chain, combinations
from typing import Any

from checkers.errors import Rejected, brief
from checkers.exact import Number, total


def listed(witness: Any) -> list[Any]:
    """The items of a witness that should be a collection."""
    if isinstance(witness, str | bytes | Mapping) or not isinstance(witness, Iterable):
        raise Rejected(f"{brief(witness)} is not a list")
    return list(witness)


def distinct(witness: Any, universe: range | Mapping[Any, Any], what: str) -> list[Any]:
    """The items of `witness`, once each is seen to lie in `universe` and to appear once."""
    items, seen = listed(witness), set()
    numbered = isinstance(universe, range)
    for item in items:
        try:
            known = (not numbered or type(item) is int) and item in universe
        except TypeError:  # unhashable
            known = False
        if not known:
            raise Rejected(f"there is no {what} {brief(item)}")
        if item in seen:
            raise Rejected(f"{what} {brief(item)} is listed twice")
        seen.add(item)
    return items


def positions(order: Any, vertices: Mapping[Any, Any]) -> dict[Hashable, int]:
    """Each vertex's place in `order`, which must list every vertex once."""
    place = {v: i for i, v in enumerate(distinct(order, vertices, "vertex"))}
    if len(place) < len(vertices):
        raise Rejected(f"vertex {brief(next(v for v in vertices if v not in place))} is missing")
    return place


def degrees(n: int, ends: Iterable[tuple[int, Number]]) -> list[Number]:
    """The total weight at each of the vertices 0 to n - 1, from (vertex, weight) pairs."""
    degree: list[Number] = [0] * n
    for v, w in ends:
        so_far = degree[v]
        degree[v] = so_far + w if type(w) is type(so_far) is int else total((so_far, w))
    return degree


def topological(vertices: Iterable[Hashable], arcs: Iterable[Sequence[Any]]) -> list[Hashable]:
    """An order with every arc going right. It leaves out vertices exactly when there is a cycle."""
    heads: dict[Hashable, list[Hashable]] = {v: [] for v in vertices}
    waiting = dict.fromkeys(heads, 0)
    for arc in arcs:
        heads[arc[0]].append(arc[1])
        waiting[arc[1]] += 1
    order = [v for v in heads if not waiting[v]]
    for u in order:
        for v in heads[u]:
            waiting[v] -= 1
            if not waiting[v]:
                order.append(v)
    return order


def require_acyclic(
    vertices: Collection[Hashable], arcs: Iterable[Sequence[Any]], what: str
) -> None:
    if len(topological(vertices, arcs)) < len(vertices):
        raise Rejected(f"{what} hold a directed cycle")


def subsets(items: Sequence[Any]) -> Iterator[list[Any]]:
    sizes = range(len(items) + 1)
    return map(list, chain.from_iterable(combinations(items, size) for size in sizes))
