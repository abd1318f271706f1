"""Deadlines, Ctrl-C and clean exits. The pigeonhole searches would otherwise run for hours."""

import signal
import subprocess
import sys
import time

import pytest

SEARCHES = {
    "small": "Search(pigeons(14), deadline).solve()",
    "large": "Search(pigeons(20), deadline).solve()",
    "proof": "refute(pigeons(14), [], deadline)",
    "z3": "smt.solve(pigeons(14), deadline)",
}
START = """
import os, signal, sys
from sat import smt
from sat.deadline import Deadline, OutOfTime
from sat.engines import ProvingEngine
from sat.refutation import BrokenProof, refute
from sat.search import Search
from tests.sat.models import pigeons
signal.signal(signal.SIGINT, signal.default_int_handler)
"""


def _run(root, program, *arguments):
    command = [sys.executable, "-c", START + program, *map(str, arguments)]
    return subprocess.run(command, cwd=root, capture_output=True, text=True, timeout=120)


@pytest.mark.parametrize("search", SEARCHES.values(), ids=SEARCHES)
def test_a_deadline_stops_the_search(root, search):
    program = f"""
for seconds in (0, 0.2):
    deadline = Deadline(seconds)
    try:
        {search}
    except OutOfTime:
        print("stopped", deadline.remaining() < 0.05)
"""
    assert _run(root, program).stdout == "stopped True\n" * 2


@pytest.mark.skipif(sys.platform == "win32", reason="sends a POSIX signal")
@pytest.mark.parametrize("search", SEARCHES.values(), ids=SEARCHES)
def test_ctrl_c_works_inside_a_search_and_again_afterwards(root, search):
    program = f"""
deadline = Deadline(60)
for _ in range(2):
    try:
        print("searching", flush=True)
        {search}
    except KeyboardInterrupt:
        print("interrupted", flush=True)
print(Search(pigeons(3), deadline).solve(), smt.solve(pigeons(3), deadline))
"""
    command = [sys.executable, "-c", START + program]
    with subprocess.Popen(command, cwd=root, stdout=subprocess.PIPE, text=True) as child:
        for _ in range(2):
            assert child.stdout.readline() == "searching\n"
            time.sleep(0.3)
            child.send_signal(signal.SIGINT)
            assert child.stdout.readline() == "interrupted\n"
        assert child.stdout.read() == "None None\n"
    assert child.returncode == 0


@pytest.mark.skipif(sys.platform == "win32", reason="counts POSIX descriptors")
def test_an_unfinished_proof_leaks_no_descriptor_and_spills_into_no_file(root, tmp_path):
    program = """
before = len(os.listdir("/dev/fd"))
for model, seconds in ((pigeons(6, 6), None), (pigeons(14), 0.05), (pigeons(3), None)) * 3:
    model.clauses += [[1, 1, 2], [-1]]  # lemmas appear while loading
    try:
        refute(model, [], Deadline(seconds))
    except (BrokenProof, OutOfTime):
        pass
def interrupted_load():
    yield from ([1, 1, 2], [-1])
    raise KeyboardInterrupt
try:
    ProvingEngine(interrupted_load())
except KeyboardInterrupt:
    print(len(os.listdir("/dev/fd")) - before)
for name in "abcd":
    os.open(os.path.join(sys.argv[1], name), os.O_WRONLY | os.O_CREAT)
"""
    run = _run(root, program, tmp_path)
    assert (run.returncode, run.stdout, run.stderr) == (0, "0\n", "")
    assert [path.stat().st_size for path in tmp_path.iterdir()] == [0] * 4
