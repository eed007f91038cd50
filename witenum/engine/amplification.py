"""Making a randomized oracle reliable by repeating its calls."""

import math
from collections.abc import Generator
from dataclasses import replace

from witenum.strategies.tasks import Question
from witenum_oracles.protocols import Answer, Rates


class ErrorBudget:
    """Shares of epsilon that never add up to more: the t-th is epsilon / (t (t + 1))."""

    def __init__(self, epsilon: float) -> None:
        self._epsilon = epsilon
        self.shares_taken = 0

    def set_aside_half(self) -> float:
        """For a second method that may answer instead. Call it before any share is taken."""
        self._epsilon /= 2
        return self._epsilon

    def take(self) -> float:
        self.shares_taken += 1
        return self._epsilon / (self.shares_taken * (self.shares_taken + 1))


def amplified(
    question: Question, rates: Rates, budget: ErrorBudget
) -> Generator[Question, Answer, Answer]:
    """Wald's sequential test: call until one verdict is 1/risk times likelier than the other.

    An answer on a side where the oracle can't err decides at once, so with only false negatives
    this repeats until the first yes. Hints count only on such a side.
    """
    needs_share = (rates.false_negative and question.false_no is None) or (
        rates.false_positive and question.false_yes is None
    )
    share = budget.take() if needs_share else 0.5
    enough_for_yes = -math.log(question.false_yes or share)
    enough_for_no = math.log(question.false_no or share)
    evidence = 0.0
    while enough_for_no < evidence < enough_for_yes:
        answer = yield question
        if answer.yes and rates.false_positive:
            evidence += math.log((1 - rates.false_negative) / rates.false_positive)
        elif answer.no and rates.false_negative:
            evidence -= math.log((1 - rates.false_positive) / rates.false_negative)
        else:
            return answer
    return replace(answer, hint=None)
