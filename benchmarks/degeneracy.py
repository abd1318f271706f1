"""Degeneracy of a random graph with a million edges, from an edge list, against two libraries."""

import gc
import random
import sys
import time

import networkx

from reductions import degeneracy

VERTICES, EDGES = 200_000, 1_000_000


def random_edges():
    rng, edges = random.Random(0), {}
    while len(edges) < EDGES:
        u, v = rng.randrange(VERTICES), rng.randrange(VERTICES)
        if u != v and (v, u) not in edges:
            edges[u, v] = None
    return list(edges)


def with_networkx(edges):
    graph = networkx.Graph()
    graph.add_edges_from(edges)
    return max(networkx.core_number(graph).values())


def with_igraph(edges):
    import igraph

    return max(igraph.Graph(edges=edges).coreness())


def timed(function, argument, repeats):
    """The value, and the least processor time of a few runs."""
    times = []
    for _ in range(repeats):
        gc.collect()
        start = time.process_time()
        value = function(argument)
        times.append(time.process_time() - start)
    return value, min(times)


def verdict(met):
    return "met" if met else "missed"


def main():
    edges = random_edges()
    named = [(f"v{u}", f"v{v}") for u, v in edges]
    runs = {
        "`degeneracy`": timed(lambda edges: degeneracy(edges).value, edges, 3),
        "networkx `core_number`": timed(with_networkx, edges, 2),
        "igraph `coreness`": timed(with_igraph, edges, 3),
        "`degeneracy`, string names": timed(lambda edges: degeneracy(edges).value, named, 3),
        "networkx, string names": timed(with_networkx, named, 1),
        "`degeneracy` and its checked certificate": timed(
            lambda edges: degeneracy(edges).certificate.value, edges, 1
        ),
    }
    if len({value for value, _ in runs.values()}) > 1:
        sys.exit(f"the answers differ: {runs}")
    print(f"{VERTICES:,} vertices and {EDGES:,} edges; building the graph is included.\n")
    print("| Program | Degeneracy | Processor time |\n|---|---|---|")
    for name, (value, seconds) in runs.items():
        print(f"| {name} | {value} | {seconds:.2f} s |")
    ours, theirs, compiled, ours_named, theirs_named, _ = (s for _, s in runs.values())
    print("\n| Ratio of times | Measured | Target | |\n|---|---|---|---|")
    for name, ratio in (("", theirs / ours), (", string names", theirs_named / ours_named)):
        print(f"| networkx / ours{name} | {ratio:.1f} | at least 5 | {verdict(ratio >= 5)} |")
    print(
        f"| ours / igraph | {ours / compiled:.2f} | at most 2 | {verdict(ours <= 2 * compiled)} |"
    )


if __name__ == "__main__":
    main()
