"""The short cuts for long lists give what reading one item at a time gives."""

import copy
import gc
import pickle
import random
from fractions import Fraction

import pytest

from checkers.document import documents
from checkers.errors import Invalid
from checkers.problems import fields, read_instance
from checkers.problems.graphs import OnVertices
from reductions.problems import BoundedOrder, IndependentSet

VERTEX_LISTS = [[0, 1, 2], [2, 0, 1], [3, 1, 2], [5, 0, 2], [-1, 0, 900], ["b", "1", "a"], [1, "a"]]
STRANGERS = [-1, -3, 0, 1, 3, 4, 7, 10**30, True, 1.0, "1", "01", "c", None, [1], (1,)]
WEIGHTS = [1, 1, 1, 1, 0, 2, -1, 2**70, 10**4000, True, 1.0, "1/2", Fraction(1, 2)]


def outcome(problem, vertices, links):
    try:
        return repr(problem(vertices, links))
    except Invalid as error:
        return type(error), str(error)


@pytest.mark.parametrize("vertices", VERTEX_LISTS, ids=str)
def test_numbers_are_places_in_the_list(vertices):
    x = OnVertices(vertices)
    assert x.numbers([]) == []
    for name in vertices + STRANGERS:
        places = [i for i, v in enumerate(vertices) if type(v) is type(name) and v == name]
        assert x.numbers([name]) == (places or None), name
        assert x.numbers([vertices[1], name]) == ([1, *places] if places else None), name


@pytest.mark.parametrize("vertices", VERTEX_LISTS, ids=str)
@pytest.mark.parametrize("problem", [BoundedOrder, IndependentSet])
def test_links_in_batches(problem, vertices, monkeypatch):
    rng, lists = random.Random(0), []
    for _ in range(300):
        weighted, weights = rng.choice([0, 0.5, 1, 1]), WEIGHTS[: rng.choice([1, 7, 13])]
        links = [rng.sample(vertices, 2) for _ in range(rng.randint(1, 5))]
        if rng.random() < 0.3:
            rng.choice(links)[rng.randrange(2)] = rng.choice(vertices + STRANGERS)
        lists.append([link + [rng.choice(weights)] * (rng.random() < weighted) for link in links])
    monkeypatch.setattr(fields, "_BATCH", 2)
    quick = [outcome(problem, vertices, links) for links in lists]
    monkeypatch.setattr(fields, "_plain_links", lambda *_: None)
    assert quick == [outcome(problem, vertices, links) for links in lists]
    assert {type(found) for found in quick} == {str, tuple}


@pytest.mark.parametrize("weight", [1, 2, "1/2"])
def test_numbered_ends_follow_the_vertices(weight):
    x = BoundedOrder([2, 0, 1], [(0, 1, weight), (2, 0, weight)])
    for same in x, copy.deepcopy(x), pickle.loads(pickle.dumps(x)):
        assert list(map(list, same.numbered_ends)) == [[1, 0], [2, 1]]
    assert list(map(list, BoundedOrder([0, 1, 2], x.arcs).numbered_ends)) == [[0, 2], [1, 0]]


@pytest.mark.parametrize("key", ["07", "+7", " 7", "0_7", "7.0", "\u0667", "-0", "8", "9" * 5000])
def test_a_key_names_an_integer_only_as_that_is_written(key):
    assert BoundedOrder([7, 0], [], upper={"0": 1, "7": 2}).upper == {0: 1, 7: 2}
    with pytest.raises(Invalid, match="upper: there is no vertex '"):
        BoundedOrder([7, 0], [], upper={key: 2})


@pytest.mark.parametrize("collecting", [True, False])
def test_reading_leaves_the_garbage_collector_as_it_was(collecting):
    text = '{"problem": "bounded-order", "vertices": [1, 2], "arcs": [[1, 2]]} ['
    try:
        (gc.enable if collecting else gc.disable)()
        values = documents(text)
        data = next(values)[1]
        assert gc.isenabled() is collecting
        read_instance(data)
        assert gc.isenabled() is collecting
        for faulty in (lambda: next(values), lambda: read_instance(data | {"arcs": [[1, 3]]})):
            with pytest.raises(Invalid):
                faulty()
            assert gc.isenabled() is collecting
    finally:
        gc.enable()
