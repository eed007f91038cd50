"""What `mus` and `mcs` need to know of their input, and which of its constraints are elements."""

import reprlib
from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import closing
from dataclasses import dataclass
from typing import Any, NamedTuple, TypeAlias

from witenum.core.objective import Objective
from witenum.core.patterns import matching
from witenum.core.universe import Element, Universe
from witenum.errors import InputError
from witenum_oracles.conflicts.system import System
from witenum_oracles.protocols import Backend, Checkpoint, NoVerdict
from witenum_oracles.subsets import Subset, members, subset_of

Among: TypeAlias = str | Iterable[Element] | None
Groups: TypeAlias = Mapping[Element, str | Iterable[Element]] | None


@dataclass(frozen=True)
class Constraints:
    universe: Universe
    # By the name of the back end, the best first.
    systems: Mapping[str, System]
    # The plain check: do these have a solution, with those that always hold? None is unknown.
    has_solution: Callable[[Subset, Checkpoint], bool | None]
    # What a journal knows them by. Stored journals depend on it.
    identity: tuple[Any, ...]
    # From a repair, the named variables' values in a solution of the other constraints.
    solution: Callable[[Subset], dict[Element, Any]]
    explain: Callable[[Subset], Any] | None = None
    objective: Objective | None = None
    shortfalls: Callable[[Subset], dict[str, float]] | None = None
    # The back end that a question may run, such as a user's test.
    inner: Backend | None = None
    # As in `Definition`.
    bare_identity: Callable[[], tuple[Any, ...]] | None = None


def by_a_new_tester(system: System, kept: Subset, checkpoint: Checkpoint) -> bool | None:
    """A plain check for a system that has none of its own."""
    with closing(system.open(checkpoint)) as tester:
        try:
            return tester.core(kept) is None
        except NoVerdict:
            return None


class Partition(NamedTuple):
    # For each element, the places of its constraints.
    elements: dict[Element, list[int]]
    # The places of the constraints that always hold.
    rest: list[int]


@dataclass(frozen=True)
class Choice:
    """Which constraints, or groups of them, the user takes for elements."""

    among: Among
    groups: Groups

    def partition(self, names: Sequence[Element], noun: str) -> Partition:
        """The groups come first, and then the constraints that are in none."""
        every = self._grouped(names, noun)
        if self.among is None:
            return Partition(every, [])
        keys, noun = list(every), f"group, and no other {noun}," if self.groups else noun
        taken = {keys[at]: every.pop(keys[at]) for at in _places(keys, self.among, "among", noun)}
        return Partition(taken, sorted(place for places in every.values() for place in places))

    def _grouped(self, names: Sequence[Element], noun: str) -> dict[Element, list[int]]:
        if not isinstance(self.groups, Mapping | None):
            raise InputError(
                f'groups must map names to patterns, as in {{"upkeep": "maint*"}}, '
                f"not be {reprlib.repr(self.groups)}"
            )
        elements: dict[Element, list[int]] = {}
        group_of: dict[int, Element] = {}
        for group, patterns in (self.groups or {}).items():
            elements[group] = _places(names, patterns, f"the group {group!r}", noun)
            for place in elements[group]:
                if (other := group_of.setdefault(place, group)) is not group:
                    raise InputError(
                        f"{names[place]!r} is in the groups {other!r} and {group!r}; "
                        f"narrow their patterns, so that it is in one"
                    )
        others = {name: [place] for place, name in enumerate(names) if place not in group_of}
        if clashes := [group for group in elements if group in others]:
            raise InputError(f"a {noun} outside the group {clashes[0]!r} has its name; rename it")
        return elements | others


def _places(names: Sequence[Element], wanted: Any, what: str, noun: str) -> list[int]:
    """Text is a pattern, which a name of any type matches as printed. Anything else is a name."""
    if not isinstance(wanted, Iterable):
        raise InputError(f"{what} must be a collection of names or patterns; write [{wanted!r}]")
    chosen, patterns = 0, wanted
    if not isinstance(wanted, str):
        given = list(wanted)
        patterns = [each for each in given if isinstance(each, str)]
        chosen = Universe(names).subset(each for each in given if not isinstance(each, str))
    printed = list(map(str, names))
    matches = set(matching(patterns, printed, noun))
    return members(chosen | subset_of(at for at, name in enumerate(printed) if name in matches))
