"""A user's own test as an oracle."""

import math
import reprlib
from collections.abc import Awaitable, Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property, partial
from itertools import compress
from typing import Any

from witenum_oracles.protocols import (
    NO,
    Ability,
    Answer,
    Backend,
    Checkpoint,
    Questions,
    Rates,
    Scope,
    question_at,
)
from witenum_oracles.subsets import EMPTY, Subset, flags, is_inside, subset_of

Test = Callable[[frozenset[Any]], object]
MatrixTest = Callable[[Any], object]
ExtensionTest = Callable[[frozenset[Any], frozenset[Any]], object]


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
    """Puts questions to the test in the user's elements, and reads what it returns."""

    elements: Sequence[Any]
    test: Test | MatrixTest
    extends: ExtensionTest | None = None
    # Whether an exception or a hang in the test is an unknown, and not a failure.
    errors_are_unknown: bool = False
    call_timeout: float | None = None
    takes_matrix: bool = False

    def backend(self, abilities: Ability, rates: Rates, name: str = "black-box") -> Backend:
        if self.extends is not None:
            abilities |= Ability.EXTENSION
        parts = name, abilities, partial(_Oracle, self), rates.at_any_size
        return Backend(*parts, runs_user_code=self.call_timeout is None, is_black_box=True)

    def ask(self, questions: Questions, holding: Subset = EMPTY) -> dict[int, Answer]:
        """One call, in this process: a matrix of questions, or else just one."""
        if self.takes_matrix:
            from witenum_oracles.black_box import matrices

            asked: Any = matrices.matrix_of(questions, len(self.elements))
        else:
            asked = self._set(questions[0])
        try:
            if holding and self.extends is not None:
                result = self.extends(self._set(holding), asked)
            else:
                result = self.test(asked)
        except Exception as error:
            return self.failed(questions, error)
        if not self.takes_matrix:
            return {0: self._answer(result, questions[0], holding)}
        return {
            row: Answer(True) if each is True else self._answer(each, question_at(questions, row))
            for row, each in matrices.results_by_row(result, len(questions))
        }

    def failed(self, questions: Questions, error: Exception) -> dict[int, Answer]:
        if not self.errors_are_unknown:
            raise error
        unknown = Answer(None, reason=f"{type(error).__name__}: {error}")
        return dict.fromkeys(range(len(questions)), unknown)

    def _answer(self, result: object, within: Subset, holding: Subset = EMPTY) -> Answer:
        if isinstance(result, Yes):
            hint = self._subset(result.subset, "Yes")
            if not is_inside(hint, within):
                raise ValueError(
                    f"Yes(subset) holds {self._one_of(hint & ~within)}, which wasn't in the "
                    f"question; give a subset of the question, or return True"
                )
            return Answer(True, hint | holding)
        if isinstance(result, No):
            hint = self._subset(result.superset, "No")
            if not is_inside(within, hint):
                raise ValueError(
                    f"No(superset) lacks {self._one_of(within & ~hint)}, which was in the "
                    f"question; give a superset of the question, or return False"
                )
            return Answer(False, hint)
        if isinstance(result, Unknown):
            return Answer(None, reason=str(result.reason))
        return Answer(_truth(result))

    @cached_property
    def _indices(self) -> dict[Any, int]:
        return {element: index for index, element in enumerate(self.elements)}

    def _set(self, subset: Subset) -> frozenset[Any]:
        return frozenset(compress(self.elements, flags(subset)))

    def _one_of(self, subset: Subset) -> str:
        return reprlib.repr(self.elements[subset.bit_length() - 1])

    def _subset(self, elements: Iterable[Any], hint: str) -> Subset:
        if not isinstance(elements, Iterable):
            raise TypeError(f"{hint}(...) takes a collection of elements, not {elements!r}")
        try:
            return subset_of(self._indices[element] for element in elements)
        except KeyError as error:
            raise ValueError(f"{hint}(...) holds {error}, which is not in the universe") from None


def _truth(result: object) -> bool:
    """Python would read each of these mistakes as a plain yes or no."""
    if (
        result is None
        or callable(result)
        or isinstance(result, Iterator | Awaitable)
        or result != result  # NaN
    ):
        raise TypeError(
            f"the test returned {reprlib.repr(result)}; on every path it must return True, False, "
            f"Yes(subset), No(superset) or Unknown()"
        )
    return bool(result)


class _Oracle:
    def __init__(self, box: BlackBox, scope: Scope, checkpoint: Checkpoint) -> None:
        self._box = box
        self._holding = EMPTY if box.extends is None else scope.holding
        self._checkpoint = checkpoint
        self._process = None
        if box.call_timeout is not None:
            from witenum_oracles.black_box.process import WorkerProcess, pickled

            self._process = WorkerProcess(pickled(box.ask, "with call_timeout, the test"))

    def contains(self, within: Subset) -> Answer:
        return self.extends(EMPTY, within)

    def extends(self, holding: Subset, within: Subset) -> Answer:
        holding |= self._holding
        if not is_inside(holding, within):
            return Answer(False)
        return self.contains_each([within], holding).get(0, NO)

    def contains_each(self, questions: Questions, holding: Subset = EMPTY) -> dict[int, Answer]:
        if not self._process:
            return self._box.ask(questions, holding)
        self._process.start(self._checkpoint)
        try:
            seconds = self._box.call_timeout or math.inf
            return dict(self._process.call((questions, holding), seconds, self._checkpoint))
        except (TimeoutError, ChildProcessError) as error:
            return self._box.failed(questions, error)

    def close(self) -> None:
        if self._process:
            self._process.close()
