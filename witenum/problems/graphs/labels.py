"""Matching the values that a pattern or a motif wants with those that the vertices have."""

import warnings
from collections.abc import Iterable
from typing import Any, NamedTuple

from witenum.errors import InputError
from witenum.problems.graphs.graph_input import AnyGraph, vertex_values

_OTHER = -1


class Labels(NamedTuple):
    """A number for each vertex. It is negative where the pattern names no such label, or none."""

    of_graph: tuple[int, ...]
    of_pattern: tuple[int, ...]

    @classmethod
    def of(cls, graph: AnyGraph, pattern: AnyGraph, attribute: str) -> "Labels":
        if not isinstance(attribute, str):
            raise InputError(
                f"labels must name a vertex attribute, not be a {type(attribute).__name__}"
            )
        given = vertex_values(graph, attribute), vertex_values(pattern, attribute, "the pattern")
        try:
            present, wanted = (dict.fromkeys(v for v in each if v is not None) for each in given)
        except TypeError as error:
            raise InputError(f"the vertices' labels must be hashable ({error})") from None
        warn_of_near_misses("label", [label for label in wanted if label not in present], present)
        numbers = {label: number for number, label in enumerate(wanted)}
        return cls(*(tuple(numbers.get(label, _OTHER) for label in each) for each in given))

    def allow(self, role: int, vertex: int) -> bool:
        return self.of_pattern[role] in (_OTHER, self.of_graph[vertex])


def warn_of_near_misses(noun: str, absent: Iterable[Any], present: Iterable[Any]) -> None:
    spellings = {_loosely(value): value for value in present}
    for value in absent:
        if (meant := spellings.get(_loosely(value))) is not None:
            message = f"no vertex has the {noun} {value!r} (did you mean {meant!r}?)"
            warnings.warn(message, stacklevel=4)


def _loosely(value: Any) -> str:
    return str(value).strip().casefold().removesuffix(".0")
