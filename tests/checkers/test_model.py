"""Inequalities and their clauses, against arithmetic on every assignment."""

from fractions import Fraction
from itertools import product
from math import inf
from random import Random

import pytest
from pysat.solvers import Minisat22

from checkers import cnf
from checkers.errors import Invalid, TooLarge
from checkers.model import Model
from sat import smt
from sat.deadline import Deadline

PALETTES = {
    "unit": [1],
    "small": range(-4, 6),
    "wide": range(-3000, 9000),
    "powers": [512, 1024, 2048, 4096],
    "huge": [10**30, 10**30 + 1, 3 * 10**30 - 1, -(10**30)],
    "fractions": [Fraction(n, d) for n in range(-2, 5) for d in (3, 7, 10)],
    "plus infinity": [1, 2, -3, inf],
    "minus infinity": [1, 2, -3, -inf],
}


def _allowed(model):
    """The assignments to the decision variables that the clauses allow."""
    with Minisat22(bootstrap_with=cnf.lower(model).clauses) as solver:
        rows = product(*((v, -v) for v in model.decisions.values()))
        return {row for row in rows if solver.solve(row)}


def _sum(weights):
    return next((w for w in weights if abs(w) == inf), None) or sum(weights)


@pytest.mark.parametrize("palette", PALETTES)
@pytest.mark.parametrize("lowering", ["chosen", "adders"])
def test_an_inequality_allows_exactly_its_solutions(palette, lowering, monkeypatch):
    if lowering == "adders":
        monkeypatch.setattr(cnf, "NARROW", -1)
        monkeypatch.setattr(cnf, "FEW_TERMS", 0)
    rng = Random(palette)
    for _ in range(60):
        model, n = Model(), rng.randint(1, 6)
        every = [sign * v for v in model.variables(range(n)).values() for sign in (1, -1)]
        literals = rng.choices(every, k=rng.randint(0, 9))
        weights = rng.choices(PALETTES[palette], k=len(literals))
        near = _sum([w for w in weights if abs(w) != inf and rng.random() < 0.5])
        bound = rng.choice([near, near, near, near + 1, near - Fraction(1, 2), inf, -inf])
        when, strict = rng.choices(every, k=rng.choice([0, 0, 1, 2])), rng.random() < 0.5
        sign = rng.choice([1, -1])
        (model.at_most if sign > 0 else model.at_least)(
            literals, bound, weights, when=when, strict=strict
        )
        expected = set()
        for row in product(*((v, -v) for v in range(1, n + 1))):
            weight = _sum([w for w, x in zip(weights, literals, strict=True) if x in row])
            fits = sign * weight < sign * bound or (weight == bound and not strict)
            if fits or not set(when) <= set(row):
                expected.add(row)
        assert _allowed(model) == expected, (literals, weights, bound, when, strict, sign)


def test_many_wide_terms_go_through_adders_unasked(monkeypatch):
    monkeypatch.delattr(cnf, "_diagram")
    rng, model = Random(0), Model()
    weights = [rng.randrange(10**8, 10**9) for _ in range(12)]
    bound = sum(weights[::2])
    model.at_most(model.variables(range(12)).values(), bound, weights)
    rows = product(*((v, -v) for v in range(1, 13)))
    assert _allowed(model) == {r for r in rows if sum(weights[x - 1] for x in r if x > 0) <= bound}


@pytest.mark.parametrize("n", [0, 1, 8, 9])
def test_exactly_one_on_both_sides_of_the_pairwise_limit(n):
    model = Model()
    model.exactly_one(list(model.variables(range(n)).values()))
    assert [sum(x > 0 for x in row) for row in _allowed(model)] == [1] * n


def test_decimals_add_as_written():
    model = Model()
    model.at_most(model.variables("ab").values(), 0.3, [0.1, 0.2])
    assert (1, 2) in _allowed(model)


def test_z3_takes_coefficients_too_long_for_str():
    model, big = Model(), 10**3999
    a, b, c, d = model.variables("abcd").values()
    model.at_most([a, b, c, d], 2 * big, [big, big, big, Fraction(1, big)])
    model.clause([a])
    model.clause([b])
    assert smt.solve(model, Deadline()) == {"a", "b"}


def test_two_acyclic_constraints_share_no_vertex():
    model = Model()
    a, b = model.variables("ab").values()
    model.acyclic([("u", "v", a)])
    model.acyclic([("v", "u", b)])
    assert model.arcs == [(0, 1, a), (2, 3, b)]


def test_a_key_names_one_variable():
    model = Model()
    model.variables("ab")
    for keys in ("cc", "bc"):
        with pytest.raises(ValueError, match="same key"):
            model.variables(keys)


@pytest.mark.parametrize("literal", [0, 4, -4, True, 1.0, "a"])
@pytest.mark.parametrize("place", ["clause", "arc", "inequality"])
def test_a_literal_must_be_the_models_own(literal, place):
    model = Model()
    model.variables("abc")
    model.validate()
    if place == "clause":
        model.clause([1, literal])
    elif place == "arc":
        model.acyclic([("u", "v", literal)])
    else:
        model.inequalities.append(([(1, 1), (1, literal)], 1, []))
    with pytest.raises(Invalid, match="none of its literals"):
        model.validate()


def test_a_common_denominator_has_a_limit():
    model = Model()
    weights = [Fraction(1, 10**3000 + i) for i in (1, 3)]
    with pytest.raises(TooLarge):
        model.at_most(model.variables("ab").values(), 1, weights)
