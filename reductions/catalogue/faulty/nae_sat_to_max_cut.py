from itertools import combinations

from reductions import Reduction
from reductions.problems import MaxCut, NaeSat


class NaeSatToMaxCut(Reduction):
    """Opposite literals are joined with weight m + 1, and the literals of each clause by a clique
    of weight 1. A clause that the cut splits adds its width less one, so the threshold is n(m + 1)
    plus the sum of these.
    """

    id = "faulty/nae-sat-to-max-cut"
    source, target = NaeSat, MaxCut
    erratum = (
        "A clause of four or more literals can add more than its width less one, which pays for a"
        " clause that is not split: (1, 2), (1, -2), (1, 2, 3, 4) goes from NO to YES. For the same"
        " reason some maximum cuts of satisfiable formulas map back wrongly."
    )
    erratum_kind = "no-to-yes"

    def applies(self, x: NaeSat) -> bool:
        """Every clause has two or more literals."""
        return all(len(clause) >= 2 for clause in x.clauses)

    def transform(self, x: NaeSat) -> MaxCut:
        variables, heavy = range(1, x.variables + 1), len(x.clauses) + 1
        edges = [(v, -v, heavy) for v in variables]
        edges += [(a, b, 1) for clause in x.clauses for a, b in combinations(clause, 2) if a != b]
        threshold = x.variables * heavy + sum(len(clause) - 1 for clause in x.clauses)
        return MaxCut([literal for v in variables for literal in (v, -v)], edges, threshold)

    def back(self, x: NaeSat, side: list[int]) -> list[int]:
        return [literal for literal in side if literal > 0]
