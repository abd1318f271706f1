"""Short cycles among the arcs that an assignment switches on."""

from collections.abc import Sequence

from checkers.model import Model
from sat.deadline import Deadline

_NEARBY = 64


class CycleFinder:
    def __init__(self, model: Model) -> None:
        self._tails = [tail for tail, _, _ in model.arcs]
        self._heads = [head for _, head, _ in model.arcs]
        self._switches = [(abs(literal) - 1, literal) for _, _, literal in model.arcs]
        self._nodes = model.nodes

    def find(self, values: Sequence[int], deadline: Deadline) -> list[list[int]]:
        """Cycles as lists of arc numbers; none exactly when the true arcs are acyclic.

        `values[i]` is the true literal of variable i + 1.
        """
        tails, heads = self._tails, self._heads
        out: list[list[int]] = [[] for _ in range(self._nodes)]
        waiting = [0] * self._nodes
        for a, (i, literal) in enumerate(self._switches):
            if values[i] == literal:
                out[tails[a]].append(a)
                waiting[heads[a]] += 1
        free = [v for v, count in enumerate(waiting) if not count]
        for u in free:
            for a in out[u]:
                v = heads[a]
                waiting[v] -= 1
                if not waiting[v]:
                    free.append(v)
        if len(free) == self._nodes:
            return []
        # Short cycles make the strongest clauses, and searching only nearby keeps a round linear.
        for reach in (_NEARBY, self._nodes):
            cycles = []
            covered = set(free)
            for v in range(self._nodes):
                if v not in covered and (cycle := self._shortest(v, out, reach)):
                    cycles.append(cycle)
                    covered.update([heads[a] for a in cycle])
                if reach > _NEARBY:
                    deadline.enforce()
            if cycles:
                break
        return cycles

    def _shortest(self, start: int, out: list[list[int]], reach: int) -> list[int] | None:
        heads = self._heads
        entered = {start: -1}
        queue = [start]
        for u in queue:
            for a in out[u]:
                v = heads[a]
                if v == start:
                    cycle = [a]
                    while u != start:
                        cycle.append(entered[u])
                        u = self._tails[cycle[-1]]
                    cycle.reverse()
                    return cycle
                if v not in entered:
                    entered[v] = a
                    queue.append(v)
            if len(queue) > reach:
                break
        return None
