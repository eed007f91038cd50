"""Growing a question, element by element, by what a no would settle against the risk of a yes."""

import numpy as np

from witenum.strategies.candidates import Array
from witenum.strategies.split.learning.noise import EVEN_RISK, Noise
from witenum.strategies.split.learning.table import Table
from witenum_oracles.subsets import Subset

# A larger sample of the open candidates makes better questions, and takes longer.
_SAMPLE = 8000
# Settling a candidate gains this power of its risk. 0 clears the most, and 1 chases the suspects.
_GAIN_POWER = 0.4
# A set counts this much less for each further element that it lacks.
_LOOKAHEAD = 0.2
# What a known yes, and the noise, weigh against an element. Were a yes to weigh more, its elements
# would be left to the end, and so would the witnesses that are like it.
_WEIGHT_OF_A_YES, _WEIGHT_OF_NOISE = 0.1, 3
# What is left of a candidate's gain once it is in a question.
_SECOND_QUESTION = 0.1
_FORBIDDEN = 1e6


class Grower:
    """Its sets are a sample of the open candidates, and then the `yeses`, which it never completes.

    Each is a row of elements, filled up with `table.elements`, which stands for none.
    """

    def __init__(
        self, table: Table, risks: Array, yeses: Array, random: np.random.Generator
    ) -> None:
        self._table = table
        self._random = random
        none, risks = table.elements, np.maximum(risks, 1e-30)
        gains = risks**_GAIN_POWER
        # A candidate that is drawn stands for those like it that are not.
        chances = _SAMPLE * (gains / gains.sum() + risks / risks.sum()) / 2
        chances = np.minimum(chances, 1) if len(risks) > _SAMPLE else np.ones(len(risks))
        drawn = np.flatnonzero(random.random(len(risks)) < chances)
        gains, risks = gains[drawn] / chances[drawn], risks[drawn] / chances[drawn]
        self._sample = table.columns[:, drawn].T
        rows = np.full((len(drawn) + len(yeses), yeses.shape[1]), none)
        rows[: len(drawn), : table.width], rows[len(drawn) :] = self._sample, yeses
        self._rows = rows = rows.compress((rows < none).any(0), 1)
        self._lengths = (rows < none).sum(1)
        self._gains = np.append(gains, np.zeros(len(yeses)))
        # A cost is the risk that an element adds at once, and a risk also looks ahead.
        self._risks = np.append(risks, np.full(len(yeses), _WEIGHT_OF_A_YES))
        self._costs = np.append(risks, np.full(len(yeses), _FORBIDDEN))
        self._nearness = _LOOKAHEAD ** np.arange(-1.0, rows.shape[1])
        self._first_risk = self._by_element(rows, self._risks * self._nearness[self._lengths])
        self._first_cost = self._by_element(rows, self._costs * (self._lengths == 1))
        # The rows that hold each element, one element after another.
        self._holders = np.argsort(rows.astype(np.int16).ravel(), kind="stable") // rows.shape[1]
        self._starts = [0, *np.cumsum(np.bincount(rows.ravel(), minlength=none)).tolist()]

    def seeds(self, count: int) -> list[list[int]]:
        """Candidates to start from, drawn by their gain."""
        ends = np.cumsum(self._gains)
        return list(
            self._sample[np.searchsorted(ends, self._random.random(count) * ends[-1])].tolist()
        )

    def note_asked(self, question: Subset) -> None:
        inside = self._table.flags([question])[0][self._sample].all(1)
        self._gains[np.flatnonzero(inside)] *= _SECOND_QUESTION

    def grow(self, seed: list[int], noise: Noise, most: int) -> list[int]:
        """The question's elements, in the order in which they were added."""
        lacking = self._lengths.copy()
        gain = self._by_element(self._rows, self._gains * self._nearness[lacking])
        risk, cost = self._first_risk.copy(), self._first_cost.copy()
        chosen: list[int] = []
        spent = weight = 0.0
        while len(chosen) < most:
            if len(chosen) < len(seed):
                element = seed[len(chosen)]
            else:
                weights = weight + noise.weights
                noises = noise.risk(len(chosen) + 1, weights)
                added = np.maximum(
                    noises - noise.risk(len(chosen), weight), noises * noise.weights / weights
                )
                worth = gain / (risk + _WEIGHT_OF_NOISE * added + 1e-9)
                worth[spent + cost + noises > EVEN_RISK] = 0
                if worth[element := int(worth.argmax())] <= 0:
                    break
            chosen.append(element)
            spent, weight = spent + cost[element], weight + noise.weights[element]
            cost[element] = np.inf
            holders = self._holders[self._starts[element] : self._starts[element + 1]]
            lacking[holders] = left = lacking[holders] - 1
            rows, change = self._rows[holders], self._nearness[left] * (1 - _LOOKAHEAD)
            gain += self._by_element(rows, self._gains[holders] * change)
            risk += self._by_element(rows, self._risks[holders] * change)
            cost += self._by_element(rows, self._costs[holders] * (left == 1))
        self._gains[lacking == 0] *= _SECOND_QUESTION
        return chosen

    def _by_element(self, rows: Array, values: Array) -> Array:
        """For each element, the sum of the values of the rows that hold it."""
        sums = np.bincount(rows.ravel(), values.repeat(rows.shape[1]), self._table.elements + 1)
        return sums[:-1].astype(float, copy=False)
