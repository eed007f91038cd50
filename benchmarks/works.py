"""The work on which witenum and its peers are compared."""

import os
import random
from dataclasses import dataclass
from pathlib import Path

import networkx as nx

import witenum

CORPUS = Path(os.environ["WITENUM_CORPUS"]) if "WITENUM_CORPUS" in os.environ else None
_NOUNS = {
    "clique": "{}-cliques",
    "path": "{}-vertex paths",
    "cycle": "{}-cycles",
    "independent_set": "independent {}-sets",
    "dominating_set": "dominating {}-sets",
    "from_cnf": "{}-variable models",
}


@dataclass(frozen=True)
class Work:
    problem: str  # a constructor in `witenum.problems`
    k: int
    source: str
    data: object  # a networkx graph on 0..n-1 without loops, or clauses that use every variable

    def __str__(self):
        return f"{_NOUNS[self.problem].format(self.k)} of {self.source}"

    @property
    def first_element(self):
        return 1 if self.problem == "from_cnf" else 0

    @property
    def elements(self):
        if self.problem == "from_cnf":
            return max(abs(literal) for clause in self.data for literal in clause)
        return len(self.data)

    def as_problem(self):
        return getattr(witenum.problems, self.problem)(self.data, k=self.k)


def with_witenum(work, **options):
    return list(witenum.witnesses(work.as_problem(), **options))


def gnp(n, p):
    return f"G({n}, {p})", nx.gnp_random_graph(n, p, seed=1)


def power_law(n, m, p):
    return f"power-law cluster ({n}, {m}, {p})", nx.powerlaw_cluster_graph(n, m, p, seed=1)


def three_cnf(variables, clauses):
    rng = random.Random(1)
    formula = [
        [v * rng.choice((1, -1)) for v in rng.sample(range(1, variables + 1), 3)]
        for _ in range(clauses)
    ]
    return f"3-CNF ({variables}, {clauses})", formula


def corpus_works(*rows):
    """From rows of a problem, a size and a file of the corpus. There are none without it."""
    for problem, k, path in rows if CORPUS else ():
        graph = nx.convert_node_labels_to_integers(witenum.read_graph(CORPUS / path))
        graph.remove_edges_from(list(nx.selfloop_edges(graph)))
        yield Work(problem, k, Path(path).stem, graph)


def seven_rows():
    yield Work("clique", 4, *gnp(200, 0.2))
    yield Work("clique", 5, *gnp(240, 0.3))
    yield Work("clique", 4, *power_law(5000, 5, 0.5))
    yield Work("path", 5, *gnp(100, 0.04))
    yield Work("cycle", 6, *gnp(200, 0.025))
    yield Work("dominating_set", 7, *gnp(60, 0.2))
    yield Work("from_cnf", 13, *three_cnf(100, 150))
