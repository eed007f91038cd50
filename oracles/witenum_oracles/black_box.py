"""A user's own test as an oracle."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from itertools import compress
from typing import Any

from witenum_oracles.protocols import Ability, Backend, Checkpoint, Scope
from witenum_oracles.subsets import Subset, flags

Test = Callable[[frozenset[Any]], object]


@dataclass(frozen=True)
class Yes:
    """A test's yes, with a hint: this subset of the question is already enough."""

    subset: Iterable[Any]


@dataclass(frozen=True)
class No:
    """A test's no, with a hint: even this superset of the question is not enough."""

    superset: Iterable[Any]


@dataclass(frozen=True)
class Unknown:
    """The test has no answer on this set, so nothing is inferred from it."""

    reason: str = ""


@dataclass(frozen=True)
class BlackBox:
    elements: Sequence[Any]
    test: Test

    def backend(self) -> Backend:
        return Backend("black-box", Ability.INCLUSION, self._build)

    def _build(self, scope: Scope, checkpoint: Checkpoint) -> "BlackBox":
        return self

    def contains(self, within: Subset) -> bool:
        answer = self.test(frozenset(compress(self.elements, flags(within))))
        if answer is None:
            raise TypeError("the test returned None; it must return True or False on every path")
        return bool(answer)

    def close(self) -> None:
        pass
