"""Results that the paper quotes, with the sources it gives, and the questions it leaves open."""

from reductions import Claim


class Cited(Claim):
    status = "cited"


class Open(Claim):
    status = "open"


class IndependentSetIsHard(Cited):
    """Independent set is NP-complete (Karp, 1972)."""

    id = "vertex-ordering/cited-independent-set"


class CliqueIsHard(Cited):
    """Clique is NP-complete (Karp, 1972)."""

    id = "vertex-ordering/cited-clique"


class HamiltonianPathIsHard(Cited):
    """Hamiltonian path, directed or not, is NP-complete (Karp, 1972)."""

    id = "vertex-ordering/cited-hamiltonian-path"


class FeedbackArcSetIsHard(Cited):
    """Feedback arc set is NP-hard (Karp, 1972) and APX-hard (Kann, 1992). The paper also quotes
    bounds on how well it can be approximated."""

    id = "vertex-ordering/cited-feedback-arc-set"


class ExactSatIsHard(Cited):
    """3-XSAT-3 is NP-complete (Porschen and others, 2014)."""

    id = "vertex-ordering/cited-exact-sat"


class NaeSatIsHard(Cited):
    """NAE-3-SAT is NP-complete (Porschen and others, 2014)."""

    id = "vertex-ordering/cited-nae-sat"


class OrientationIsHard(Cited):
    """Acyclic orientation with bounded indegrees is NP-complete, also when every vertex needs two
    edges on each side, and when only one vertex has both bounds (Király and Pálvölgyi, 2018)."""

    id = "vertex-ordering/cited-acyclic-orientation"


class NumberingIsEasy(Cited):
    """Directed s-t numbering, the case a = b = 1, is polynomial (Cheriyan and Reif, 1994)."""

    id = "vertex-ordering/cited-s-t-numbering"


class SpanningRemainderIsHard(Cited):
    """It is NP-complete to split the arcs into an in-arborescence and a spanning acyclic digraph
    (from a proof by Bang-Jensen and others, 2022)."""

    id = "vertex-ordering/cited-spanning-acyclic"


class DisjointArborescences(Cited):
    """An arc-disjoint in- and out-arborescence with a common root are NP-complete to find
    (Bang-Jensen, 1991), and k arc-disjoint out-arborescences are polynomial (Edmonds, 1973)."""

    id = "vertex-ordering/cited-disjoint-arborescences"


class UndirectedOneTwo(Open):
    """How hard is the case a = 1, b = 2 of Theorem 2.7 for undirected graphs?"""

    id = "vertex-ordering/open-undirected-1-2"


class DistanceFixedParameter(Open):
    """Is the d-distance problem fixed-parameter tractable in |V| - d?"""

    id = "vertex-ordering/open-distance-fpt"


class DistanceInBetween(Open):
    """How hard is the d-distance problem for d in between, such as |V| / 2?"""

    id = "vertex-ordering/open-distance-half"


class InArborescencePartition(Open):
    """How hard is it to split the arcs into an in-arborescence and an acyclic digraph, or to find a
    largest in-branching that covers all cycles?"""

    id = "vertex-ordering/open-in-arborescence"


class DipathsFixedParameter(Open):
    """Is ordering for k disjoint dipaths fixed-parameter tractable in k?"""

    id = "vertex-ordering/open-dipaths-fpt"


class DisjointCycles(Open):
    """How hard is it to split the arcs into disjoint directed cycles and an acyclic digraph?"""

    id = "vertex-ordering/open-disjoint-cycles"


class PerfectMatchingQuestions(Open):
    """How hard is it to cover all odd directed cycles with a perfect matching, or to split the arcs
    into a perfect matching and a digraph that holds an in-arborescence? (Bang-Jensen and others)"""

    id = "vertex-ordering/open-perfect-matchings"
