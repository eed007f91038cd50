"""Random linear rows on selectors, with a selection and weights, and the answer by brute force."""

import math
import operator
import random
from fractions import Fraction
from itertools import combinations

from ortools.sat.python import cp_model

import witenum
from witenum_oracles.protocols import GaveUp


class Rows:
    """Each row is its weights, its two limits, and None or the element and value that guard it."""

    def __init__(self, seed, elements=7):
        rng = self.rng = random.Random(seed)
        self.elements = range(elements)
        self._planted = [rng.random() < 0.5 for _ in self.elements]
        self.rows = [self._row([3, 40, 10**9, 10**13][seed % 4]) for _ in range(rng.randint(1, 4))]
        size = sum(self._planted)
        self.selection = rng.choice([{"k": size}, {"up_to": size}, {"up_to": math.inf}])
        fixed = rng.sample(self.elements, rng.choice([0, 0, 1, 2]))
        self.selection["containing"] = [e for e in fixed if self._planted[e]]
        self.selection["excluding"] = [e for e in fixed if not self._planted[e]]
        most = rng.choice([1, 5, 1000, 10**13])
        unit = rng.choice([1, 1, Fraction(1, 8)])
        least = rng.choice([-most, 0])
        self.weights = {e: unit * rng.randint(least, most) for e in self.elements}

    def _row(self, most):
        rng = self.rng
        least = rng.choice([-most, 0, most - 2])
        weights = [rng.randint(least, most) * (rng.random() < 0.8) for _ in self.elements]
        middle = sum(map(operator.mul, weights, self._planted)) + rng.choice([0, 0, 0, 0, 1, -most])
        far = most * (len(weights) + 1)
        below, above = rng.choice([(0, 0), (far, 0), (0, far), (far, most), (most, most)])
        guard = rng.choice([None, None, (rng.choice(self.elements), rng.random() < 0.5)])
        return weights, middle - below, middle + above, guard

    def witnesses(self):
        selection = self.selection
        largest = min(selection.get("up_to", math.inf), len(self.elements))
        sizes = [selection["k"]] if "k" in selection else range(largest + 1)
        candidates = (each for size in sizes for each in combinations(self.elements, size))
        return sorted(filter(self._holds, candidates))

    def _holds(self, chosen):
        return (
            set(self.selection["containing"]) <= set(chosen)
            and set(self.selection["excluding"]).isdisjoint(chosen)
            and all(
                low <= sum(weights[e] for e in chosen) <= high
                for weights, low, high, guard in self.rows
                if not guard or (guard[0] in chosen) == guard[1]
            )
        )

    def cost(self, chosen):
        return sum(self.weights[element] for element in chosen)

    def as_spec(self):
        spec = witenum.Spec(self.elements, **self.selection)
        for weights, low, high, guard in self.rows:
            total = spec.sum(dict(enumerate(weights)))
            for met in (total >= low, total <= high):
                premise = guard and (spec[guard[0]] if guard[1] else ~spec[guard[0]])
                spec.require(premise.implies(met) if guard else met)
        return spec

    def model(self):
        """A CP-SAT model and its selectors, of which every third is a negated variable."""
        model = cp_model.CpModel()
        chosen = [
            model.new_bool_var("") if e % 3 else ~model.new_bool_var("") for e in self.elements
        ]
        for weights, low, high, guard in self.rows:
            row = model.add_linear_constraint(sum(map(operator.mul, weights, chosen)), low, high)
            if guard:
                row.only_enforce_if(chosen[guard[0]] if guard[1] else ~chosen[guard[0]])
        return model, chosen

    def problem_of(self, model, chosen):
        return witenum.problems.from_cpsat(model, dict(enumerate(chosen)), **self.selection)

    def as_cpsat(self):
        return self.problem_of(*self.model())


def assert_ranked(run, costs, *, maximize=False, tolerance=0):
    """It gives each key of `costs` once, with its cost, the best first."""
    ranked = list(run)
    assert sorted(witness for witness, _ in ranked) == sorted(costs)
    given = [cost for _, cost in ranked]
    assert given == sorted(given, reverse=maximize)
    for witness, cost in ranked:
        assert abs(cost - float(costs[witness])) <= tolerance
    assert run.complete


def give_up(*unused):
    """In place of a method, so that the others must answer."""
    raise GaveUp
