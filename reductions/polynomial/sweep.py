"""Algorithm 2 in linear time: fix vertices from the right while dipaths advance to the left."""

from collections.abc import Iterable

import numpy as np

from reductions.polynomial.arrays import Arcs, grouped, scalars
from sat.deadline import Deadline

# How many arcs a vertex may send left: none and it cannot be fixed yet, none, or one.
WAITS, RESTS, LEADS = 0, 1, 2
_BATCH = 4096


class Sweep:
    """A vertex is fixed once fewer than `role[v]` of its arcs lead to vertices not yet fixed.

    A vertex that a left-going arc enters `LEADS` (it joins the paper's X), unless it is a sink:
    that `WAITS` until then, and afterwards `RESTS` (it joins Y).
    """

    def __init__(self, arcs: Arcs, deadline: Deadline) -> None:
        self.n, self.size, self._deadline = arcs.n, arcs.n + len(arcs.tails), deadline
        start, by_head = grouped(arcs.n, arcs.heads)
        self._start, self._tails = scalars(start), scalars(arcs.tails[by_head])
        self._outdegrees = arcs.outdegrees()
        self._no_outarcs: list[int] = np.flatnonzero(self._outdegrees == 0).tolist()
        # With one arc left, the sum of the heads that are not fixed is that arc's head.
        self._head_sums = np.zeros(arcs.n, np.int64)
        np.add.at(self._head_sums, arcs.tails, arcs.heads)

    def restart(self, role: int, sinks: Iterable[int] = ()) -> None:
        """Unfix everything, and give each vertex but the `sinks` this role."""
        self.degree, self._head_sum = self._outdegrees.tolist(), scalars(self._head_sums.copy())
        self.role = bytearray([role]) * self.n
        self._entered_role = bytearray([LEADS]) * self.n
        for t in sinks:
            self.role[t], self._entered_role[t] = WAITS, RESTS
        self.is_fixed = bytearray(self.n)
        self.fixed: list[int] = []
        self._ready = [v for v in self._no_outarcs if self.role[v]]

    def advance(self, sources: Iterable[int] = (), until_loss: bool = False) -> bool:
        """Start dipaths at `sources` and fix what can be fixed.

        With `until_loss`, return False as soon as a dipath dies or runs into another.
        """
        start, tails, degree, head_sum = self._start, self._tails, self.degree, self._head_sum
        role, entered_role, is_fixed = self.role, self._entered_role, self.is_fixed
        ready, fixed = self._ready, self.fixed
        for s in sources:
            role[s] = LEADS
            if degree[s] < LEADS:
                ready.append(s)
        while ready:
            if is_fixed[v := ready.pop()]:
                continue
            if not len(fixed) % _BATCH:
                self._deadline.enforce()
            is_fixed[v] = True
            fixed.append(v)
            if degree[v] and role[u := head_sum[v]] != entered_role[u]:
                role[u] = entered_role[u]
                if degree[u] < role[u]:
                    ready.append(u)
            elif until_loss and role[v] == LEADS:
                return False
            for u in tails[start[v] : start[v + 1]]:
                head_sum[u] -= v
                degree[u] -= 1
                if degree[u] < role[u]:
                    ready.append(u)
        return True

    def complete(self) -> bool:
        return len(self.fixed) == self.n

    def unfixed(self) -> list[int]:
        return np.flatnonzero(np.frombuffer(self.is_fixed, np.uint8) == 0).tolist()

    def openers(self) -> list[int]:
        """The vertices at which a new dipath would let the sweep go on."""
        return [v for v in self.unfixed() if self.degree[v] < LEADS]
