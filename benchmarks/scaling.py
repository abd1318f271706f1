"""How solving and checking grow from 100,000 arcs to a million.

Each row and size runs in a process of its own. "Solve" starts from an instance read from JSON;
"check" starts from the certificate's text, so it includes reading. Memory is the growth of the peak
resident size over reading, solving, writing the certificate and checking it.
Arguments, if any, keep only the rows whose name contains one of them.
"""

import gc
import json
import multiprocessing
import random
import resource
import sys
import tempfile
import time
from itertools import pairwise, product
from pathlib import Path

from checkers.certificate import verify
from checkers.document import documents
from reductions import polynomial
from reductions import problems as p
from sat.deadline import Deadline

SMALL, LARGE = 100_000, 1_000_000
TIME, MEMORY, LIMIT_MB = 15, 12, 1000


def random_digraph(m, answer):
    """A dipath through a fifth as many vertices as arcs; for YES, the other arcs run against it."""
    rng, n = random.Random(0), m // 5
    path = rng.sample(range(n), n)
    arcs = list(pairwise(path))
    while len(arcs) < m:
        i, j = rng.sample(range(n), 2)
        arcs.append((path[max(i, j)], path[min(i, j)]) if answer == "yes" else (path[i], path[j]))
    rng.shuffle(arcs)
    return n, arcs, path[0], path[-1]


def chain(m, answer):
    """For NO, the chain ends in a knot, which is met only after everything else."""
    knot = [(m, m - 1), (m - 1, m), (m, m - 1)] if answer == "no" else []
    return m + 1, [(v, v + 1) for v in range(m)] + knot, 0, m


def star(m, answer):
    knot = [(0, m), (0, m), (m, 0)] if answer == "no" else []
    return m + 1, [(v, 0) for v in range(1, m + 1)] + knot, 1, 0


def named(n, arcs):
    names = [f"v{v}" for v in range(n)]
    return names, [(names[u], names[v]) for u, v in arcs]


def weighed(arcs):
    rng = random.Random(1)
    return [(u, v, rng.randint(1, 10**6)) for u, v in arcs]


SHAPES = {"random": random_digraph, "chain": chain, "star": star}
PROBLEMS = {
    "Algorithm 1": lambda n, arcs, s, t: p.BoundedOrder(range(n), arcs, upper=1),
    "Algorithm 2": lambda n, arcs, s, t: p.PathOrder(range(n), arcs, [s], [t]),
    "lower bounds": lambda n, arcs, s, t: p.BoundedOrder(
        range(n), arcs, lower={v: int(v != t) for v in range(n)}
    ),
    "Theorem 2.15": lambda n, arcs, s, t: p.DegreeOrder(
        range(n), arcs, out_upper=1, in_lower={t: 1}
    ),
    "Algorithm 1, string names": lambda n, arcs, s, t: p.BoundedOrder(*named(n, arcs), upper=1),
    "min-max": lambda n, arcs, s, t: p.MinmaxOrder(range(n), arcs),
    "weighted min-max": lambda n, arcs, s, t: p.MinmaxOrder(range(n), weighed(arcs)),
}
ROWS = [
    *product(list(PROBLEMS)[:2], SHAPES, ("yes", "no")),
    *product(list(PROBLEMS)[2:], SHAPES, ("no",)),
]


def peak_mb():
    unit = 1 if sys.platform == "darwin" else 1024
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * unit / 1e6


def timed(function, runs):
    """The last result and the mean time. Both sizes run as long, so noise favours neither."""
    gc.collect()
    start = time.process_time()
    for _ in range(runs):
        result = function()
    return result, (time.process_time() - start) / runs


def instance_text(problem, shape, answer, m):
    return json.dumps(PROBLEMS[problem](*SHAPES[shape](m, answer)).to_json())


def solving(text, runs):
    x = p.read_instance(next(documents(text))[1])
    certificate, seconds = timed(lambda: polynomial.solve(x, False, Deadline()), runs)
    return certificate.answer, str(certificate), seconds


def write_instance(path, row, m):
    path.write_text(instance_text(*row, m))


def measure(path, row, runs):
    solving(instance_text(*row, 50), 1)  # imports
    baseline = peak_mb()
    answer, text, solve = solving(path.read_text(), runs)
    _, check = timed(lambda: verify(next(documents(text))[1]), runs)
    return answer, solve, check, peak_mb() - baseline, peak_mb()


def in_fresh_processes(pool, row, m):
    """A child inherits its parent's peak, so the instance never passes through this process."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "instance.json")
        pool.apply(write_instance, (path, row, m))
        return pool.apply(measure, (path, row, LARGE // m))


def main():
    print(
        f"Target: from {SMALL:,} to {LARGE:,} arcs, at most {TIME} times the time and {MEMORY}"
        f" times the memory, and a peak under {LIMIT_MB:,} MB.\n"
    )
    print("| Algorithm | Digraph | Answer | Solve | Check | Memory | Peak | |\n" + "|---" * 8 + "|")
    with multiprocessing.get_context("spawn").Pool(1, maxtasksperchild=1) as pool:
        for row in ROWS:
            if sys.argv[1:] and not any(word in " ".join(row) for word in sys.argv[1:]):
                continue
            small, large = (in_fresh_processes(pool, row, m) for m in (SMALL, LARGE))
            solve, check, memory = (large[i] / small[i] for i in (1, 2, 3))
            met = max(solve, check) <= TIME and memory <= MEMORY and large[4] < LIMIT_MB
            print(
                f"| {row[0]} | {row[1]} | {large[0]} | {large[1]:.2f} s, x{solve:.1f}"
                f" | {large[2]:.2f} s, x{check:.1f} | x{memory:.1f} | {large[4]:.0f} MB"
                f" | {'met' if met else 'missed'} |",
                flush=True,
            )


if __name__ == "__main__":
    main()
