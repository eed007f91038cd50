"""Real files against their published or independently computed answers."""

import json


def test_dimacs_graphs(corpus, cli):
    entries = [entry for entry in corpus.values() if entry["format"] == "dimacs-graph"]
    assert entries
    for entry in entries:
        facts = json.loads(cli("info", entry["file"], "--json").out)
        assert facts == {key: entry[key] for key in ("format", "vertices", "edges")}
        for k, key in [(3, "triangles"), (4, "cliques4"), (5, "cliques5")]:
            assert cli("count", "clique", entry["file"], "-k", k).out == f"{entry[key]}\n", entry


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
