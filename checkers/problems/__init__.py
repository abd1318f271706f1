"""Every built-in problem, by the name that it has in files."""

from collections.abc import Mapping
from typing import Any

from checkers.document import without_collecting
from checkers.errors import Invalid, brief
from checkers.problem import Problem
from checkers.problems.arc_sets import FamilyPartition, FeedbackArcSet
from checkers.problems.bins import BinPacking, ThreePartition
from checkers.problems.colouring import Colouring
from checkers.problems.cuts import MaxCut
from checkers.problems.degree_orders import BoundedOrder, DecminOrder, DegreeOrder, MinmaxOrder
from checkers.problems.domination import DominatingSet
from checkers.problems.family_orders import FamilyOrder, PathOrder, TwoArborescenceOrder
from checkers.problems.feedback_vertices import FeedbackVertexSet, UndirectedFeedbackVertexSet
from checkers.problems.formulas import ExactSat, NaeSat, Sat
from checkers.problems.hamiltonian import HamiltonianDipath, HamiltonianPath
from checkers.problems.hamiltonian_cycles import HamiltonianCycle, HamiltonianDicycle
from checkers.problems.k_sat import KSat, ThreeSat
from checkers.problems.orientation import AcyclicOrientation
from checkers.problems.packing import ArborescencePacking
from checkers.problems.place_orders import DistanceOrder, LexOrder
from checkers.problems.set_systems import ExactCover, SetCover, ThreeDimensionalMatching
from checkers.problems.sums import Partition, SubsetSum
from checkers.problems.vertex_sets import Clique, IndependentSet, VertexCover

_BUILT_IN: list[type[Problem]] = [
    Sat,
    NaeSat,
    ExactSat,
    IndependentSet,
    Clique,
    VertexCover,
    HamiltonianPath,
    HamiltonianDipath,
    FeedbackArcSet,
    AcyclicOrientation,
    BoundedOrder,
    DegreeOrder,
    DistanceOrder,
    FamilyOrder,
    FamilyPartition,
    PathOrder,
    ArborescencePacking,
    TwoArborescenceOrder,
    MinmaxOrder,
    DecminOrder,
    LexOrder,
    ThreeSat,
    KSat,
    Colouring,
    DominatingSet,
    FeedbackVertexSet,
    UndirectedFeedbackVertexSet,
    HamiltonianCycle,
    HamiltonianDicycle,
    MaxCut,
    SetCover,
    ExactCover,
    ThreeDimensionalMatching,
    SubsetSum,
    Partition,
    ThreePartition,
    BinPacking,
]
PROBLEMS = {problem.problem: problem for problem in _BUILT_IN}


def read_instance(data: Any, problems: Mapping[str, type[Problem]] = PROBLEMS) -> Problem:
    """The instance that a JSON object describes."""
    if not isinstance(data, dict) or not isinstance(data.get("problem"), str):
        raise Invalid("an instance is a JSON object with the name of its 'problem'")
    if data["problem"] not in problems:
        raise Invalid(f"unknown problem {brief(data['problem'])}; known: {', '.join(problems)}")
    with without_collecting():
        return problems[data["problem"]].from_json(data)
