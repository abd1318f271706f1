from itertools import combinations

from reductions import Reduction
from reductions.problems import MaxCut, Partition


class PartitionToMaxCut(Reduction):
    """In the complete graph with weights a_i * a_j, a cut weighs the product of the sums of its
    sides. For the total S it reaches floor(S^2 / 4) only if the two sums are equal.
    """

    id = "faulty/partition-to-max-cut"
    source, target = Partition, MaxCut
    erratum = (
        "For an odd total, sums that differ by 1 reach floor(S^2 / 4) too, so {1, 2} goes from NO"
        " to YES. The threshold must be rounded up."
    )
    erratum_kind = "no-to-yes"

    def transform(self, x: Partition) -> MaxCut:
        items = range(len(x.numbers))
        edges = [(i, j, x.numbers[i] * x.numbers[j]) for i, j in combinations(items, 2)]
        return MaxCut(items, edges, k=sum(x.numbers) ** 2 // 4)

    def back(self, x: Partition, side: list[int]) -> list[int]:
        return side
