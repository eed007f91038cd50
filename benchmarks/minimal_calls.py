"""Minimal sets of a black box: the calls, what workers gain, and what the audit catches."""

import math

import networkx as nx

import witenum
from benchmarks import monotone_tests as boxes
from benchmarks.measure import print_table
from benchmarks.rounds import totals
from witenum import problems

KARATE = boxes.disconnecting(nx.karate_club_graph())
KARATE_WITH_HINTS = boxes.disconnecting(nx.karate_club_graph(), hints=True)
GRID = boxes.disconnecting(nx.grid_2d_graph(8, 8))
TRIPLES = boxes.holding_one_of(200, 3, 20)
WORST_CASE = boxes.more_than(3, 20)
TESTS = {
    "Edges that disconnect the karate club": KARATE,
    "The same, with a spanning tree as a hint": KARATE_WITH_HINTS,
    "Edges that disconnect the 8 by 8 grid": GRID,
    "20 random triples of 200": TRIPLES,
    "More than 10 of 40": boxes.more_than(10, 40),
    "More than 3 of 20": WORST_CASE,
}
SEEDS = range(10)


def cost(universe, test, seed):
    """The number of minimal sets of up to 3 elements, and the calls that listed them."""
    run = witenum.witnesses(problems.minimal(universe, test, 3), seed=seed)
    return len(list(run)), run.oracle_calls


def audits(box, up_to, seeds):
    """Of the runs that miss a minimal set: how many there are, and how many the audit stops."""
    wrong = caught = 0
    for seed in seeds:
        universe, test = box(seed)
        truth = set(witenum.witnesses(problems.minimal(universe, test, up_to, monotone=False)))
        try:
            found = set(witenum.witnesses(problems.minimal(universe, test, up_to), seed=seed))
        except witenum.OracleError:
            found, caught = None, caught + 1
        wrong += found != truth
    return wrong, caught


def call_rows():
    for name, (universe, test) in TESTS.items():
        found, calls = zip(*(cost(universe, test, seed) for seed in SEEDS), strict=True)
        brute = sum(math.comb(len(universe), size) for size in range(4))
        yield name, found[0], f"{brute:,}", f"{sum(calls) / len(calls):,.0f}", f"{max(calls):,}"


def worker_rows():
    for name, box in TESTS.items():
        if box in (KARATE, TRIPLES, TESTS["More than 10 of 40"]):
            serial, _ = totals(*box, 3, 1, SEEDS)
            runs = (totals(*box, 3, slots, SEEDS) for slots in (8, 32, 128))
            yield name, *(f"{serial / rounds:.1f}, {calls / serial:.2f}" for calls, rounds in runs)


def main():
    header = ["Minimal sets of up to 3", "Found", "Sets in all", "Mean calls", "Most calls"]
    print_table(header, call_rows())
    header = ["Speed-up in rounds, and calls over one worker's", "8 workers", "32", "128"]
    print_table(header, worker_rows())
    print_table(
        ["Not monotone", "Runs of 20 that were wrong or stopped", "Stopped by the audit"],
        [
            ["Overloads in a grid of 40 lines", *audits(boxes.overloading, 2, range(20))],
            ["One of 300 masks a pair", *audits(boxes.masked_pair, 2, range(20))],
        ],
    )


if __name__ == "__main__":
    main()
