"""How often the default audit stops a wrong list, on real models that aren't monotone."""

import os
import random
from collections import Counter
from functools import cache

import witenum
from benchmarks.measure import print_table
from tests.workloads.monotone_tests import overloading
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
    yield row("overloads among 40 lines", *overloading(0), 3, 20)
    if "WITENUM_CORPUS" in os.environ:
        yield row("das9601", *fault_tree("das9601"), 4, 20)
        yield row("case30", *power_grid("case30"), 3, 100)


# The number of elements, and each minimal set's size and number of masking elements.
PLANTED = {
    "One of 200 masks an element, beside a pair": (200, [(1, 1), (2, 0)]),
    "The same among 600": (600, [(1, 1), (2, 0)]),
    "One of 150 masks an element, beside 9 pairs": (150, [(1, 1), *[(2, 0)] * 9]),
    "Either of two of 400 masks an element, beside a pair": (400, [(1, 2), (2, 0)]),
    "One of 200 masks a pair, beside a pair": (200, [(2, 1), (2, 0)]),
}
VERBS = {
    "witnesses": witenum.witnesses,
    "find": lambda problem, seed: [witenum.find(problem, seed=seed)],
    "best": lambda problem, seed: (w for w, _ in witenum.best(problem, minimize=len, seed=seed)),
}


def planted_outcome(n, shapes, verb, seed):
    """How the run ended, and whether it showed a set that isn't minimal."""
    elements = iter(random.Random(seed).sample(range(n), n))
    causes = [[{next(elements) for _ in range(count)} for count in shape] for shape in shapes]
    truth, shown = {tuple(sorted(cause)) for cause, _ in causes}, []

    def test(chosen):
        return any(cause <= chosen and not masks & chosen for cause, masks in causes)

    try:
        shown.extend(VERBS[verb](problems.minimal(range(n), test, 2), seed=seed))
    except witenum.OracleError:
        return "error", not truth.issuperset(shown)
    is_smallest = shown[0] in truth and len(shown[0]) == min(map(len, truth))
    right = is_smallest if verb == "find" else set(shown) == truth
    return "right" if right else "wrong", not truth.issuperset(shown)


def planted_rows():
    for name, family in PLANTED.items():
        runs = {v: [planted_outcome(*family, v, seed) for seed in range(200)] for v in VERBS}
        wrong = (Counter(outcome for outcome, _ in each)["wrong"] for each in runs.values())
        yield name, *wrong, sum(not_minimal for _, not_minimal in runs["witnesses"])


def main():
    header = ["Of 200 runs", *(f"Wrong `{verb}`" for verb in VERBS), "Lists with a set not minimal"]
    print_table(header, planted_rows())
    print_table(["Test, up to size", "Runs", "Errors", "Right lists", "Wrong lists"], rows())
