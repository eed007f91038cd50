"""A chart with a row for each element, a column for each witness, and a dot where they meet."""

from collections import Counter
from collections.abc import Sequence
from itertools import chain

from matplotlib.figure import Figure

from witenum.core.universe import Element
from witenum.display.pictures.page import CHOSEN, FAINT, Page, labels, width_of
from witenum_oracles.subsets import Subset, members

_MOST_ROWS = 60
# In inches.
_CELL = 0.22
_MARGIN = 0.2


def chart(title: str, witnesses: list[Subset], names: Sequence[Element]) -> Figure:
    if not witnesses:
        return Page(title, 0, 0).figure
    uses = Counter(chain.from_iterable(map(members, witnesses)))
    # An element that every witness holds tells none apart, so it is the first to be left out.
    ranked = sorted(uses, key=lambda each: (uses[each] == len(witnesses), -uses[each], each))
    rows = sorted(ranked[:_MOST_ROWS])
    texts = labels(names[element] for element in rows)
    note = "A column is a witness. Elements that are in none are left out."
    if len(rows) < len(uses):
        note = f"A column is a witness. {len(rows)} of their {len(uses):,} elements are shown."

    left = _MARGIN + width_of([*texts, "size"], 9) + _CELL / 2
    right, bottom = left + _CELL * len(witnesses), _CELL * (len(rows) + 1.5)
    page = Page(title, max(right, width_of([note], 8)) + _MARGIN, bottom + 3 * _CELL)
    heights = {element: _CELL * (row + 1.5) for row, element in enumerate(rows)}
    for y, text in zip(heights.values(), texts, strict=True):
        page.write(left - _CELL / 2, y, text, ha="right")
    page.axes.hlines(list(heights.values()), left, right, FAINT, linewidth=0.4)
    for column, witness in enumerate(witnesses):
        x = left + _CELL * (column + 0.5)
        dots = [heights[element] for element in members(witness) if element in heights]
        page.axes.plot([x] * len(dots), dots, "o-", color=CHOSEN, markersize=8, linewidth=1)
        page.write(x, _CELL / 2, str(column + 1), 8, ha="center")
        size = witness.bit_count()
        page.write(x, bottom, str(size), 8, ha="center", rotation=90 if size > 99 else 0)
    page.write(left - _CELL / 2, bottom, "size", 8, ha="right", fontstyle="italic")
    page.write(_MARGIN, bottom + 2 * _CELL, note, 8)
    return page.figure
