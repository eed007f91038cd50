"""The best witnesses first, and tight models, beside plain CP-SAT with one worker."""

import math
import random
from functools import partial
from itertools import product

from ortools.sat.python import cp_model

import witenum
from benchmarks import works
from benchmarks.measure import Headline, best_of, in_fresh_process, print_table
from benchmarks.peers import cp_sat
from tests.workloads.corpus import jobs
from tests.workloads.squads import Squads

# Plain CP-SAT gets this long to list a model's solutions.
PEER_SECONDS = 4


def with_cuts(squads, wanted):
    """The usual loop: solve, forbid that squad, and solve again."""
    model, chosen = squads.model()
    model.maximize(sum(squads.score[name] * each for name, each in chosen.items()))
    solver, scores = cp_sat.one_worker(), []
    while len(scores) < wanted:
        assert solver.solve(model) == cp_model.OPTIMAL
        scores.append(round(solver.objective_value))
        model.add_bool_or([~each for each in chosen.values() if solver.value(each)])
    return scores


def best_scores(squads, wanted, **options):
    run = witenum.best(squads.as_spec(), maximize=squads.score, limit=wanted, **options)
    return [score for _, score in run]


def enumerated(make_model):
    """CP-SAT's own enumeration, with its default settings; None if it doesn't end in time."""
    return cp_sat.enumerated(*make_model(), PEER_SECONDS)


def listed(make, **options):
    return set(witenum.witnesses(make(), **options))


def with_a_helper(squads):
    spec = squads.as_spec()
    spec.require(spec.new_bool() ^ spec["p0"])
    return spec


def squad_rows(job):
    for least, number in (1764, job["squads_scoring_1764_or_more"]), (job["best_score"] + 1, 0):
        squads = Squads(job["file"], least)
        theirs, expected = best_of(3, partial(enumerated, squads.model))
        assert len(expected) == number
        for way, work in {
            "a Spec": partial(listed, squads.as_spec),
            "`from_cpsat`": partial(listed, squads.as_cpsat),
            "`from_cpsat`, on `cpsat`": partial(listed, squads.as_cpsat, backend="cpsat"),
            "a Spec with a helper": partial(listed, partial(with_a_helper, squads)),
        }.items():
            ours, found = best_of(3, work)
            assert found == expected
            yield (
                f"squads that score {least:,} or more",
                number,
                way,
                f"{ours:.3f}",
                f"{theirs:.3f}",
            )


def knapsack(rng, model, chosen):
    weights = [[rng.randint(1, 1000) for _ in range(50)] for _ in range(3)]
    taken = chosen(range(50))
    for row in weights:
        model.add(sum(row[i] * taken[i] for i in taken) <= sum(row) // 4)
    return taken, {i: -sum(row[i] for row in weights) // 3 - rng.randint(0, 500) for i in taken}


def assignment(rng, model, chosen):
    given = chosen(product(range(5), range(25)))
    for task in range(25):
        model.add_exactly_one(given[agent, task] for agent in range(5))
    for agent in range(5):
        model.add(sum(rng.randint(5, 25) * given[agent, task] for task in range(25)) <= 60)
    return given, {pair: rng.randint(10, 50) for pair in given}


def covering(rng, model, chosen):
    taken = chosen(range(300))
    for _ in range(80):
        model.add(sum(taken[i] for i in rng.sample(range(300), 12)) >= 1)
    return taken, {i: rng.randint(1, 100) for i in taken}


def scheduling(rng, model, chosen):
    """Which jobs fit on one machine, each within its window."""
    done, spans = chosen(range(30)), []
    for each in done.values():
        release, length = rng.randint(0, 80), rng.randint(4, 15)
        start = model.new_int_var(release, release + 3, "")
        spans.append(model.new_optional_fixed_size_interval_var(start, length, each, ""))
    model.add_no_overlap(spans)
    return done, {job: -rng.randint(10, 99) for job in done}


def generated(constrain, most_cost=None):
    model = cp_model.CpModel()
    chosen, costs = constrain(
        random.Random(1), model, lambda names: {name: model.new_bool_var("") for name in names}
    )
    total = sum(costs[name] * each for name, each in chosen.items())
    model.minimize(total) if most_cost is None else model.add(total <= most_cost)
    return model, chosen


def generated_problem(*arguments):
    return witenum.problems.from_cpsat(*generated(*arguments), up_to=math.inf)


def generated_rows():
    for constrain in knapsack, assignment, covering, scheduling:
        *_, (_, twentieth) = witenum.best(generated_problem(constrain), limit=20)
        theirs, expected = best_of(1, partial(enumerated, partial(generated, constrain, twentieth)))
        ours, found = best_of(2, partial(listed, partial(generated_problem, constrain, twentieth)))
        assert len(found) >= 20
        assert expected in (None, found)
        peer = f"{theirs:.3f}" if expected else f"over {PEER_SECONDS}"
        yield (
            f"{constrain.__name__}, as good as the 20th best",
            len(found),
            "`from_cpsat`",
            f"{ours:.3f}",
            peer,
        )


def cold_rows():
    """The first job of a process, which has imported OR-Tools but not Numba."""
    set_up = "from benchmarks.best_squads import *\nfile = jobs()['tables/players.csv']['file']"
    for job, ours, theirs in [
        ("the best 20 squads", "best_scores(Squads(file), 20)", "with_cuts(Squads(file), 20)"),
        (
            "the 24 squads, through `from_cpsat`",
            "listed(Squads(file, 1764).as_cpsat)",
            "enumerated(Squads(file, 1764).model)",
        ),
    ]:
        timed = (f"{set_up}\nprint(best_of(1, lambda: {work})[0])" for work in (ours, theirs))
        yield job, *(f"{float(in_fresh_process(code)[0]):.2f}" for code in timed)


def headlines():
    if works.CORPUS:
        squads = Squads(jobs()["tables/players.csv"]["file"])
        theirs, expected = best_of(1, partial(with_cuts, squads, 20))
        ours, scores = best_of(3, partial(best_scores, squads, 20))
        assert scores == expected
        yield Headline(
            "Find the 20 best squads of players.csv", "CP-SAT, a cut for each", ours, theirs
        )


def main():
    rows = list(generated_rows())
    if works.CORPUS:
        job = jobs()["tables/players.csv"]
        print_table(["In a new process", "witenum, s", "CP-SAT, s"], cold_rows())
        rows[:0] = squad_rows(job)
    print_table(["List", "Witnesses", "Through", "witenum, s", "Plain CP-SAT, s"], rows)
