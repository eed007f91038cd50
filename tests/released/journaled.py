"""The runs whose journals are stored: one of each kind of problem, and one on each route."""

import random
from dataclasses import dataclass
from enum import Enum

import networkx as nx
from ortools.sat.python import cp_model

import witenum
from witenum import problems

# Spelled out, so that no library's generator has a say.
GRAPH = nx.Graph([(v, (v + step) % 9) for v in range(9) for step in (1, 2)] + [(0, 4), (8, "x")])
UNSATISFIABLE = [[1], [-1], [2], [-1, -2], [3], [-2, -3], [-3, 4], [-4]]
TRIPLES = [frozenset({v, (3 * v + 7) % 40, (7 * v + 18) % 40}) for v in range(0, 36, 3)]
CLASHES = 'case " $* " in *" a "*"d "*|*" b "*"e "*|*" c "*|*" f "*"g "*) exit 1;; esac'


@dataclass(frozen=True)
class Part:
    name: str
    size: int


class Color(Enum):
    RED = 1


def holds_a_triple(x):
    return any(triple <= x for triple in TRIPLES)


def spec():
    elements = ["a", ("b", 1), 2.5, None, frozenset("xy"), Part("bolt", 3), Color.RED, "é"]
    made = witenum.Spec(elements, up_to=3)
    made.require(made["a"] | (made.sum({"a": 0.5, None: 2}) >= made.new_int(1, 3)))
    made.require(made.count(elements[2:]) <= 2, made[2.5].implies(made.new_bool() ^ made["é"]))
    return made


def from_cpsat():
    model = cp_model.CpModel()
    take = {size: model.new_bool_var(f'take "{size}" {{é}}') for size in range(1, 8)}
    slack = model.new_int_var(-1, 3, "slack")
    model.add(sum(size * take[size] for size in take) + slack == 9).only_enforce_if(~take[7])
    model.add_bool_or([take[1], ~take[2]])
    model.add_all_different([slack, take[3]])
    model.minimize(slack)
    return problems.from_cpsat(model, take, k=2)


def flaky():
    draws = random.Random(1)
    return problems.from_oracle(
        range(40), 3, lambda x: holds_a_triple(x) and draws.random() > 0.2, false_negative=0.2
    )


def hinted(x):
    return next((witenum.Yes(triple) for triple in TRIPLES if triple <= x), witenum.No(x))


def runs():
    """By name: a function that makes the problem, and the options."""
    shapes = "clique clique_or_independent_set connected cycle even independent_set path regular"
    made = {
        **{name: lambda n=name: getattr(problems, n)(GRAPH, k=3) for name in shapes.split()},
        "dominating_set": lambda: problems.dominating_set(GRAPH, minimal=True),
        "vertex_cover": lambda: problems.vertex_cover(GRAPH, up_to=8, containing=[0]),
        "hitting_set": lambda: problems.hitting_set([[1, 2], [2, 3], [4, 5, 6]], up_to=3),
        "motif": lambda: problems.motif(GRAPH, {v: v % 2 for v in range(9)}, [0, 1, 1]),
        "pattern": lambda: problems.pattern(GRAPH, nx.path_graph(3), induced=True),
        "from_cnf": lambda: problems.from_cnf([[1, 2, 6], [-1, 3], [4, 5]], range(1, 6), up_to=3),
        "mus": lambda: problems.mus(UNSATISFIABLE),
        "mcs": lambda: problems.mcs(UNSATISFIABLE),
        "from_cpsat": from_cpsat,
        "Spec": spec,
        "from_oracle": lambda: problems.from_oracle(range(40), 3, holds_a_triple),
        "minimal": lambda: problems.minimal(range(40), holds_a_triple, up_to=3),
        "command": lambda: problems.command("abcdefg", ["sh", "-c", CLASHES, "sh", "{}"], 2),
        "flaky": flaky,
        "hints": lambda: problems.minimal(range(40), hinted, up_to=3),
        "verify": lambda: problems.from_oracle(range(40), 3, holds_a_triple, verify=bool),
        "not_monotone": lambda: problems.minimal(range(7), lambda x: len(x) == 2, monotone=False),
    }
    routes = {
        "sat": {"backend": "sat"},
        "split": {"strategy": "split", "seed": 5},
        "extend": {"strategy": "extend", "journal_key": "v1"},
        "each": {"strategy": "meeks", "guarantee": "each"},
        "sieve": {"backend": "sieve", "epsilon": 1e-6},
    }
    return {name: (make, {}) for name, make in made.items()} | {
        f"path_{name}": (made["path"], options) for name, options in routes.items()
    }


def spelled(witnesses):
    """The same text in any process, whatever the order."""
    return sorted(
        repr([sorted(each) if isinstance(each, frozenset) else each for each in witness])
        for witness in witnesses
    )
