"""Mistakes that the catalogue does not hold, each of which needs its own kind of source."""

from itertools import combinations

import pytest

import reductions
from reductions import Reduction
from reductions.problems import (
    BinPacking,
    Colouring,
    HamiltonianCycle,
    HamiltonianDicycle,
    IndependentSet,
    Partition,
    SubsetSum,
    ThreeDimensionalMatching,
    ThreePartition,
    to_networkx,
)


class HalvedAsAFloat(Reduction):
    source, target = Partition, SubsetSum

    def applies(self, x):
        return sum(x.numbers) % 2 == 0

    def transform(self, x):
        return SubsetSum(x.numbers, int(sum(x.numbers) / 2))


class DigitsThatCarry(Reduction):
    source, target = ThreeDimensionalMatching, SubsetSum

    def transform(self, x):
        digit = {e: 3**i for i, e in enumerate([*x.first, *x.second, *x.third])}
        return SubsetSum([sum(map(digit.get, t)) for t in x.triples], sum(digit.values()))


class BinsOfAnyCount(Reduction):
    source, target = ThreePartition, BinPacking

    def transform(self, x):
        return BinPacking(x.numbers, x.goal(), len(x.numbers) // 3)


class NoMiddleVertex(Reduction):
    source, target = HamiltonianDicycle, HamiltonianCycle

    def transform(self, x):
        steps = [(v, v) for v in x.vertices] + list(x.pairs)
        ends = [(end, v) for v in x.vertices for end in ("in", "out")]
        return HamiltonianCycle(ends, [(("out", u), ("in", v)) for u, v in steps])


class OnlyCliquesNeedColours(Reduction):
    source, target = Colouring, IndependentSet

    def applies(self, x):
        return x.k == 3

    def transform(self, x):
        graph = to_networkx(x)
        quadruples = combinations(x.vertices, 4)
        cliques = sum(all(graph.has_edge(*e) for e in combinations(q, 2)) for q in quadruples)
        return IndependentSet([], [], k=cliques)


@pytest.mark.parametrize(
    "claim",
    [HalvedAsAFloat, DigitsThatCarry, BinsOfAnyCount, NoMiddleVertex, OnlyCliquesNeedColours],
)
def test_the_default_audit_refutes_it(claim):
    assert reductions.audit(claim).failure.kind in ("no-to-yes", "yes-to-no")
