"""Pictures of witnesses. Only this package's modules load Matplotlib, and none loads pyplot."""

from __future__ import annotations

from collections.abc import Sequence
from importlib.util import find_spec
from pathlib import Path
from typing import TYPE_CHECKING

from witenum.core.definition import Definition
from witenum.core.edges import EdgeUniverse
from witenum.core.spelling import did_you_mean
from witenum.core.universe import Element
from witenum.errors import InputError
from witenum_oracles.graph import Graph, Multigraph
from witenum_oracles.subsets import Subset

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_FORMATS = ("png", "svg", "pdf")
# With more witnesses, the names would be too small to read on a screen.
_MOST_PANELS = 12
MOST_COLUMNS = 60


def require_matplotlib() -> None:
    if not find_spec("matplotlib"):
        raise InputError("pictures need Matplotlib; install it with pip install 'witenum[plot]'")


def format_of(path: str) -> str:
    ending = Path(path).suffix[1:].lower()
    if ending not in _FORMATS:
        raise InputError(
            f"can't tell a picture's format from the name {path!r}"
            f"{did_you_mean(ending, _FORMATS)}; end it in .png, .svg or .pdf"
        )
    return ending


def most_drawn(definition: Definition) -> int:
    return _MOST_PANELS if _is_on_a_graph(definition) else MOST_COLUMNS


def picture(
    definition: Definition, witnesses: list[Subset], total: int | None, names: Sequence[Element]
) -> Figure:
    """Of the first witnesses out of `total`, which is None if it isn't known."""
    from witenum.display.pictures.chart import chart
    from witenum.display.pictures.neighborhoods import neighborhoods

    drawn = witnesses[: most_drawn(definition)]
    amount = f"{len(drawn) or 'no'} witness{'' if len(drawn) == 1 else 'es'}"
    if total is None:
        more = "there are more" if len(witnesses) > len(drawn) else "there may be more"
        amount = f"{amount}; {more}"
    elif total > len(drawn):
        amount = f"the first {len(drawn)} of {total:,} witnesses"
    title = f"{definition.identity[0]}: {amount}"
    if drawn and _is_on_a_graph(definition):
        if isinstance(definition.universe, EdgeUniverse):
            names = definition.universe.vertices.elements
        return neighborhoods(title, definition, drawn, names)
    return chart(title, drawn, names)


def _is_on_a_graph(definition: Definition) -> bool:
    return any(isinstance(each, Graph | Multigraph) for each in definition.identity[1:2])
