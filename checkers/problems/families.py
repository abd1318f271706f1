"""The seven families of acyclic digraphs, each as a definition and as constraints."""

from collections.abc import Hashable, Iterable, Sequence
from itertools import chain, compress, repeat
from operator import gt
from typing import Annotated

from checkers.counting import Ends, degrees, require_acyclic
from checkers.errors import Rejected
from checkers.exact import Number
from checkers.model import Model
from checkers.problems.fields import one_of
from checkers.problems.graphs import Digraph

BRANCHINGS = ("in-branching", "in-arborescence")
MATCHINGS = ("matching", "perfect-matching")
DIPATHS = ("disjoint-dipaths", "dipath", "hamiltonian-dipath")
FAMILIES = BRANCHINGS + MATCHINGS + DIPATHS
Family = Annotated[str, one_of(*FAMILIES)]


def _once(x: Digraph, ends: Iterable[int], verb: str, what: str) -> list[Number]:
    """How often each vertex is among `ends`, which may be once at most."""
    times = degrees(len(x.vertices), zip(ends, repeat(1)))
    if (most := max(times, default=0)) > 1:
        raise Rejected(f"{most} of {what} {verb} {x.named(x.vertices[times.index(most)])}")
    return times


def dipath_ends(x: Digraph, ends: Ends, what: str) -> tuple[set[Hashable], set[Hashable]]:
    """Where the dipaths start and where they end, given that the arcs hold no cycle."""
    left, entered = _once(x, ends[0], "leave", what), _once(x, ends[1], "enter", what)
    starts, stops = map(gt, left, entered), map(gt, entered, left)
    return set(compress(x.vertices, starts)), set(compress(x.vertices, stops))


def verify_family(x: Digraph, family: str, ends: Ends, what: str) -> None:
    """Raise `Rejected` unless the arcs, on all the vertices of `x`, form a member of `family`."""
    n, (tails, heads) = len(x.vertices), ends
    if family in MATCHINGS:
        _once(x, chain(tails, heads), "touch", what)
        if family == "perfect-matching" and 2 * len(tails) != n:
            raise Rejected(f"{what} leave a vertex unmatched")
        return
    _once(x, tails, "leave", what)
    if family in DIPATHS:
        _once(x, heads, "enter", what)
    require_acyclic(n, ends, what)
    if family == "dipath" and len(set(tails) - set(heads)) > 1:
        raise Rejected(f"{what} form more than one dipath")
    if family in ("in-arborescence", "hamiltonian-dipath") and len(tails) < n - 1:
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
