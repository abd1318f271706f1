"""The standard problems: each definition against its model, both solvers and known answers."""

import json
from fractions import Fraction
from itertools import combinations, permutations, product
from random import Random

import networkx
import pytest

from checkers.certificate import question
from checkers.errors import Invalid, TooLarge
from reductions import check, solve
from reductions.problems import (
    BinPacking,
    Colouring,
    DominatingSet,
    ExactCover,
    FeedbackVertexSet,
    HamiltonianCycle,
    HamiltonianDicycle,
    KSat,
    MaxCut,
    Partition,
    SetCover,
    SubsetSum,
    ThreeDimensionalMatching,
    ThreePartition,
    ThreeSat,
    UndirectedFeedbackVertexSet,
    from_networkx,
    read_instance,
)
from sat.deadline import Deadline
from sat.search import Search

TRIANGLE = ["a", "b", "c"], [("a", "b"), ("b", "c"), ("c", "a")]


def graph(rng, most=5):
    vertices = [("v", i) if i % 2 else i for i in range(rng.randint(0, most))]
    pairs = list(permutations(vertices, 2))
    return vertices, rng.choices(pairs, k=rng.randint(0, len(pairs) + 2)) if pairs else []


def threshold(rng):
    return rng.choice([None, None, -1, 0, 1, 1, 2, 2, 3, "5/2", 10**30, "inf", "-inf"])


def system(rng):
    elements = [1, "b", ("c", 3), 4][: rng.randint(0, 4)]
    sets = [[e for e in elements if rng.random() < 0.4] for _ in range(rng.randint(0, 6))]
    return elements, sets


def numbers(rng, count):
    top = rng.choice([3, 9, 40, 10**6])
    return [rng.randint(0, top) for _ in range(count)]


def max_cut(rng):
    vertices, edges = graph(rng, 4)
    weights = rng.choice([[1], [1, 2, 0, -3], ["1/3", 0.5, 10**9]])
    return MaxCut(vertices, [(*edge, rng.choice(weights)) for edge in edges], threshold(rng))


def matching(rng):
    sides = [range(rng.choice([0, 1, 2, 2, 2, 2, 2, 2]))] * 2 + [range(rng.choice([0, 2, 2, 2]))]
    return ThreeDimensionalMatching(*sides, [t for t in product(*sides) if rng.random() < 0.6])


def subset_sum(rng):
    values = numbers(rng, rng.choice([0, 1, 2, 3, 4, 5, 6, 11]))
    return SubsetSum(values, sum(v for v in values if rng.random() < 0.5) + rng.randint(-1, 1))


def clauses(rng, widths):
    return [rng.choices([1, -1, 2, -2], k=rng.choice(widths)) for _ in range(rng.randint(0, 12))]


DRAWS = {
    "three-sat": lambda rng: ThreeSat(3, clauses(rng, [3])),
    "k-sat": lambda rng: KSat(2, clauses(rng, [1, 2]), 2, min_width=1),
    "colouring": lambda rng: Colouring(*graph(rng, 4), threshold(rng)),
    "dominating-set": lambda rng: DominatingSet(*graph(rng), threshold(rng)),
    "feedback-vertex-set": lambda rng: FeedbackVertexSet(*graph(rng), threshold(rng)),
    "undirected": lambda rng: UndirectedFeedbackVertexSet(*graph(rng), threshold(rng)),
    "hamiltonian-cycle": lambda rng: HamiltonianCycle(*graph(rng, 6)),
    "hamiltonian-dicycle": lambda rng: HamiltonianDicycle(*graph(rng, 6)),
    "max-cut": max_cut,
    "set-cover": lambda rng: SetCover(*system(rng), threshold(rng)),
    "exact-cover": lambda rng: ExactCover(*system(rng)),
    "three-dimensional-matching": matching,
    "subset-sum": subset_sum,
    "partition": lambda rng: Partition(numbers(rng, rng.choice([0, 1, 2, 3, 4, 5, 6, 11]))),
    "three-partition": lambda rng: ThreePartition(rng.choices(range(3), k=3 * rng.randint(0, 3))),
    "bin-packing": lambda rng: BinPacking(
        rng.choices([0, 1, 2, 3, "1/2"], k=rng.randint(0, 5)), rng.randint(0, 5), threshold(rng)
    ),
}


def drawn(name, count):
    rng = Random(name)
    return [DRAWS[name](rng) for _ in range(count)]


def model_solutions(model):
    with Search(model, Deadline(None)) as search:
        return [frozenset(true) for true in search.solutions(Random(0))]


@pytest.mark.parametrize("name", DRAWS)
def test_the_three_deciders_agree_and_their_certificates_are_accepted(name):
    answers = set()
    for x in drawn(name, 30):
        found = [solve(x, engine=engine) for engine in ("sat", "smt", "brute")]
        assert len({(c.answer, c.value) for c in found}) == 1, x
        for certificate in found:
            assert check(json.loads(str(certificate)), instance=x), x
        answers.add(found[0].answer)
    assert {"yes", "no"} <= answers
    assert ("optimal" in answers) == hasattr(x, "k")


@pytest.mark.parametrize("name", DRAWS)
def test_the_solutions_of_the_model_are_the_witnesses(name):
    for x in drawn(name, 50):
        witnesses = [w for w in x.candidates() if x.check(w)]
        found = model_solutions(x.model())
        assert len(found) == len(witnesses), x
        assert set(found) == {frozenset(x.encode(w)) for w in witnesses}, x
        assert all(x.encode(x.decode(true)) == true for true in found), x
        assert all(x.check(x.decode(true)) for true in found), x


@pytest.mark.parametrize("name", ["colouring", "set-cover", "bin-packing", "feedback-vertex-set"])
def test_something_beats_a_value_exactly_when_the_optimum_does(name):
    for x in drawn(name, 30):
        values = [x.objective_value(w) for w in x.candidates() if x.check(w)]
        for beat in (0, 1, 2, Fraction(5, 2), 3, 9):
            with Search(question(x, beat), Deadline(None)) as search:
                true = search.solve()
            assert (true is not None) == any(value < beat for value in values), (x, beat)
            assert true is None or x.objective_value(x.decode(true)) < beat


@pytest.mark.parametrize(
    ("problem", "network", "answer"),
    [
        (Colouring, networkx.petersen_graph(), 3),
        (Colouring, networkx.mycielski_graph(4), 4),
        (Colouring, networkx.complete_graph(20), 20),
        (DominatingSet, networkx.petersen_graph(), 3),
        (MaxCut, networkx.petersen_graph(), 12),
        (UndirectedFeedbackVertexSet, networkx.petersen_graph(), 3),
        (FeedbackVertexSet, networkx.petersen_graph().to_directed(), 6),
        (HamiltonianCycle, networkx.petersen_graph(), "no"),
        (HamiltonianCycle, networkx.tutte_graph(), "no"),
        (HamiltonianCycle, networkx.dodecahedral_graph(), "yes"),
        (HamiltonianCycle, networkx.path_graph(2), "no"),
        (HamiltonianDicycle, networkx.path_graph(2).to_directed(), "yes"),
    ],
)
def test_known_answers(problem, network, answer):
    certificate = solve(from_networkx(problem, network))
    assert (certificate.answer if certificate.value is None else certificate.value) == answer


def test_a_forest_is_what_networkx_calls_one():
    for x in drawn("undirected", 60):
        network = networkx.MultiGraph(list(x.edges))
        if x.edges:
            assert UndirectedFeedbackVertexSet(x.vertices, x.edges).check([]) == (
                networkx.is_forest(network)
            )


@pytest.mark.parametrize("base", [2, 3, 10, 17, 1000])
def test_long_addition_agrees_with_the_reachable_sums(base):
    rng = Random(base)
    answers = set()
    for _ in range(12):
        values = [sum(rng.choice([0, 0, 1, 2]) * base**d for d in range(9)) for _ in range(12)]
        reachable = {0}
        for value in values:
            reachable |= {s + value for s in reachable}
        target = rng.choice(sorted(reachable)) + rng.choice([0, 1, -1]) * base ** rng.randrange(9)
        answers.add(answer := solve(SubsetSum(values, target)).answer)
        assert (answer == "yes") == (target in reachable)
    assert answers == {"yes", "no"}


def test_decimal_digits_that_cannot_carry_need_no_carries():
    values = [10**i + 10**j for i, j in combinations(range(0, 30, 6), 2)] + [10**29, 10**28]
    assert SubsetSum(values, sum(values[::2])).model().count == len(values)


@pytest.mark.parametrize(
    "make",
    [
        lambda k: Colouring(*TRIANGLE, k),
        lambda k: SetCover([1], [[1]], k),
        lambda k: BinPacking([1, 2], 2, k),
        lambda k: KSat(1, [[1]], k, occurrences=k, min_width=1),
    ],
)
def test_a_declared_size_does_not_size_the_model(make):
    assert make(10**50).model().size == make(3).model().size


def test_an_oversized_model_is_refused():
    for x in (BinPacking([1] * 4000, 2), ThreePartition([1] * 3999), Colouring(range(4000), [])):
        with pytest.raises(TooLarge):
            x.model()


def test_witnesses_that_the_solvers_never_give_are_accepted_and_encoded():
    for x, witness in [
        (Colouring(*TRIANGLE, 3), {"a": -1, "b": 70, "c": 2}),
        (HamiltonianCycle(*TRIANGLE), ["c", "b", "a"]),
        (BinPacking([1, 2, 1], 2, 2), [[], (2, 0), {1}]),
        (ThreePartition([1, 2, 3, 2, 2, 2]), [(5, 3, 4), (2, 1, 0)]),
    ]:
        assert x.check(witness)
        assert x.encode(witness) in model_solutions(x.model())


@pytest.mark.parametrize(
    ("x", "witness", "reason"),
    [
        (Colouring(*TRIANGLE), [0, 1, 2], "not a mapping"),
        (Colouring(*TRIANGLE), {"a": 0, "b": True, "c": 2}, "not a mapping"),
        (Colouring(*TRIANGLE), {"a": 0, "b": 1}, "'c' is missing"),
        (Colouring(*TRIANGLE), {"a": 0, "b": 1, "c": 2, "d": 0}, "no vertex 'd'"),
        (Colouring(*TRIANGLE), {"a": 0, "b": 1, "c": 1}, "b and c share"),
        (Colouring(*TRIANGLE, 2), {"a": 0, "b": 1, "c": 2}, "colours is 3, and k = 2"),
        (DominatingSet([1, 2, 3], [(1, 2)]), [1], "3 is not dominated"),
        (FeedbackVertexSet(*TRIANGLE), [], "directed cycle"),
        (UndirectedFeedbackVertexSet([1, 2], [(1, 2), (1, 2)]), [], "cycle through 1 and 2"),
        (HamiltonianDicycle(*TRIANGLE), ["c", "b", "a"], "from c to b"),
        (HamiltonianCycle(*TRIANGLE), ["a", "b", "c", "a"], "listed twice"),
        (HamiltonianCycle([], []), [], "at least 3"),
        (MaxCut(*TRIANGLE, 3), ["a"], "cut is 2"),
        (SetCover([1, 2], [[1], [2]]), [0], "2 of 'elements' is covered 0 times"),
        (SetCover([1, 2], [[1], [2]], 1), [0, 1], "sets is 2"),
        (ExactCover([1], [[1], [1]]), [0, 1], "covered 2 times"),
        (ThreeDimensionalMatching([1], [1], [1, 2], [(1, 1, 1)]), [0], "2 of 'third'"),
        (SubsetSum([2, 2], 4), [0, 0], "listed twice"),
        (Partition([1, 2]), [0], "1, not to 3/2"),
        (BinPacking([2, 2], 3), [[0, 1]], "bin 0 holds 4"),
        (BinPacking([2, 2], 3), [[0]], "item 1 is missing"),
        (BinPacking([2, 2], 3), [0, 1], "not a list"),
        (ThreePartition([1, 1, 1, 1, 2, 2]), [[0, 1, 2, 3], [4, 5]], "not a triple"),
        (ThreePartition([1, 1, 1, 1, 2, 2]), [[0, 1, 2], [3, 4, 5]], "3, not to 4"),
    ],
)
def test_a_non_solution_is_rejected_with_its_reason(x, witness, reason):
    assert not x.check(witness)
    assert reason in x.explain(witness)


@pytest.mark.parametrize("witness", [[0, 1], {"1": 0, 1: 0, "2": 1}, {"1": "red", "2": 1}])
def test_a_malformed_colouring_in_a_certificate_is_rejected(witness):
    certificate = solve(Colouring([1, 2], [(1, 2)], 2)).to_json() | {"witness": witness}
    assert "malformed" in check(certificate).message


def k_sat(*clauses, **form):
    return {"problem": "k-sat", "variables": 3, "clauses": list(clauses), "width": 2} | form


def cover(elements, *sets):
    return {"problem": "exact-cover", "elements": elements, "sets": list(sets)}


def triples(*rows):
    sides = {"first": [1], "second": [2], "third": [3]}
    return {"problem": "three-dimensional-matching", "triples": list(rows)} | sides


@pytest.mark.parametrize(
    ("data", "message"),
    [
        ({"problem": "three-sat", "variables": 2, "clauses": [[1, 2]]}, "width is 2, not 3"),
        (k_sat([1, 2], [1]), "item 1: its width is 1, not 2"),
        (k_sat([1, 2, 3], min_width=1), "not 1 to 2"),
        (k_sat(min_width=3), "more than the width"),
        (k_sat(width=0), "at least 1"),
        (k_sat([1, -2], monotone=True), "not monotone"),
        (k_sat(monotone=1), "neither true nor false"),
        (k_sat([1, -1], distinct=True), "not distinct"),
        (k_sat([1, 1], [-1, 2], occurrences=2), "variable 1 occurs 3 times"),
        ({"problem": "max-cut", "vertices": [1, 2], "edges": [[1, 2, "inf"]]}, "finite"),
        (cover([1, "1"]), "listed twice"),
        (cover([[1]]), "a string or an integer"),
        (cover(3), "expected a list"),
        (cover([1], [2]), "sets: item 0: there is no element 2"),
        (cover([1], [1, "1"]), "element 1 is listed twice"),
        (triples([1, 2]), "not three elements"),
        (triples([2, 1, 3]), "no element 2"),
        ({"problem": "partition", "numbers": [1, -1]}, "item 1: the number is negative"),
        ({"problem": "partition", "numbers": [1.5]}, "not an integer"),
        ({"problem": "subset-sum", "numbers": [1], "target": 10**4000}, "limit of 4000 digits"),
        ({"problem": "three-partition", "numbers": [1]}, "not a multiple of 3"),
        ({"problem": "bin-packing", "sizes": [-1], "capacity": 1}, "not negative"),
        ({"problem": "bin-packing", "sizes": [], "capacity": "inf"}, "capacity: it must be finite"),
    ],
)
def test_malformed_instances_are_refused(data, message):
    with pytest.raises(Invalid, match=message):
        read_instance(data)


def test_an_element_must_be_hashable():
    with pytest.raises(Invalid, match="hashable"):
        ExactCover([[1]], [])


def test_a_form_survives_its_file():
    x = KSat(2, [(1, 2), (-1,)], 2, occurrences=2, monotone=True, min_width=1, distinct=True)
    assert read_instance(json.loads(json.dumps(x.to_json()))) == x
