"""Teams of 5 from 60 people, as a Spec and as a CP-SAT model, beside CP-SAT's own enumeration."""

import random
from functools import partial

from ortools.sat.python import cp_model

import witenum
from benchmarks.measure import Headline, best_of

PEOPLE = range(60)
SIZE = 5
SKILLS = 8
BUDGET = 425_000


def staff():
    """Each person's salary, and for each skill those who have it."""
    rng = random.Random(1)
    salary = {person: rng.randrange(50_000, 150_000, 500) for person in PEOPLE}
    skills = {person: rng.sample(range(SKILLS), 2) for person in PEOPLE}
    return salary, [[p for p in PEOPLE if skill in skills[p]] for skill in range(SKILLS)]


def as_spec(salary, experts):
    team = witenum.Spec(PEOPLE, k=SIZE)
    team.require(team.sum(salary) <= BUDGET, [team.count(each) >= 1 for each in experts])
    return team


def as_model(salary, experts):
    model = cp_model.CpModel()
    chosen = [model.new_bool_var(str(person)) for person in PEOPLE]
    model.add(sum(chosen) == SIZE)
    model.add(sum(salary[person] * chosen[person] for person in PEOPLE) <= BUDGET)
    for each in experts:
        model.add_bool_or([chosen[person] for person in each])
    return model, chosen


def by_hand(salary, experts):
    """Tuned: one worker, and no linear relaxation."""
    model, chosen = as_model(salary, experts)
    teams = set()

    class Collector(cp_model.CpSolverSolutionCallback):
        def on_solution_callback(self):
            teams.add(tuple(person for person in PEOPLE if self.boolean_value(chosen[person])))

    solver = cp_model.CpSolver()
    solver.parameters.enumerate_all_solutions = True
    solver.parameters.num_workers = 1
    solver.parameters.linearization_level = 0
    assert solver.solve(model, Collector()) == cp_model.OPTIMAL
    return teams


def with_spec(salary, experts):
    return set(witenum.witnesses(as_spec(salary, experts)))


def with_own_model(salary, experts):
    model, chosen = as_model(salary, experts)
    return set(
        witenum.witnesses(witenum.problems.from_cpsat(model, dict(enumerate(chosen)), k=SIZE))
    )


def headlines():
    peer, teams = best_of(3, partial(by_hand, *staff()))
    for name, way in ("a Spec", with_spec), ("`from_cpsat`", with_own_model):
        seconds, found = best_of(3, partial(way, *staff()))
        assert found == teams
        yield Headline(f"List {len(found):,} teams, through {name}", "CP-SAT", seconds, peer)
