from itertools import count, product

from reductions import Reduction
from reductions.problems import Sat, ThreeSat


class SatToThreeSat(Reduction):
    """A short clause is padded with new variables in every combination of signs, and a long one is
    cut into a chain of clauses that new variables link (Garey and Johnson).
    """

    id = "classic/sat-to-three-sat"
    source, target = Sat, ThreeSat
    cases = 300

    def transform(self, x: Sat) -> ThreeSat:
        fresh = count(x.variables + 1)
        clauses = []
        for clause in x.clauses:
            rest = list(clause)
            while len(rest) > 3:
                link = next(fresh)
                clauses.append([*rest[:2], link])
                rest[:2] = [-link]
            padding = [next(fresh) for _ in range(3 - len(rest))]
            clauses += [[*rest, *signed] for signed in product(*((y, -y) for y in padding))]
        return ThreeSat(next(fresh) - 1, clauses)

    def back(self, x: Sat, true: list[int]) -> list[int]:
        return [v for v in true if v <= x.variables]

    def forward(self, x: Sat, true: list[int]) -> set[int]:
        """A link is true until its clause has had a true literal."""
        chosen = set(true)
        for a, b, link in self.transform(x).clauses:
            if link > x.variables and all((abs(z) in chosen) != (z > 0) for z in (a, b)):
                chosen.add(link)
        return chosen

    def size_bound(self, x: Sat) -> int:
        return x.variables + sum(abs(len(clause) - 3) for clause in x.clauses)
