"""Each definition against the textbook's, and each model against its definition."""

from random import Random

import pytest

from checkers.certificate import better, question
from sat.deadline import Deadline
from sat.search import Search
from tests.deciders import samples, textbook


def _small(variant, seed, count, largest):
    rng = Random(f"{variant} {seed}")
    sizes = [0, 1, *rng.choices(range(2, largest + 1), k=count)]
    return [samples.sample(variant, rng, n, most=largest + 1) for n in sizes]


def _frozen(witness):
    return tuple(tuple(item) if isinstance(item, list) else item for item in witness)


def _compare_with_textbook(x):
    solutions = set()
    for witness in textbook.shapes(x):
        assert x.check(witness) == textbook.is_solution(x, witness), (x, witness)
        if x.check(witness):
            solutions.add(_frozen(witness))
            if x.defines("objective_value"):
                assert x.objective_value(witness) == textbook.value(x, witness), (x, witness)
    assert {_frozen(w) for w in x.candidates() if x.check(w)} == solutions, x
    assert x.maximises() == textbook.maximises(x)


def _model_solutions(x, beat):
    with Search(question(x, beat), Deadline()) as search:
        return [frozenset(true) for true in search.solutions(Random(0))]


def _compare_with_model(x, rng):
    witnesses = [w for w in x.candidates() if x.check(w)]
    values = {x.objective_value(w) for w in witnesses} if x.defines("objective_value") else ()
    ranked = sorted(values, reverse=x.maximises())
    for beat in [None, *ranked[:2], *rng.sample(ranked[2:], min(2, len(ranked[2:])))]:
        wanted = [w for w in witnesses if beat is None or better(x, x.objective_value(w), beat)]
        found = _model_solutions(x, beat)
        assert len(found) == len(set(found))
        assert set(found) == {frozenset(x.encode(w)) for w in wanted}, (x, beat)
        for true in found:
            assert x.check(x.decode(true)) and x.encode(x.decode(true)) == true, (x, true)


@pytest.mark.parametrize("variant", samples.VARIANTS)
def test_the_definition_is_the_textbooks(variant):
    for x in _small(variant, 0, 20, 4):
        _compare_with_textbook(x)


@pytest.mark.parametrize("variant", samples.VARIANTS)
def test_solutions_of_the_model_and_witnesses_correspond(variant):
    for x in _small(variant, 1, 30, 4):
        _compare_with_model(x, Random(0))


@pytest.mark.slow
@pytest.mark.parametrize("variant", samples.VARIANTS)
def test_both_on_more_and_larger_instances(variant):
    rng = Random(variant)
    for x in _small(variant, 2, 100, 5):
        _compare_with_textbook(x)
        _compare_with_model(x, rng)
    for arcs in samples.digraphs(4):
        _compare_with_model(samples.instance(variant, rng, 4, arcs), rng)
