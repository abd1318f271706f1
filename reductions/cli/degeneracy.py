"""`reductions degeneracy`: the degeneracy of a graph, with an order and a core that prove it."""

import argparse

from reductions.applications.cores import degeneracy
from reductions.cli import inputs
from reductions.cli.options import add_json
from reductions.cli.vertex_lists import listed


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", help="a graph; - is standard input")
    parser.add_argument("--all", action="store_true", help="do not shorten long lists")
    add_json(parser)
    inputs.add_file_options(parser)


def run(options: argparse.Namespace) -> int:
    found = degeneracy(inputs.network_from(options, directed=False, weighted=False))
    if options.json:
        print(found.certificate)
        return 0
    print(f"degeneracy {found.value} (Remark 2.1)")
    print(f"In this order no vertex has more than {found.value} earlier neighbours:")
    print(f"  {listed(found.order, options.all)}")
    print(f"No order does better, as each of these has at least {found.value} among them:")
    print(f"  {listed(found.core, options.all)}")
    return 0
