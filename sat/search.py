"""Solve a model with PySAT, adding a clause for a cycle only when a solution shows it."""

from collections.abc import Hashable, Iterable, Iterator, Sequence
from random import Random
from typing import Self

from checkers.cnf import lower
from checkers.model import Model
from sat.cycles import CycleFinder
from sat.deadline import Deadline, OutOfTime
from sat.engines import Engine, StrongEngine

HARD_AFTER = 3000  # conflicts


class Search:
    """An incremental search. `cycles` are known cycles of the model, from an earlier search."""

    def __init__(self, model: Model, deadline: Deadline, cycles: Iterable[list[int]] = ()) -> None:
        self.model, self.deadline = model, deadline
        self.cycles = list(cycles)
        self._clauses = lower(model).clauses + [self._forbid(cycle) for cycle in self.cycles]
        self._finder = CycleFinder(model)
        self._engine = Engine(self._clauses)
        self._values: list[int] = []

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._engine.close()

    def _forbid(self, cycle: list[int]) -> list[int]:
        arcs = self.model.arcs
        return [-arcs[a][2] for a in cycle]

    def _add(self, clause: list[int]) -> None:
        self._clauses.append(clause)
        self._engine.add(clause)

    def solve(
        self, assumptions: Sequence[int] = (), conflicts: int | None = None
    ) -> set[Hashable] | None:
        """The keys of the true decision variables in some solution, or `None` if there is none.

        Raises `OutOfTime` at the deadline, or after about `conflicts` conflicts.
        """
        spent = 0
        while True:
            before = self._engine.conflicts
            answer = self._engine.step(self.deadline, assumptions)
            if answer is None:
                spent += self._engine.conflicts - before
                if conflicts is not None and spent >= conflicts:
                    raise OutOfTime
                if type(self._engine) is Engine and self._engine.conflicts > HARD_AFTER:
                    self._engine.close()
                    self._engine = StrongEngine(self._clauses)
                continue
            if not answer:
                return None
            values = self._engine.values()
            values += range(-len(values) - 1, -self.model.count - 1, -1)  # in no clause: false
            cycles = self._finder.find(values, self.deadline) if self.model.arcs else []
            if not cycles:
                self._values = values
                return {key for key, v in self.model.decisions.items() if values[v - 1] > 0}
            self.cycles += cycles
            for cycle in cycles:
                self._add(self._forbid(cycle))

    def solutions(self, rng: Random) -> Iterator[set[Hashable]]:
        """Every solution once. Random preferences make consecutive ones unlike each other."""
        variables = list(self.model.decisions.values())
        coin = rng.random
        while (true := self.solve()) is not None:
            yield true
            self._add([-self._values[v - 1] for v in variables])
            bias = rng.choice((0.1, 0.5, 0.5, 0.9))
            self._engine.prefer([v if coin() < bias else -v for v in variables])
