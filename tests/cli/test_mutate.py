import json

import pytest

PROOF = """
import os
from reductions import Reduction
from reductions.problems import Clique, IndependentSet

class Padded(Reduction):
    source, target = Clique, IndependentSet
    largest = 4

    def transform(self, x):
        edges = {frozenset(edge) for edge in x.edges}
        missing = [(u, v) for u in x.vertices for v in x.vertices if u < v and {u, v} not in edges]
        names = [f"x{v}" for v in x.vertices]
        links = [(f"x{u}", f"x{v}") for u, v in missing] + [("a", "b"), ("b", "c")]
        return IndependentSet([*names, "a", "b", "c"], links, x.k + 2)

    def back(self, x, chosen):
        return [int(v[1:]) for v in chosen if v[0] == "x"]
"""


@pytest.fixture
def proof(tmp_path):
    (tmp_path / "mine.py").write_text(PROOF)
    return tmp_path / "mine.py"


def test_a_users_file_is_scored(cli, proof):
    run = cli("mutate", proof, "--cases", 40, "--json", "--jobs", 1)
    [score] = json.loads(run.out)["claims"]
    assert run.status == 0
    assert {m["name"]: m["outcome"] for m in score["mutants"]} == {
        "drop a -- b": "survived",  # either edge alone keeps the path's share at two
        "drop b -- c": "survived",
        "drop x -- x": "wrong-answer",
        "raise k": "wrong-answer",
        "lower k": "wrong-answer",
    }
    assert (score["wrong_answer"], score["map_or_promise"], score["survived"]) == (3, 0, 2)
    assert score["share"] == pytest.approx(0.6)


def test_the_report_lists_survivors_and_explains_a_missing_score(cli, proof):
    run = cli("mutate", proof, "thm-2.5", "thm-2.1", "--cases", 40, "--jobs", 1)
    assert "3 of 5 mutants caught (60%): 3 by a wrong answer, 0 only by a map" in run.out
    assert "Survived      drop a -- b" in run.out
    assert "No score      the claim is refuted as it stands" in run.out
    assert "left out, as not reductions: vertex-ordering/thm-2.1" in run.err


def test_a_refuted_proof_fails(cli, proof):
    proof.write_text(PROOF.replace("x.k + 2", "x.k + 3"))
    run = cli("mutate", proof, "--cases", 40, "--json", "--jobs", 1)
    assert run.status == 1
    assert json.loads(run.out)["claims"][0]["share"] is None


def test_a_mutant_that_ends_its_worker_is_not_counted_as_caught(cli, proof):
    promises = (
        "\n    def promises(self, x, y):\n        return {} if y.k == x.k + 2 else os._exit(9)\n"
    )
    proof.write_text(PROOF + promises)
    run = cli("mutate", proof, "--cases", 20, "--mutant", "raise k", "--json", "--jobs", 1)
    [mutant] = json.loads(run.out)["claims"][0]["mutants"]
    assert mutant == {"name": "raise k", "outcome": "survived", "undecided": 1}


def test_bad_calls_are_refused(cli, proof):
    run = cli("mutate", "thm-2.1")
    assert (run.status, "only a reduction" in run.err) == (2, True)
    run = cli("mutate", proof, "--cases", 20, "--mutant", "drop z", "--jobs", 1)
    assert (run.status, "there is no mutant 'drop z'" in run.err) == (2, True)
