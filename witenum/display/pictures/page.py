"""A figure that is laid out in inches, and on which users' names stay plain text."""

from collections.abc import Iterable
from contextlib import suppress
from functools import cache
from io import BytesIO
from typing import Any

from matplotlib import font_manager
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties
from matplotlib.textpath import text_to_path

from witenum.core.universe import Element

# These stay apart for readers who are color-blind, and in gray.
CHOSEN, DARK, FAINT = "#d55e00", "#222222", "#9aa5ad"
_TITLE_HEIGHT = 0.55
# It comes with Matplotlib.
_FONT = "DejaVu Sans"
_REGULAR = 400, "normal"
_LONGEST_NAME = 24
_DOTS_PER_INCH = 120


class Picture(Figure):
    def _repr_png_(self) -> bytes:
        """A notebook shows a plain `Figure` only once pyplot has been used."""
        png = BytesIO()
        self.savefig(png, format="png")
        return png.getvalue()


class Page:
    """The origin is at the top left, below the title."""

    def __init__(self, title: str, width: float, height: float) -> None:
        width = max(width, width_of([title], 12) + 0.4)
        size = width, height + _TITLE_HEIGHT
        self.figure = Picture(size, _DOTS_PER_INCH, facecolor="white")
        self.figure.set_layout_engine("none")
        self.axes = self.figure.add_axes((0, 0, 1, 1))
        self.axes.set(xlim=(0, width), ylim=(height, -_TITLE_HEIGHT))
        self.axes.set_axis_off()
        self.write(0.2, -_TITLE_HEIGHT / 2, title, size=12, weight="bold")

    def write(
        self, x: float, y: float, text: str, size: float = 9, weight: str = "normal", **style: Any
    ) -> None:
        """The text is the program's own, or comes from `labels`."""
        font = _font_for(text, size=size, weight=weight)
        style = {"color": DARK, "va": "center"} | style
        self.axes.text(x, y, text, fontproperties=font, parse_math=False, usetex=False, **style)


def labels(names: Iterable[Element]) -> list[str]:
    """Short and printable. Those that would then look alike are numbered."""
    shown: dict[str, None] = {}
    for name in names:
        label = short = _shortened([_printable(character) for character in str(name)])
        number = 1
        while label in shown:
            number += 1
            label = f"{short} ({number})"
        shown[label] = None
    return list(shown)


def width_of(texts: Iterable[str], size: float) -> float:
    """Of the widest, in inches, in bold."""
    fonts = ((text, _font_for(text, size=size, weight="bold")) for text in texts if text)
    measure = text_to_path.get_text_width_height_descent
    return max((measure(text, font, ismath=False)[0] for text, font in fonts), default=0) / 72


def _font_for(text: str, *, size: float, weight: str) -> FontProperties:
    families = list(dict.fromkeys([_FONT, *filter(None, map(_family_with, text))]))
    # A font that stands in may have no bold.
    return FontProperties(family=families, size=size, weight="normal" if families[1:] else weight)


def _shortened(characters: list[str]) -> str:
    """Names tend to differ at their ends, so the middle is what goes."""
    while sum(map(len, characters)) > _LONGEST_NAME:
        kept = min(len(characters) - 2, _LONGEST_NAME) // 2
        characters = [*characters[:kept], "…", *characters[len(characters) - kept :]]
    return "".join(characters)


def _printable(character: str) -> str:
    visible = character.isprintable() and _family_with(character)
    return character if visible else character.encode("unicode_escape").decode()


@cache
def _family_with(character: str) -> str | None:
    """An installed font that has it. Matplotlib's "Last Resort" has a box for everything."""
    fonts = font_manager.fontManager.ttflist
    installed = sorted({font.name for font in fonts if (font.weight, font.style) == _REGULAR})
    for family in [_FONT, *installed]:
        with suppress(OSError, RuntimeError):  # A font may be damaged, or gone.
            font = font_manager.get_font(font_manager.findfont(FontProperties(family=[family])))
            if font.get_char_index(ord(character)) and not family.startswith("Last Resort"):
                return family
    return None
