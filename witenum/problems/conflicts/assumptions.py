"""What a problem on a model demands besides the model. In `mus` and `mcs` it always holds."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import wraps
from typing import Any

from witenum.core.definition import Selection
from witenum.core.inputs import Formula
from witenum.errors import InputError
from witenum.problems.formulas.models import from_cnf
from witenum.problems.problem import Problem
from witenum.problems.programs.mip import from_mip
from witenum_oracles.subsets import members


@dataclass(frozen=True)
class Assumptions:
    # Variables of the model, each with its value.
    values: Sequence[tuple[int, int]] = ()
    # If the size is bounded: all the selectors, and the least and the most that are true.
    size: tuple[Sequence[int], int, int] | None = None

    @classmethod
    def of(cls, selection: Selection, selectors: Sequence[int]) -> "Assumptions":
        refuse_if_not_monotone(selection, "a problem")
        values = [(selectors[each], 1) for each in members(selection.holding)]
        values += [(selectors[each], 0) for each in members(selection.excluded)]
        low, high = (min(selection.sizes[end], len(selectors) + 1) for end in (0, -1))
        return cls(values, (selectors, low, high) if low or high < len(selectors) else None)

    @property
    def sums(self) -> list[tuple[Sequence[int], int, int]]:
        """All of them, each as some variables and the bounds on their sum."""
        singles = [((variable,), value, value) for variable, value in self.values]
        return [*singles, *([self.size] if self.size else [])]


def refuse_if_not_monotone(selection: Selection, subject: str) -> None:
    """In any other selection there is a minimal witness if there is any witness."""
    if selection.minimal and (selection.sizes.start or selection.holding):
        raise InputError(
            f"in {subject} with minimal=True and k or containing, dropping a requirement can take "
            f"witnesses away, so it has no conflicts or repairs; leave out minimal=True"
        )


def for_the_command(make: Callable[..., Problem]) -> Callable[..., Problem]:
    """`mus` or `mcs`, which also takes the words of `--assume`, `--assume-not` and `--group`."""

    @wraps(make)
    def made(model: Any, assume: Any = (), assume_not: Any = (), **keywords: Any) -> Problem:
        if both := [word for word in assume if word in assume_not]:
            raise InputError(f"--assume and --assume-not both name {both[0]!r}")
        named = list(dict.fromkeys([*assume, *assume_not]))
        if named and isinstance(model, Formula):
            has_names = any(isinstance(each, str) for each in named)
            model = from_cnf(model, named, containing=assume, excluding=assume_not, names=has_names)
        elif named:
            model = from_mip(model, named, containing=assume, excluding=assume_not)
        groups: dict[str, list[str]] = {}
        for name, patterns in keywords.pop("groups", ()):
            groups.setdefault(name, []).extend(patterns)
        return make(model, groups=groups, **keywords)

    return made
