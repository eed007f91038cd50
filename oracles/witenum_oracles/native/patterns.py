"""Setting up searches for the vertex sets that carry a pattern."""

from collections.abc import Sequence

import numpy as np

from witenum_oracles.graph import Graph
from witenum_oracles.native.growth import Distances, hubs_first, part_count
from witenum_oracles.native.kernel import Flags, Kernel, Lists, Numbers
from witenum_oracles.native.layouts import NOWHERE, Layout
from witenum_oracles.native.pattern_kernel import Space, advance
from witenum_oracles.native.rules import Rules, rules_for


class PatternSearches:
    """A layout of another size has no witnesses. Parts share out the second picks.

    A cycle starts at its lowest vertex, so for a pattern with one, the hubs get the lowest numbers.
    `plays` has a row for each of the layout's labels, with a flag for each vertex that may play it.
    """

    kernel = Kernel(advance)

    def __init__(
        self,
        graph: Graph,
        layout: Layout,
        induced: bool,
        size: int,
        plays: Flags | None = None,
        layers: Sequence[Graph] = (),
    ) -> None:
        has_cycle = (np.diff(layout.firsts) > 1).any()
        numbers = np.arange(graph.order, dtype=np.int32)
        self._names = hubs_first(graph.undirected) if has_cycle else numbers
        self._numbers = np.argsort(self._names, kind="stable").astype(np.int32)
        if (self._numbers != numbers).any():
            graph, *layers = (each.renumbered(self._numbers) for each in (graph, *layers))
        self._graph = graph.undirected
        plays = None if plays is None else plays[:, self._names]
        self._rules = rules_for(graph, layout, plays, layers)
        self._choices, self._bases = _choices(self._graph, layout, self._rules)
        # Vertices or edges that suit several labels may trade places, which is no symmetry.
        is_shared = plays is not None and (plays[np.unique(layout.label)].sum(axis=0) > 1).any()
        self._always_rivals = bool(is_shared or layers)
        self._layout = layout
        self._induced = bool(induced)
        self._size = size
        self._distances = Distances(self._graph, size - 1)

    def part_count(self) -> int:
        scattered = (self._layout.parent[1:] == NOWHERE).any()
        fan_out = self._graph.order if scattered else None
        return part_count(self._graph, self._size, shared_levels=2, fan_out=fan_out)

    def start(self, held: list[int], allowed: Flags, part: int, parts: int) -> Space | None:
        size, order = self._size, self._graph.order
        if not 0 < size == len(self._layout.parent):
            return None
        held = self._numbers[held].tolist()
        first, stop = self._choices.starts[self._bases[0] :][:2]
        return Space(
            starts=self._graph.starts,
            targets=self._graph.targets,
            names=self._names,
            layout=self._layout,
            choices=self._choices,
            bases=self._bases,
            rules=self._rules,
            induced=self._induced,
            free=allowed[self._names],
            held=np.array(held, np.int32),
            distances=self._distances.rows(held),
            part=part,
            parts=parts,
            position=np.array([0, NOWHERE, 0], np.int64),
            picks=np.zeros(size, np.int64),
            witness=np.zeros(size, np.int64),
            cursors=np.full(size, first, np.int64),
            stops=np.full(size, stop, np.int64),
            spare=np.full(size + 1, self._always_rivals, np.int64),
            unmarked=np.full(size + 1, NOWHERE, np.int64),
            near=np.zeros((2 * size, order), self._rules.kinds.dtype if self._rules else np.int8),
            near_rows=np.arange(size, dtype=np.int64),
            touching=np.zeros(order, np.int32),
            rival=np.zeros(size, np.int64),
            moved=np.zeros(size, np.bool_),
        )


class EdgePatternSearches(PatternSearches):
    """For a subdivided graph and pattern. The elements are the first vertices: the edges."""

    def start(self, held: list[int], allowed: Flags, part: int, parts: int) -> Space | None:
        with_ends = np.pad(allowed, (0, self._graph.order - len(allowed)), constant_values=True)
        return super().start(held, with_ends, part, parts)


def _choices(graph: Graph, layout: Layout, rules: Rules | None) -> tuple[Lists, Numbers]:
    """The kernel's `choices` and `bases`. Places that ask the same share their lists."""
    starts, items, bases = [np.zeros(1, np.int64)], [graph.targets[:0]], []
    known: dict[tuple[int, int, bytes], int] = {}
    for place, parent in enumerate(layout.parent.tolist()):
        wanted = 0 if parent == NOWHERE else layout.wants[layout.firsts[place + 1] - 1]
        demands = wanted, layout.degree[place], rules.plays[place].tobytes() if rules else b""
        if demands not in known:
            known[demands] = sum(map(len, starts)) - 1
            plays = (graph.degrees >= layout.degree[place]) & (not rules or rules.plays[place])
            if wanted:
                follows = not rules or rules.kinds & wanted == wanted
                arcs = np.flatnonzero(plays[graph.targets] & follows)
                stops, vertices = arcs.searchsorted(graph.starts[1:]), graph.targets[arcs]
            else:
                stops, vertices = np.array([plays.sum()]), np.flatnonzero(plays).astype(np.int32)
            starts.append(sum(map(len, items)) + stops)
            items.append(vertices)
        bases.append(known[demands])
    return Lists(np.concatenate(starts), np.concatenate(items)), np.array(bases, np.int64)
