"""Damage certificates at random. Whatever is still accepted must be true by brute force."""

import json
from collections import Counter
from contextlib import suppress
from copy import deepcopy
from decimal import Decimal
from random import Random

import pytest

from checkers.certificate import read_value, verify
from checkers.document import documents
from checkers.errors import Invalid, Rejected
from checkers.problems import read_instance
from reductions import solve
from tests.deciders import samples, textbook

JUNK = [
    *(None, True, False, 0, 1, 2, -1, 10**20, Decimal("1.0"), Decimal("0.5"), 1.0, float("nan")),
    *("", "0", "x", "inf", "-inf", "nan", "1/0", "1/3", "yes", "no", "optimal", "unknown"),
    *("lrat", "exhaustion", "dipath", "in-branching", "left", "max", "99 0 0", "\ud800"),
    *([], [[]], [0], [0, 1], [[0, 1]], [0, 1, 2, 3], {}, {"0": 0}, {"kind": "lrat"}),
]
KEYS = ["witness", "value", "bound", "refutation", "k", "upper", "lower", "roots", "precedes", "0"]


def _places(value):
    if isinstance(value, dict | list):
        for key in value if isinstance(value, dict) else range(len(value)):
            yield value, key
            yield from _places(value[key])


def _nearby(rng, value):
    if type(value) is int:
        return rng.choice([value + 1, value - 1, -value, str(value), Decimal(f"{value}.0")])
    if isinstance(value, str) and " " in value:  # a proof step: lose, change or move a number
        words = value.split()
        at = rng.randrange(len(words))
        words[at : at + 1] = rng.choice([[], [str(rng.randint(-9, 30))], [rng.choice(words)] * 2])
        return " ".join(words)
    return rng.sample(value, len(value)) if isinstance(value, list) else rng.choice(JUNK)


def _damaged(rng, certificate, others):
    certificate = deepcopy(certificate)
    top = rng.choice([key for key in certificate if key not in ("format", "method")])
    holder, key = rng.choice([(certificate, top), *_places(certificate[top])])
    match rng.randrange(8):
        case 0:
            holder[key] = deepcopy(rng.choice(JUNK))
        case 1:
            del holder[key]
        case 2 if isinstance(holder, list):
            holder.insert(rng.randrange(len(holder)), holder[key])
        case 2:
            holder[rng.choice(KEYS)] = deepcopy(rng.choice(JUNK))
        case 3:
            certificate["instance"] = rng.choice(others)["instance"]
        case 4:  # another's evidence
            certificate[top] = rng.choice(others).get(top)
        case 5 if "value" in certificate:  # a worse solution, honestly valued, passed off as best
            x = read_instance(certificate["instance"])
            witness = rng.choice(list(x.candidates()))
            value = textbook.value(x, witness)
            value = list(map(str, value)) if isinstance(value, tuple) else str(value)
            certificate |= {"witness": x.witness_kind.write(x, witness), "value": value}
        case _:
            holder[key] = _nearby(rng, holder[key])
    return certificate


def _confirm(certificate):
    x, answer = read_instance(certificate["instance"]), certificate["answer"]
    if "witness" in certificate:
        witness = x.witness_kind.read(x, certificate["witness"])
        assert textbook.is_solution(x, list(witness)), certificate
        if hasattr(x, "vertices") and x.problem.endswith(("order", "path")):
            assert sorted(map(str, witness)) == sorted(map(str, x.vertices)), certificate
    if answer in ("no", "optimal"):
        solutions = [w for w in x.candidates() if x.check(w)]
        assert bool(solutions) == (answer == "optimal"), certificate
        if solutions:
            best = (max if x.maximises() else min)(map(x.objective_value, solutions))
            assert read_value(certificate["value"]) == best == textbook.value(x, list(witness))


def _certificates(rng, variant, count):
    instances = [samples.sample(variant, rng, rng.randint(2, 4), most=6) for _ in range(count)]
    return [
        solve(x, rng.choice(["sat", "sat", "auto"]), minimise=samples.may_minimise(x) and i % 2)
        for i, x in enumerate(instances)
    ]


def _campaign(variant, count, rounds):
    rng, outcomes = Random(f"{variant} {count}"), Counter()
    certificates = [json.loads(str(c)) for c in _certificates(rng, variant, count)]
    for certificate in certificates * rounds:
        damaged = _damaged(rng, certificate, certificates)
        try:
            verify(damaged)
        except (Rejected, Invalid) as error:
            outcomes[type(error)] += 1
        else:
            outcomes["accepted"] += 1
            if getattr(read_instance(damaged["instance"]), "variables", 0) < 100:
                _confirm(damaged)
    assert outcomes.keys() >= {Rejected, Invalid, "accepted"}


@pytest.mark.parametrize("variant", samples.VARIANTS)
def test_damage_in_any_field(variant):
    _campaign(variant, 10, 25)


@pytest.mark.slow
@pytest.mark.parametrize("variant", samples.VARIANTS)
def test_much_damage_in_any_field(variant):
    _campaign(variant, 60, 50)


def test_fuzzed_text_is_refused_or_true():
    rng, accepted = Random(0), 0
    texts = [str(c) for variant in samples.VARIANTS for c in _certificates(rng, variant, 2)]
    pieces = [*'{}[]",:-.eE019 \n\\', "NaN", "-Infinity", "true", "1e99999", "\\ud800", "\0"]
    for text in texts * 60:
        at = rng.randrange(len(text))
        start = rng.randrange(len(text))
        piece = rng.choice([*rng.sample(pieces, 3), "", text[start : start + 20]])
        with suppress(Rejected, Invalid):
            for _, certificate in documents(text[:at] + piece + text[at + rng.randint(0, 2) :]):
                verify(certificate)
                accepted += 1
                if getattr(read_instance(certificate["instance"]), "variables", 0) < 10:
                    _confirm(certificate)
    assert accepted > 100
