"""The seven families of acyclic digraphs, each as a definition and as constraints."""

from collections import Counter
from collections.abc import Hashable, Iterable, Sequence
from typing import Annotated, Any

from checkers.counting import require_acyclic
from checkers.errors import Rejected
from checkers.model import Model
from checkers.problems.fields import one_of
from checkers.problems.graphs import Digraph

BRANCHINGS = ("in-branching", "in-arborescence")
MATCHINGS = ("matching", "perfect-matching")
DIPATHS = ("disjoint-dipaths", "dipath", "hamiltonian-dipath")
FAMILIES = BRANCHINGS + MATCHINGS + DIPATHS
Family = Annotated[str, one_of(*FAMILIES)]


def _once(x: Digraph, ends: Iterable[Hashable], verb: str, what: str) -> None:
    for v, times in Counter(ends).items():
        if times > 1:
            raise Rejected(f"{times} of {what} {verb} {x.named(v)}")


def verify_family(x: Digraph, family: str, arcs: Sequence[Sequence[Any]], what: str) -> None:
    """Raise `Rejected` unless `arcs`, on all the vertices of `x`, form a member of `family`."""
    tails, heads = [arc[0] for arc in arcs], [arc[1] for arc in arcs]
    if family in MATCHINGS:
        _once(x, tails + heads, "touch", what)
        if family == "perfect-matching" and 2 * len(arcs) != len(x.vertices):
            raise Rejected(f"{what} leave a vertex unmatched")
        return
    _once(x, tails, "leave", what)
    if family in DIPATHS:
        _once(x, heads, "enter", what)
    require_acyclic(x.vertices, arcs, what)
    if family == "dipath" and len(set(tails) - set(heads)) > 1:
        raise Rejected(f"{what} form more than one dipath")
    if family in ("in-arborescence", "hamiltonian-dipath") and len(arcs) < len(x.vertices) - 1:
        raise Rejected(f"{what} do not connect all the vertices")


def constrain_family(model: Model, x: Digraph, family: str, chosen: Sequence[int]) -> None:
    """The arcs whose literals are true form a member of `family`, provided they are acyclic."""
    special = []  # the roots, the ends or the starts: there may be one of them
    at: dict[Hashable, tuple[list[int], list[int]]] = {v: ([], []) for v in x.vertices}
    for (u, v), literal in zip(x.pairs, chosen, strict=True):
        at[u][0].append(literal)
        at[v][1].append(literal)
    for out, into in at.values():
        if family in MATCHINGS:
            model.at_most_one(out + into)
            if family == "perfect-matching":
                model.clause(out + into)
            continue
        model.at_most_one(out)
        if family in DIPATHS:
            model.at_most_one(into)
        if family in ("in-arborescence", "hamiltonian-dipath"):
            special.append(model.auxiliary())
            model.clause([special[-1], *out])
        elif family == "dipath":
            special.append(model.auxiliary())
            for literal in out:
                model.clause([special[-1], -literal, *into])
    model.at_most_one(special)
    if family == "hamiltonian-dipath":  # implied, and it shortens proofs: there is one start too
        starts = [model.auxiliary() for _ in x.vertices]
        for (_, into), start in zip(at.values(), starts, strict=True):
            model.clause([start, *into])
        model.at_most_one(starts)
