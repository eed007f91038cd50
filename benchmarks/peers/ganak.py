"""Ganak, with the size as clauses. It counts the models with k true variables, and lists none."""

from itertools import count, product

import pyganak


def count_with_ganak(formula, k):
    clauses = list(map(list, formula.clauses))
    helpers = count(formula.variables + 1)
    at_least = _totalizer(list(range(1, formula.variables + 1)), k + 1, helpers, clauses)
    counter = pyganak.Counter()
    counter.add_clauses([*clauses, [at_least[k - 1]], [-at_least[k]]])
    return counter.count()


def _totalizer(variables, most, helpers, clauses):
    """Output i is true exactly when more than i variables are, so Ganak needs no projection.

    With a projection and PySAT's `CardEnc.equals`, it takes over ten times as long.
    """
    if len(variables) == 1:
        return variables
    half = len(variables) // 2
    left = _totalizer(variables[:half], most, helpers, clauses)
    right = _totalizer(variables[half:], most, helpers, clauses)
    outputs = [next(helpers) for _ in range(min(len(left) + len(right), most))]
    for i, j in product(range(len(left) + 1), range(len(right) + 1)):
        if 0 < i + j <= len(outputs):
            reached = left[:i][-1:] + right[:j][-1:]
            clauses.append([*(-each for each in reached), outputs[i + j - 1]])
        if i + j < len(outputs):
            clauses.append([*left[i : i + 1], *right[j : j + 1], -outputs[i + j]])
    return outputs
