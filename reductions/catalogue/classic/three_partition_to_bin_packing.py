from reductions import Reduction
from reductions.problems import BinPacking, ThreePartition


class ThreePartitionToBinPacking(Reduction):
    """The 3m numbers fit in m bins only if they fill them all, and a full bin holds three."""

    id = "classic/three-partition-to-bin-packing"
    source, target = ThreePartition, BinPacking
    cases, largest = 300, 5

    def applies(self, x: ThreePartition) -> bool:
        """Every number lies strictly between a quarter and a half of a triple's sum."""
        goal = x.goal()
        return all(2 * value < goal < 4 * value for value in x.numbers)

    def transform(self, x: ThreePartition) -> BinPacking:
        return BinPacking(x.numbers, x.goal(), k=len(x.numbers) // 3)

    def back(self, x: ThreePartition, bins: list[list[int]]) -> list[list[int]]:
        return [held for held in bins if held]

    def forward(self, x: ThreePartition, triples: list[list[int]]) -> list[list[int]]:
        return triples

    def size_bound(self, x: ThreePartition) -> int:
        return len(x.numbers)
