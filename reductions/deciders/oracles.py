"""Three ways to ask: is there a solution, or one strictly better than a given value?"""

from collections.abc import Hashable, Iterator, Set
from typing import Any, ClassVar

from checkers.certificate import MAX_CANDIDATES, better, question
from checkers.problem import Problem, Value
from reductions.errors import ProblemFault
from sat.deadline import Deadline, OutOfTime
from sat.search import Search


def decoded(x: Problem, true: Set[Hashable]) -> Any:
    """The witness that a solution of the model stands for, once the definition accepts it."""
    witness = x.decode(true)
    if not x.check(witness):
        name = type(x).__name__
        raise ProblemFault(
            f"{name}.model() disagrees with {name}.check(): for {x!r} the model allows"
            f" {witness!r}, but {x.explain(witness)}"
        )
    return witness


def brute_solutions(x: Problem, deadline: Deadline) -> Iterator[Any]:
    """Every candidate that the definition accepts."""
    for tried, candidate in enumerate(x.candidates(), 1):
        if not tried % 256:
            deadline.enforce()
        if tried > MAX_CANDIDATES and not x.defines("model"):  # the checker would refuse the NO
            raise OutOfTime
        if x.check(candidate):
            yield candidate


class Oracle:
    name: ClassVar[str]

    def __init__(self, x: Problem, deadline: Deadline) -> None:
        self.instance, self.deadline = x, deadline
        self.cycles: list[list[int]] | None = None

    def find(self, beat: Value | None, conflicts: int | None = None) -> tuple[Any] | None:
        """`(witness,)`, or `None` if there is none; raises `OutOfTime` rather than guess."""
        raise NotImplementedError


class SatOracle(Oracle):
    name = "SAT (PySAT)"

    def find(self, beat: Value | None, conflicts: int | None = None) -> tuple[Any] | None:
        model = question(self.instance, beat)
        with Search(model, self.deadline, self.cycles or ()) as search:
            self.cycles = search.cycles
            true = search.solve(conflicts=conflicts)
        return None if true is None else (decoded(self.instance, true),)


class SmtOracle(Oracle):
    name = "SMT (Z3)"

    def find(self, beat: Value | None, conflicts: int | None = None) -> tuple[Any] | None:
        from sat import smt

        true = smt.solve(question(self.instance, beat), self.deadline)
        return None if true is None else (decoded(self.instance, true),)


class BruteOracle(Oracle):
    name = "brute force"

    def __init__(self, x: Problem, deadline: Deadline) -> None:
        super().__init__(x, deadline)
        self._remaining = brute_solutions(x, deadline)

    def find(self, beat: Value | None, conflicts: int | None = None) -> tuple[Any] | None:
        """One pass serves a whole descent, since each value to beat is better than the last."""
        x = self.instance
        for witness in self._remaining:
            if beat is None or better(x, x.objective_value(witness), beat):
                return (witness,)
        return None
