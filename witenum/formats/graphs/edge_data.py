"""What a file says of its edges besides their ends. Only what was asked for is kept."""

import ast
import re
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from enum import Enum, auto
from typing import Any, TypeAlias

from witenum.core.edges import EdgeList
from witenum.core.inputs import NamedGraph, repeated_edge
from witenum.core.spelling import counted
from witenum.core.universe import Element
from witenum.formats.graphs.edges import AnyEnds, note_changes, simple_graph
from witenum.formats.text.numbers import warn_of_thousands
from witenum.formats.text.source import Source, is_missing, quoted
from witenum_oracles.graph import Digraph

# As in names, a leading zero makes it text.
_WHOLE = re.compile(r"[-+]?(?:0|[1-9][0-9]{0,99})")
_FRACTION = re.compile(r"[-+]?(?!0[0-9])(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?|-?inf")
# networkx writes NumPy's numbers as `np.float64(0.5)`.
_NUMPY_NUMBER = re.compile(r"(?<=': )np\.\w+\(([-+.0-9e]+)\)")

_Columns: TypeAlias = dict[str, dict[int, Any]]


class Directions(Enum):
    NONE = auto()
    # The file doesn't say, so each edge is an arc from its first end if the user says so.
    POSSIBLE = auto()
    BY_ENTRIES = auto()
    DECLARED = auto()


class EdgeData:
    """An edge goes by its number, from 0, in the order of the ends."""

    def __init__(
        self, source: Source, separator: str | None = None, *, mirrors: bool = False
    ) -> None:
        """`mirrors` is for a format that may give each undirected edge at both of its ends."""
        # A reader needn't call `add` and its like unless this is set.
        self.wanted = source.edge_keys
        self._source, self._separator, self._mirrors = source, separator, mirrors
        # Each attribute's values by edge, which stay empty if only the names are wanted.
        self._columns: _Columns = {}
        self._untyped: set[str] = set()
        self._undirected: list[int] = []
        self._has_warned = False

    def add(self, edge: int, values: Mapping[str, Any]) -> None:
        for key, value in values.items():
            column = self._columns.setdefault(key, {})
            if self._source.edge_values in (True, key) and value is not None:
                column[edge] = value

    def add_text(self, edge: int, words: Mapping[str, str]) -> None:
        """An attribute whose every value is a number becomes numbers."""
        self._untyped.update(words)
        self.add(edge, {key: word or None for key, word in words.items()})

    def add_dictionary(self, edge: int, line: int, text: str) -> None:
        """From the text that networkx ends an edge's line with."""
        try:
            values = dict(ast.literal_eval(_NUMPY_NUMBER.sub(r"\1", text.strip())))
        except (ValueError, TypeError, SyntaxError, MemoryError, RecursionError):
            if not self._has_warned:
                message = f"attributes that aren't plain values are left out, as {quoted(text)}"
                self._source.warn(line, message)
            self._has_warned = True
        else:
            self.add(edge, {str(key): value for key, value in values.items()})

    def mark_undirected(self, edges: Iterable[int]) -> None:
        """Among arcs, each of these becomes an arc each way."""
        if self._source.directed:
            self._undirected += edges

    def drop_first(self) -> None:
        self._undirected = [edge - 1 for edge in self._undirected if edge]
        for key, column in self._columns.items():
            self._columns[key] = {edge - 1: value for edge, value in column.items() if edge}

    def graph(self, names: Sequence[Element], ends: AnyEnds, directions: Directions) -> NamedGraph:
        source = self._source
        if source.directed and directions is not Directions.NONE:
            arcs = self._arcs(len(names), ends)
            named = NamedGraph(names, arcs.undirected, arcs=arcs)
        else:
            named = NamedGraph(names, simple_graph(source, len(names), ends))
        by_entries = directions is Directions.BY_ENTRIES
        declared = by_entries or directions is Directions.DECLARED
        return self.added_to(
            replace(named, directed=declared, directed_by_entries=by_entries), ends
        )

    def added_to(self, named: NamedGraph, ends: AnyEnds) -> NamedGraph:
        """With the attributes, or with the whole list of edges if that was asked for."""
        columns = {key: self._column(key) for key in self._columns}
        if self._source.edge_list:
            listed = self._edge_list(named, ends, columns)
            return replace(named, edge_keys=list(columns), edge_list=listed)
        return self._merged_into(named, ends, columns)

    def _column(self, key: str) -> dict[int, Any]:
        if key not in self._untyped:
            return self._columns[key]
        warn_of_thousands(self._source, self._columns[key].values(), self._separator)
        return _typed(self._columns[key])

    def _edge_list(self, named: NamedGraph, ends: AnyEnds, columns: _Columns) -> EdgeList:
        """An edge's key is its place in the file, from 1."""
        numbers = list(map(int, ends))
        pairs = list(zip(numbers[::2], numbers[1::2], strict=True))
        edges = list(enumerate(pairs))
        if named.arcs:
            edges += [(e, pairs[e][::-1]) for e in self._undirected if len({*pairs[e]}) == 2]
        elif named.graph.edge_count and self._has_each_edge_twice(pairs, columns):
            edges = [(edge, (tail, head)) for edge, (tail, head) in edges if tail <= head]
        values = {key: [column.get(edge) for edge, _ in edges] for key, column in columns.items()}
        return EdgeList([pair for _, pair in edges], values, [edge + 1 for edge, _ in edges], True)

    def _has_each_edge_twice(self, pairs: list[tuple[int, int]], columns: _Columns) -> bool:
        """Whether opposite entries are one undirected edge. Warns where that is in doubt."""
        uses = Counter(pairs)
        is_symmetric = all(uses[pair[::-1]] == times for pair, times in uses.items())
        if is_symmetric and self._mirrors:
            for key, column in columns.items():
                entries = Counter((pairs[edge], repr(value)) for edge, value in column.items())
                if any(entries[pair[::-1], value] != n for (pair, value), n in entries.items()):
                    message = f"an edge's two directions differ in {quoted(key)}"
                    self._source.warn(None, f"{message}, and only one is read; make them equal")
            return True
        if is_symmetric or (self._mirrors and any(u != v and (v, u) in uses for u, v in uses)):
            which = "every edge is" if is_symmetric else "some edges are"
            message = f"{which} there in both directions, and each row counts as an edge"
            self._source.warn(None, f"{message}; if the two are one, keep only one of them")
        return False

    def _merged_into(self, named: NamedGraph, ends: AnyEnds, columns: _Columns) -> NamedGraph:
        """Of a repeated edge's values the last stays, as in networkx."""
        values: dict[tuple[int, int], dict[str, Any]] = {}
        two_way = set(self._undirected)
        clashes: dict[str, tuple[int, int]] = {}
        repeats: dict[str, tuple[int, int]] = {}
        for key, column in columns.items():
            listed = []
            for edge, value in column.items():
                tail, head = int(ends[2 * edge]), int(ends[2 * edge + 1])
                pairs = [(tail, head), (head, tail)] if tail != head else []
                if not (named.arcs and edge in two_way):
                    pairs = (pairs if named.arcs else sorted(pairs))[:1]
                listed += pairs if named.arcs else [(tail, head)]
                for pair in pairs:
                    if repr(values.setdefault(pair, {}).get(key, value)) != repr(value):
                        clashes.setdefault(key, pair)
                    values[pair][key] = value
            if repeat := clashes.get(key) or repeated_edge(listed, bool(named.arcs)):
                repeats[key] = repeat
        for key, pair in repeats.items():
            shown = quoted(" ".join(str(named.names[end]) for end in pair))
            message = f"the repeats of an edge, such as {shown},"
            if key not in clashes:
                message += f" count as one; if their {quoted(key)} should add up, merge them first"
                self._source.warn(None, message)
            elif self._source.edge_values is True:
                message += f" differ in {quoted(key)}; the last value is kept"
                self._source.warn(None, message)
        keys = list(self._columns)
        return replace(named, edge_keys=keys, edge_values=values, edge_clashes=clashes)

    def _arcs(self, order: int, ends: AnyEnds) -> Digraph:
        import numpy as np

        pairs = np.asarray(ends, np.int32).reshape(-1, 2)
        back = pairs[self._undirected, ::-1]
        back = back[back[:, 0] != back[:, 1]]
        tails, heads = np.concatenate([pairs, back]).T
        arcs = Digraph.from_arcs(order, tails, heads)
        if len(back):
            both_ways = counted(len(back), "undirected edge")
            self._source.warn(None, f"read {both_ways} as an arc each way")
        note_changes(self._source, tails == heads, arcs, "repeated arc")
        return arcs


def _typed(column: dict[int, str]) -> dict[int, Any]:
    given = {edge: word for edge, word in column.items() if "inf" in word or not is_missing(word)}
    if given and all(map(_WHOLE.fullmatch, given.values())):
        return {edge: int(word) for edge, word in given.items()}
    if given and all(map(_FRACTION.fullmatch, given.values())):
        return {edge: float(word) for edge, word in given.items()}
    return column
