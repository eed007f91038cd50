"""Running a native back end by itself, in each of the ways that a kernel can run."""

from itertools import combinations

import pytest

from witenum.core.definition import Definition, Selection
from witenum.core.universe import Universe
from witenum.problems.problem import FixedProblem
from witenum_oracles.native import kernel
from witenum_oracles.native.clauses import ClauseSearches
from witenum_oracles.native.cliques import CliqueSearches
from witenum_oracles.native.connected import ConnectedSearches
from witenum_oracles.native.cuts import CutSearches
from witenum_oracles.native.cycles import CycleSearches
from witenum_oracles.native.hitting import HittingSearches
from witenum_oracles.native.maximal_cliques import MaximalCliqueSearches
from witenum_oracles.native.patterns import PatternSearches
from witenum_oracles.native.routes import RouteSearches
from witenum_oracles.priced.search import BandSearch
from witenum_oracles.protocols import Scope
from witenum_oracles.subsets import subset_of

SEARCHES = (
    BandSearch,
    ClauseSearches,
    CliqueSearches,
    ConnectedSearches,
    CutSearches,
    CycleSearches,
    HittingSearches,
    MaximalCliqueSearches,
    PatternSearches,
    RouteSearches,
)
WAYS = {"plain": 10**12, "compiled": 0}
each_way = pytest.mark.parametrize(
    "way", ["plain", pytest.param("compiled", marks=pytest.mark.slow)]
)


def run_kernels(monkeypatch, plain_work, work_a_call=None):
    for searches in SEARCHES:
        monkeypatch.setattr(searches.kernel, "plain_work_left", plain_work)
    if work_a_call:
        monkeypatch.setattr(kernel, "_WORK_PER_CALL", work_a_call)


def as_problem(backend, elements, k=None, *, minimal=False, containing=()):
    universe = Universe(range(elements))
    selection = Selection.of(universe, k, None, None, minimal, containing, ())
    return FixedProblem(Definition(universe, selection, (backend,), check=None))


def batches(backend, scope, counting=False):
    oracle = backend.build(scope, lambda: None)
    return [batch for part in oracle.parts() for batch in oracle.steps(part, counting=counting)]


def listed(backend, scope):
    return [tuple(map(int, row)) for batch in batches(backend, scope) for row in batch.rows]


def assert_agrees(backend, elements, size, has_property, rng):
    """Lists, counts and answers, with and without held elements, all equal brute force."""
    every = [each for each in combinations(range(elements), size) if has_property(each)]
    for count in (0, 1, 2, size):
        pool = rng.choice(every) if every and rng.random() < 0.7 else range(elements)
        held = set(rng.sample(pool, min(count, len(pool))))
        scope = Scope(size, subset_of(held))
        expected = [each for each in every if held <= set(each)]
        assert sorted(listed(backend, scope)) == expected
        assert sum(batch.count for batch in batches(backend, scope, counting=True)) == len(expected)
        oracle = backend.build(Scope(size), lambda: None)
        within = {element for element in range(elements) if rng.random() < 0.8}
        answer = oracle.extends(subset_of(held), subset_of(within))
        assert answer == any(within >= set(each) for each in expected)
