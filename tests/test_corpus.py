"""Real files against their published or independently computed answers."""

import json
from collections import Counter

import pytest

from witenum import formats

# The other files get no warning.
WARNED_OF = {"approxmc-test_1.cnf", "dubois100.cnf", "pret150_25.cnf", "sr251256.g6"}
FACTS = ("format", "vertices", "edges", "variables", "clauses", "groups")


def inputs(corpus):
    """Each formula or graph: its values, and the arguments that read it."""
    for entry in corpus.values():
        if "graphs" in entry:
            for index, graph in enumerate(entry["graphs"], 1):
                yield entry | graph, [entry["file"], "--index", index]
        elif "expected_output_for" not in entry:
            yield entry, [entry["file"]]


def test_every_input_is_read_as_it_is(corpus, cli):
    for entry, arguments in inputs(corpus):
        facts = json.loads(cli("info", *arguments, "--json").out)
        assert facts.pop("graphs", 0) == len(entry.get("graphs", ()))
        for key in ("directed", "attributes", "edge_attributes") if "vertices" in facts else ():
            del facts[key]
        assert facts == {key: entry[key] for key in FACTS if key in entry}
        reading = formats.read(entry["file"])
        assert bool(reading.warnings) == (entry["file"].name in WARNED_OF), entry["path"]
        if "variables" in entry:
            assert list(reading.content.projection or ()) == entry.get("projection", [])


def test_cliques(corpus, cli):
    graphs = [(entry, arguments) for entry, arguments in inputs(corpus) if "triangles" in entry]
    assert graphs
    for entry, arguments in graphs:
        for k, key in [(3, "triangles"), (4, "cliques4"), (5, "cliques5")]:
            assert cli("count", "clique", *arguments, "-k", k).out == f"{entry[key]}\n", entry


def test_satisfiability(corpus):
    from pysat.solvers import Solver

    formulas = [entry for entry in corpus.values() if "satisfiable" in entry]
    assert formulas
    for entry in formulas:
        clauses = formats.read(entry["file"]).content.clauses
        with Solver("cadical153", bootstrap_with=clauses) as solver:
            assert solver.solve() == entry["satisfiable"], entry["path"]


def test_models_by_weight(corpus, cli):
    entries = [entry for entry in corpus.values() if "models_by_weight" in entry]
    assert entries
    for entry in entries:
        expected = {int(weight): count for weight, count in entry["models_by_weight"].items()}
        top = max(expected) if len(expected) == 3 else entry["variables"]
        lines = cli("list", "model", entry["file"], "--up-to", top, "--json").out.splitlines()
        weights = [len(json.loads(line)) for line in set(lines)]
        assert {weight: weights.count(weight) for weight in weights} == expected, entry
        assert len(lines) == len(weights)


@pytest.mark.parametrize(
    "name", ["aim-50-1_6-no-1", "aim-100-1_6-no-1", "dubois20", "dubois100", "pret150_25"]
)
def test_conflicts_and_repairs_of_published_formulas(corpus, cli, name):
    entry = corpus[f"cnf/{name}.cnf"]
    lines = cli("list", "mus", entry["file"]).out.splitlines()
    assert Counter(str(len(line.split())) for line in lines) == entry["mus_by_size"]
    assert cli("count", "mcs", entry["file"]).out == f"{entry['mcs_total']}\n"


@pytest.mark.parametrize("name", ["galFiltered.sif", "LesMiserables.gexf"])
def test_cytoscape_s_and_gephi_s_files(jobs, cli, name):
    entry = jobs[f"other-graph/{name}"]
    _, out, err = cli("count", "clique", entry["file"], "-k", 3, "--quiet")
    assert (out, err) == (f"{entry['triangles']}\n", "")


def test_ucinet_s_file_is_refused_by_name(jobs, cli):
    assert "UCINET DL" in cli("info", jobs["other-graph/Zachary_Karate_Club.dl"]["file"]).err


def test_a_large_family_of_sets(jobs, cli):
    entry = jobs["sets/ac_130k.dat"]
    _, out, err = cli("count", "hitting-set", entry["file"], "--minimal", "--up-to", 5, "--quiet")
    assert (out, err) == (f"{entry['minimal_hitting_sets_up_to_5']}\n", "")
