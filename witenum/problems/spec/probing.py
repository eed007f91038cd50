"""Whether to filter a kernel's witnesses, or to let a solver prune them, from a seeded sample.

A kernel lists a thousand witnesses in the time in which a solver finds one. So a solver pays only
if filtering would take long, and would throw nearly all of them away.
"""

from contextlib import closing, suppress
from dataclasses import replace
from random import Random
from typing import cast

import numpy as np

from witenum.core.definition import Definition, RowFilter
from witenum.problems.spec.circuit import Circuit
from witenum.problems.spec.filters import open_filter
from witenum.strategies.sampling.candidates import Candidates
from witenum_oracles.protocols import Checkpoint, ListingOracle, Scope
from witenum_oracles.subsets import subset_of
from witenum_oracles.work import OutOfSteps, StepLimit

# What a solver spends on each witness, and what it may well spend on encodings and dead ends.
_WORK_PER_WITNESS = 200
_WORK_TO_PROVE = 1_000_000
# More of any of these makes the choice surer, and delays the first witness.
_WORK_TO_SAMPLE = 20_000
_WORK_TO_COUNT = 100_000
_SAMPLED_PARTS = 32
_SAMPLED_SIZES = 4
_DRAWS = 4_000
_STEPS_TO_CHECK = 5_000
# A part that can't be counted in that work is taken to have this many times what was counted.
_UNCOUNTED = 10


def solver_pays(base: Definition, circuit: Circuit, seed: int, checkpoint: Checkpoint) -> bool:
    """For a problem whose first back end is a kernel."""
    sizes = [size for size in base.possible_sizes if size]
    # The largest, and sizes near the smallest, since all the others may be without witnesses.
    sampled = sorted({*sizes[:_SAMPLED_SIZES], *sizes[:: -1 - len(sizes) // _SAMPLED_SIZES]})
    saved = 0.0
    with closing(open_filter(circuit, checkpoint)) as row_filter:
        for size in sampled:
            checkpoint()
            one_size = replace(base.selection, sizes=range(size, size + 1))
            saved += _work_saved(replace(base, selection=one_size), row_filter, seed, checkpoint)
            if saved > _WORK_TO_PROVE:
                return True
    return False


def _work_saved(
    base: Definition, row_filter: RowFilter, seed: int, checkpoint: Checkpoint
) -> float:
    """By a solver, on a problem of one size."""
    scope = Scope(base.selection.sizes[0], base.selection.holding)
    break_even = row_filter.work_per_row / _WORK_PER_WITNESS
    with closing(cast(ListingOracle, base.backends[0].build(scope, checkpoint))) as kernel:
        every = kernel.parts()
        parts = Random(f"witenum parts {seed}").sample(every, min(len(every), _SAMPLED_PARTS))
        if (share := _share_kept(kernel, parts, row_filter)) < break_even:
            share = max(share, _least_share_kept(base, row_filter, seed, checkpoint))
        if share >= break_even or not parts:
            return 0
        return (break_even - share) * _WORK_PER_WITNESS * _mean_count(kernel, parts) * len(every)


def _least_share_kept(
    base: Definition, row_filter: RowFilter, seed: int, checkpoint: Checkpoint
) -> float:
    """From random sets, since a kernel's first witnesses are alike, and may all fail alike."""
    assert base.check
    candidates = Candidates(base, seed)
    if not candidates.total:
        return 0
    [drawn] = candidates.draw(1 + min(_DRAWS, int(_WORK_TO_SAMPLE / row_filter.work_per_row)))
    kept = drawn[row_filter.meets(drawn)]
    checked = kept[: int(_WORK_TO_SAMPLE / _WORK_PER_WITNESS)].tolist()
    hits, steps = 0, StepLimit(_STEPS_TO_CHECK, checkpoint)
    with suppress(OutOfSteps):
        for row in checked:
            hits += base.check(subset_of(row), steps)
    return hits / len(checked) * len(kept) / len(drawn) if hits else 0


def _share_kept(kernel: ListingOracle, parts: list[int], row_filter: RowFilter) -> float:
    """Of the first witnesses of these parts. It is 1 if none was met."""
    seen = kept = 0
    work = 0.0
    for number, part in enumerate(parts, 1):
        allowed = _WORK_TO_SAMPLE * number / len(parts)
        for step in kernel.steps(part, counting=False):
            if step.count:
                most = 1 + int(_WORK_TO_SAMPLE / len(parts) / row_filter.work_per_row)
                rows = np.asarray(step.rows, np.int32)[:: 1 + step.count // most]
                seen, kept = seen + len(rows), kept + int(row_filter.meets(rows).sum())
                work += len(rows) * row_filter.work_per_row
            if (work := work + step.work) > allowed:
                break
        # The rest of the sample couldn't make up for so many.
        if max(work / 2, kept * _WORK_PER_WITNESS) > _WORK_TO_SAMPLE:
            break
    return kept / seen if seen else 1


def _mean_count(kernel: ListingOracle, parts: list[int]) -> float:
    count = work = 0
    for number, part in enumerate(parts, 1):
        for step in kernel.steps(part, counting=True):
            count, work = count + step.count, work + step.work
            if work > _WORK_TO_COUNT:
                return count / number * (_UNCOUNTED if number == 1 and not step.last else 1)
    return count / len(parts)
