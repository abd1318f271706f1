from reductions import Reduction
from reductions.problems import ExactCover, ThreeDimensionalMatching


class ThreeDimensionalMatchingToExactCover(Reduction):
    """A matching is an exact cover of the disjoint union of the three sets by triples."""

    id = "classic/three-dimensional-matching-to-exact-cover"
    source, target = ThreeDimensionalMatching, ExactCover
    cases = 400

    def transform(self, x: ThreeDimensionalMatching) -> ExactCover:
        sides = {"first": x.first, "second": x.second, "third": x.third}
        return ExactCover(
            [(role, e) for role, side in sides.items() for e in side],
            [list(zip(sides, triple, strict=True)) for triple in x.triples],
        )

    def back(self, x: ThreeDimensionalMatching, cover: list[int]) -> list[int]:
        return cover

    def forward(self, x: ThreeDimensionalMatching, matching: list[int]) -> list[int]:
        return matching

    def size_bound(self, x: ThreeDimensionalMatching) -> int:
        return len(x.first) + len(x.second) + len(x.third)
