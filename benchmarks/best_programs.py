"""The best solutions of real integer programs, beside HiGHS with a cut for each."""

import json
import os
import statistics
import time
from functools import partial
from itertools import chain, islice
from pathlib import Path

import numpy as np

import witenum
from benchmarks.measure import best_of, print_table
from benchmarks.peers.highs_loop import costs_with_cuts
from tests.workloads.corpus import jobs
from tests.workloads.programs import facility_location, location_cost, read_warehouses
from witenum import problems

# The loop slows down with each cut, so stopping it early flatters its rate.
LOOP_SECONDS = 10
# Programs with a loose relaxation: the prefix of the selectors, what is asked, and its last cost.
HARD = {
    "dcmulti.mps": ("", {"limit": 20}, "cost_of_20th"),
    "units.lp.gz": ("on", {"limit": 50}, "cost_of_50th"),
    "depots.lp.gz": ("", {"within": 0.01}, "cost_of_9th"),
    "projects.lp": ("", {"limit": 10}, "value_of_10th"),
}


def ranked(program, prefix="", **options):
    return list(witenum.best(problems.from_mip(program, f"{prefix}*"), **options))


def loop_for_a_while(program, prefix=""):
    costs, start = [], time.process_time()
    for cost in costs_with_cuts(program, prefix):
        costs.append(cost)
        if time.process_time() - start > LOOP_SECONDS:
            break
    return costs


def warehouses(name, wanted, options):
    job = jobs()[f"programs/{name}.txt"]
    data = read_warehouses(job["file"])
    program = facility_location(*data)
    ours, pairs = best_of(3, partial(ranked, program, **options))
    theirs, their_costs = best_of(1, partial(loop_for_a_while, program))
    costs = [cost for _, cost in pairs]
    assert len(dict(pairs)) == job.get("site_sets_within_2_percent", options.get("limit"))
    assert_same([costs[0], costs[-1]], [job["optimum"], job.get("cost_of_100th", costs[-1])])
    assert_same(costs, [location_cost(*data, sites) for sites, _ in pairs])
    assert_same(costs[: len(their_costs)], their_costs[: len(costs)])
    speedup = len(costs) / ours / (len(their_costs) / theirs)
    return (
        f"{name}, {wanted}",
        f"{len(costs):,} in {ours:.2f} s",
        f"{len(their_costs):,} in {theirs:.0f} s",
        f"{speedup:.0f}",
    )


def hard_programs():
    corpus, speedups = Path(os.environ["WITENUM_CORPUS"]), []
    answers = {job["path"]: job for job in json.loads((corpus / "hard-jobs.json").read_text())}
    for name, (prefix, options, last) in HARD.items():
        job, program = answers[f"programs/{name}"], witenum.read_mip(corpus / "programs" / name)
        ours, pairs = best_of(1, partial(ranked, program, prefix, **options))
        theirs, their_costs = best_of(1, partial(loop_for_a_while, program, prefix))
        costs = [cost for _, cost in pairs]
        assert len(dict(pairs)) == options.get("limit", job.get("plans_within_1_percent"))
        assert_same(costs[-1], job[last])
        assert_same(costs[: len(their_costs)], their_costs[: len(costs)])
        speedups.append(len(costs) / ours / (len(their_costs) / theirs))
        times = f"{len(costs)} in {ours:.1f} s", f"{len(their_costs)} in {theirs:.0f} s"
        yield name, *times, f"{speedups[-1]:.1f}"
    yield "geometric mean of the last four", "", "", f"{statistics.geometric_mean(speedups):.1f}"


def assert_same(costs, expected):
    np.testing.assert_allclose(costs, expected, rtol=1e-7)


def easy_programs():
    for name in "egout", "p0548":
        job = jobs()[f"programs/{name}.mps"]
        program = witenum.read_mip(job["file"])
        ours, pairs = best_of(2, partial(ranked, program, limit=10))
        theirs, costs = best_of(2, lambda: list(islice(costs_with_cuts(program), 10)))  # noqa: B023
        assert_same(list(dict(pairs).values()), job["best_costs"])
        assert_same(costs, job["best_costs"])
        yield name, f"10 in {ours:.2f} s", f"10 in {theirs:.2f} s", f"{theirs / ours:.1f}"
    yield warehouses("cap71", "within 2%", {"within": 0.02})
    yield warehouses("cap131", "the best 100", {"limit": 100})


def main():
    if "WITENUM_CORPUS" in os.environ:
        header = ["Program", "witenum", "HiGHS, a cut for each", "Times the rate"]
        print_table(header, chain(easy_programs(), hard_programs()))
