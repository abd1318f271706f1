"""Reading an edge list of a million arcs, against networkx's `read_edgelist`."""

import contextlib
import gc
import gzip
import io
import random
import tempfile
import time
from pathlib import Path

import networkx

from reductions.formats import read_network

VERTICES, ARCS, REPEATS = 200_000, 1_000_000, 2
# name: (file name, a line, what networkx has to be told)
CASES = {
    "integers": ("plain.txt", "{u}\t{v}\n", {"nodetype": int, "data": False}),
    "integers, gzipped": ("packed.txt.gz", "{u}\t{v}\n", {"nodetype": int, "data": False}),
    "names": ("names.txt", "v{u} v{v}\n", {"data": False}),
    "CSV with weights": (
        "weights.csv",
        "{u},{v},{w}\n",
        {"nodetype": int, "delimiter": ",", "data": [("weight", int)]},
    ),
}


def random_arcs():
    rng, arcs = random.Random(0), {}
    while len(arcs) < ARCS:
        u, v = rng.randrange(VERTICES), rng.randrange(VERTICES)
        if u != v:
            arcs[u, v] = rng.randrange(1, 1000)
    return arcs


def ours(path, _):
    with contextlib.redirect_stderr(io.StringIO()):
        return read_network(path, directed=True).links


def theirs(path, options):
    return networkx.read_edgelist(path, create_using=networkx.DiGraph, **options).edges


def processor_time(read, path, options):
    gc.collect()
    start = time.process_time()
    arcs = read(path, options)
    seconds = time.process_time() - start
    if len(arcs) != ARCS:
        raise SystemExit(f"{read.__name__} read {len(arcs):,} arcs from {path.name}")
    return seconds


def main():
    arcs = random_arcs()
    print("| A million arcs | `read_network` | networkx | Ratio | Target: at most 1 |")
    print("|---|---|---|---|---|")
    with tempfile.TemporaryDirectory() as folder:
        for name, (file, line, options) in CASES.items():
            path = Path(folder, file)
            data = "".join(line.format(u=u, v=v, w=w) for (u, v), w in arcs.items()).encode()
            path.write_bytes(gzip.compress(data, 6) if file.endswith(".gz") else data)
            runs = [
                [processor_time(read, path, options) for read in (ours, theirs)]
                for _ in range(REPEATS)
            ]
            mine, peer = map(min, zip(*runs, strict=True))
            verdict = "met" if mine <= peer else "missed"
            print(f"| {name} | {mine:.2f} s | {peer:.2f} s | {mine / peer:.2f} | {verdict} |")


if __name__ == "__main__":
    main()
