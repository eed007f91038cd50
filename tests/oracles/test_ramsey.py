"""The `ramsey` back end, and why it takes no extension questions."""

import networkx as nx
import pytest

import witenum
from witenum import problems
from witenum_oracles.protocols import Ability, Backend, Scope
from witenum_oracles.ramsey import ramsey_backend
from witenum_oracles.subsets import below

each_problem = pytest.mark.parametrize(
    "shape", [problems.clique_or_independent_set, problems.regular]
)


class NeverAnything:
    def contains(self, within):
        return False


@pytest.mark.parametrize(("k", "enough"), [(1, 1), (2, 2), (3, 6), (4, 20)])
def test_a_large_question_needs_no_search(k, enough):
    exact = Backend("never", Ability.INCLUSION, lambda *_: NeverAnything())
    oracle = ramsey_backend(exact).build(Scope(k), lambda: None)
    assert oracle.contains(below(enough))
    assert not oracle.contains(below(enough - 1))


def test_the_largest_graphs_without_a_witness():
    for graph, k in (nx.cycle_graph(5), 3), (nx.paley_graph(17), 4):
        problem = problems.clique_or_independent_set(graph, k=k)
        assert witenum.find(problem, backend="ramsey") is None


@each_problem
def test_it_lists_what_sat_lists(shape):
    problem = shape(nx.gnp_random_graph(10, 0.5, seed=1), k=3)
    expected = sorted(witenum.witnesses(problem, backend="sat"))
    assert sorted(witenum.witnesses(problem, backend="ramsey", strategy="meeks")) == expected
    with pytest.raises(witenum.InputError):
        witenum.witnesses(problem, backend="ramsey", strategy="extend")


@each_problem
def test_proposition_3_1_reduces_clique_to_extension(shape):
    verdicts = set()
    for seed in range(20):
        graph, k = nx.gnp_random_graph(10, 0.45, seed=seed), 3 + seed % 3
        has_clique = max(map(len, nx.find_cliques(graph))) >= k
        graph.add_edges_from([("apex", vertex) for vertex in graph])
        assert shape(graph, k=k + 1).oracle(backend="sat").extends(["apex"], graph) == has_clique
        verdicts.add(has_clique)
    assert verdicts == {True, False}
