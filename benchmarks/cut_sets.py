"""The minimal cut sets of fault trees, beside SCRAM.

It runs `scram`, and reads `fault-trees/` under the directory that WITENUM_CORPUS names.
"""

import os
import resource
import shutil
import subprocess
from collections import Counter
from functools import partial

import witenum
from benchmarks.measure import Headline, best_of, print_table
from tests.workloads.corpus import jobs
from witenum.problems import fault_tree

HEADLINE = "jbd9601"
TREES = "das9201", "edf9201", "das9601"
REPEATS = 3


def scram_seconds(file):
    """The CPU seconds of its whole process. Its report goes nowhere."""

    def used():
        usage = resource.getrusage(resource.RUSAGE_CHILDREN)
        return usage.ru_utime + usage.ru_stime

    before = used()
    subprocess.run(["scram", "--bdd", "--no-indent", "-o", os.devnull, file], check=True)
    return used() - before


def measured(name):
    """The number of cut sets; the seconds to list them and to count them by size; and SCRAM's."""
    job = jobs()[f"fault-trees/{name}.xml"]
    file = job["file"]
    expected = {int(size): count for size, count in job["cut_sets_by_size"].items()}
    listing, found = best_of(REPEATS, lambda: list(witenum.witnesses(fault_tree(file))))
    assert Counter(map(len, set(found))) == Counter(map(len, found)) == expected
    counting, counts = best_of(REPEATS, partial(witenum.count_by, fault_tree(file), "size"))
    assert counts == expected
    return len(found), listing, counting, min(scram_seconds(file) for _ in range(REPEATS))


def can_run():
    return "WITENUM_CORPUS" in os.environ and shutil.which("scram")


def headlines():
    if can_run():
        count, ours, _, theirs = measured(HEADLINE)
        yield Headline(f"List the {count:,} cut sets of {HEADLINE}", "SCRAM", ours, theirs)


def rows():
    for name in TREES:
        count, *seconds = measured(name)
        listing, _, theirs = seconds
        yield name, f"{count:,}", *(f"{each:.2f}" for each in seconds), f"{listing / theirs:.2f}"


def main():
    if not can_run():
        print("Skipped: install scram, and set WITENUM_CORPUS to a directory with fault-trees/.\n")
        return
    header = ["Fault tree", "Cut sets", "Listed, s", "Counted by size, s", "SCRAM, s", "Ratio"]
    print_table(header, rows())
