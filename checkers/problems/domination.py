"""Dominating sets. A witness is a set of vertices."""

from collections.abc import Hashable, Set
from dataclasses import dataclass

from checkers.errors import Rejected
from checkers.model import Model
from checkers.problems.vertex_sets import VertexSet


@dataclass(frozen=True)
class DominatingSet(VertexSet):
    """At most `k` vertices such that every other vertex has a neighbour among them."""

    def verify_set(self, chosen: Set[Hashable]) -> None:
        reached = {v for edge in self.edges if not chosen.isdisjoint(edge) for v in edge}
        for v in self.vertices:
            if v not in chosen and v not in reached:
                raise Rejected(f"{self.named(v)} is not dominated")

    def constrain(self, model: Model, chosen: dict[Hashable, int]) -> None:
        around = {v: [chosen[v]] for v in self.vertices}
        for u, v in self.edges:
            around[u].append(chosen[v])
            around[v].append(chosen[u])
        for literals in around.values():
            model.clause(dict.fromkeys(literals))
