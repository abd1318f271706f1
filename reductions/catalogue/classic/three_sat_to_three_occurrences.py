from itertools import pairwise

from reductions import Reduction
from reductions.problems import KSat, ThreeSat


def _occurrences(x: ThreeSat) -> dict[int, int]:
    """The literal at each place of the formula. The places, from 1, are the new variables."""
    return dict(enumerate((literal for clause in x.clauses for literal in clause), 1))


class ThreeSatToThreeOccurrences(Reduction):
    """Each occurrence gets a variable of its own, and a cycle of implications keeps the copies of a
    variable equal. Clauses have two or three literals, and a variable occurs three times at most
    (Tovey).
    """

    id = "classic/three-sat-to-three-occurrences"
    source, target = ThreeSat, KSat
    cases = 300

    def transform(self, x: ThreeSat) -> KSat:
        copies: dict[int, list[int]] = {}
        renamed = []
        for copy, literal in _occurrences(x).items():
            copies.setdefault(abs(literal), []).append(copy)
            renamed.append(copy if literal > 0 else -copy)
        clauses = [renamed[start : start + 3] for start in range(0, len(renamed), 3)]
        for cycle in copies.values():
            clauses += [[-a, b] for a, b in pairwise([*cycle, cycle[0]]) if a != b]
        return KSat(len(renamed), clauses, width=3, occurrences=3, min_width=2, distinct=True)

    def back(self, x: ThreeSat, true: list[int]) -> set[int]:
        literal = _occurrences(x)
        return {abs(literal[copy]) for copy in true}

    def forward(self, x: ThreeSat, true: list[int]) -> list[int]:
        return [copy for copy, literal in _occurrences(x).items() if abs(literal) in true]

    def size_bound(self, x: ThreeSat) -> int:
        return 3 * len(x.clauses)
