"""How far apart the witnesses lie among the candidates that no answer has cleared."""

from collections import deque

# A longer memory gives a steadier estimate, and follows a change of density later.
_GAPS_REMEMBERED = 8
# With gaps this short, asking each candidate by itself is cheaper than searching.
_DENSE_GAP = 10
# ... until this many candidates in a row hold fewer hits than that.
_SINGLES_WINDOW = 32
_SINGLES_HITS = 2


class Density:
    def __init__(self) -> None:
        self._gaps: deque[int] = deque(maxlen=_GAPS_REMEMBERED)
        self._passed = 0
        self._singles: deque[bool] = deque(maxlen=_SINGLES_WINDOW)
        self.dense = False

    def passed(self, candidates: int) -> None:
        self._passed += candidates

    def hit(self) -> None:
        self._gaps.append(self._passed + 1)
        self._passed = 0
        if len(self._gaps) >= 3 and sum(self._gaps) <= _DENSE_GAP * len(self._gaps):
            self.dense = True

    def asked_singly(self, hit: bool) -> None:
        if not self.dense:
            return
        self._singles.append(hit)
        if len(self._singles) == _SINGLES_WINDOW and sum(self._singles) < _SINGLES_HITS:
            self.dense = False
            self._singles.clear()
            self._gaps.clear()

    @property
    def estimated(self) -> bool:
        return bool(self._gaps)

    def chance_within(self, candidates: int) -> float:
        """The chance of a witness among the next so many candidates.

        Gaps are taken as exponential, at a rate known only from the last few. That gives a Lomax
        distribution, whose heavy tail makes the cuts gallop when witnesses run out.
        """
        scale = sum(self._gaps) + self._passed
        return float(1 - (scale / (scale + candidates)) ** len(self._gaps))
