"""The risk that a question holds no witness, but says yes because of a larger minimal set.

It is taken to grow with the number of sets inside the question that are one element too large, and
with a weight for each element. Both are fitted to the latest answers.
"""

import math

import numpy as np

from witenum.strategies.candidates import Array

# A yes and a no are about equally likely at this risk.
EVEN_RISK = 0.7
# How firmly the logarithms of the scale and of the weights are held near their first values.
_SCALE_PRIOR, _WEIGHT_PRIOR = 0.1, 1.5


class Noise:
    def __init__(self, elements: int, width: int, even_size: float | None) -> None:
        """At first a yes and a no are equally likely at `even_size`. None is for no noise."""
        self._power = width + 1
        self._sets = np.array([float(math.comb(n, self._power)) for n in range(elements + 2)])
        size = min(max(round(even_size or 0), self._power), elements + 1)
        self._first_scale = self._scale = EVEN_RISK / self._sets[size] if even_size else 0.0
        self.weights = np.ones(elements)

    @property
    def exists(self) -> bool:
        return bool(self._scale)

    @property
    def even_size(self) -> int:
        """The size at which it makes a yes as likely as a no."""
        sizes = np.arange(1, len(self.weights) + 1)
        return 1 + int((self.risk(sizes, sizes * self.weights.mean()) < EVEN_RISK).sum())

    def risk(self, size: int | Array, weight: float | Array) -> Array:
        """Of a question with so many elements, whose weights add up to `weight`."""
        return np.asarray(self._scale * self._sets[size] * (weight / size) ** self._power)

    def risks(self, questions: Array) -> Array:
        """Of each row of a matrix with a column for each element."""
        return self.risk(questions.sum(1), np.einsum("ij,j", questions, self.weights))

    def fit(self, questions: Array, yes: Array, other_risks: Array) -> None:
        """Take a step toward the likeliest fit. A yes may also come from its `other_risks`."""
        if not self.exists or not len(questions):
            return
        slopes, curves = self._derivatives(questions, yes, other_risks)
        slope = slopes.sum() - _SCALE_PRIOR * math.log(self._scale / self._first_scale)
        self._scale *= math.exp(np.clip(slope / (curves.sum() + _SCALE_PRIOR), -1, 1))
        slopes, curves = self._derivatives(questions, yes, other_risks)
        shares = self._power / np.einsum("ij,j", questions, self.weights)
        slopes = np.einsum("ij,i", questions, slopes * shares) * self.weights
        curves = np.einsum("ij,i", questions, curves * shares) * self.weights * self._power
        steps = (slopes - _WEIGHT_PRIOR * np.log(self.weights)) / (curves / 2 + _WEIGHT_PRIOR)
        self.weights *= np.exp(np.clip(steps, -0.5, 0.5))

    def _derivatives(self, questions: Array, yes: Array, other_risks: Array) -> tuple[Array, Array]:
        """Of each answer's log-likelihood by the logarithm of its noise: the first, and a bound."""
        risks = self.risks(questions)
        odds_of_no = 1 / np.expm1(np.clip(risks + other_risks, 1e-30, 50))
        slopes = risks * np.where(yes, odds_of_no, -1)
        return slopes, np.where(yes, slopes * np.minimum(risks, 1), risks)
