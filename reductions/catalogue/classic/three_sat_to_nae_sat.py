from reductions import Reduction
from reductions.problems import NaeSat, ThreeSat


class ThreeSatToNaeSat(Reduction):
    """The clause (a, b, c) becomes (a, b, w) and (not w, c, f), with a new w for each clause and
    one f for all. Whichever value f has stands for false.
    """

    id = "classic/three-sat-to-nae-sat"
    source, target = ThreeSat, NaeSat
    cases = 300

    def transform(self, x: ThreeSat) -> NaeSat:
        false = x.variables + 1
        clauses = []
        for w, (a, b, c) in enumerate(x.clauses, false + 1):
            clauses += [(a, b, w), (-w, c, false)]
        return NaeSat(false + len(x.clauses), clauses)

    def back(self, x: ThreeSat, true: list[int]) -> list[int]:
        flipped = x.variables + 1 in true
        return [v for v in range(1, x.variables + 1) if (v in true) != flipped]

    def forward(self, x: ThreeSat, true: list[int]) -> list[int]:
        links = [
            w
            for w, clause in enumerate(x.clauses, x.variables + 2)
            if all((abs(z) in true) != (z > 0) for z in clause[:2])
        ]
        return [*true, *links]

    def size_bound(self, x: ThreeSat) -> int:
        return x.variables + len(x.clauses) + 1
