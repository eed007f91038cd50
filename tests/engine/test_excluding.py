"""`excluding` for the verbs and the black boxes. The table of problems covers listing."""

import math
from collections import Counter
from itertools import combinations

import networkx as nx
import pytest

import witenum
from witenum import InputError, problems

HIDDEN = [{0}, {1, 2}, {2, 3}, {3, 4, 5}, {5, 6, 7}, {1, 7}]


@pytest.mark.parametrize("order", ["size", "any"])
@pytest.mark.parametrize(
    "options",
    [{}, {"monotone": False}, {"masking": [2, 6]}, {"exhaustive_up_to": 2}, {"audit": 50}],
    ids=str,
)
def test_a_test_is_never_asked_about_an_excluded_element(options, order):
    def test(chosen):
        assert not chosen & {0, 2}
        if inside := next((each for each in HIDDEN if each <= chosen), None):
            return witenum.Yes(inside)
        grown = chosen | {2}
        return witenum.No(chosen if any(each <= grown for each in HIDDEN) else grown)

    problem = problems.minimal(range(9), test, excluding=[0, 2], **options)
    assert sorted(witenum.witnesses(problem, order=order)) == [(1, 7), (3, 4, 5), (5, 6, 7)]


@pytest.mark.parametrize("strategy", ["split", "meeks", "brute"])
def test_an_inclusion_oracle(strategy):
    def contains(chosen):
        assert 2 not in chosen
        return any(len(each) == 2 and each <= chosen for each in HIDDEN)

    problem = problems.from_oracle(range(9), 2, contains, excluding=[2])
    assert list(witenum.witnesses(problem, strategy=strategy)) == [(1, 7)]
    assert witenum.count(problem, strategy=strategy, at_most=1) == 1


@pytest.mark.slow
def test_counters_and_samplers_leave_them_out():
    cliques = problems.clique(nx.complete_graph(60), k=10, excluding=range(20), containing=[59])
    assert witenum.count(cliques) == math.comb(39, 9)
    assert witenum.count_by(cliques, "element")[0] == 0
    assert all(min(each) >= 20 for each in witenum.sample(cliques, 20))
    apart = problems.independent_set(nx.path_graph(100), k=20, excluding=range(30))
    assert witenum.count(apart) == math.comb(51, 20)
    assert all(min(each) >= 30 for each in witenum.sample(apart, 20))
    box = problems.from_oracle(range(40), 5, lambda chosen: len(chosen) > 4, excluding=range(9))
    about = witenum.estimate(box)
    assert about.low <= math.comb(31, 5) <= about.high < math.comb(40, 5)


def test_a_count_on_each_back_end():
    graph = nx.gnp_random_graph(12, 0.6, seed=1)
    triangles = [c for c in combinations(range(2, 12), 3) if len(graph.subgraph(c).edges) == 3]
    problem = problems.clique(graph, 3, excluding=[0, 1])
    for backend in ("native", "sat", "cpsat"):
        assert witenum.count(problem, backend=backend) == len(triangles)
    held = Counter(vertex for each in triangles for vertex in each)
    assert witenum.count_by(problem, "element") == {vertex: held[vertex] for vertex in graph}
    assert not problem.oracle().contains({0, 1, 2, 3})
    assert repr(problem) == "<clique: 12 elements, k=3, excluding {0, 1}>"
    witenum.testing.check(problems.clique(nx.complete_graph(5), 2, excluding=[0]))


def test_a_journal_knows_what_is_excluded(tmp_path):
    graph, journal = nx.complete_graph(4), tmp_path / "journal"
    assert witenum.count(problems.clique(graph, 2, excluding=[0]), journal=journal) == 3
    for other in ([], [1]):
        with pytest.raises(InputError, match="another problem"):
            witenum.count(problems.clique(graph, 2, excluding=other), journal=journal)


def test_an_element_can_t_be_both_wanted_and_excluded():
    with pytest.raises(InputError, match=r"containing and excluding both name \{1\}"):
        problems.clique(nx.complete_graph(4), 2, containing=[1], excluding=[0, 1])


def test_the_flags(cli, write):
    path = write("a b\nb c\na c\nc d\n")
    listed = cli("list", "clique", path, "--any-size", "--excluding", "a", "--order", "any")
    assert sorted(listed.out.splitlines()) == ["b", "b\tc", "c", "c\td", "d"]
    assert "--excluding" in cli("list", "clique", path, "-k", 2, "--excluding", "z").err
    assert cli("list", "clique", path, "-k", 2, "--any-size").status == 2
