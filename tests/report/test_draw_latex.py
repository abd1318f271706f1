import shutil
import subprocess

import pytest

from reductions import Certificate, audit, draw, solve
from reductions import problems as p

NAMES = ["</script>", 'a"b', "x_1 & 50%", "../x", "\\input{x}", "$y$", "}^^5c~#", "a--b", "!`|"]
OTHERS = ["Zoë Erdős", "Łódź", "東京", "two\nlines", "not-x_-1", "v'_2", ""]


def test_tikz_is_ascii_whatever_the_names():
    drawing = draw(p.Clique(NAMES + OTHERS, []), "tikz")
    assert drawing.isascii()
    assert "\\input" not in drawing
    assert r"{x\_1 \& 50\%}" in drawing


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="pdflatex is not installed")
def test_pdflatex_sets_every_name_as_text(tmp_path):
    names = NAMES + OTHERS
    ring = list(zip(names, names[1:] + names[:1], strict=True))
    subjects = [
        solve(p.Colouring(names, ring)),
        Certificate(p.BoundedOrder(names[:4], ring[:3], upper=0), "yes", names[3::-1]),
        Certificate(p.ExactCover(names, [names]), "yes", [0]),
        Certificate(p.Sat(2, [(1, -2), (2,)]), "yes", []),
        audit("reversal", cases=30).failure,
        audit("thm-2.5", cases=30).failure,
    ]
    body = "\n".join(draw(subject, "tikz") for subject in subjects)
    (tmp_path / "all.tex").write_text(
        "\\documentclass{article}\\usepackage{tikz}\\pdfpagewidth=40cm\n"
        f"\\begin{{document}}\n{body}\\end{{document}}\n"
    )
    command = ["pdflatex", "-halt-on-error", "-interaction=batchmode", "-no-shell-escape", "all"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, timeout=300)
    log = (tmp_path / "all.log").read_text(errors="replace")
    assert done.returncode == 0, log[-2000:]
    assert "Missing character" not in log
    if shutil.which("pdftotext"):
        text = subprocess.check_output(["pdftotext", "-raw", "all.pdf", "-"], cwd=tmp_path).decode()
        for name in NAMES[:6]:
            assert "".join(name.split()).replace("_", "") in "".join(text.split()).replace("_", "")
