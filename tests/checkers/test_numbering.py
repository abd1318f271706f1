"""Format 1's numbering. Stored refutations depend on it: a failure here is never mended by a new
digest, only by restoring the model or by a new format number."""

import json
from hashlib import sha256
from pathlib import Path

import pytest

from checkers.certificate import FORMAT, question, read_value, verify
from checkers.cnf import lower
from checkers.document import documents
from checkers.problems import read_instance
from tests.deciders.samples import VARIANTS

PINNED = [case for _, case in documents((Path(__file__).parent / "numbering.jsonl").read_text())]


def digest(case):
    beat = read_value(case["beat"]) if "beat" in case else None
    model = question(read_instance(case["instance"]), beat)
    return sha256(json.dumps([lower(model).clauses, model.arcs]).encode()).hexdigest()[:16]


@pytest.mark.parametrize("case", PINNED, ids=lambda case: case["instance"]["problem"])
def test_the_clauses_and_arcs_are_those_of_format_1(case):
    assert (FORMAT, digest(case)) == (1, case["digest"])


def test_every_problem_and_family_is_pinned():
    instances = [case["instance"] for case in PINNED]
    assert {x["problem"] for x in instances} == {variant.split()[0] for variant in VARIANTS}
    assert len({(x["problem"], x["family"]) for x in instances if "family" in x}) == 14


def test_the_manuals_examples_say_what_it_claims(root):
    blocks = (root / "docs" / "trust.md").read_text(encoding="utf-8").split("```json\n")[1:]
    certificates = [next(documents(block))[1] for block in blocks]
    assert [verify(c).split()[1] for c in certificates] == ["NO.", "OPTIMAL."]
