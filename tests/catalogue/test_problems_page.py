import doctest
import re
from dataclasses import fields

from reductions.problems import PROBLEMS


def test_the_examples_run(root):
    outcome = doctest.testfile(str(root / "docs" / "problems.md"), module_relative=False)
    assert outcome.attempted and not outcome.failed


def test_the_tables_list_every_problem_with_its_fields_and_every_reduction(root):
    page = (root / "docs" / "problems.md").read_text(encoding="utf-8")
    rows = dict(re.findall(r"^\| `([a-z-]+)` \| ([^|]*)", page, re.MULTILINE))
    for name, problem in PROBLEMS.items():
        assert re.findall(r"`(\w+)`", rows[name]) == [field.name for field in fields(problem)]
    modules = (root / "reductions" / "catalogue").glob("*/*_to_*.py")
    names = {m.stem.replace("_", "-") for m in modules if m.parent.name in ("classic", "faulty")}
    assert {name for name in rows if "-to-" in name} == names
