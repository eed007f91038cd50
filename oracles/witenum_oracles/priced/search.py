"""Setting the kernel up for one band of costs, and running it."""

from typing import NamedTuple

import numpy as np

from witenum_oracles.native.kernel import NEVER_ENOUGH, Kernel, Numbers
from witenum_oracles.priced import kernel
from witenum_oracles.priced.pricing import Pricing, Relaxation
from witenum_oracles.protocols import Rows

# The kernel's units in one unit of `work.py`, and how many it gets for one call.
_STEPS_PER_WORK = 1_500
_STEPS_PER_CALL = 10_000_000
_WORK_PER_CALL = 30
# Larger batches cost less for each witness, and more memory.
_ROWS_PER_CALL = 4_096
_CELLS_PER_CALL = 1_000_000


class Found(NamedTuple):
    """Only `number` and `work` are filled in a count."""

    number: int
    rows: Rows
    costs: Numbers
    work: int


class BandSearch:
    """For the witnesses that cost from `floor` to `ceiling`. Both are within the costs' range."""

    kernel = Kernel(kernel.advance)

    def __init__(self, relaxation: Relaxation, pricing: Pricing, floor: int, ceiling: int) -> None:
        self.ended = False
        self._pricing = pricing
        self._sizes = relaxation.sizes
        self._width = min(self._sizes[-1], relaxation.elements)
        self._most_rows = min(_ROWS_PER_CALL, 1 + _CELLS_PER_CALL // (1 + self._width))
        self.space = _space(relaxation, pricing, pricing.gap(ceiling), self._most_rows)
        self.space.position[kernel.FLOOR] = floor
        self.lower_ceiling(ceiling)

    def lower_ceiling(self, ceiling: int) -> None:
        self.ceiling = ceiling
        self.space.position[[kernel.CEILING, kernel.GAP]] = ceiling, self._pricing.gap(ceiling)

    def advance(self, most: int, *, counting: bool = False) -> Found:
        """Search on for a bounded time, and for no more than `most` witnesses unless counting."""
        space, most = self.space, min(most, self._most_rows)
        cells = np.empty((0 if counting else most, self._width), np.int32)
        enough = NEVER_ENOUGH if counting else most
        count, steps, self.ended = self.kernel.run(space, cells, enough, _STEPS_PER_CALL)
        cells = cells[:count]
        rows: Rows = cells
        if len(self._sizes) > 1 or not self._width:
            sizes = space.found_sizes[: len(cells)].tolist()
            widest = cells[:, : max(sizes, default=0)].tolist()
            rows = [tuple(row[:size]) for row, size in zip(widest, sizes, strict=True)]
        work = _WORK_PER_CALL + int(steps) // _STEPS_PER_WORK
        return Found(int(count), rows, space.found_costs[: len(cells)].copy(), work)

    def has_passed(self, witness: tuple[int, ...]) -> bool:
        """Has the search found this witness of its band? It must not have ended."""
        space = self.space
        differs = space.chosen.copy()
        differs[list(witness)] ^= True
        trail = space.trail[: space.position[kernel.DEPTH]]
        # From the first decision on which the witness and the search part ways.
        since = trail[np.logical_or.accumulate(differs[space.elements[trail]])]
        if len(since) and space.states[since[0]] == kernel.BARRED:
            return True
        # It is still to come, unless it is the very point at which that decision was taken.
        differs[space.elements[since[space.states[since] == kernel.MADE]]] ^= True
        return not differs.any() and bool(len(since) or not space.position[kernel.IS_NEW])


class _Sides(NamedTuple):
    """A side says that a row's sum, times a sign, is at least a limit."""

    rows: Numbers
    signs: Numbers
    limits: Numbers
    prices: Numbers


def _sides(relaxation: Relaxation, pricing: Pricing) -> _Sides:
    low, high, prices = relaxation.low, relaxation.high, pricing.prices
    hard, rows = np.full(len(low), kernel.HARD), np.arange(len(low))
    # An equality has no slack to price.
    kinds = [
        (low > relaxation.least, 1, low, hard),
        (high < relaxation.most, -1, -high, hard),
        ((prices > 0) & (low < high), -1, -low, prices),
        ((prices < 0) & (low < high), 1, high, -prices),
    ]
    tables = [
        np.stack([rows, np.full(len(rows), sign), limits, prices])[:, present]
        for present, sign, limits, prices in kinds
    ]
    table = np.hstack(tables)
    # Short rows come first, since they find dead ends for the least work.
    lengths = np.bincount(relaxation.rows, minlength=len(rows))
    return _Sides(*table[:, np.argsort(lengths[table[0]], kind="stable")])


def _space(relaxation: Relaxation, pricing: Pricing, gap: int, most_rows: int) -> kernel.Space:
    """Flips that cost more than the gap are left out."""
    base, sides = pricing.base, _sides(relaxation, pricing)
    affordable = np.flatnonzero(relaxation.allowed & ~relaxation.held & (pricing.flips <= gap))
    elements = affordable[np.argsort(pricing.flips[affordable], kind="stable")]
    flip_of = np.full(relaxation.elements, -1)
    flip_of[elements] = np.arange(len(elements))
    prices, direction = pricing.flips[elements], np.where(base, -1, 1)
    sums = np.zeros(len(relaxation.low), np.int64)
    np.add.at(sums, relaxation.rows, relaxation.coefficients * base[relaxation.columns])

    owners, flips, changes = _entries(relaxation, sides, flip_of, direction)
    by_flip = np.argsort(flips, kind="stable")
    rates = prices[flips] // np.abs(changes)
    helpful = np.flatnonzero(changes > 0)
    by_side = helpful[np.lexsort((rates[helpful], owners[helpful]))]
    position = np.zeros(kernel.CEILING + 1, np.int64)
    position[kernel.COST], position[kernel.IS_NEW] = pricing.weights[base].sum(), True
    position[kernel.CURSOR] = len(elements)
    return kernel.Space(
        elements=elements,
        prices=prices,
        costs=(pricing.weights * direction)[elements],
        flip_starts=np.searchsorted(flips[by_flip], np.arange(len(elements) + 1)),
        touched=owners[by_flip],
        changes=changes[by_flip],
        side_starts=np.searchsorted(owners[by_side], np.arange(len(sides.rows) + 1)),
        helping=flips[by_side],
        amounts=changes[by_side],
        rates=rates[by_side],
        side_prices=np.ascontiguousarray(sides.prices),
        deficits=sides.limits - sides.signs * sums[sides.rows],
        chosen=base.copy(),
        states=np.full(len(elements), kernel.FREE),
        trail=np.zeros(len(elements), np.int64),
        cursors=np.zeros(len(elements), np.int64),
        stamps=np.zeros(len(elements), np.int64),
        position=position,
        found_costs=np.zeros(most_rows, np.int64),
        found_sizes=np.zeros(most_rows, np.int64),
    )


def _entries(
    relaxation: Relaxation, sides: _Sides, flip_of: Numbers, direction: Numbers
) -> tuple[Numbers, Numbers, Numbers]:
    """For each flip that touches a side: the side, the flip, and how much it helps."""
    terms = np.flatnonzero(flip_of[relaxation.columns] >= 0)
    starts = np.searchsorted(relaxation.rows[terms], np.arange(len(relaxation.low) + 1))
    lengths = np.diff(starts)[sides.rows]
    owners = np.repeat(np.arange(len(lengths)), lengths)
    places = np.arange(len(owners)) - (np.cumsum(lengths) - lengths)[owners]
    terms = terms[starts[sides.rows[owners]] + places]
    columns = relaxation.columns[terms]
    changes = relaxation.coefficients[terms] * direction[columns] * sides.signs[owners]
    return owners, flip_of[columns], changes
