"""A panel for each witness of a graph problem: its vertices in a ring, their neighbors around it.

Points are complex numbers, in inches.
"""

import cmath
import math
from collections.abc import Sequence
from typing import Any

from matplotlib.figure import Figure
from matplotlib.patches import Circle, FancyArrowPatch

from witenum.core.definition import Definition
from witenum.core.spelling import counted
from witenum.core.universe import Element
from witenum.display.pictures.page import CHOSEN, DARK, FAINT, Page, labels, width_of
from witenum.display.pictures.scene import Scene
from witenum_oracles.subsets import Subset

# In inches: the radii of the dots, the room that a vertex takes on the ring, and a panel's margin.
_VERTEX, _NEIGHBOR = 0.1, 0.045
_SPACING = 0.42
_MARGIN = 0.25
# A longer ring has its names along the spokes, where they can't run into each other.
_MOST_LEVEL_NAMES = 8
# The places on the outer ring. More bring a neighbor nearer to its ties, and to the next name.
_PLACES = 20
_WIDEST_PAGE = 18
_NAME_BOX = {"boxstyle": "round,pad=0.15", "facecolor": "white", "alpha": 0.85, "linewidth": 0}


def neighborhoods(
    title: str, definition: Definition, witnesses: list[Subset], names: Sequence[Element]
) -> Figure:
    panels = [_Panel(Scene.of(definition, witness), names) for witness in witnesses]
    width = 2 * (max(panel.reach.real for panel in panels) + _MARGIN)
    height = 2 * (max(panel.reach.imag for panel in panels) + _MARGIN) + _MARGIN
    columns = max(1, min(math.ceil(math.sqrt(len(panels))), int(_WIDEST_PAGE / width)))
    page = Page(title, columns * width, math.ceil(len(panels) / columns) * height)
    for number, panel in enumerate(panels):
        row, column = divmod(number, columns)
        center = complex((column + 0.5) * width, (row + 0.5) * height + _MARGIN / 2)
        page.write(center.real, row * height + _MARGIN / 2, panel.caption, ha="center")
        panel.draw(page, center)
    return page.figure


class _Panel:
    def __init__(self, scene: Scene, names: Sequence[Element]) -> None:
        self._scene = scene
        vertices, shown = scene.vertices, scene.vertices + scene.neighbors
        self._labels = dict(zip(shown, labels(names[vertex] for vertex in shown), strict=True))
        for vertex, role in zip(vertices, labels(scene.roles), strict=False):
            self._labels[vertex] = f"{role} = {self._labels[vertex]}"
        self._on_spokes = len(vertices) > _MOST_LEVEL_NAMES

        inner = max(0.6, _SPACING * len(vertices) / math.tau) if len(vertices) > 1 else 0
        # The names of the witness lie between the rings.
        gap = max(0.75, width_of((self._labels[vertex] for vertex in vertices), 9) + 0.35)
        outer = complex(inner + gap, inner + (gap if self._on_spokes else 0.75))
        # Clockwise from the top.
        turns = {
            v: cmath.rect(1, math.tau * (i / len(vertices) - 1 / 4)) for i, v in enumerate(vertices)
        }
        self._points = {vertex: inner * turn for vertex, turn in turns.items()}
        for vertex, turn in _outer_turns(scene, turns).items():
            self._points[vertex] = complex(outer.real * turn.real, outer.imag * turn.imag)
        beyond = width_of((self._labels[vertex] for vertex in scene.neighbors), 8)
        # Half of the width and of the height.
        self.reach = complex(
            max(outer.real + beyond, width_of([self.caption], 9) / 2), outer.imag + 0.1
        )

    @property
    def caption(self) -> str:
        scene = self._scene
        size = "1 vertex" if scene.size == 1 else f"{scene.size:,} vertices"
        around = counted(scene.neighbor_count, "neighbor")
        if len(scene.vertices) < scene.size:
            size = f"{len(scene.vertices)} of {size}"
        if len(scene.neighbors) < scene.neighbor_count:
            around = f"{len(scene.neighbors)} of {around}"
        return f"{size}, {around}"

    def draw(self, page: Page, center: complex) -> None:
        scene = self._scene
        for tail, head in sorted(scene.arcs):
            if scene.is_directed or tail < head:
                page.axes.add_artist(self._line(tail, head, center))
        for number, (vertex, point) in enumerate(self._points.items(), 1):
            chosen = vertex in scene.vertices
            place = _pair(center + point)
            color = CHOSEN if chosen else FAINT
            page.axes.add_artist(Circle(place, self._radius(vertex), color=color, zorder=2.9))
            if chosen and scene.is_ordered:
                page.write(
                    *place, str(number), 8, "bold", color="white", ha="center", va="center_baseline"
                )
            self._write_name(page, vertex, center)

    def _radius(self, vertex: int) -> float:
        return _VERTEX if vertex in self._scene.vertices else _NEIGHBOR

    def _line(self, tail: int, head: int, center: complex) -> FancyArrowPatch:
        scene = self._scene
        has_reverse = (head, tail) in scene.arcs
        if (tail, head) in scene.evidence or (
            not scene.is_directed and (head, tail) in scene.evidence
        ):
            style: dict[str, Any] = {"color": CHOSEN, "linewidth": 2.2, "zorder": 2.5}
        elif tail in scene.vertices and head in scene.vertices:
            style = {"color": DARK, "linewidth": 0.7, "zorder": 2}
        else:
            style = {"color": FAINT, "linewidth": 0.5, "alpha": 0.7, "zorder": 1}
        if scene.is_directed and has_reverse:
            style["connectionstyle"] = "arc3,rad=0.12"
        return FancyArrowPatch(
            _pair(center + self._points[tail]),
            _pair(center + self._points[head]),
            arrowstyle="-|>" if scene.is_directed else "-",
            mutation_scale=8 + 3 * style["linewidth"],
            shrinkA=72 * self._radius(tail),
            shrinkB=72 * self._radius(head),
            **style,
        )

    def _write_name(self, page: Page, vertex: int, center: complex) -> None:
        point, chosen = self._points[vertex], vertex in self._scene.vertices
        outward = point / abs(point) if point else -1j
        side = "left" if outward.real > 0 else "right"
        if chosen and self._on_spokes:
            slope = -math.degrees(cmath.phase(outward if side == "left" else -outward))
            style: dict[str, Any] = {"ha": side, "rotation": slope, "rotation_mode": "anchor"}
        elif abs(outward.real) < 0.6 and chosen:
            level = "center" if abs(outward.real) < 0.1 else side
            style = {"ha": level, "va": "top" if outward.imag > 0 else "bottom"}
        else:
            style = {"ha": side}
        style |= (
            {"weight": "bold", "bbox": _NAME_BOX} if chosen else {"size": 8, "color": "#555555"}
        )
        place = center + point + outward * (self._radius(vertex) + 0.07)
        page.write(*_pair(place), self._labels[vertex], **style)


def _outer_turns(scene: Scene, inner: dict[int, complex]) -> dict[int, complex]:
    """Each neighbor takes the free direction that is nearest to its ties."""
    # Level names would collide at the top and the bottom, so the places leave those clear.
    heights = [(2 * place + 1) / (_PLACES // 2) - 1 for place in range(_PLACES // 2)]
    free = [complex(side * math.sqrt(1 - y * y), y) for y in heights for side in (1, -1)]
    turns = {}
    for w in scene.neighbors:
        pull = sum(turn for v, turn in inner.items() if {(v, w), (w, v)} & scene.arcs)
        _, nearest = min((abs(place - pull), number) for number, place in enumerate(free))
        turns[w] = free.pop(nearest)
    return turns


def _pair(point: complex) -> tuple[float, float]:
    return point.real, point.imag
