"""A proof under pytest, and a property test on instances that Hypothesis draws."""

from pathlib import Path

from hypothesis import given, settings

from reductions import check, solve
from reductions.problems import Colouring
from reductions.testing import assert_holds, instances


def test_halves_to_knapsack():
    assert_holds(str(Path(__file__).with_name("own_problem.py")), cases=200)


@settings(max_examples=25, derandomize=True, database=None, deadline=None)
@given(instances(Colouring, max_size=5))
def test_every_answer_is_certified(x):
    assert check(solve(x), x)
