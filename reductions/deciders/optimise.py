"""Improve a solution until nothing is better, closing in from the other side as well."""

from fractions import Fraction
from itertools import count
from typing import Any

from checkers.certificate import better
from checkers.exact import INF, number, total
from checkers.problem import Problem
from checkers.problems.graphs import Digraph
from checkers.problems.vertex_sets import VertexSet
from reductions.deciders.decision import Decision
from reductions.deciders.oracles import BruteOracle, Oracle
from reductions.errors import ProblemFault
from sat.deadline import OutOfTime

_PLAIN_ROUNDS = 4
_FIRST_BUDGET = 4000  # conflicts


def _obvious_bound(x: Problem, value: Any) -> Any:
    ideal = INF if x.maximises() else -INF
    if isinstance(value, tuple):
        return (ideal,) * len(value)
    if isinstance(x, VertexSet):
        return len(x.vertices) if x.maximises() else 0
    if isinstance(x, Digraph) and not x.maximises():
        return total(w for w in x.weights if w < 0)
    return ideal


def _between(bound: Any, value: Any, caution: int) -> Any:
    """A value to try between the two, nearer to `bound` the more `caution`; `None` if none."""
    if isinstance(value, tuple):  # settle the entries one at a time
        settled = next((i + 1 for i, entry in enumerate(bound) if entry != value[i]), len(value))
        return value[:settled] + bound[settled:] if settled < len(value) else None
    if INF in (abs(bound), abs(value)):
        return None
    step = Fraction(value - bound) / 2 ** (caution + 1)
    if abs(value - bound) > 1:
        step = Fraction(int(step) or (1 if step > 0 else -1))
    elif type(bound) is type(value) is int:
        return None
    return number(bound + step)


def optimise(oracle: Oracle, witness: Any) -> Decision:
    x = oracle.instance
    value: Any = x.objective_value(witness)
    bound, budget, caution = _obvious_bound(x, value), _FIRST_BUDGET, 0
    descends_only = isinstance(oracle, BruteOracle)
    for turn in count():
        probe = None
        if turn >= _PLAIN_ROUNDS and turn % 3 and not descends_only:
            probe = _between(bound, value, caution)
        beat = value if probe is None else probe
        try:
            oracle.deadline.enforce()
            found = oracle.find(beat, budget)
        except OutOfTime:
            if oracle.deadline.remaining() <= 0 or descends_only:
                break
            if probe is None:
                budget += budget // 2
            else:
                caution += 1
            continue
        if found is None and probe is None:
            return Decision(x, "optimal", oracle.name, witness, value, cycles=oracle.cycles)
        if found is None:
            bound, caution = probe, max(0, caution - 1)
            continue
        witness, value = found[0], x.objective_value(found[0])
        if not better(x, value, beat):
            raise ProblemFault(f"{type(x).__name__}.require_better() allows {value} against {beat}")
    return Decision(x, "unknown", oracle.name, witness, value, bound)
