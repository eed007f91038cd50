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
from benchmarks.measure import Headline, best_of
from tests.workloads.corpus import jobs
from witenum.problems import fault_tree

TREES = "jbd9601", "edf9201", "das9601"
REPEATS = 3


def scram_seconds(file):
    """The CPU seconds of its whole process. Its report goes nowhere."""

    def used():
        usage = resource.getrusage(resource.RUSAGE_CHILDREN)
        return usage.ru_utime + usage.ru_stime

    before = used()
    subprocess.run(["scram", "--bdd", "--no-indent", "-o", os.devnull, file], check=True)
    return used() - before


def cut_sets(file):
    return list(witenum.witnesses(fault_tree(file)))


def headlines():
    for name in TREES if "WITENUM_CORPUS" in os.environ and shutil.which("scram") else ():
        job = jobs()[f"fault-trees/{name}.xml"]
        expected = {int(size): count for size, count in job["cut_sets_by_size"].items()}
        ours, found = best_of(REPEATS, partial(cut_sets, job["file"]))
        assert Counter(map(len, set(found))) == Counter(map(len, found)) == expected
        theirs = min(scram_seconds(job["file"]) for _ in range(REPEATS))
        yield Headline(f"List the {len(found):,} cut sets of {name}", "SCRAM", ours, theirs)
