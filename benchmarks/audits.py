"""How often the default audit stops a wrong list, on real models that aren't monotone."""

import os
from functools import cache

import witenum
from benchmarks.measure import print_table
from tests.workloads.real_models import fault_tree, power_grid
from witenum import problems


def row(name, universe, test, up_to, seeds):
    def listed(seed, **keywords):
        return set(
            witenum.witnesses(problems.minimal(universe, test, up_to, **keywords), seed=seed)
        )

    test, truth = cache(test), cache(lambda: listed(0, monotone=False))
    errors = right = 0
    for seed in range(seeds):
        try:
            right += listed(seed) == truth()
        except witenum.OracleError:
            errors += 1
    return f"{name}, {up_to}", seeds, errors, right, seeds - errors - right


def rows():
    yield row("das9601", *fault_tree("das9601"), 4, 20)
    yield row("case30", *power_grid("case30"), 3, 100)


def main():
    if "WITENUM_CORPUS" in os.environ:
        print_table(["Test, up to size", "Runs", "Errors", "Right lists", "Wrong lists"], rows())
