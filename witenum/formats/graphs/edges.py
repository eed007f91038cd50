"""Collecting a file's edges in arrays, a chunk of lines at a time where the lines are regular."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Sequence
from itertools import count
from typing import TYPE_CHECKING, TypeAlias

from witenum.core.spelling import counted
from witenum.core.universe import Element
from witenum.formats.text.source import LONGEST_NUMBER, Chunk, Source
from witenum_oracles.graph import Digraph, Graph

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

# The two ends of each edge in turn.
Ends: TypeAlias = "NDArray[np.int64]"
AnyEnds: TypeAlias = "NDArray[np.integer] | list[int]"

# A number that prints as it was typed, so that nothing is lost when it stands for its name.
NUMBER = rf"(?:[1-9][0-9]{{0,{LONGEST_NUMBER - 1}}}|0)"
_NOT_A_NUMBER = re.compile(rf"\0(?!{NUMBER}\0|\Z)")
# Numbers up to this many times the count of ends are ranked through a table, not by sorting.
_DENSE = 4


def plain_ends(
    chunk: Chunk, line_pattern: str, columns: tuple[int, int], separator: str | None = None
) -> Ends | None:
    """The numbers in two columns, if every line of the chunk fits the pattern."""
    import numpy as np

    if re.search(rf"\n(?!{line_pattern}\n|\Z)", "\n" + chunk.text):
        return None
    lines = chunk.text.split("\n")
    return np.loadtxt(lines, np.int64, None, separator, usecols=columns).ravel()


class NumberedEdges:
    """Edges on the vertices 1 to `order`, which a header declares."""

    def __init__(self, source: Source, order: int) -> None:
        self.order = order
        self._source = source
        self._arrays: list[Ends] = []
        self._ends: list[int] = []

    @property
    def records(self) -> int:
        return (len(self._ends) + sum(map(len, self._arrays))) // 2

    def add_chunk(self, chunk: Chunk, prefix: str = "", values: str = "{0,1}") -> bool:
        """Take the chunk if each line is `prefix`, two vertices and so many `values`."""
        if self._source.edge_values or self._source.edge_list:
            return False
        start = rf"{prefix}[ \t]+" if prefix else r"[ \t]*"
        pattern = rf"{start}{NUMBER}[ \t]+{NUMBER}(?:[ \t]+[-+.0-9eE]+){values}[ \t]*"
        ends = plain_ends(chunk, pattern, (1, 2) if prefix else (0, 1))
        if ends is None or ends.min() < 1 or ends.max() > self.order:
            return False
        self._arrays.append(ends)
        return True

    def add(self, line: int, tail: str, heads: Sequence[str]) -> None:
        start = self.vertex(line, tail)
        for head in heads:
            self._ends += start, self.vertex(line, head)

    def vertex(self, line: int, word: str) -> int:
        vertex = self._source.integer(line, word)
        if not 1 <= vertex <= self.order:
            raise self._source.error(
                line, f"vertex {vertex} is outside 1 to {self.order}, which the header declares"
            )
        return vertex

    def ends(self) -> AnyEnds:
        """From 0. They are in the file's order unless a whole chunk was taken."""
        import numpy as np

        ends = np.concatenate([*self._arrays, np.array(self._ends, np.int64)], dtype=np.int32)
        ends -= 1
        return ends


class NamedEdges:
    """Edges between names. If all are numbers they become ints, in order; else they stay text."""

    def __init__(self) -> None:
        self.all_numbers = True
        self._arrays: list[Ends] = []
        self._indices: defaultdict[str, int] = defaultdict(count().__next__)

    def add_numbers(self, ends: Ends) -> None:
        assert self.all_numbers
        self._arrays.append(ends)

    def add(self, ends: list[str]) -> None:
        import numpy as np

        if self.all_numbers and _NOT_A_NUMBER.search("\0".join(["", *ends, ""])):
            self.all_numbers = False
            earlier, self._arrays = self._arrays, []
            for numbers in earlier:
                self.add(list(map(str, numbers.tolist())))
        codes = map(int, ends) if self.all_numbers else map(self._indices.__getitem__, ends)
        self._arrays.append(np.fromiter(codes, np.int64, len(ends)))

    def indexed(self) -> tuple[list[Element], Ends]:
        """The names, and the ends as positions among them. Call it once."""
        import numpy as np

        ends = np.concatenate([np.empty(0, np.int64), *self._arrays])
        self._arrays.clear()
        if not self.all_numbers:
            return list(self._indices), ends
        if not len(ends) or ends.max() > _DENSE * len(ends):
            names, positions = np.unique(ends, return_inverse=True)
            return names.tolist(), positions
        used = np.zeros(ends.max() + 1, bool)
        used[ends] = True
        return np.flatnonzero(used).tolist(), (np.cumsum(used, dtype=np.int32) - 1)[ends]


def simple_graph(source: Source, order: int, ends: AnyEnds) -> Graph:
    """The undirected graph, with one note on what was dropped to make it simple."""
    import numpy as np

    tails, heads = np.asarray(ends[::2], np.int32), np.asarray(ends[1::2], np.int32)
    graph = Graph.from_edges(order, tails, heads)
    note_changes(source, tails == heads, graph, "repeated or reversed edge")
    return graph


def note_changes(source: Source, is_loop: NDArray[np.bool_], graph: Graph, repeat: str) -> None:
    loops = int(is_loop.sum())
    source.has_loops = loops > 0
    repeats = 0 if source.edge_list else len(is_loop) - loops - graph.edge_count
    # An undirected file may give every edge once each way.
    source.has_repeats = repeats > 0 and (isinstance(graph, Digraph) or repeats != graph.edge_count)
    changes = [f"dropped {counted(loops, 'loop')}"] if loops else []
    changes += [f"merged {counted(repeats, repeat)}"] if repeats else []
    if changes:
        source.note(" and ".join(changes))


def is_symmetric(order: int, ends: AnyEnds) -> bool:
    import numpy as np

    arcs = Digraph.from_arcs(order, *np.asarray(ends, np.int32).reshape(-1, 2).T)
    return arcs.edge_count == 2 * arcs.undirected.edge_count


def check_edge_count(source: Source, line: int, declared: int, records: int, graph: Graph) -> None:
    if declared in (records, graph.edge_count):
        return
    message = f"the header declares {declared} edges, but the file has {records}"
    if declared == 2 * graph.edge_count:
        source.note(f"{message}, so it seems to count both directions", line)
    else:
        source.warn(line, message + ("; is it cut short?" if records < declared else ""))
