"""Each program in examples/ finds what brute force does, and prints what the manual shows."""

import doctest
import math
import re
import runpy
from itertools import accumulate, combinations, product
from pathlib import Path
from types import SimpleNamespace
from xml.etree import ElementTree

import networkx as nx
import numpy as np
import pulp
import pytest

import witenum
from tests.engine.test_choosing import backbone_of, front_of
from tests.samples import ROOT
from witenum import problems

RECIPES = (ROOT / "docs" / "recipes.md").read_text("utf-8")
SHOWN = dict(re.findall(r"^\$ python examples/(.*)\n([^`]*)", RECIPES, re.MULTILINE))


@pytest.fixture
def example(capsys):
    """Run a program, and give its globals and the lines that it printed."""

    def run(name):
        names = runpy.run_path(str(ROOT / "examples" / name), run_name="__main__")
        printed = capsys.readouterr().out
        assert doctest.OutputChecker().check_output(SHOWN[name], printed, doctest.ELLIPSIS), printed
        return SimpleNamespace(**names), printed.splitlines()

    return run


def subsets(elements, up_to=None):
    sizes = range(1 + (len(elements) if up_to is None else up_to))
    return [subset for size in sizes for subset in combinations(elements, size)]


def minimal_sets(elements, test, up_to=None):
    found = []
    for subset in subsets(elements, up_to):
        if not any(set(smaller) < set(subset) for smaller in found) and test(frozenset(subset)):
            found.append(subset)
    return found


def test_every_recipe_has_a_test_here():
    assert len(SHOWN) == RECIPES.count("\n$ ")
    assert {f"test_{Path(name).stem}" for name in SHOWN} <= globals().keys()


@pytest.mark.slow
def test_best_teams(example):
    program, (count, *best) = example("best_teams.py")
    rows = program.staff.itertuples()
    scores, pay = {}, {}
    for team in combinations(rows, 5):
        names, roles, offices, salaries, points = zip(*team, strict=True)
        if (
            sum(salaries) <= 520
            and roles.count("lead") == 1
            and set(roles) == set(program.staff.role)
            and max(map(offices.count, offices)) <= 2
            and not {"Ida", "Gus"} <= set(names)
        ):
            scores[names], pay[names] = sum(points), sum(salaries)
    assert count.startswith(f"{len(scores)} teams")
    left = scores
    for score, *names in map(str.split, best[:3]):
        assert left[tuple(names)] == int(score) == max(left.values())
        left = {team: left[team] for team in left if len({*team} ^ {*names}) >= 6}
    front = front_of((pay[team], -scores[team]) for team in scores)
    assert best[3:] == [f"a salary of {low} buys a score of {-high}" for low, high in front]


def test_site_plans(example):
    program, printed = example("site_plans.py")
    customers = program.CUSTOMERS.values()
    far = {f"open[{s}]": [math.dist(at, c) for c in customers] for s, at in program.SITES.items()}
    cost = {
        sites: program.RENT * len(sites) + np.min([far[site] for site in sites], axis=0).sum()
        for sites in subsets(far)[1:]
    }
    bound = 1.02 * min(cost.values())
    near = sorted((sites for sites in cost if cost[sites] <= bound), key=cost.get)
    assert len(near) > 3
    assert program.plans == [(sites, pytest.approx(cost[sites])) for sites in near]
    assert (program.always, program.never) == backbone_of(far, near)
    nearest = np.min([far[site] for site in near[0]], axis=0)
    assert printed[-1].endswith(f" {sum(nearest == far['open[C]'])}")


def test_infeasible_model(example):
    program, printed = example("infeasible_model.py")

    def feasible_without(rules):
        rest = pulp.LpProblem()
        for row in program.model.constraints():
            if not row.name.startswith(tuple(rules)):
                rest += row
        return rest.solve(pulp.HiGHS(msg=False)) == pulp.LpStatusOptimal

    price = program.PRICE
    conflicts = minimal_sets(price, lambda rules: not feasible_without(price.keys() - rules))
    repairs = sorted(minimal_sets(price, feasible_without), key=lambda r: sum(map(price.get, r)))
    assert len(conflicts) > 1
    assert printed[: len(conflicts)] == [f"conflict: {' '.join(each)}" for each in conflicts]
    shown = [tuple(re.findall(r"'([a-z]+)", line)) for line in printed[len(conflicts) :]]
    assert shown == repairs


def test_configurations(example):
    program, (count, *samples, dead) = example("configurations.py")
    valid = [
        chosen
        for chosen in map(set, subsets(program.FEATURES))
        if all(len(chosen.intersection(options)) == 1 for options in program.CHOICES.values())
        if all(b in chosen for a, b in program.NEEDS if a in chosen)
        if not any(map(chosen.issuperset, program.CLASHES))
    ]
    assert count == f"{len(valid)} configurations"
    assert [set(line.split()[1:]) in valid for line in samples] == [True] * 3
    assert set(program.FEATURES).difference(*valid) == {dead.split()[0]}


def test_fault_tree(example):
    _, (count, *best) = example("fault_tree.py")
    events = ElementTree.parse(ROOT / "instances" / "cooling.xml").find("model-data")
    chances = {event.get("name"): float(event[0].get("value")) for event in events}

    def fails(down):
        no_mains = {"grid", "diesel"} <= down
        line_a = down & {"pump_a", "valve_a"} or no_mains
        line_b = down & {"pump_b", "valve_b"} or (no_mains and "battery" in down)
        sensors = sum(part.startswith("sensor") for part in down)
        return "tank" in down or (line_a and line_b) or (sensors >= 2 and "operator" in down)

    cuts = minimal_sets(chances, fails)
    chance = {cut: math.prod(map(chances.get, cut)) for cut in cuts}
    likeliest = sorted(cuts, key=chance.get, reverse=True)[:6]
    assert count.startswith(f"{len(cuts)} minimal")
    assert [{*line.split()} for line in best] == [{f"{chance[c]:.2e}", *c} for c in likeliest]


@pytest.mark.slow
def test_lethal_reactions(example):
    program, (*printed, solved) = example("lethal_reactions.py")
    reactions = [reaction for reaction in program.REACTIONS if reaction != "upkeep"]
    lethal = minimal_sets(reactions, program.is_lethal, up_to=3)
    assert printed == sorted(map(" ".join, lethal)) != []

    without_hints = witenum.witnesses(problems.minimal(reactions, program.is_lethal, up_to=3))
    assert sorted(without_hints) == sorted(lethal)
    assert int(solved.split()[0]) < without_hints.oracle_calls
    assert not all(program.is_lethal({*knockout, "upkeep"}) for knockout in lethal)


def test_outages(example):
    program, printed = example("outages.py")

    def fails(out):
        """One outage at a time, with the angle at A fixed to 0."""
        grid = nx.empty_graph(program.POWER)
        grid.add_edges_from(program.RATING.keys() - out)
        if not nx.is_connected(grid):  # No part of this grid feeds exactly itself.
            return True
        solved = np.linalg.solve(nx.laplacian_matrix(grid).toarray()[1:, 1:], program.power[1:])
        angle = dict(zip(grid, [0, *solved], strict=True))
        return any(abs(angle[a] - angle[b]) > program.RATING[a + b] + 1e-6 for a, b in grid.edges)

    shown = [tuple(word.split("+")) for line in printed for word in line.split()[2:]]
    assert sorted(shown) == sorted(minimal_sets(program.RATING, fails, up_to=3))
    assert fails({"AB", "AE"})
    assert not fails({"AB", "AE", "GH"})


@pytest.mark.slow
def test_find_polluters(example, monkeypatch):
    # The program changes these two, and the fixture puts them back.
    monkeypatch.chdir(ROOT)
    monkeypatch.setenv("PYTEST_DISABLE_PLUGIN_AUTOLOAD", "1")
    with pytest.warns(UserWarning, match="test_starts_afresh"):
        _, (*found, _, _) = example("polluting_tests/find_polluters.py")
    assert found == ["shop_checks.py::test_coupon and shop_checks.py::test_rounding_down"]


def test_payment_rings(example):
    program, (by_size, *best) = example("payment_rings.py")
    paid, rings = nx.MultiDiGraph(), []
    for row in program.payments.itertuples():
        paid.add_edge(row.payer, row.payee, key=row)
    for ring in nx.simple_cycles(paid, length_bound=5):
        for rows in product(*(paid[a][b] for a, b in nx.utils.pairwise(ring, cyclic=True))):
            if sum(a.time >= b.time for a, b in nx.utils.pairwise(rows, cyclic=True)) == 1:
                rings.append(sorted(rows, key=lambda row: row.time))
    sizes = sorted(map(len, rings))
    assert by_size.endswith(str({size: sizes.count(size) for size in sizes}))
    totals = ((sum(row.amount for row in ring), [row.payer for row in ring]) for ring in rings)
    shown = [(int(words[0]), words[1:-2:2]) for words in map(str.split, best)]
    assert shown == sorted(totals, reverse=True)[:3]


@pytest.mark.slow
def test_decision_algorithm(example):
    program, [printed] = example("decision_algorithm.py")
    rings = nx.simple_cycles(nx.gnp_random_graph(200, 0.015, seed=1), length_bound=4)
    assert printed.startswith(f"{len({frozenset(ring) for ring in rings if len(ring) == 4})} sets")
    with pytest.raises(AssertionError):
        program.check_on_a_small_graph(lambda adjacency: adjacency.sum() >= 8)


def test_own_cpsat_model(example):
    program, printed = example("own_cpsat_model.py")

    def in_time(jobs):
        """If any order meets every deadline, the earliest deadline first does."""
        hours, due = zip(*sorted(map(program.JOBS.get, jobs), key=lambda j: j[1]), strict=True)
        return all(end <= limit for end, limit in zip(accumulate(hours), due, strict=True))

    assert printed == list(map(", ".join, filter(in_time, combinations(program.JOBS, 3)))) != []
