"""What `mus` and `mcs` need to know of their input, and which of its constraints are elements."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, TypeAlias

from witenum.core.objective import Objective
from witenum.core.patterns import matching
from witenum.core.universe import Element, Universe
from witenum.errors import InputError
from witenum_oracles.conflicts.system import System
from witenum_oracles.protocols import Backend, Checkpoint
from witenum_oracles.subsets import Subset, members, subset_of

Among: TypeAlias = str | Iterable[Element] | None


@dataclass(frozen=True)
class Constraints:
    universe: Universe
    # By the name of the back end, the best first.
    systems: Mapping[str, System]
    # The plain check: do these have a solution, with those that always hold? None is unknown.
    has_solution: Callable[[Subset, Checkpoint], bool | None]
    # What a journal knows them by. Stored journals depend on it.
    identity: tuple[Any, ...]
    explain: Callable[[Subset], Any] | None = None
    objective: Objective | None = None
    # The back end that a question may run, such as a user's test.
    inner: Backend | None = None
    # As in `Definition`.
    bare_identity: Callable[[], tuple[Any, ...]] | None = None


def partition(names: Sequence[Element], among: Among, noun: str) -> tuple[list[int], list[int]]:
    """The places of the names that `among` takes for elements, and those of the rest.

    Text is a pattern, which a name of any type matches as it is printed. Anything else is a name.
    """
    if among is None:
        return list(range(len(names))), []
    if not isinstance(among, Iterable):
        raise InputError(f"among must be a collection of names or patterns; write [{among!r}]")
    chosen, patterns = 0, among
    if not isinstance(among, str):
        given = list(among)
        patterns = [each for each in given if isinstance(each, str)]
        chosen = Universe(names).subset(each for each in given if not isinstance(each, str))
    printed = list(map(str, names))
    matches = set(matching(patterns, printed, noun))
    chosen |= subset_of(place for place, name in enumerate(printed) if name in matches)
    taken = members(chosen)
    return taken, sorted(set(range(len(names))).difference(taken))
