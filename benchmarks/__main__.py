"""The tables of docs/benchmarks.md: of all benchmarks, or of those that are named.

A benchmark has rows for the leading table in `headlines`, tables of its own in `main`, or both.
Some time by the clock, so leave the machine to them.
"""

import multiprocessing
import sys
from concurrent.futures import ProcessPoolExecutor
from decimal import Decimal
from importlib import import_module

from benchmarks.measure import print_table

NAMES = (
    "floor",
    "listing",
    "directed_shapes",
    "edges",
    "teams",
    "best_squads",
    "best_programs",
    "choosing",
    "counting",
    "minimal_sets",
    "minimal_models",
    "conflicts",
    "own_models",
    "cut_sets",
    "reading",
    "whole_process",
    "requirements",
    "split_calls",
    "real_tests",
    "textbook_calls",
    "bookkeeping",
    "audits",
    "rough_counts",
    "paper_calls",
    "long_runs",
    "ablation",
)


def headline_rows(name):
    module = import_module(f"benchmarks.{name}")
    return [
        (job, specialist, rounded(ours), ratio(theirs / ours))
        for job, specialist, ours, theirs in getattr(module, "headlines", list)()
    ]


def print_own_tables(name):
    if main := getattr(import_module(f"benchmarks.{name}"), "main", None):
        print(f"## {name}", end="\n\n", flush=True)
        main()


def rounded(number):
    return f"{Decimal(f'{number:.2g}'):f}" if number < 10 else f"{number:,.0f}"


def ratio(times_faster):
    """Losses are bold."""
    return f"**{rounded(times_faster)}**" if times_faster < 0.995 else rounded(times_faster)


def alone(work, name):
    """In a new process, so that no benchmark finds another's libraries loaded, or its garbage."""
    with ProcessPoolExecutor(1, multiprocessing.get_context("fork")) as process:
        return process.submit(work, name).result()


if __name__ == "__main__":
    names = sys.argv[1:] or NAMES
    if unknown := set(names) - set(NAMES):
        sys.exit(f"there is no benchmark {unknown.pop()!r}; choose from {', '.join(NAMES)}")
    header = ["Job", "Specialist", "witenum, s", "Times faster"]
    print_table(header, (row for name in names for row in alone(headline_rows, name)))
    for name in names:
        alone(print_own_tables, name)
