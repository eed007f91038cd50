"""The calls whose journals are stored: one for each kind of pass, count and ranking."""

import itertools
import math

import highspy
import networkx as nx

import witenum
from tests.released import journaled as first
from tests.released.journaled import GRAPH, UNSATISFIABLE, holds_a_triple
from witenum import problems

# Spelled out, so that no library's generator has a say.
DENSE = nx.Graph([(u, v) for u, v in itertools.combinations(range(24), 2) if (u * v + u + v) % 7])
SPARSE = nx.Graph([(v, (v * step + 1) % 24) for v in range(24) for step in (1, 5)])
ARCS = nx.DiGraph([(v, (v + step) % 9) for v in range(9) for step in (1, 3, 8)])
CLAUSES = [[v, (5 * v) % 22 + 1, -((7 * v) % 22 + 1), 23] for v in range(1, 23)] + [
    [-23, 1],
    [2, 3],
]
FEW_MODELS = [[1, 2, 6], [-1, 3], [4, 5], [-2, -7, 8]]


def weights(problem_elements):
    return {element: (7 * i) % 11 - 2.5 for i, element in enumerate(problem_elements)}


def squads(size=14, **sizes):
    made = witenum.Spec(range(size), **sizes)
    made.require(made.sum({e: 10 + (13 * e) % 17 for e in range(size)}) <= 62)
    made.require(made.sum({e: (5 * e) % 9 for e in range(size)}) >= 15, made.count(range(4)) <= 1)
    return made


def with_a_cost():
    """Writing this cost adds gates to the Spec."""
    made = squads(k=4)
    return made, made.sum(weights(range(14))) + (made[4] & made[5]) + (made[6] | made[7])


def fault_tree():
    made = witenum.Spec(range(12), minimal=True)
    pairs = [made[i] & (made[i + 1] | made[(i + 5) % 12]) for i in range(11)]
    made.require(made.any(pairs[:6]) & made.any(pairs[6:]))
    return made


def narrowed():
    made = witenum.Spec.of(problems.clique(DENSE, up_to=3))
    made.require(made[0] | made[1], made.count(range(5, 20)) <= 1)
    return made


def program(demand=7):
    model = highspy.Highs()
    model.silent()
    sites = [model.addBinary(obj=3 + 2 * i, name=f"open{i}") for i in range(6)]
    flows = [model.addVariable(obj=1 + i % 3, name=f"flow{i}") for i in range(6)]
    for i, (site, flow) in enumerate(zip(sites, flows, strict=True)):
        model.addConstr(flow <= (2 + i % 3) * site, name=f"room{i}")
    model.addConstr(sum(flows) >= demand, name="demand")
    return model


def lists():
    """By name: a function that makes the problem, and the options."""
    made = {
        "cliques": lambda: problems.clique(DENSE, up_to=4, excluding=[3]),
        "maximal_cliques": lambda: problems.clique(DENSE, maximal=True),
        "maximal_independent": lambda: problems.independent_set(SPARSE, maximal=True),
        "dominating": lambda: problems.dominating_set(GRAPH, minimal=True, containing=[1]),
        "covers": lambda: problems.vertex_cover(SPARSE, minimal=True),
        "chordless": lambda: problems.cycle(SPARSE, up_to=math.inf, induced=True),
        "directed": lambda: problems.cycle(ARCS, up_to=9, directed=True),
        "models": lambda: problems.from_cnf(FEW_MODELS, up_to=math.inf),
        "minimal_models": lambda: problems.from_cnf(CLAUSES, minimal=True),
        "mus": lambda: problems.mus(UNSATISFIABLE),
        "mcs": lambda: problems.mcs(UNSATISFIABLE),
        "squads": lambda: squads(k=4),
        "any_squads": lambda: squads(up_to=14),
        "with_a_cost": lambda: with_a_cost()[0],
        "fault_tree": fault_tree,
        "narrowed": narrowed,
        "program": lambda: problems.from_mip(program()),
        "program_repairs": lambda: problems.mcs(program(demand=19)),
        "masking": lambda: problems.minimal(range(40), holds_a_triple, up_to=3, masking=[1]),
    }
    passes = "maximal_cliques dominating models minimal_models mus mcs any_squads program"
    solvers = [(name, b) for name in ("models", "minimal_models") for b in ("sat", "cpsat", "ilp")]
    return (
        {f"first_{name}": run for name, run in first.runs().items()}
        | {name: (make, {}) for name, make in made.items()}
        | {f"{name}_any_order": (made[name], {"order": "any"}) for name in passes.split()}
        | {f"{name}_{b}": (made[name], {"backend": b}) for name, b in solvers if "min" not in name}
        | {"minimal_models_sat": (made["minimal_models"], {"backend": "sat"})}
        | {f"{name}_jobs": (made[name], {"jobs": 2}) for name in ("cliques", "dominating")}
    )


def rankings():
    """By name: a function that gives the problem and the keywords of `best`."""

    def by_weights(name, elements, sense="minimize"):
        return lambda: (lists()[name][0](), {sense: weights(elements)})

    def by_total():
        made, cost = with_a_cost()
        return made, {"minimize": cost}

    return {
        "cliques": by_weights("cliques", DENSE, "maximize"),
        "covers": by_weights("covers", SPARSE),
        "models": by_weights("models", range(1, 9)),
        "squads": by_weights("squads", range(14), "maximize"),
        "mcs": by_weights("mcs", range(1, 9)),
        "total": by_total,
        "function": lambda: (squads(k=4), {"maximize": sum, "journal_key": "v1"}),
        "program": lambda: (problems.from_mip(program()), {}),
        "cpsat": lambda: (first.from_cpsat(), {}),
    }


def totals():
    """By name: a count or a sample, as a function of its options."""

    def apart():
        return problems.independent_set(nx.path_graph(40), up_to=12)

    def cliques():
        return problems.clique(DENSE, up_to=4)

    return {
        "counter": lambda **options: witenum.count(apart(), **options).value,
        "counter_by_size": lambda **options: witenum.count_by(apart(), "size", **options),
        "by_size": lambda **options: witenum.count_by(cliques(), "size", **options),
        "by_element": lambda **options: witenum.count_by(cliques(), "element", **options),
        "diagram": lambda **options: witenum.count(fault_tree(), **options).value,
        "sample": lambda **options: sorted(witenum.sample(squads(k=4), 10**4, **options)),
    }
