"""Minimal sets of black boxes that are large, or have many elements: witenum's own time."""

import os
import time

import networkx as nx

import witenum
from benchmarks.measure import Timed, print_table
from tests.workloads.corpus import jobs
from tests.workloads.monotone_tests import holding_one_of
from tests.workloads.slow_bookkeeping import infeasible_rows, parting
from witenum import problems


def cases():
    """Each has a name, a universe, a test, the largest size, a limit and the number to find."""
    for n in 10_000, 100_000:
        yield f"Ten triples of {n:,}", *holding_one_of(n, 3, 10), 3, None, 10
    yield "One set of 100 in 400", *holding_one_of(400, 100, 1), None, None, 1
    karate = parting(nx.karate_club_graph(), 0, 33)
    yield "Karate club, cuts between 0 and 33, up to 10", *karate, 10, None, 3
    if "WITENUM_CORPUS" in os.environ:
        forest = infeasible_rows(jobs()["programs/forest6.mps"]["file"])
        yield "forest6, the first 500 conflicts, with hints", *forest, None, 500, 500


def row(order, name, universe, test, up_to, limit, count):
    timed, start = Timed(test), time.process_time()
    run = witenum.witnesses(problems.minimal(universe, timed, up_to), order=order, limit=limit)
    found = {next(run)}
    first = time.process_time() - start
    found.update(run)
    own = time.process_time() - start - timed.seconds
    assert len(found) == count
    seconds = (f"{each:.2f}" for each in (first, timed.seconds, own, 1e3 * own / run.oracle_calls))
    return name, order, f"{run.oracle_calls:,}", *seconds


def main():
    header = ["Test", "Order", "Calls", "First, s", "In the test, s", "Outside, s", "ms a call"]
    print_table(header, (row(order, *case) for case in cases() for order in ("size", "any")))
