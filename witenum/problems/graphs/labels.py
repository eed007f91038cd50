"""Matching the values that a pattern or a motif wants with those that the vertices have."""

from __future__ import annotations

import warnings
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

from witenum.core.edges import EdgeUniverse
from witenum.errors import InputError
from witenum.problems.graphs.graph_input import AnyGraph, vertex_values

if TYPE_CHECKING:
    from witenum_oracles.native.kernel import Flags

_OTHER = -1


class Labels(NamedTuple):
    """A number for each vertex or edge; negative if the pattern names no such label, or none."""

    of_graph: tuple[int, ...]
    of_pattern: tuple[int, ...]

    @classmethod
    def of_vertices(cls, graph: AnyGraph, pattern: AnyGraph, attribute: str) -> Labels:
        if not isinstance(attribute, str):
            raise InputError(
                f"labels must name a vertex attribute, not be a {type(attribute).__name__}"
            )
        given = vertex_values(graph, attribute), vertex_values(pattern, attribute, "the pattern")
        return cls._of("vertex", given)

    @classmethod
    def of_edges(cls, graph: EdgeUniverse, pattern: EdgeUniverse, attribute: str) -> Labels:
        values = graph.values(attribute)
        try:
            return cls._of("edge", (values, pattern.values(attribute)))
        except InputError as error:
            raise InputError(f"in the pattern, {error}") from None

    @classmethod
    def none(cls, in_graph: int, in_pattern: int) -> Labels:
        return cls((_OTHER,) * in_graph, (_OTHER,) * in_pattern)

    @classmethod
    def _of(cls, owner: str, given: Sequence[Sequence[Any]]) -> Labels:
        try:
            present, wanted = (dict.fromkeys(v for v in each if v is not None) for each in given)
        except TypeError as error:
            raise InputError(f"each {owner}'s label must be hashable ({error})") from None
        warn_of_near_misses(
            "label", [each for each in wanted if each not in present], present, owner
        )
        numbers = {label: number for number, label in enumerate(wanted)}
        return cls(*(tuple(numbers.get(label, _OTHER) for label in each) for each in given))

    def matches(self) -> Flags:
        """A row for each of the pattern's: which of the graph's may stand for it."""
        import numpy as np

        wanted = np.array(self.of_pattern, np.int64)[:, None]
        matching: Flags = (wanted == _OTHER) | (wanted == np.array(self.of_graph, np.int64))
        return matching


def warn_of_near_misses(
    noun: str, absent: Iterable[Any], present: Iterable[Any], owner: str = "vertex"
) -> None:
    spellings = {_loosely(value): value for value in present}
    for value in absent:
        if (meant := spellings.get(_loosely(value))) is not None:
            message = f"no {owner} has the {noun} {value!r} (did you mean {meant!r}?)"
            warnings.warn(message, stacklevel=5 if noun == "label" else 4)


def _loosely(value: Any) -> str:
    return str(value).strip().casefold().removesuffix(".0")
