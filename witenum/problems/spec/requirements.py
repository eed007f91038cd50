"""The names of a Spec's requirements."""

import reprlib
from dataclasses import dataclass, field

from witenum.core.universe import Element
from witenum.errors import InputError


@dataclass
class NamedRequirements:
    literals: dict[Element, list[int]] = field(default_factory=dict)
    _calls: int = 0
    # The names that the user gave, as against the numbers of calls without one.
    _given: set[Element] = field(default_factory=set)

    def copy(self) -> "NamedRequirements":
        literals = {name: each.copy() for name, each in self.literals.items()}
        return NamedRequirements(literals, self._calls, self._given.copy())

    def add(self, name: Element, literals: list[int]) -> None:
        key = self._calls + 1 if name is None else name
        try:
            is_taken = key in self.literals
        except TypeError:
            raise InputError(
                f"a requirement's name must be hashable, as text is, not {reprlib.repr(name)}"
            ) from None
        if is_taken and (name is None or name not in self._given):
            raise InputError(
                f"{key!r} is both a requirement's name and the number of one without a name; "
                f"name them all, or use text for names"
            )
        self.literals.setdefault(key, []).extend(literals)
        self._given.add(name)
        self._calls += 1
