from reductions import Reduction
from reductions.problems import Partition, SubsetSum


class SubsetSumToPartition(Reduction):
    """With total S and target T, append T + 1 and S - T + 1. The two cannot share a half, and the
    other numbers in the half of the second add up to T (Karp).
    """

    id = "classic/subset-sum-to-partition"
    source, target = SubsetSum, Partition
    cases = 400

    def applies(self, x: SubsetSum) -> bool:
        """The target is from 0 to the total."""
        return 0 <= x.target <= sum(x.numbers)

    def transform(self, x: SubsetSum) -> Partition:
        return Partition([*x.numbers, x.target + 1, sum(x.numbers) - x.target + 1])

    def back(self, x: SubsetSum, half: list[int]) -> list[int]:
        n = len(x.numbers)
        return [i for i in range(n) if (i in half) == (n + 1 in half)]

    def forward(self, x: SubsetSum, chosen: list[int]) -> list[int]:
        return [*chosen, len(x.numbers) + 1]

    def size_bound(self, x: SubsetSum) -> int:
        return len(x.numbers) + 2
