"""Random linear rules: as a Spec, as a CP-SAT model, and by brute force."""

import operator
import random
from collections.abc import Callable
from dataclasses import dataclass
from itertools import combinations

from ortools.sat.python import cp_model

import witenum
from witenum_oracles.constraints.model import MOST_WEIGHT

COMPARISONS = [operator.le, operator.le, operator.ge, operator.ge, operator.eq, operator.ne]


@dataclass
class Rule:
    """`compare(weight + step * y, bound)` for some y from 0 to `steps`, if `when` is true.

    `when` is a variable and its value. The variables are the elements, and then one helper.
    """

    weights: list[int]
    compare: Callable
    bound: int
    when: tuple[int, bool] | None = None
    step: int = 1
    steps: int = 0

    def weight(self, variables):
        return sum(map(operator.mul, self.weights, variables))

    def holds(self, values):
        if self.when and values[self.when[0]] != self.when[1]:
            return True
        weight = self.weight(values)
        nearest = min(max((self.bound - weight) // self.step, 0), self.steps)
        return any(
            self.compare(weight + self.step * y, self.bound) for y in (0, nearest, self.steps)
        )


class Rules:
    def __init__(self, seed, elements=7):
        rng = random.Random(seed)
        self.elements, self.size = elements, rng.randint(2, elements // 2 + 1)
        total = [60, 10**5, 2**33, 10**12, MOST_WEIGHT][seed % 5]
        planted = rng.sample(range(elements), self.size)
        values = [element in planted for element in range(elements)]
        group = rng.sample(range(elements), 3)
        self.rules = [Rule([int(e in group) for e in range(elements)], operator.le, 1)]
        self.rules += [_random_rule(rng, total, values) for _ in range(rng.randint(1, 3))]

    def by_brute_force(self):
        def holds(chosen, helper):
            values = [*(element in chosen for element in range(self.elements)), helper]
            return all(rule.holds(values) for rule in self.rules)

        candidates = combinations(range(self.elements), self.size)
        return [chosen for chosen in candidates if holds(chosen, False) or holds(chosen, True)]

    def as_spec(self):
        spec = witenum.Spec(range(self.elements), k=self.size)
        variables = [*(spec[element] for element in range(self.elements)), spec.new_bool()]
        for rule in self.rules:
            total = rule.weight(variables) + rule.step * spec.new_int(0, rule.steps)
            met = rule.compare(total, rule.bound)
            spec.require((variables[rule.when[0]] != rule.when[1]) | met if rule.when else met)
        return spec

    def as_cpsat(self):
        model = cp_model.CpModel()
        variables = [model.new_bool_var("") for _ in range(self.elements + 1)]
        for rule in self.rules:
            total = rule.weight(variables) + rule.step * model.new_int_var(0, rule.steps, "")
            constraint = model.add(rule.compare(total, rule.bound))
            if rule.when:
                guard = variables[rule.when[0]]
                constraint.only_enforce_if(guard if rule.when[1] else ~guard)
        return witenum.problems.from_cpsat(model, dict(enumerate(variables[:-1])), k=self.size)


def _random_rule(rng, total, planted):
    """Its weights add up to at most `total`, and the planted set lies just at its bound."""
    wide = rng.random() < 0.3
    most = max(4, total // len(planted) // (2 if wide else 1))
    least = rng.choice([-most, 0, most // 10, most - 3])
    weights = [rng.randint(least, most) for _ in planted]
    when = rng.choice([None, (rng.randint(0, len(planted)), rng.random() < 0.5)])
    rule = Rule(weights, rng.choice(COMPARISONS), 0, when)
    if wide:
        rule.step = rng.choice([1, -1, 3, -7])
        rule.steps = rng.randint(1, most // abs(rule.step) + 1)
    y = rng.choice([0, rule.steps, rng.randint(0, rule.steps)])
    rule.bound = rule.weight(planted) + rule.step * y + rng.choice([0, 0, 0, 0, 1, -1])
    return rule
