from fractions import Fraction

from reductions import Reduction
from reductions.problems import BinPacking, Partition


class PartitionToBinPacking(Reduction):
    """The numbers fit in two bins of half their total only if they fill both."""

    id = "classic/partition-to-bin-packing"
    source, target = Partition, BinPacking
    cases = 400

    def transform(self, x: Partition) -> BinPacking:
        return BinPacking(x.numbers, Fraction(sum(x.numbers), 2), k=2)

    def back(self, x: Partition, bins: list[list[int]]) -> list[int]:
        return next(filter(None, bins), [])

    def forward(self, x: Partition, half: list[int]) -> list[list[int]]:
        return [half, [i for i in range(len(x.numbers)) if i not in half]]

    def size_bound(self, x: Partition) -> int:
        return len(x.numbers)
