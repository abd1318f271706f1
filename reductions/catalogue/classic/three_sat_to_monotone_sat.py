from reductions import Reduction
from reductions.problems import KSat, ThreeSat


class ThreeSatToMonotoneSat(Reduction):
    """The new variable n + v stands for the negation of v: one positive and one negative clause
    make the two differ. No clause is left with both signs.
    """

    id = "classic/three-sat-to-monotone-sat"
    source, target = ThreeSat, KSat
    cases = 300

    def transform(self, x: ThreeSat) -> KSat:
        n = x.variables
        clauses = [[z if z > 0 else n + abs(z) for z in clause] for clause in x.clauses]
        for v in range(1, n + 1):
            clauses += [[v, n + v], [-v, -(n + v)]]
        return KSat(2 * n, clauses, width=3, monotone=True, min_width=2)

    def back(self, x: ThreeSat, true: list[int]) -> list[int]:
        return [v for v in true if v <= x.variables]

    def forward(self, x: ThreeSat, true: list[int]) -> list[int]:
        return [v if v in true else x.variables + v for v in range(1, x.variables + 1)]

    def size_bound(self, x: ThreeSat) -> int:
        return 2 * x.variables
