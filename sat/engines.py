"""PySAT's solvers, run so that deadlines and Ctrl-C work.

Called from the main thread, PySAT replaces the SIGINT handler, and an interrupt leaves both the
solver and the process's signal state broken. MiniSat has a flag that avoids this; CaDiCaL is called
from another thread. Neither can be stopped from outside, so both run in slices of conflicts.
"""

import time
from collections.abc import Iterable, Sequence
from concurrent.futures import ThreadPoolExecutor

from pysat.solvers import Cadical195, Minisat22

from sat.deadline import Deadline

SLICE_SECONDS = 0.2


class Engine:
    """MiniSat, which costs next to nothing to start."""

    def __init__(self, clauses: Iterable[Sequence[int]]) -> None:
        self._solver = self._start()
        self._slice = 500
        self.conflicts = 0
        add = self._solver.add_clause
        for clause in clauses:
            add(clause)

    def _start(self) -> Minisat22:
        return Minisat22()

    def _run(self, assumptions: Sequence[int]) -> bool | None:
        answer: bool | None = self._solver.solve_limited(assumptions, expect_interrupt=True)
        return answer

    def add(self, clause: Sequence[int]) -> None:
        self._solver.add_clause(clause)

    def prefer(self, literals: Sequence[int]) -> None:
        self._solver.set_phases(literals)

    def step(self, deadline: Deadline, assumptions: Sequence[int] = ()) -> bool | None:
        """Search for one slice; `None` if that did not settle it."""
        deadline.enforce()
        started = time.monotonic()
        self._solver.conf_budget(self._slice)
        answer = self._run(assumptions)
        if answer is None:
            self.conflicts += self._slice
            # Slices depend on the clock only once they are slow, so small searches repeat exactly.
            slow = time.monotonic() - started > 3 * SLICE_SECONDS
            self._slice = max(50, self._slice // 2) if slow else min(4000, self._slice * 2)
        return answer

    def values(self) -> list[int]:
        return self._solver.get_model() or []

    def close(self) -> None:
        self._solver.delete()


class StrongEngine(Engine):
    """CaDiCaL, for searches that turn out hard."""

    def _start(self) -> Cadical195:
        return Cadical195()

    def _run(self, assumptions: Sequence[int]) -> bool | None:
        with ThreadPoolExecutor(1) as thread:
            answer: bool | None = thread.submit(self._solver.solve_limited, assumptions).result()
        return answer


class ProvingEngine(StrongEngine):
    """CaDiCaL, keeping a DRUP proof."""

    def _start(self) -> Cadical195:
        return Cadical195(with_proof=True)

    def proof(self) -> list[str]:
        return self._solver.get_proof() or []

    def close(self) -> None:
        # Unread proof bytes would be written at exit into whichever file has the descriptor then.
        self.proof()
        super().close()
