import subprocess
import sys
import venv

import pytest


@pytest.mark.slow
@pytest.mark.parametrize("route", ["wheel", "git"])
def test_an_installed_copy_audits_outside_the_checkout(root, tmp_path, route):
    def run(*command):
        return subprocess.run(command, cwd=tmp_path, check=True, capture_output=True, text=True)

    requirement = f"git+{root.as_uri()}"
    if route == "wheel":
        run(sys.executable, "-m", "pip", "wheel", "--no-deps", requirement)
        (requirement,) = tmp_path.glob("*.whl")
    venv.create(tmp_path / "env", with_pip=True)
    run("env/bin/pip", "install", requirement)
    assert "no-to-yes" in run("env/bin/reductions", "audit", "thm-2.5", "--out", "out").stdout
    assert "<svg" in (tmp_path / "out" / "report.html").read_text()
    run("env/bin/reductions", "new", "mine")
    assert "NO COUNTEREXAMPLE" in run("env/bin/reductions", "audit", "mine.py").stdout
