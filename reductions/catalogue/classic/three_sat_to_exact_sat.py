from reductions import Reduction
from reductions.problems import ExactSat, ThreeSat


def _own_variables(x: ThreeSat, j: int) -> range:
    return range(x.variables + 4 * j + 1, x.variables + 4 * j + 5)


class ThreeSatToExactSat(Reduction):
    """The clause (p, q, r) becomes (not p, a, b), (b, q, c) and (c, d, not r) with four new
    variables, and each of the three must have exactly one true literal.
    """

    id = "classic/three-sat-to-exact-sat"
    source, target = ThreeSat, ExactSat
    cases = 300

    def transform(self, x: ThreeSat) -> ExactSat:
        clauses = []
        for j, (p, q, r) in enumerate(x.clauses):
            a, b, c, d = _own_variables(x, j)
            clauses += [(-p, a, b), (b, q, c), (c, d, -r)]
        return ExactSat(x.variables + 4 * len(x.clauses), clauses)

    def back(self, x: ThreeSat, true: list[int]) -> list[int]:
        return [v for v in true if v <= x.variables]

    def forward(self, x: ThreeSat, true: list[int]) -> list[int]:
        chosen = list(true)
        for j, clause in enumerate(x.clauses):
            p, q, r = ((abs(z) in true) == (z > 0) for z in clause)
            b, c = p and not q, not p and not q
            values = (p and not b, b, c, r and not c)
            chosen += [v for v, value in zip(_own_variables(x, j), values, strict=True) if value]
        return chosen

    def size_bound(self, x: ThreeSat) -> int:
        return x.variables + 4 * len(x.clauses)
