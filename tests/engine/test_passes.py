"""The engine's side of a pass, with passes that know the answer and act in every allowed way."""

import math
import random
from collections import Counter
from dataclasses import dataclass, replace
from functools import partial
from itertools import combinations

import numpy as np
import pytest

import witenum
from witenum import problems
from witenum.engine.listing import kept
from witenum.problems.problem import FixedProblem, definition_of
from witenum_oracles.methods import Method, Serves
from witenum_oracles.protocols import GaveUp, Step
from witenum_oracles.subsets import subset_of
from witenum_oracles.turns import ALONE, EQUAL, MAJOR


@dataclass(frozen=True)
class Knowing:
    """Builds itself. `fails_from` is the largest size of a scope for which it gives up."""

    witnesses: tuple
    ascending: bool
    work: int
    fails_from: float
    scope: object = None

    def __call__(self, request, checkpoint):
        return replace(self, scope=request.scope)

    def parts(self):
        return range(1 if self.ascending or self.fails_from < math.inf else 3)

    def steps(self, part, *, counting, position=b""):
        scope = self.scope
        yield Step(self.work)
        if scope.size >= self.fails_from:
            raise GaveUp
        rows = [
            row
            for row in self.witnesses[part :: len(self.parts())]
            if scope.smallest <= len(row) <= scope.size
            if subset_of(row) & (scope.holding | scope.excluded) == scope.holding
        ]
        rows = sorted(rows, key=len) if self.ascending else rows
        for place, row in list(enumerate(rows, 1))[int(position or 0) :]:
            listed = np.array([row], np.int32) if sum(row) % 2 else [row]
            bound = len(row) if self.ascending else -math.inf
            position = partial(bytes, b"%d" % place) if place % 3 else None
            yield Step(self.work, [] if counting else listed, counting, bound, position=position)
        yield Step(self.work, last=True)

    def close(self):
        pass


def instance(rng):
    """A problem with some such passes, and its witnesses."""
    n = rng.randint(5, 7)
    every = [c for size in range(n + 1) for c in combinations(range(n), size)]
    kind = rng.choice(["all", "minimal", "minimal", "conflicts"])
    size = rng.choice([{"up_to": math.inf}, {"up_to": 3}, {"k": 2}])
    fixed = rng.sample(range(n), 2)
    holding, excluded = (fixed[place : place + (rng.random() < 0.2)] for place in (0, 1))
    sets = [rng.sample(range(n), rng.randint(2, 4)) for _ in range(n)]
    having = [c for c in every if all(set(c) & set(each) for each in sets)]
    named = {
        "containing": [each + 1 for each in holding],
        "excluding": [each + 1 for each in excluded],
    }
    clauses = [[element + 1 for element in each] for each in sets]
    if kind == "conflicts":
        hard = [[-literal for literal in clause] for clause in clauses]
        soft = [[variable] for variable in range(1, n + 1)]
        formula = type("Weighted", (), {"hard": hard, "soft": soft, "wght": [1] * n})()
        problem = problems.mcs(formula, **size, **named)
    else:
        clauses.append([n, -n])
        problem = problems.from_cnf(clauses, minimal=kind == "minimal", **size, **named)
    if kind != "all":
        having = [c for c in having if not any(set(other) < set(c) for other in having)]
    rng.shuffle(having)

    def one_pass(name):
        ascending, work = rng.random() < 0.3, rng.choice([1, 20, 300])
        knowing = Knowing(tuple(having), ascending, work, rng.choice([math.inf, math.inf, 0, 3]))
        one_size = kind != "conflicts" and not ascending and rng.random() < 0.5
        serves = Serves.ASCENDING if ascending else Serves.LISTING
        share = rng.choice([ALONE, EQUAL, EQUAL, MAJOR])
        row = Method(name, "test", serves, knowing, share, minimal=None, always_under_auto=True)
        return [
            replace(row, name=f"{name} by size", serves=Serves.ONE_SIZE, share=1)
        ] * one_size + [row]

    definition, passes = definition_of(problem), (*one_pass("first"), *one_pass("second"))
    expected = [
        tuple(each + 1 for each in c)
        for c in having
        if len(c) in definition.selection.sizes
        if set(c) & {*holding, *excluded} == {*holding}
    ]
    return FixedProblem(replace(definition, methods=passes)), expected


def assert_a_right_start(run, expected, order):
    listed = list(run)
    assert not Counter(listed) - Counter(expected)
    assert order == "any" or listed == sorted(listed, key=len)
    done = math.inf if run.complete else run.complete_up_to
    if done is not None:
        assert {each for each in expected if len(each) <= done} <= set(listed)
    if order == "size" and listed:
        assert {each for each in expected if len(each) < len(listed[-1])} <= set(listed)
    return listed


def seeds(quick, slow):
    ranges = [range(quick), pytest.param(range(quick, slow), marks=pytest.mark.slow)]
    return pytest.mark.parametrize("seeds", ranges, ids=str)


@seeds(60, 400)
def test_every_verb_in_either_order(seeds, monkeypatch):
    for seed in seeds:
        rng = random.Random(seed)
        monkeypatch.setattr(kept, "_MOST_BYTES", rng.choice([100, 400, 10**6, 10**6]))
        problem, expected = instance(rng)
        for order in ("size", "any"):
            run = witenum.witnesses(problem, order=order)
            assert_a_right_start(run, expected, order)
            assert run.complete, seed
            limit = rng.randint(0, len(expected))
            run = witenum.witnesses(problem, order=order, limit=limit)
            assert len(assert_a_right_start(run, expected, order)) == limit, seed
        assert witenum.count(problem, strategy="direct") == len(expected), seed
        sizes = witenum.count_by(problem, "size", strategy="direct")
        assert sizes == Counter(map(len, expected)), seed


@seeds(25, 300)
def test_a_journal_resumes_in_either_order(seeds, monkeypatch, tmp_path):
    for seed in seeds:
        rng = random.Random(seed)
        monkeypatch.setattr(kept, "_MOST_BYTES", rng.choice([200, 10**6, 10**6]))
        problem, expected = instance(rng)
        journal = tmp_path / str(seed)
        for _ in range(3):
            order, strategy = rng.choice(["size", "any"]), rng.choice(["direct"] * 3 + ["split"])
            stop = rng.choice([{"limit": rng.randint(1, 3)}, {"max_calls": rng.randint(1, 20)}])
            options = {"journal": journal, "order": order, "strategy": strategy, **stop}
            if rng.random() < 0.2:
                counted = witenum.count(problem, **options)
                assert counted == len(expected) or counted.kind == "at-least", seed
                assert counted.value <= len(expected), seed
            else:
                assert_a_right_start(witenum.witnesses(problem, **options), expected, order)
        options = {"journal": journal, "strategy": "direct"}
        if seed % 3 == 0:
            assert witenum.count_by(problem, "size", **options) == Counter(map(len, expected)), seed
        for order in rng.sample(["size", "any"], 2):
            run = witenum.witnesses(problem, order=order, **options)
            assert_a_right_start(run, expected, order)
            assert run.complete, seed
        assert run.oracle_calls == 0, seed
        assert witenum.count(problem, **options) == len(expected), seed


@pytest.mark.slow
def test_with_several_jobs(monkeypatch):
    from concurrent.futures import ThreadPoolExecutor

    with ThreadPoolExecutor(3) as threads:
        for seed in range(60):
            rng = random.Random(seed)
            monkeypatch.setattr(kept, "_MOST_BYTES", rng.choice([200, 10**6]))
            problem, expected = instance(rng)
            for order in ("size", "any"):
                run = witenum.witnesses(problem, order=order, executor=threads)
                assert_a_right_start(run, expected, order)
                assert run.complete, seed


def test_a_named_back_end_leaves_out_the_methods_of_others():
    definition = definition_of(problems.from_cnf([[1, 2]], minimal=True))
    knowing = Knowing(((0,), (1,)), False, 1, math.inf)
    row = Method(
        "pass", "other", Serves.LISTING, knowing, ALONE, minimal=True, always_under_auto=True
    )
    problem = FixedProblem(replace(definition, methods=(row,)))
    for name, answered in (("auto", ("pass", "other")), ("native", ("direct", "native"))):
        run = witenum.witnesses(problem, order="any", backend=name)
        assert (sorted(run), (run.method, run.backend)) == ([(1,), (2,)], answered)
