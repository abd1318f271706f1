"""`python -m checkers`, and the properties that let a referee read the package."""

import ast
import json
import shutil
import subprocess
import sys

import pytest

from checkers.__main__ import main
from reductions import solve
from reductions.problems import NaeSat, Sat

NO, YES = NaeSat(3, [[1, 2], [2, 3], [3, 1]]), Sat(1, [[1]])


@pytest.fixture
def files(tmp_path, monkeypatch):
    contents = {
        "no": solve(NO),
        "both": f"{solve(NO)}\n{solve(YES)}",
        "wrong": f"{solve(NO)}\n{json.dumps(solve(YES).to_json() | {'witness': []})}",
        "unknown": solve(NO, timeout=0),
        "broken": "{",
        "instance": json.dumps(NO.to_json()),
    }
    for name, content in contents.items():
        (tmp_path / name).write_text(str(content))
    monkeypatch.chdir(tmp_path)
    return tmp_path


@pytest.mark.parametrize(
    ("arguments", "status", "said"),
    [
        ("no --instance instance", 0, "no: accepted: nae-sat: NO."),
        ("both", 0, "both:2: accepted: sat: YES."),
        ("both --instance instance", 1, "both:2: REJECTED: the certificate is about another"),
        ("wrong broken unknown", 1, "wrong:2: REJECTED: the witness is no solution"),
        ("no unknown", 3, "unknown: undecided"),
        ("broken no", 2, "error: broken: line 1, column 2"),
        ("instance", 2, "error: instance: line 1: not a certificate"),
        ("no --instance broken", 2, "error: broken: line 1"),
        ("no --instance both", 2, "error: both: expected one instance"),
    ],
)
def test_exit_status(files, capsys, arguments, status, said):
    assert main(arguments.split()) == status
    assert said in "".join(capsys.readouterr())


@pytest.mark.parametrize(("name", "status"), [("both", 0), ("wrong", 1)])
def test_the_folder_alone_checks_without_site_packages_or_asserts(files, root, name, status):
    shutil.copytree(root / "checkers", files / "checkers", ignore=shutil.ignore_patterns("*.pyc"))
    command = [sys.executable, "-S", "-E", "-O", "-m", "checkers", name]
    run = subprocess.run(command, capture_output=True, text=True, timeout=60)
    assert (run.returncode, run.stderr) == (status, "")
    assert "accepted: nae-sat: NO." in run.stdout


def test_only_the_standard_library_and_no_assert(root):
    allowed = {*sys.stdlib_module_names, "checkers"}
    for path in (root / "checkers").rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            assert not isinstance(node, ast.Assert), path
            if isinstance(node, ast.Import):
                assert {alias.name.partition(".")[0] for alias in node.names} <= allowed, path
            elif isinstance(node, ast.ImportFrom):
                assert node.module.partition(".")[0] in allowed, path
