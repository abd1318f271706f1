import gzip
import json
import subprocess
import sys
from xml.etree import ElementTree

import pytest

from reductions import draw, solve
from reductions.problems import BoundedOrder, Clique

X = BoundedOrder(["a", "b", "c"], [("a", "b"), ("b", "c"), ("c", "a")], upper=1)


def texts(drawing):
    found = ElementTree.fromstring(drawing).iter("{http://www.w3.org/2000/svg}text")
    return ["".join(text.itertext()) for text in found]


@pytest.fixture
def file(tmp_path):
    def write(name, text):
        (tmp_path / name).write_text(text, encoding="utf-8")
        return tmp_path / name

    return write


def test_a_certificate_is_drawn_with_its_solution_in_the_format_of_the_suffix(cli, file, tmp_path):
    instance, certificate = file("x.json", json.dumps(X.to_json())), tmp_path / "c.json"
    assert cli("solve", instance, "-o", certificate).status == 0
    assert texts(cli("draw", instance).out) == texts(draw(X))
    for name, flags, form in [
        ("a.svg", [], "svg"),
        ("a.tex", [], "tikz"),
        ("a.TIKZ", [], "tikz"),
        ("a.txt", ["--to", "tikz"], "tikz"),
    ]:
        assert cli("draw", certificate, "-o", tmp_path / name, *flags).status == 0
        assert (tmp_path / name).read_text(encoding="utf-8") == draw(solve(X), form)
    assert "left-outdegree" not in texts(cli("draw", certificate, "--upper", 0).out)


def test_a_certificate_comes_through_a_pipe():
    command = [sys.executable, "-m", "reductions", "draw", "-"]
    for text in (str(solve(X)), json.dumps([solve(X).to_json()], indent=2)):
        drawing = subprocess.check_output(command, input=gzip.compress(text.encode()))
        assert texts(drawing) == texts(draw(solve(X)))


def test_a_bare_graph_or_formula_needs_no_problem(cli, file):
    edges = file("g.csv", 'source,target,weight\nZoë,</script>,7\n</script>,"a""b",1\n')
    assert {"graph", "Zoë", "</script>", 'a"b', "7"} <= set(texts(cli("draw", edges).out))
    assert texts(cli("draw", edges, "--directed").out)[0] == "digraph"
    assert texts(cli("draw", edges, "--problem", "clique", "--k", 2).out)[0] == "clique, k = 2"
    formula = file("f.cnf", "p cnf 2 1\n1 -2 0\n")
    assert texts(cli("draw", formula).out)[:4] == ["sat", "C1", "x1", "¬x2"]


def test_one_of_several_instances_is_chosen_openly(cli, file):
    lines = (json.dumps(Clique([1], [], k=k).to_json()) for k in (1, 2))
    path = file("many.jsonl", "\n".join(lines))
    first, second = cli("draw", path), cli("draw", path, "--nth", 2)
    assert (texts(first.out)[0], texts(second.out)[0]) == ("clique, k = 1", "clique, k = 2")
    assert "--nth" in first.err
    assert not second.err
    assert "no instance number 3" in cli("draw", path, "--nth", 3).err


def test_a_users_own_problem(cli, file):
    proof = file(
        "proof.py",
        "from dataclasses import dataclass\nfrom reductions import Problem\n"
        "@dataclass(frozen=True)\nclass Pick(Problem):\n    names: tuple\n",
    )
    path = file("x.json", '{"problem": "pick", "names": ["p", "q"]}')
    assert texts(cli("draw", path, "--proof", proof).out) == ["pick", "names", "p", "q"]


@pytest.mark.parametrize(
    ("text", "flags", "message"),
    [
        ("".join(f"{i} {i + 1}\n" for i in range(300)), [], "in.txt: a graph of 301 vertices"),
        (json.dumps(solve(X).to_json() | {"witness": ["z"]}), [], "in.txt: line 1: item 0"),
        (json.dumps(solve(X).to_json() | {"answer": 5}), [], "in.txt: line 1: the answer"),
        ("[]", [], "in.txt"),
        ("1 2\n", ["-o", "out.png"], "out.png: the suffix is none of"),
        ("1 2\n", ["-o", "in.txt", "--to", "svg"], "would destroy it"),
        ("1 2\n", ["--k", "1"], "--problem"),
    ],
    ids=range(7),
)
def test_bad_input_is_refused(cli, file, tmp_path, monkeypatch, text, flags, message):
    monkeypatch.chdir(tmp_path)
    path = file("in.txt", text)
    done = cli("draw", "in.txt", *flags)
    assert (done.status, done.out) == (2, "")
    assert message in done.err
    assert list(tmp_path.iterdir()) == [path]
    assert path.read_text() == text
