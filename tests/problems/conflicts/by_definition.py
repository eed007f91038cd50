"""Comparing every way to list conflicts and repairs with brute force on their definition."""

import os
from collections import Counter
from functools import cache
from itertools import combinations
from unittest.mock import patch

import witenum
from witenum import problems
from witenum_oracles.conflicts import cheapest_first, oracles

SEEDS = int(os.environ.get("WITENUM_SEEDS", 0))


def minimal_sets(wanted, names, has_solution):
    """Smaller first. `has_solution` takes the frozenset of the names that are kept."""
    has_solution = cache(has_solution)

    def holds(chosen):
        kept = frozenset(chosen) if wanted == "mus" else frozenset(names).difference(chosen)
        return has_solution(kept) == (wanted == "mcs")

    return [
        chosen
        for size in range(len(names) + 1)
        for chosen in combinations(names, size)
        if holds(chosen) and not any(holds(set(chosen) - {spare}) for spare in chosen)
    ]


def compare(rng, wanted, given, names, has_solution, *, fixed=(), backend="auto"):
    """Under a random selection. The names in `fixed` are never elements. Returns the problem."""
    among = [name for name in names if name not in fixed]
    if rng.random() < 0.3:
        among = [name for name in among if rng.random() < 0.8]
    always = frozenset(names).difference(among)
    every = minimal_sets(wanted, among, lambda kept: has_solution(kept | always))

    size = rng.choice([{}, {}, {}, {"up_to": 2}, {"k": 2}, {"k": 3}, {"up_to": 0}])
    named = rng.sample(among, min(len(among), rng.choice([0, 0, 0, 1, 1, 2, 3])))
    cut = rng.randint(0, len(named))
    held, excluded = set(named[:cut]), set(named[cut:])
    expected = [
        each
        for each in every
        if size.get("k", 0) <= len(each) <= max(size.values(), default=len(names))
        if held.issubset(each) and excluded.isdisjoint(each)
    ]
    problem = getattr(problems, wanted)(
        given, among=among if always else None, containing=held, excluding=excluded, **size
    )
    # Small inputs end within the head start, before any method gets a turn or starts over.
    shares = {
        "SET_UP_OF_OTHERS": rng.choice([0, 0, 500]),
        "_CREDIT_PER_WITNESS": rng.choice([0, 0.9]),
    }
    in_turns = patch.multiple(oracles, **shares)
    with in_turns, patch.object(cheapest_first, "_FIRST_IDLE_WORK", rng.choice([1, 10**6])):
        _compare_lists(problem, expected, backend)
        _compare_ranks(rng, problem, among, expected, backend)
    return problem


def _compare_lists(problem, expected, backend):
    for route in ({}, {"order": "any"}, {"strategy": "split"}, {"strategy": "brute"}):
        run = witenum.witnesses(problem, backend=backend, **route)
        found = list(run)
        assert Counter(found) == Counter(expected), route
        assert "order" in route or found == sorted(found, key=len)
        assert run.complete
    assert witenum.count(problem, backend=backend) == len(expected)


def _compare_ranks(rng, problem, names, expected, backend):
    least = rng.choice([1, 1, 0, -2])
    weights = {name: rng.randint(least, rng.choice([3, 40])) for name in names}
    ranked = list(witenum.best(problem, minimize=weights, backend=backend))
    costs = {each: sum(map(weights.get, each)) for each in expected}
    assert dict(ranked) == costs
    assert [cost for _, cost in ranked] == sorted(costs.values())
