import random

from reductions import Invalid
from reductions.formats import Reading, edge_lists, integer_lists, read_network

TOPS = ["", "\n", "# Directed graph: x\n# a\tb\n", "% sym\n\n", "% bip\n", "#x,y\n", "a,b\n"]
ODD = ["07", "x", "1.5", "", "-0", "9" * 19]


def test_the_short_way_reads_and_tells_what_the_general_one_does(saved, notes, monkeypatch):
    rng, taken = random.Random(0), []

    def spy(source):
        taken.append(integer_lists.read_integer_list(source))
        return taken[-1]

    def outcome(path, reading, threshold):
        monkeypatch.setattr(integer_lists, "MIN_CHARACTERS", threshold)
        try:
            return read_network(path, reading), notes()
        except Invalid as error:
            return str(error), notes()

    monkeypatch.setattr(edge_lists, "read_integer_list", spy)
    for _ in range(300):
        width, mark = rng.choice([2, 3]), rng.choice(" \t,")
        rows = [[str(rng.randint(-2, 12)) for _ in range(width)] for _ in range(rng.randint(5, 12))]
        if rng.random() < 0.2:
            rng.choice(rows)[rng.randrange(width)] = rng.choice(ODD)
        body = "".join(mark.join(row) + rng.choice(["\n", "\n", "\n\n"]) for row in rows)
        path = saved(rng.choice(TOPS) + body)
        reading = Reading("edges", directed=rng.choice([None, True]), unweighted=rng.random() < 0.3)
        assert outcome(path, reading, 0) == outcome(path, reading, 10**6), path.read_text()
    assert sum(map(bool, taken)) > 80
