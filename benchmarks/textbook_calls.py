"""Black boxes with structure: witenum's calls beside those of the textbook methods."""

import random
import time
from contextlib import suppress
from functools import partial
from itertools import islice, takewhile
from statistics import geometric_mean, mean
from typing import NamedTuple

import witenum
from benchmarks.measure import Timed, print_table
from benchmarks.peers import textbook
from tests.workloads import structured_tests as boxes
from witenum import problems

SEEDS = range(3)
MOST_CALLS = 8_000


class Job(NamedTuple):
    box: partial
    # "any" witness, the "smallest" first, or the "lightest" first by random weights.
    order: str
    limit: int | None = 1
    up_to: int | None = None


def job(order, box, *arguments, **details):
    return Job(lambda rng: box(rng, *arguments), order, **details)


TUNED_ON = {
    "One element of 1,000": job("any", boxes.stretches, 1000, [1]),
    "30 neighbors of 2,000": job("any", boxes.stretches, 2000, [30]),
    "Two stretches of 15 in 2,000": job("any", boxes.stretches, 2000, [15, 15]),
    "20 of 1,000, with an untestable pair": job("any", boxes.untestable, 1000, 20, 1),
    "The smallest, from 4 groups of 8": job("smallest", boxes.redundant, [8] * 4),
    "The smallest, from 5 groups of 8 among 100": job("smallest", boxes.redundant, [8] * 5, 60),
    "All keys of 16 columns": job("smallest", boxes.keys, 150, [2, 3, 4, 6] * 4, limit=None),
    "The likeliest outage of an 8 by 8 grid": job("lightest", boxes.grid_outages, 8),
    "400 alike pairs of 700": job(
        "smallest", boxes.alike_pairs, 700, [(20, 20)], limit=None, up_to=2
    ),
}
HELD_OUT = {
    "6 scattered elements of 5,000": job("any", boxes.stretches, 5000, [1] * 6),
    "Every other of 40 neighbors in 800": job("any", boxes.stretches, 800, [20], 2),
    "Stretches of 12, 8, 4, 1 and 1 in 5,000": job("any", boxes.stretches, 5000, [12, 8, 4, 1, 1]),
    "8 of 400, with three untestable pairs": job("any", boxes.untestable, 400, 8, 3),
    "The smallest, from 6 groups of 3 to 12": job(
        "smallest", boxes.redundant, [3, 4, 6, 8, 10, 12]
    ),
    "The smallest cut of a network": job("smallest", boxes.network_outages, 24, 5),
    "All keys of 18 columns": job("smallest", boxes.keys, 60, [2, 2, 3, 3, 5, 9] * 3, limit=None),
    "The 10 likeliest outages of a network": job(
        "lightest", boxes.network_outages, 30, 4, limit=10
    ),
    "The 5 likeliest, from 4 groups of 10 among 80": job(
        "lightest", boxes.redundant, [10] * 4, 40, limit=5
    ),
}


def instance(job, seed):
    """Its test, and the weight of each element."""
    rng = random.Random(seed)
    universe, test = job.box(rng)
    return test, {each: rng.randint(20, 100) if job.order == "lightest" else 1 for each in universe}


def ours(job, seed):
    """The witnesses' weights, the calls, and the CPU seconds outside the test."""
    test, weights = instance(job, seed)
    timed, start = Timed(test), time.process_time()
    problem = problems.minimal(weights, timed, job.up_to, audit=0)
    options = {"limit": job.limit, "max_calls": MOST_CALLS, "seed": seed}
    if job.order == "lightest":
        run = witenum.best(problem, minimize=weights, **options)
        costs = [cost for _, cost in run]
    else:
        run = witenum.witnesses(problem, order="any" if job.order == "any" else "size", **options)
        costs = list(map(len, run))
    return costs, run.oracle_calls, time.process_time() - start - timed.seconds


def peers(job):
    """Each method that can do the job, as a function from weights and a test to witnesses."""
    if job.order == "any":
        return {
            "QuickXplain": lambda *given: [textbook.quickxplain(*given)],
            "ddmin": lambda *given: [textbook.ddmin(*given)],
        }
    return {
        "lightest first": textbook.lightest_first,
        "dualize, singly": partial(textbook.dualize_and_advance, grown=textbook.grown_singly),
        "dualize, halves": partial(textbook.dualize_and_advance, grown=textbook.grown_by_halves),
    }


def theirs(job, seed, peer):
    """The witnesses' weights, or None if it ran out of calls; and the calls."""
    test, weights = instance(job, seed)
    counted, costs = textbook.Counted(test, MOST_CALLS), None
    with suppress(textbook.TooManyCalls):
        found = islice(peer(weights, counted), job.limit)
        found = takewhile(lambda each: len(each) <= (job.up_to or len(weights)), found)
        costs = [sum(map(weights.get, each)) for each in found]
    return costs, len(counted.answers)


def rows(jobs):
    ratios = []
    for name, job in jobs.items():
        costs, calls, seconds = zip(*(ours(job, seed) for seed in SEEDS), strict=True)
        by_peer = {}
        for peer_name, peer in peers(job).items():
            results = [theirs(job, seed, peer) for seed in SEEDS]
            # After unknowns, a textbook method may keep elements that only make the test answer.
            for (found, _), expected in zip(results, costs, strict=True):
                assert found in (None, expected) or (job.order == "any" and found > expected)
            by_peer[peer_name] = mean(each for _, each in results)
        best = min(by_peer, key=by_peer.get)
        ratios.append(mean(calls) / by_peer[best])
        figures = f"{by_peer[best]:,.0f}", f"{mean(calls):,.0f}", f"{ratios[-1]:.2f}"
        yield name, best, *figures, f"{1e3 * sum(seconds) / sum(calls):.1f}"
    yield "geometric mean", "", "", "", f"{geometric_mean(ratios):.2f}", ""


def universe_rows():
    for sides in [(20, 20)], [(10, 10)] * 4, [(5, 5)] * 16:
        jobs = (
            job("smallest", boxes.alike_pairs, n, sides, limit=None, up_to=2) for n in (500, 2000)
        )
        few, many = (mean(ours(each, seed)[1] for seed in SEEDS) for each in jobs)
        yield (
            f"{len(sides)} of {sides[0][0]} by {sides[0][1]}",
            f"{few:,.0f}",
            f"{many:,.0f}",
            f"{many / few:.2f}",
        )


def main():
    header = ["Best textbook method", "Its calls", "witenum", "Ratio", "ms a call"]
    print_table(["Tuned on", *header], rows(TUNED_ON))
    print_table(["Held out", *header], rows(HELD_OUT))
    print_table(["400 pairs, in blocks", "Among 500", "Among 2,000", "Ratio"], universe_rows())
