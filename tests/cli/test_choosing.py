"""The commands and flags that choose among good witnesses."""

import json

import pytest

# Its triangles are abc, bcd and def, which cost 6, 9 and 15, and gain 3, 7 and 6.
GRAPH = "a b\na c\nb c\nb d\nc d\nd e\nd f\ne f\nf g\n"


@pytest.fixture
def run(cli, write):
    graph = write(GRAPH, "graph.txt")
    files = {
        "COST": write("a 1\nb 2\nc 3\nd 4\ne 5\nf 6\ng 7\n", "cost.txt"),
        "GAIN": write("a 0\nb 1\nc 2\nd 4\ne 1\nf 1\ng 9\n", "gain.txt"),
    }

    def command(words):
        verb, *flags = words.split()
        return cli(verb, "clique", graph, "-k", 3, *(files.get(each, each) for each in flags))

    return command


@pytest.mark.parametrize(
    ("words", "lines", "closing"),
    [
        ("best --minimize COST --apart 4", ["6 a b c", "15 d e f"], "no other fits with them"),
        ("best --maximize GAIN --max-uses 1", ["7 b c d"], "no other fits with them"),
        ("list --apart 6 --excluding d", ["a b c"], "no other fits with them"),
        ("pareto --minimize COST --maximize GAIN", ["6 3 a b c", "9 7 b c d"], "that is all"),
        ("pareto --maximize COST --maximize GAIN", ["15 6 d e f", "9 7 b c d"], "that is all"),
        ("backbone", ["never g"], "0 in every vertex set, and 1 in none"),
        (
            "backbone --within 0.5 --minimize COST",
            ["always b", "always c", "never e", "never f", "never g"],
            "2 in every vertex set, and 3 in none",
        ),
        ("count --within 0.5 --minimize COST", ["2"], "all within 50% of the best"),
        ("count --within 0 --maximize GAIN --by size", ["3 1"], "all within 0% of the best"),
        ("sample -n 5 --within 0 --minimize COST", ["a b c"], "drawn at random from 1"),
    ],
)
def test_what_is_printed(run, words, lines, closing):
    status, out, err = run(words)
    assert (status, out.replace("\t", " ").splitlines()) == (0, lines)
    assert closing in err


def test_a_range_of_sizes(cli, write):
    count = "count", "clique", write(GRAPH), "--at-least", 2
    assert (cli(*count).out, cli(*count, "--up-to", 2).out) == ("12\n", "9\n")
    assert "--up-to must be 2 or more, not 1" in cli(*count, "--up-to", 1).err
    assert "--at-least goes with --up-to, and not with -k" in cli(*count, "-k", 2).err


def test_as_json(run):
    first = run("pareto --minimize COST --maximize GAIN --json").out.splitlines()[0]
    assert json.loads(first) == {"costs": [6, 3], "witness": ["a", "b", "c"]}
    assert json.loads(run("backbone --json").out) == ["never", "g"]


def test_a_backbone_s_exit_status(run):
    assert run("backbone --containing g")[:2] == (1, "")
    status, out, err = run("backbone --max-calls 0")
    assert (status, out, "stopped by --max-calls" in err) == (3, "", True)


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("list --apart 0", "--apart must be 1 or more"),
        ("best --minimize COST --max-uses 0", "--max-uses must be 1 or more"),
        ("count --minimize COST", "a cost needs --within"),
        ("backbone --within 0.1", "no objective of its own; give --minimize or --maximize"),
        ("pareto --minimize COST --minimize GAIN --maximize COST", "but it got 3"),
    ],
)
def test_bad_usage(run, words, message):
    status, _, err = run(words)
    assert (status, message in err) == (2, True)
