"""The built-in problems. docs/problems.md gives their fields and witnesses."""

from checkers.exact import INF
from checkers.problems import PROBLEMS, read_instance
from checkers.problems.arc_sets import FamilyPartition, FeedbackArcSet
from checkers.problems.degree_orders import BoundedOrder, DecminOrder, DegreeOrder, MinmaxOrder
from checkers.problems.families import FAMILIES
from checkers.problems.family_orders import FamilyOrder, PathOrder, TwoArborescenceOrder
from checkers.problems.formulas import ExactSat, Formula, NaeSat, Sat
from checkers.problems.graphs import Digraph, Graph
from checkers.problems.hamiltonian import HamiltonianDipath, HamiltonianPath
from checkers.problems.orientation import AcyclicOrientation
from checkers.problems.packing import ArborescencePacking
from checkers.problems.place_orders import DistanceOrder, LexOrder
from checkers.problems.vertex_sets import Clique, IndependentSet, VertexCover

__all__ = [
    "FAMILIES",
    "INF",
    "PROBLEMS",
    "AcyclicOrientation",
    "ArborescencePacking",
    "BoundedOrder",
    "Clique",
    "DecminOrder",
    "DegreeOrder",
    "Digraph",
    "DistanceOrder",
    "ExactSat",
    "FamilyOrder",
    "FamilyPartition",
    "FeedbackArcSet",
    "Formula",
    "Graph",
    "HamiltonianDipath",
    "HamiltonianPath",
    "IndependentSet",
    "LexOrder",
    "MinmaxOrder",
    "NaeSat",
    "PathOrder",
    "Sat",
    "TwoArborescenceOrder",
    "VertexCover",
    "read_instance",
]
