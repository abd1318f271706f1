"""The paper's polynomial algorithms."""

from checkers.errors import Invalid
from checkers.problem import Problem
from reductions.certificates import Certificate
from sat.deadline import Deadline


class NotPolynomial(Invalid):
    """The instance lies outside every class for which there is an algorithm."""


def solve(x: Problem, minimise: bool, deadline: Deadline) -> Certificate:
    raise NotPolynomial(f"there is no polynomial algorithm for {x.problem}")
