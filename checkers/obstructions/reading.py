"""Reading the parts of an obstruction, which may be any JSON at all."""

from collections.abc import Hashable, Iterable, Set
from itertools import islice
from typing import Any

from checkers.errors import Rejected, brief
from checkers.problem import Problem
from checkers.problems.graphs import Digraph

_SHOWN = 8


def parts(data: Any, *keys: str) -> list[Any]:
    """The values of an object that has exactly these keys."""
    if not isinstance(data, dict) or data.keys() != set(keys):
        raise Rejected(f"expected an object with exactly the keys {', '.join(keys)}")
    return [data[key] for key in keys]


def sequence(data: Any) -> list[Any]:
    if not isinstance(data, list):
        raise Rejected(f"{brief(data)} is not a list")
    return data


def vertex_set(x: Digraph, names: Any) -> set[Hashable]:
    """The vertices with these names in a file; none may be listed twice."""
    plain = x.own_vertices(sequence(names))
    members = set(names) if plain else {vertex(x, name) for name in names}
    if len(members) < len(names):
        raise Rejected("the obstruction lists a vertex twice")
    return members


def vertex(x: Digraph, name: Any) -> Hashable:
    if type(name) not in (int, str) or str(name) not in x.by_label:
        raise Rejected(f"there is no vertex {brief(name)}")
    return x.by_label[str(name)]


def nonempty_set(x: Digraph, names: Any) -> set[Hashable]:
    if names == []:
        raise Rejected("an empty set of vertices obstructs nothing")
    return vertex_set(x, names)


def require_nonnegative(weights: Iterable[Any]) -> None:
    if min(weights, default=0) < 0:
        raise Rejected("this obstruction proves nothing when a weight is negative")


def inapplicable(x: Problem, kind: str) -> Rejected:
    return Rejected(f"a refutation of kind '{kind}' does not apply to this {x.problem}")


def shown(x: Digraph, members: Set[Hashable]) -> str:
    """A set for a sentence: its first few members, in the order of the instance."""
    names = [x.named(v) for v in islice(filter(members.__contains__, x.vertices), _SHOWN)]
    rest = f" and {len(members) - _SHOWN:,} more" if len(members) > _SHOWN else ""
    return "{" + ", ".join(names) + rest + "}"
