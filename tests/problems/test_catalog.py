"""What the table doesn't show of patterns, covers and edge counts."""

import networkx as nx
import pytest

import witenum
from tests.samples import KARATE
from witenum import problems
from witenum.problems.problem import definition_of
from witenum_oracles.constraints import model_oracle
from witenum_oracles.protocols import Scope


@pytest.mark.parametrize("induced", [False, True])
@pytest.mark.parametrize("shape", [nx.bull_graph(), nx.Graph(["ab", "bc", "ca", "de"])])
def test_pattern_equals_networkx_and_explains_itself(shape, induced):
    graph = nx.gnp_random_graph(13, 0.35, seed=2)
    matcher = nx.isomorphism.GraphMatcher(graph, shape)
    copies = matcher.subgraph_isomorphisms_iter if induced else matcher.subgraph_monomorphisms_iter
    expected = sorted({tuple(sorted(copy)) for copy in copies()})
    problem = problems.pattern(graph, shape, induced)
    for backend in ("native", "sat", "cpsat"):
        assert sorted(witenum.witnesses(problem, backend=backend)) == expected != []
    for witness in expected[:20]:
        places = problem.explain(witness)
        assert (list(places), sorted(places.values())) == (list(shape), list(witness))
        assert all(graph.has_edge(places[u], places[v]) for u, v in shape.edges)


def test_a_connected_pattern_is_encoded_in_linear_space(monkeypatch):
    sizes = []
    monkeypatch.setattr(model_oracle, "tightened", lambda m, _: sizes.append(len(m.clauses)) or m)
    for n in (200, 400):
        problem = problems.pattern(nx.cycle_graph(n), nx.path_graph(4), induced=True)
        assert problem.oracle(backend="sat").contains(range(4))
    assert sizes[1] == 2 * sizes[0]


def test_pattern_refuses_directions_and_nothing(cli, write):
    for graph, shape, message in [
        (nx.DiGraph([(1, 2)]), nx.path_graph(2), "the graph is directed"),
        (nx.path_graph(2), nx.DiGraph([(1, 2)]), "the pattern is directed"),
        (nx.path_graph(2), nx.Graph(), "no vertices"),
    ]:
        with pytest.raises(witenum.InputError, match=message):
            problems.pattern(graph, shape)
    arrow = write("graph [ directed 1 node [ id 1 ] node [ id 2 ] edge [ source 1 target 2 ] ]")
    status, _, error = cli("count", "pattern", KARATE, "--pattern", arrow)
    assert (status, "the pattern is directed" in error) == (2, True)


@pytest.mark.parametrize("backend", ["native", "sat", "cpsat"])
def test_a_search_for_minimal_sets_ends_with_the_last_of_them(backend):
    graph = nx.star_graph(2)
    graph.add_nodes_from(range(300))
    run = witenum.witnesses(problems.vertex_cover(graph, minimal=True), backend=backend)
    assert (list(run), run.complete) == ([(0,), (1, 2)], True)
    assert run.oracle_calls < 300


@pytest.mark.slow
def test_minimal_vertex_covers_are_the_complements_of_maximal_independent_sets():
    graph = nx.karate_club_graph()
    expected = [tuple(sorted(set(graph) - set(c))) for c in nx.find_cliques(nx.complement(graph))]
    assert sorted(witenum.witnesses(problems.vertex_cover(graph, minimal=True))) == sorted(expected)


def test_local_parts_pass_over_avoided_sets():
    backends = definition_of(problems.clique(nx.complete_graph(5), 3)).backends_named("sat")
    oracle = backends[0].build(Scope(3, 0, (0b00001, 0b01100)), lambda: None)
    batches = [batch for part in oracle.parts() for batch in oracle.steps(part, counting=False)]
    assert sorted(row for batch in batches for row in batch.rows) == [(1, 2, 4), (1, 3, 4)]


def test_hitting_no_sets_and_an_empty_set():
    assert witenum.find(problems.hitting_set([], up_to=1)) == ()
    assert witenum.find(problems.hitting_set([[1], []], up_to=1)) is None


def test_python_sets_give_a_repeatable_universe():
    problem = problems.hitting_set({frozenset("zy"), frozenset("ba")}, k=4)
    assert witenum.find(problem) == ("a", "b", "y", "z")


@pytest.mark.parametrize(
    ("sets", "message"),
    [(["ab"], "set 1 is 'ab'"), ([[1], 2], "set 2 is 2"), ({1: [2]}, "values"), ([[[]]], "hash")],
)
def test_bad_sets(sets, message):
    with pytest.raises(witenum.InputError, match=message):
        problems.hitting_set(sets, k=1)


def test_a_misspelled_problem_gets_a_suggestion():
    with pytest.raises(AttributeError, match="did you mean 'clique'"):
        problems.cliques(nx.Graph(), 1)
