"""Independent sets, cliques and vertex covers. A witness is a set of vertices."""

from collections.abc import Hashable, Iterable, Set
from dataclasses import dataclass
from itertools import combinations
from typing import Any

from checkers.counting import distinct, subsets
from checkers.errors import Rejected
from checkers.model import Model
from checkers.problems.fields import VERTICES, Threshold
from checkers.problems.graphs import Graph


@dataclass(frozen=True)
class VertexSet(Graph):
    """A set of at least `k` vertices if the problem maximises, of at most `k` otherwise."""

    k: Threshold = None

    witness_kind = VERTICES

    def verify_set(self, chosen: Set[Hashable]) -> None:
        raise NotImplementedError

    def constrain(self, model: Model, chosen: dict[Hashable, int]) -> None:
        raise NotImplementedError

    def verify(self, witness: Any) -> None:
        chosen = set(distinct(witness, self.index, "vertex"))
        self.verify_set(chosen)
        if self.k is not None and (
            len(chosen) < self.k if self.maximises() else len(chosen) > self.k
        ):
            raise Rejected(f"its size is {len(chosen)}, and k = {self.k}")

    def candidates(self) -> Iterable[Any]:
        return subsets(self.vertices)

    def model(self) -> Model:
        model = Model()
        self.constrain(model, model.variables(self.vertices))
        if self.k is not None:
            self._size(model, self.k, strict=False)
        return model

    def _size(self, model: Model, bound: Any, strict: bool) -> None:
        compare = model.at_least if self.maximises() else model.at_most
        compare([model.decisions[v] for v in self.vertices], bound, strict=strict)

    def decode(self, true: Set[Any]) -> list[Any]:
        return [v for v in self.vertices if v in true]

    def optimises(self) -> bool:
        return self.k is None

    def objective_value(self, witness: Any) -> int:
        return len(witness)

    def require_better(self, model: Model, value: Any) -> None:
        self._size(model, value, strict=True)


@dataclass(frozen=True)
class IndependentSet(VertexSet):
    """At least `k` vertices, no two of them adjacent."""

    def maximises(self) -> bool:
        return True

    def verify_set(self, chosen: Set[Hashable]) -> None:
        for u, v in self.edges:
            if u in chosen and v in chosen:
                raise Rejected(f"{self.named(u)} and {self.named(v)} are adjacent")

    def constrain(self, model: Model, chosen: dict[Hashable, int]) -> None:
        for u, v in self.edges:
            model.clause([-chosen[u], -chosen[v]])


@dataclass(frozen=True)
class Clique(VertexSet):
    """At least `k` vertices, every two of them adjacent."""

    def maximises(self) -> bool:
        return True

    def _apart(self, vertices: Iterable[Hashable]) -> Iterable[tuple[Hashable, Hashable]]:
        edges = set(self.edges)
        pairs = combinations(vertices, 2)
        return ((u, v) for u, v in pairs if (u, v) not in edges and (v, u) not in edges)

    def verify_set(self, chosen: Set[Hashable]) -> None:
        for u, v in self._apart(self.decode(chosen)):
            raise Rejected(f"{self.named(u)} and {self.named(v)} are not adjacent")

    def constrain(self, model: Model, chosen: dict[Hashable, int]) -> None:
        for u, v in self._apart(self.vertices):
            model.clause([-chosen[u], -chosen[v]])


@dataclass(frozen=True)
class VertexCover(VertexSet):
    """At most `k` vertices that touch every edge."""

    def verify_set(self, chosen: Set[Hashable]) -> None:
        for u, v in self.edges:
            if u not in chosen and v not in chosen:
                raise Rejected(f"the edge between {self.named(u)} and {self.named(v)} is uncovered")

    def constrain(self, model: Model, chosen: dict[Hashable, int]) -> None:
        for u, v in self.edges:
            model.clause([chosen[u], chosen[v]])
