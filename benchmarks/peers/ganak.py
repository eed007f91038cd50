"""Ganak, with the size as clauses. It counts the models with k true variables, and lists none."""

from itertools import count

import pyganak

from witenum_oracles.counting.library_process import totalizer


def count_with_ganak(formula, k):
    clauses = list(map(list, formula.clauses))
    helpers = count(formula.variables + 1)
    at_least = totalizer(list(range(1, formula.variables + 1)), k + 1, helpers, clauses)
    counter = pyganak.Counter()
    counter.add_clauses([*clauses, [at_least[k - 1]], [-at_least[k]]])
    return counter.count()
