"""Problems that hold one value against `k`, and that optimise it when there is no `k`."""

from collections.abc import Iterable
from typing import Any

from checkers.errors import Rejected
from checkers.exact import Number
from checkers.model import Model
from checkers.problem import Problem


class Thresholded(Problem):
    """The value is at least `k` if the problem maximises, and at most `k` otherwise."""

    k: Any

    def counted(self, model: Model) -> tuple[Iterable[int], Iterable[Number] | None]:
        """The literals whose weights (`None`: 1 each) add up to the value."""
        return model.decisions.values(), None

    def objective_value(self, witness: Any) -> Number:
        return len(witness)

    def optimises(self) -> bool:
        return self.k is None

    def verify_value(self, witness: Any, what: str) -> None:
        value = self.objective_value(witness)
        if self.k is not None and (value < self.k if self.maximises() else value > self.k):
            raise Rejected(f"{what} is {value}, and k = {self.k}")

    def bounded(self, model: Model) -> Model:
        """`model`, with the value held to `k`."""
        if self.k is not None:
            self._compare(model, self.k, strict=False)
        return model

    def require_better(self, model: Model, value: Any) -> None:
        self._compare(model, value, strict=True)

    def _compare(self, model: Model, bound: Number, strict: bool) -> None:
        literals, weights = self.counted(model)
        compare = model.at_least if self.maximises() else model.at_most
        compare(literals, bound, weights, strict=strict)
