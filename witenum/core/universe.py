"""The user's elements, and the indices that stand for them everywhere else."""

from __future__ import annotations

import numbers
import reprlib
import sys
from collections import Counter
from collections.abc import Collection, Iterable, Sequence
from functools import cached_property
from itertools import count
from typing import TYPE_CHECKING, Any, TypeAlias

from witenum.errors import InputError, OracleError
from witenum_oracles.protocols import Rows
from witenum_oracles.subsets import Subset, members, subset_of

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

# Any hashable value. `Hashable` would make users cast every element that they get back.
Element: TypeAlias = Any
Witness: TypeAlias = tuple[Element, ...]

_ELEMENTS_IN_A_MESSAGE = 8


class Universe:
    """Distinct hashable elements in a fixed order."""

    def __init__(self, elements: Iterable[Element]) -> None:
        if not isinstance(elements, Iterable):
            raise InputError(
                f"the universe must be a collection of elements, such as range(10), "
                f"not {reprlib.repr(elements)}"
            )
        if is_table(elements):
            raise InputError("the universe is a DataFrame; write df.index for its rows")
        self.elements = tuple(in_order(elements))
        try:
            self.indices = dict(zip(self.elements, count()))
        except TypeError as error:
            raise InputError(
                f"the universe's elements must be hashable ({error}); use tuples or frozensets"
            ) from None
        if len(self.indices) < len(self.elements):
            [(repeated, _)] = Counter(self.elements).most_common(1)
            raise InputError(f"{repeated!r} is in the universe more than once; list it only once")

    def __len__(self) -> int:
        return len(self.elements)

    def index(self, element: Element) -> int:
        try:
            return self.indices[element]
        except (KeyError, TypeError):
            raise InputError(
                f"{reprlib.repr(element)} is not in the universe {abridged(self.elements)}"
            ) from None

    def subset(self, elements: Iterable[Element]) -> Subset:
        if isinstance(elements, str) or not isinstance(elements, Iterable):
            raise InputError(f"expected a collection of elements; write [{elements!r}] for one")
        if is_table(elements):
            raise InputError("expected elements, not a DataFrame; write df.index for its rows")
        elements = list(elements)
        # True equals 1, so a mask over range(n) would pass for the elements 0 and 1.
        if elements and all(map(is_boolean, elements)) and not all(map(self._has_bool, elements)):
            raise InputError(
                "expected elements, not a Boolean mask; write df.index[mask], "
                "or [e for e in universe if mask[e]]"
            )
        return subset_of(map(self.index, elements))

    def witness(self, subset: Subset) -> Witness:
        return tuple(self.elements[index] for index in members(subset))

    def witnesses(self, rows: Rows) -> list[Witness]:
        if isinstance(rows, list):
            return [tuple([self.elements[index] for index in row]) for row in rows]
        return list(zip(*self._array[rows.T].tolist(), strict=True))

    def describe(self, subset: Subset) -> str:
        return abridged(self.witness(subset))

    def oracle_error(self, message: str, *subsets: Subset) -> OracleError:
        return OracleError(message, [frozenset(self.witness(each)) for each in subsets])

    def _has_bool(self, value: bool) -> bool:
        return value in self.indices and is_boolean(self.elements[self.indices[value]])

    @cached_property
    def _array(self) -> NDArray[np.object_]:
        import numpy as np

        return np.fromiter(self.elements, object, len(self))


def is_boolean(value: object) -> bool:
    """Python's or NumPy's. If NumPy isn't loaded, the value can't be from it."""
    return isinstance(value, bool | getattr(sys.modules.get("numpy"), "bool_", bool))


def missing_values(elements: Collection[Element]) -> list[Element]:
    """Those that NumPy and pandas put in an empty cell. Not one of them equals itself."""
    if {int, str, tuple}.issuperset(map(type, elements)):
        return []
    return [
        each
        for each in elements
        if type(each).__name__ in ("NAType", "NaTType")
        or (isinstance(each, numbers.Real) and each != each)
    ]


def is_table(value: object) -> bool:
    """A DataFrame, which would be iterated by its columns."""
    return hasattr(type(value), "columns")


def in_order(items: Iterable[Element]) -> Iterable[Element]:
    """A Python set in a repeatable order, and anything else as it is."""
    return sorted(items, key=_repeatable_key) if isinstance(items, set | frozenset) else items


def abridged(elements: Sequence[Element]) -> str:
    shown = [reprlib.repr(element) for element in elements[:_ELEMENTS_IN_A_MESSAGE]]
    if len(elements) > len(shown):
        shown.append(f"... {len(elements) - len(shown):,} more")
    return "{" + ", ".join(shown) + "}"


def _repeatable_key(element: Element) -> tuple[Any, ...]:
    """An order on any hashable values that doesn't depend on the process's hash seed."""
    if isinstance(element, numbers.Real):
        return 0, element
    if isinstance(element, str):
        return 1, element
    if isinstance(element, tuple):
        return 2, [_repeatable_key(item) for item in element]
    if isinstance(element, frozenset):
        return 3, sorted(map(_repeatable_key, element))
    kind: Any = type(element)
    # The default repr is an address, which differs from run to run.
    plain = kind.__repr__ is object.__repr__
    return 4, kind.__qualname__, repr(getattr(element, "__dict__", None) if plain else element)
