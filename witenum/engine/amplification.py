"""Making a randomized oracle reliable by repeating its calls."""

import math
from collections.abc import Generator

from witenum.strategies.tasks import Question
from witenum_oracles.protocols import Answer, Rates


class ErrorBudget:
    """Shares of epsilon that never add up to more: the t-th is epsilon / (t (t + 1))."""

    def __init__(self, epsilon: float) -> None:
        self._epsilon = epsilon
        self.shares_taken = 0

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
    return Answer(evidence > 0)


def calls_an_answer(rates: Rates, risk: float) -> int:
    """About how many calls it takes to be wrong with at most this chance, on the dearer side."""
    miss, false_alarm = rates.false_negative, rates.false_positive
    calls = [1.0]
    for wrong, other in ((miss, false_alarm), (false_alarm, miss)):
        if wrong:
            # The mean evidence of one call, when the truth is on the side that `wrong` imitates.
            drift = (1 - other) * math.log((1 - other) / wrong)
            drift += other * math.log(other / (1 - wrong)) if other else 0
            calls.append(-math.log(risk) / drift)
    return math.ceil(max(calls))
