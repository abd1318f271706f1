import json

import pytest

from reductions import check

DEGENERACIES = {
    "dimacs/myciel3.col": 3,
    "dimacs/queen5_5.col": 12,
    "dimacs/homer.col": 12,
    "networks/karate.graphml": 4,
    "networks/karate.mtx": 4,
    "networks/out.ucidata-zachary": 4,
    "networks/dolphins.gml": 4,
    "networks/celegansneural.gml": 10,
    "networks/Wiki-Vote.txt": 53,
}
UNFAIRNESS = {
    "preflib/sushi.soc": (0, 13235),
    "preflib/cities.soi": (3, 58),
    "preflib/education_qualities.toi": (1, 1),
    "preflib/netflix00004-00000101.soc": (0, 1030),
    "preflib/legacy/netflix.soc": (0, 1030),
}


def certified(result):
    assert result.status == 0, result.err
    certificate = json.loads(result.out)
    assert check(certificate)
    return certificate


def written(tmp_path, name, text):
    (tmp_path / name).write_text(text)
    return tmp_path / name


@pytest.mark.parametrize(("name", "value"), DEGENERACIES.items())
def test_known_degeneracies(cli, data, name, value):
    assert cli("degeneracy", data / name).out.startswith(f"degeneracy {value} ")
    assert certified(cli("degeneracy", data / name, "--json"))["value"] == value


@pytest.mark.parametrize(("name", "values"), UNFAIRNESS.items())
def test_known_unfairness(cli, data, name, values):
    assert f"by majority has largest unfairness {values[0]}." in cli("rank", data / name).out
    assert certified(cli("rank", data / name, "--by", "ballots", "--json"))["value"] == values[1]


def test_rank_shows_each_unfairness_and_the_group(cli, tmp_path):
    names = "".join(f"# ALTERNATIVE NAME {i}: {name}\n" for i, name in enumerate("abcd", 1))
    path = written(tmp_path, "cycle.soc", f"{names}1: 4,1,2,3\n1: 4,2,3,1\n1: 4,3,1,2\n")
    lines = [line.split() for line in cli("rank", path).out.splitlines()]
    assert lines[4:8] == [["1", "0", "d"], ["2", "0", "a"], ["3", "0", "b"], ["4", "1", "c"]]
    assert lines[-1] == ["a,", "b,", "c"]


def test_long_lists_are_shortened_unless_all_is_given(cli, tmp_path):
    path = written(tmp_path, "path.txt", "".join(f"{v} {v + 1}\n" for v in range(99)))
    assert "100 in all" in cli("degeneracy", path).out
    assert cli("degeneracy", path, "--all").out.splitlines()[2].count(",") == 99


def test_spread_gives_the_order_and_who_is_never_reached(cli, tmp_path):
    path = written(tmp_path, "net.txt", "a b\na c\nb c\nc d\nc d\n")
    result = cli("spread", path, "--seeds", "b,a", "--threshold", 2)
    assert result.status == 0
    assert result.out.startswith("NO: the seeds activate 3 of the 4")
    assert [line.strip() for line in result.out.splitlines()[2::2]] == ["b, a, c", "d"]
    assert cli("spread", path, "--seeds", "d").out.startswith("NO")
    assert cli("spread", path, "--seeds", "d", "--undirected").out.startswith("YES")
    own = written(tmp_path, "own.json", '{"b": 1, "d": 1}')
    result = cli("spread", path, "--seeds", "a", "--threshold", 2, "--thresholds", own, "--json")
    assert certified(result)["witness"] == ["a", "b", "c", "d"]


def test_spread_adds_weights_exactly(cli, tmp_path):
    path = written(tmp_path, "net.txt", "1 3 0.7\n2 3 0.1\n")
    assert cli("spread", path, "--seeds", "1,2", "--threshold", "0.8").out.startswith("YES")
    assert cli("spread", path, "--seeds", "1,2", "--threshold", "0.81").out.startswith("NO")


def test_awkward_names_are_quoted(cli, tmp_path):
    path = written(tmp_path, "net.csv", 'source,target\n"Doe, J",x\u202ey\n')
    assert '"Doe, J", "x\\u202ey"' in cli("spread", path, "--seeds", '"Doe, J"').out


def test_bad_calls_exit_with_2(cli, tmp_path):
    path = written(tmp_path, "net.txt", "1 2\n2 3\n")
    listed, stranger = written(tmp_path, "l.json", "[1]"), written(tmp_path, "s.json", '{"z": 1}')
    for arguments, message in (
        (("spread", path, "--seeds", "z"), "no vertex 'z'"),
        (("spread", path, "--seeds", "1", "--threshold", "x"), "not a number"),
        (("spread", path, "--seeds", "1", "--thresholds", listed), "l.json: expected one JSON"),
        (("spread", path, "--seeds", "1", "--thresholds", stranger), "no vertex 'z'"),
        (("degeneracy", tmp_path / "absent"), "absent"),
        (("rank", tmp_path / "absent"), "absent"),
    ):
        result = cli(*arguments)
        assert (result.status, result.out) == (2, "")
        assert message in result.err
