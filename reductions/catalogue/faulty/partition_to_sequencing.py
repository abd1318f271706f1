from collections.abc import Iterable
from dataclasses import dataclass
from itertools import permutations

from reductions import Problem, Reduction
from reductions.problems import Partition


@dataclass(frozen=True)
class SequencingWithinIntervals(Problem):
    """An order in which one machine runs every task between its release and its deadline."""

    tasks: tuple[tuple[int, int, int], ...]  # (release, deadline, length)

    def check(self, witness: tuple[int, ...]) -> bool:
        time = 0
        for release, deadline, length in (self.tasks[i] for i in witness):
            time = max(time, release) + length
            if time > deadline:
                return False
        return sorted(witness) == list(range(len(self.tasks)))

    def candidates(self) -> Iterable[tuple[int, ...]]:
        return permutations(range(len(self.tasks)))


class PartitionToSequencing(Reduction):
    """Each number is a task of that length with the window [0, S + 1], for the total S. A unit task
    pinned at floor(S / 2) splits the others into two halves.
    """

    id = "faulty/partition-to-sequencing"
    source, target = Partition, SequencingWithinIntervals
    erratum = "For an odd total the two gaps differ by 1, so {1} goes from NO to YES."
    erratum_kind = "no-to-yes"

    def transform(self, x: Partition) -> SequencingWithinIntervals:
        total = sum(x.numbers)
        pinned = (total // 2, total // 2 + 1, 1)
        return SequencingWithinIntervals((*((0, total + 1, a) for a in x.numbers), pinned))

    def back(self, x: Partition, order: tuple[int, ...]) -> tuple[int, ...]:
        return order[: order.index(len(x.numbers))]
