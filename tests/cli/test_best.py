import json
from pathlib import Path

import pytest

EDGES = "source,target,weight,kind\na,b,1.5,x\nb,c,2,x\na,c,-0.5,y\nc,d,4,x\nb,d,0.1,x\n"
NODES = "id,price\na,0.1\nb,0.2\nc,3\nd,-4\n"


@pytest.fixture(autouse=True)
def _files(write, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write(EDGES, "edges.csv")
    write(NODES, "nodes.csv")


@pytest.fixture
def best(cli):
    return lambda flags, problem="clique edges.csv": cli("best", *f"{problem} {flags}".split())


@pytest.mark.parametrize(
    ("flags", "status", "out", "closing"),
    [
        ("-k 3 --maximize weight", 0, "6.1 b c d|3 a b c", "2 vertex sets; that is all of them"),
        ("-k 2 --minimize weight --limit 2", 0, "-0.5 a c|0.1 b d", "stopped by --limit"),
        ("-k 2 --maximize weight --within 0.5", 0, "4 c d|2 b c", "all within 50% of the best"),
        ("-k 2 --minimize nodes.csv --containing a", 0, "0.3 a b|3.1 a c", "all of them"),
        ("--any-size --nodes nodes.csv --minimize price --within 0", 0, "-4 d", "1 vertex set;"),
        ("-k 4 --minimize weight", 0, "", "there are none"),
        ("-k 3 --minimize weight --timeout 0", 3, "", "stopped by --timeout"),
        ("-k 3", 2, "", "give --minimize or --maximize"),
        ("-k 3 --minimize weight --maximize weight", 2, "", "not both"),
        ("-k 3 --minimize wieght", 2, "", "did you mean 'weight'"),
        ("-k 3 --minimize kind", 2, "", "'x' is not a plain number"),
        ("-k 3 --minimize weight --within -1", 2, "", "--within must be 0 or more"),
        ("-k 3 --minimize weight --within nan", 2, "", "--within must be 0 or more"),
        ("-k 3 --minimize nodes.csv --report nodes.csv", 2, "", "would overwrite"),
    ],
)
def test_output_and_status(best, flags, status, out, closing):
    outcome = best(flags)
    assert outcome.status == status
    assert "|".join(outcome.out.splitlines()) == out.replace(" ", "\t")
    assert closing in outcome.err.splitlines()[-1]


def test_json_and_explain(best):
    outcome = best("-k 3 --maximize weight --json --quiet")
    assert outcome.err == ""
    assert list(map(json.loads, outcome.out.splitlines())) == [
        {"cost": 6.1, "witness": ["b", "c", "d"]},
        {"cost": 3, "witness": ["a", "b", "c"]},
    ]
    cost, *order = best("-k 4 --minimize weight --explain", "cycle edges.csv").out.split()
    assert (cost, abs(order.index("a") - order.index("d"))) == ("7.1", 2)


def test_the_empty_witness_is_only_a_cost(best, write):
    write("p cnf 2 1\n-1 -2 0\nc 1 x\nc 2 y\n", "f.cnf")
    write("x 2\n", "w")
    outcome = best("--any-size --names --maximize w --excluding y", "model f.cnf")
    assert outcome.out == "2\tx\n0\n"
    assert "no row weigh 0: {'y'}" in outcome.err


@pytest.mark.parametrize(
    ("name", "text", "flags", "message"),
    [
        ("weight", "a,1\n", "", "both an attribute and a file"),
        ("nodes.csv", NODES.replace("price", "weight"), "--nodes nodes.csv", "and the edges have"),
        ("edges.csv", EDGES + "b,a,2,x\n", "", "from 'a' to 'b' is there more than once"),
        ("edges.csv", EDGES + "a,d,,x\n", "", "from 'a' to 'd' has no 'weight'"),
        ("edges.csv", EDGES + "a,d,inf,x\n", "", "give a finite number"),
    ],
)
def test_an_attribute_in_doubt_is_refused(best, write, name, text, flags, message):
    write(text, name)
    status, out, err = best(f"-k 3 --minimize weight {flags}")
    assert (status, out) == (2, "")
    assert message in err


def test_repeats_may_differ_in_another_attribute_and_arcs_in_any(best, write):
    write(EDGES + "b,a,1.5,z\n", "edges.csv")
    outcome = best("-k 3 --minimize weight --limit 1")
    assert outcome.out == "3\ta\tb\tc\n"
    assert "differ" not in outcome.err
    write(EDGES + "b,a,2,x\n", "edges.csv")
    assert best("-k 2 --directed --minimize weight", "cycle edges.csv").out == "3.5\ta\tb\n"


def test_what_is_unproven_is_reported_but_not_printed(best):
    status, out, err = best("-k 3 --maximize weight --backend sat --max-calls 1 --report report")
    [pair] = json.loads(Path("report").read_text())["unproven"]
    assert (status, out) == (3, "")
    assert pair in [{"cost": 6.1, "witness": list("bcd")}, {"cost": 3, "witness": list("abc")}]
    assert f"not proven to come next, of which the best costs {pair['cost']}: " in err


@pytest.mark.slow
def test_draw(best):
    pytest.importorskip("matplotlib")
    assert best("-k 3 --maximize weight --draw best.svg").status == 0
    assert "<svg" in Path("best.svg").read_text()
