"""The kernel: every set whose flips from a base point, and whose slack, cost at most a gap.

A side is one inequality, and its deficit is how far the current point is from meeting it. A hard
side is a limit of a row. A soft side says that a priced row has no slack, and may be broken at its
price for each unit. The search takes the side that the fewest affordable flips can help, and
branches on the most expensive of those: first it is made, and then it is barred. A point that
breaks nothing branches on every flip. So each point is reached once, just after its last flip.
"""

from typing import NamedTuple

import numpy as np

from witenum_oracles.graph import Vertices
from witenum_oracles.native.kernel import Flags, Numbers, Progress

# The price of a hard side.
HARD = 2**62
# What has been decided about a flip.
FREE, MADE, BARRED = range(3)
# The places in `Space.position`.
DEPTH, SPENT, COST, IS_NEW, CURSOR, NODE, GAP, FLOOR, CEILING = range(9)
_DEAD_END = -2
_NO_FLIP = -1
_WORK_PER_NODE = 20


class Space(NamedTuple):
    # By flip, the cheapest first: its element, its price, and what it adds to the true cost.
    elements: Numbers
    prices: Numbers
    costs: Numbers
    # By flip, as a run of entries: the sides that it touches, and how much it helps each.
    flip_starts: Numbers
    touched: Numbers
    changes: Numbers
    # By side, as a run of entries: the flips that help it, how much, and the price for each unit
    # of help, which is rounded down and ascends.
    side_starts: Numbers
    helping: Numbers
    amounts: Numbers
    rates: Numbers
    side_prices: Numbers
    deficits: Numbers
    chosen: Flags
    states: Numbers
    # The flips that are decided, in order, and for each the cursor to go back to. No flip from the
    # cursor on is free and affordable.
    trail: Numbers
    cursors: Numbers
    # By flip, the latest node at which it helped a side.
    stamps: Numbers
    position: Numbers
    # Of each witness in this call.
    found_costs: Numbers
    found_sizes: Numbers


def advance(space: Space, rows: Vertices, found: int, enough: int, work: int) -> Progress:
    """A row holds a witness's elements, and after them whatever it held before."""
    position = space.position
    while found < enough and work > 0:
        flip, is_feasible, steps = _examine(space)
        work -= steps
        is_wanted = position[FLOOR] <= position[COST] <= position[CEILING]
        if is_feasible and is_wanted and position[IS_NEW]:
            if len(rows):
                _write(space, rows, found)
                work -= len(space.chosen)
            found += 1
        if flip == _NO_FLIP:
            work -= position[CURSOR]
            flip = _dearest_free(space)
            work += position[CURSOR]
        if flip >= 0:
            _make(space, flip)
        elif not _back_up(space):
            return found, work, True
    return found, work, False


def _examine(space: Space) -> tuple[int, bool, int]:
    """The flip to branch on, whether the point meets every row, and the work that this took."""
    position = space.position
    left, steps = position[GAP] - position[SPENT], _WORK_PER_NODE
    position[NODE] += 1
    node, branch, fewest, is_feasible = position[NODE], _NO_FLIP, HARD, True
    # A bound on what is still to be spent. Sides add up where no flip helps two of them.
    needed = 0
    for side in range(len(space.deficits)):
        deficit = space.deficits[side]
        if deficit <= 0:
            continue
        price, first, stop = (
            space.side_prices[side],
            space.side_starts[side],
            space.side_starts[side + 1],
        )
        steps += 2 * (stop - first)
        # The cheapest repair, if a part of a flip could be made.
        repair, unrepaired, unhelped = 0, deficit, deficit
        count, dearest, is_shared = 0, _NO_FLIP, False
        for entry in range(first, stop):
            at = np.uint64(entry)
            flip = np.uint64(space.helping[at])
            if space.states[flip] == FREE and space.prices[flip] <= left:
                count, dearest = count + 1, max(dearest, space.helping[at])
                is_shared |= space.stamps[flip] == node
                space.stamps[flip] = node
                unhelped -= space.amounts[at]
                if unrepaired and space.rates[at] < price:
                    part = min(unrepaired, space.amounts[at])
                    repair, unrepaired = repair + part * space.rates[at], unrepaired - part
        if price == HARD:
            is_feasible = False
            repair, unavoidable = HARD if unrepaired else repair, 0
        else:
            repair, unavoidable = repair + unrepaired * price, max(unhelped, 0) * price
        needed += unavoidable if is_shared else repair
        if max(repair, needed) > left:
            return _DEAD_END, False, steps + side
        if count < fewest and (price == HARD or deficit * price > left):
            branch, fewest = dearest, count
    return (
        (branch, is_feasible, steps + len(space.deficits))
        if left >= 0
        else (_DEAD_END, False, steps)
    )


def _dearest_free(space: Space) -> int:
    position = space.position
    left, flip = position[GAP] - position[SPENT], position[CURSOR] - 1
    while flip >= 0 and (space.states[flip] != FREE or space.prices[flip] > left):
        flip -= 1
    position[CURSOR] = flip + 1
    return int(flip)


def _make(space: Space, flip: int) -> None:
    position = space.position
    space.trail[position[DEPTH]], space.cursors[position[DEPTH]] = flip, position[CURSOR]
    position[DEPTH] += 1
    space.states[flip], position[IS_NEW] = MADE, True
    _toggle(space, flip, 1)


def _back_up(space: Space) -> bool:
    """Bar the latest flip that was made. False if there is none, and the search has ended."""
    position = space.position
    while position[DEPTH]:
        flip = space.trail[position[DEPTH] - 1]
        if space.states[flip] == MADE:
            space.states[flip], position[IS_NEW] = BARRED, False
            position[CURSOR] = space.cursors[position[DEPTH] - 1]
            _toggle(space, flip, -1)
            return True
        space.states[flip] = FREE
        position[DEPTH] -= 1
    return False


def _toggle(space: Space, flip: int, sign: int) -> None:
    space.position[SPENT] += sign * space.prices[flip]
    space.position[COST] += sign * space.costs[flip]
    space.chosen[space.elements[flip]] ^= True
    for entry in range(space.flip_starts[flip], space.flip_starts[flip + 1]):
        at = np.uint64(entry)
        space.deficits[np.uint64(space.touched[at])] -= sign * space.changes[at]


def _write(space: Space, rows: Vertices, row: int) -> None:
    size = 0
    for element in range(len(space.chosen)):
        if space.chosen[element]:
            rows[row, size] = element
            size += 1
    space.found_costs[row], space.found_sizes[row] = space.position[COST], size
