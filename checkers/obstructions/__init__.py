"""Reasons for a NO, or for optimality, that are checked by counting."""

from collections.abc import Callable
from typing import Any

from checkers.problem import Problem, Value

# Given the instance, the refutation and the value to beat (None for a NO), an obstruction's check
# returns a sentence that explains it, or raises Rejected.
OBSTRUCTIONS: dict[str, Callable[[Problem, dict[str, Any], Value | None], str]] = {}
