import json

import pytest
from pysat.formula import CNF
from pysat.solvers import Glucose4

from reductions import Invalid, Rejected, find_chain, lift, reduce, solve
from reductions.problems import IndependentSet, Sat

FORMULA = "p cnf 3 2\n1 2 3 0\n-1 2 -3 0\n"


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "f.cnf").write_text(FORMULA)
    return tmp_path


def test_a_solution_comes_back_along_a_chain(cli, folder):
    assert cli("reduce", "thm-3.7", "thm-3.11", "f.cnf", "-o", "y.json").status == 0
    assert json.loads((folder / "y.json").read_text())["family"] == "disjoint-dipaths"
    cli("solve", "y.json", "-o", "y.cert")
    assert cli("lift", "thm-3.7,thm-3.11", "f.cnf", "y.cert", "-o", "x.cert").status == 0
    assert "nae-sat: YES" in cli("check", "x.cert").out


def test_an_outside_solvers_answer_is_lifted(cli, folder):
    (folder / "f.cnf").write_text("p cnf 5 2\n1 2 3 4 5 0\n-1 0\n")
    cli("reduce", "--to", "three-sat", "f.cnf", "-o", "y.cnf")
    with Glucose4(bootstrap_with=CNF("y.cnf")) as solver:
        assert solver.solve()
        (folder / "answer").write_text(
            f"s SATISFIABLE\nv {' '.join(map(str, solver.get_model()))} 0\n"
        )
    true = set(
        json.loads(cli("lift", "--to", "three-sat", "f.cnf", "answer", "--json").out)["witness"]
    )
    assert true and true <= {2, 3, 4, 5}


@pytest.mark.parametrize("target", ["colouring", "partition", "hamiltonian-path", "family-order"])
def test_a_chain_is_found_by_its_target(target):
    x = Sat(2, [(1, 2), (-1,)])
    chain = find_chain(x, target)
    y = reduce(chain, x)
    assert y.problem == target
    assert list(lift(chain, x, solve(y).witness)) == [2]


def test_what_cannot_be_reduced_or_lifted_is_refused(cli, folder):
    (folder / "none.json").write_text("[]")
    (folder / "wide.cnf").write_text("p cnf 4 1\n1 2 3 4 0\n")
    for arguments, status, message in [
        (("lift", "thm-3.7", "f.cnf", "none.json"), 1, "no solution of the target"),
        (("reduce", "thm-3.7", "wide.cnf"), 2, "exactly three literals"),
        (("reduce", "thm-3.7", "thm-2.7", "f.cnf"), 2, "not family-partition"),
        (("reduce", "thm-2.1", "f.cnf"), 2, "not a reduction"),
        (("reduce", "thm-3.7", "f.cnf", "-o", "f.cnf"), 2, "overwrite the source"),
        (("reduce", "f.cnf"), 2, "name a reduction"),
    ]:
        run = cli(*arguments)
        assert (run.status, message in run.err) == (status, True), run.err
    assert (folder / "f.cnf").read_text() == FORMULA


def test_lift_exposes_a_wrong_back_map():
    x = IndependentSet([1, 2], [(1, 2)], k=2)
    with pytest.raises(Rejected, match="maps it to no solution"):
        lift("thm-2.5", x, solve(reduce("thm-2.5", x)).witness)
    with pytest.raises(Invalid, match="no chain"):
        find_chain(x, "lex-order-of-nothing")
