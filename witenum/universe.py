"""The user's elements, and the indices that stand for them everywhere else."""

from __future__ import annotations

import numbers
import reprlib
from collections import Counter
from collections.abc import Iterable
from functools import cached_property
from typing import TYPE_CHECKING, Any, TypeAlias

from witenum.errors import InputError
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
        if isinstance(elements, set | frozenset):
            elements = sorted(elements, key=_repeatable_key)
        self.elements = tuple(elements)
        try:
            self.indices = {element: index for index, element in enumerate(self.elements)}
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
                f"{reprlib.repr(element)} is not in the universe {_abridged(self.elements)}"
            ) from None

    def subset(self, elements: Iterable[Element]) -> Subset:
        if isinstance(elements, str) or not isinstance(elements, Iterable):
            raise InputError(f"expected a collection of elements; write [{elements!r}] for one")
        return subset_of(map(self.index, elements))

    def witness(self, subset: Subset) -> Witness:
        return tuple(self.elements[index] for index in members(subset))

    def witnesses(self, rows: Rows) -> list[Witness]:
        if isinstance(rows, list):
            return [tuple([self.elements[index] for index in row]) for row in rows]
        return list(zip(*self._array[rows.T].tolist(), strict=True))

    def describe(self, subset: Subset) -> str:
        return _abridged(self.witness(subset))

    @cached_property
    def _array(self) -> NDArray[np.object_]:
        import numpy as np

        return np.fromiter(self.elements, object, len(self))


def _abridged(elements: tuple[Element, ...]) -> str:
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
