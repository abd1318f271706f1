from dataclasses import dataclass
from itertools import combinations

import pytest
from hypothesis import strategies

from reductions import Model, Problem, Reduction, audit, check
from reductions.problems import Sat, SubsetSum


@dataclass(frozen=True)
class Halves(Problem):
    numbers: tuple

    def check(self, chosen):
        return 2 * sum(self.numbers[i] for i in set(chosen)) == sum(self.numbers)

    def candidates(self):
        places = range(len(self.numbers))
        return (c for size in range(len(places) + 1) for c in combinations(places, size))


class Sampled(Halves):
    @classmethod
    def sample(cls, rng, size):
        return cls(tuple(rng.randint(3, 60) for _ in range(size + 1)))


class Drawn(Halves):
    @classmethod
    def strategy(cls):
        numbers = strategies.lists(strategies.integers(3, 60), min_size=2, max_size=7)
        return numbers.map(lambda found: cls(tuple(found)))


class Modelled(Sampled):
    slack = (0, 0)

    def model(self):
        model = Model()
        chosen = model.variables(range(len(self.numbers))).values()
        doubled = [2 * number for number in self.numbers]
        model.at_least(chosen, sum(self.numbers) - self.slack[0], doubled)
        model.at_most(chosen, sum(self.numbers) + self.slack[1], doubled)
        return model


def from_halves(problem, wrong=lambda x: False):
    class ToSubsetSum(Reduction):
        source, target, cases = problem, SubsetSum, 120

        def transform(self, x):
            return SubsetSum([2 * n for n in x.numbers], sum(x.numbers) + wrong(x))

        def back(self, x, chosen):
            return chosen

    return ToSubsetSum


@pytest.mark.parametrize("problem", [Sampled, Drawn, Modelled])
def test_a_correct_reduction_from_an_own_problem(problem):
    result = audit(from_halves(problem))
    assert result.verdict == "no-counterexample"
    basis = "own model" if problem is Modelled else "brute force over"
    assert basis in str(result)


@pytest.mark.parametrize("problem", [Sampled, Drawn])
def test_an_own_problem_is_shrunk_within_what_its_generator_gives(problem):
    failure = audit(from_halves(problem, lambda x: len(x.numbers) > 3), cases=400).failure
    assert failure.kind == "yes-to-no"
    assert failure.source == problem((3, 3, 3, 3))
    assert all(map(check, failure.certificates.values()))


@pytest.mark.parametrize("slack, words", [((1, 1), "the model allows"), ((-1, 0), "it misses")])
def test_a_model_that_disagrees_with_its_check_is_not_blamed_on_the_reduction(slack, words):
    result = audit(from_halves(type("Loose", (Modelled,), {"slack": slack})))
    assert (result.verdict, result.failure) == ("inconclusive", None)
    assert "Loose.model() disagrees with Loose.check()" in result.reason
    assert words in result.reason


def test_candidates_that_miss_a_solution_are_not_blamed_on_the_reduction():
    class Short(Sampled):
        def candidates(self):
            return (c for c in super().candidates() if len(c) < 2)

    result = audit(from_halves(Short), cases=400)
    assert result.verdict == "inconclusive"
    assert "Short.candidates() disagrees" in result.reason


def test_a_target_model_without_candidates_is_held_against_its_check():
    @dataclass(frozen=True)
    class Anything(Problem):
        n: int

        def check(self, true):
            return True

        def model(self):
            model = Model()
            model.variables(range(self.n))
            model.clause([])
            return model

    class Into(Reduction):
        source, target = Sat, Anything

        def transform(self, x):
            return Anything(x.variables)

    assert "Anything.model() disagrees" in audit(Into).reason


def test_an_error_in_a_problem_or_its_generator_names_the_line():
    class Broken(Sampled):
        def check(self, chosen):
            return self.number

    line = Broken.check.__code__.co_firstlineno + 1
    assert (
        f"test_own_problems.py:{line}: Broken raised AttributeError"
        in audit(from_halves(Broken)).reason
    )
    claim = type("Claim", (from_halves(Sampled),), {"sample": lambda self, rng, size: [size]})
    assert "expected a Sampled as a source, not [2]" in audit(claim).reason


def test_a_proof_that_changes_its_source_is_told_so():
    class Listed(Halves):
        @classmethod
        def sample(cls, rng, size):
            return cls([rng.randint(1, 5) for _ in range(size)])

    result = audit(from_halves(Listed, lambda x: bool(x.numbers.append(1))))
    assert result.verdict == "inconclusive"
    assert "changes the source" in result.reason
