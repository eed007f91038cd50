"""The chance that each open candidate is a witness.

A candidate starts from the odds of its kind, which says how much it is like known witnesses. A yes
comes from a witness inside the question, or from noise. Belief propagation shares each yes among
these causes, as in noisy group testing. Each kind's odds follow how often it has been a witness.

A set's risk is -log of the chance that it says no, so the risks of independent causes add up.
"""

from collections import deque
from dataclasses import dataclass
from math import prod

import numpy as np

from witenum.strategies.candidates import Array
from witenum.strategies.split.learning.analogies import Analogies
from witenum.strategies.split.learning.noise import Noise
from witenum.strategies.split.learning.table import Status, Table
from witenum_oracles.subsets import Subset, is_inside

# Where the kinds part, by the fields of a `Likeness`. Kind 0 is for candidates that hold no core.
_STEPS: tuple[list[float], ...] = [0.1, 0.3, 0.55, 0.8], [0.05, 0.15, 0.3, 0.5, 0.7], [1, 2]
_SHAPE = [len(steps) + 1 for steps in _STEPS]
_KINDS = 1 + prod(_SHAPE)
# Before any evidence, so many witnesses are expected, and none is ever taken for certain.
_FIRST_GUESS, _MOST_CHANCE = 10, 0.95
# The answers, and each kind's witnesses, that count. More are steadier, and follow a change later.
_ANSWERS_KEPT, _HITS_KEPT = 500, 8
# Rounds of propagation in an update. Each goes part of the way, or yeses would overshoot together.
_ROUNDS, _DAMPING = 2, 0.6
# With about this many likely causes or fewer, a yes is explained sooner than by shrinking it.
_FEW_SUSPECTS, _LEAST_SUSPICION = 30, 0.2


@dataclass
class _Answer:
    """A no, or a yes that holds no known witness."""

    question: Subset
    yes: bool
    # The open candidates inside it, and the logarithm of the factor that it gives each one's odds.
    numbers: Array
    boosts: Array


class Beliefs:
    def __init__(self, table: Table, analogies: Analogies, noise: Noise) -> None:
        self._table = table
        self._analogies = analogies
        self._noise = noise
        self._answers: deque[_Answer] = deque(maxlen=_ANSWERS_KEPT)
        # For each kind: the witnesses among its settled candidates, and how many their likeness
        # promised. The ratio is a factor in the chance of the others.
        self._hits, self._promised, self._factors = np.ones((3, _KINDS))
        # For each of `table.numbers`, as of the last update.
        self.risks: Array = np.empty(0)
        self._kinds: Array = np.empty(0, np.intp)
        self._promises: Array = np.empty(0)
        # About how many numbers the last update worked through.
        self.work = 0

    def begin(self) -> None:
        """Once the table is filled."""
        cleared = np.count_nonzero(self._table.status == Status.NO)
        self._promised[0] = 3 + cleared + len(self._table.numbers) / _FIRST_GUESS
        self._factors = self._hits / self._promised

    def add_answer(self, question: Subset, *, yes: bool) -> None:
        numbers = self._table.numbers[self._table.open_inside(question) if yes else []]
        self._answers.append(_Answer(question, yes, numbers, np.zeros(len(numbers))))

    def explain_by(self, small_yes: Subset) -> None:
        """The yeses that hold it say nothing more."""
        kept = [each for each in self._answers if not is_inside(small_yes, each.question)]
        self._answers = deque(kept, _ANSWERS_KEPT)

    def note_settled(self, places: Array, *, yes: bool) -> None:
        kinds = self._kinds[places]
        promised = np.bincount(kinds, self._promises[places], _KINDS)
        kept = np.exp(-np.minimum(promised * self._hits / self._promised / _HITS_KEPT, 1))
        self._promised = self._promised * kept + promised
        self._hits *= kept
        self._hits[kinds] += yes

    def has_suspects(self, yes: Subset) -> bool:
        risks = self.risks[self._table.open_inside(yes)]
        total = risks.sum()
        return bool(total > _LEAST_SUSPICION and total**2 < _FEW_SUSPECTS * (risks**2).sum())

    def update(self, random: np.random.Generator) -> None:
        table, answers = self._table, self._answers
        table.compact()
        chances = self._chances_by_kind(random)
        log_odds = np.log(chances / (1 - chances))
        self.work = len(chances) + self._analogies.work // 8 + 30 * len(answers)
        questions = table.flags([each.question for each in answers])
        have_causes = np.array([len(each.numbers) > 0 for each in answers], bool)
        other_risks = np.zeros(len(answers))
        if yeses := [each for each in answers if len(each.numbers)]:
            noises = self._noise.risks(questions[have_causes])
            log_odds, other_risks[have_causes] = self._propagated(log_odds, yeses, noises)
        self._noise.fit(questions, np.array([each.yes for each in answers]), other_risks)
        self.risks = _risk(log_odds)
        # Nos settle their candidates sooner than yeses, so what the yeses suggest counts as hits.
        suggested = np.maximum(-np.expm1(-self.risks) - chances, 0)
        hits = self._hits + np.bincount(self._kinds, suggested, _KINDS)
        promised = self._promised + np.bincount(self._kinds, suggested * self._promises, _KINDS)
        self._factors = np.sqrt(self._factors * hits / promised)

    def _chances_by_kind(self, random: np.random.Generator) -> Array:
        table = self._table
        by_core = self._analogies.likeness(random)
        alike, which = np.unique(table.places[by_core.numbers], return_inverse=True)
        best, strangers = np.zeros((2, len(alike)), np.float32)
        np.maximum.at(best, which, by_core.best)
        strangers[which] = by_core.strangers
        mean = np.bincount(which, by_core.mean, len(alike)) / table.width
        fields: list[Array] = [best, mean, strangers]
        steps = [np.digitize(*pair) for pair in zip(fields, _STEPS, strict=True)]
        self._kinds = np.zeros(len(table.numbers), np.intp)
        self._kinds[alike] = 1 + np.ravel_multi_index(steps, _SHAPE)
        self._promises = np.ones(len(table.numbers))
        self._promises[alike] = best * np.sqrt(mean)
        return np.asarray(np.clip(self._factors[self._kinds] * self._promises, 1e-12, _MOST_CHANCE))

    def _propagated(self, prior: Array, yeses: list[_Answer], noises: Array) -> tuple[Array, Array]:
        """Each candidate's log odds, and each yes's risk from its candidates."""
        numbers = np.concatenate([yes.numbers for yes in yeses])
        still_open = self._table.status[numbers] == Status.OPEN
        owners = np.repeat(np.arange(len(yeses)), [len(yes.numbers) for yes in yeses])[still_open]
        boosts = np.concatenate([yes.boosts for yes in yeses])[still_open]
        places = self._table.places[numbers := numbers[still_open]]
        for _ in range(_ROUNDS):
            risks = _risk((prior + np.bincount(places, boosts, len(prior)))[places] - boosts)
            totals = np.bincount(owners, risks, len(yeses))
            others = np.maximum((totals + noises)[owners] - risks, 1e-12)
            boosts += _DAMPING * (-np.log(-np.expm1(-others)) - boosts)
        ends = np.searchsorted(owners, np.arange(len(yeses) + 1)).tolist()
        for yes, start, end in zip(yeses, ends, ends[1:], strict=False):
            yes.numbers, yes.boosts = numbers[start:end], boosts[start:end]
        self.work += 2 * len(places)
        return prior + np.bincount(places, boosts, len(prior)), totals


def _risk(log_odds: Array) -> Array:
    return np.asarray(np.log1p(np.exp(np.minimum(log_odds, 10))))
