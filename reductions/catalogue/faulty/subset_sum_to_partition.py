from reductions import Reduction
from reductions.problems import Partition, SubsetSum


def _numbers(x: SubsetSum) -> list[int]:
    return sorted({*x.numbers, x.target + 1, sum(x.numbers) - x.target + 1})


class SubsetSumToPartition(Reduction):
    """With total S and target T, add T + 1 and S - T + 1 to the set of numbers. The other numbers
    in the half of the second add up to T.
    """

    id = "faulty/subset-sum-to-partition"
    source, target = SubsetSum, Partition
    erratum = (
        "A set drops a new number that it already holds, so {3, 4} with T = 3 goes from YES to NO."
        " The numbers must be kept in a list."
    )
    erratum_kind = "yes-to-no"

    def applies(self, x: SubsetSum) -> bool:
        """The numbers are distinct, and the target is from 0 to their total."""
        return len(set(x.numbers)) == len(x.numbers) and 0 <= x.target <= sum(x.numbers)

    def transform(self, x: SubsetSum) -> Partition:
        return Partition(_numbers(x))

    def back(self, x: SubsetSum, half: list[int]) -> list[int]:
        inside = {value: i in half for i, value in enumerate(_numbers(x))}
        wanted = inside[sum(x.numbers) - x.target + 1]
        return [i for i, value in enumerate(x.numbers) if inside[value] == wanted]
