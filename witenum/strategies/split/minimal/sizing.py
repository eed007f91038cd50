"""How large a question should be.

A large no settles many candidates. But a real test also says yes to large minimal sets, and each
of those costs many calls to shrink. So the size falls when that happens, and creeps back up.
"""

from dataclasses import dataclass, replace

# The size after a yes that shrank to too large a set. Lower overshoots; higher repeats the loss.
_AFTER_A_WASTE = 0.8
# That fall is made good by this many nos for each call that the shrinking took.
_NOS_PER_WASTED_CALL = 2
# Witnesses and unknowns lower a second bound, which recovers quickly. It only matters where nearly
# every question meets one, and there it comes down to asking about candidates singly.
_AFTER_A_WITNESS = 0.95
_AFTER_AN_UNKNOWN = 0.85
_AFTER_A_NO = 1.1
# For each shrinking under way that will likely prove a waste, so that no question waits for that.
_BESIDE_A_WASTE = 0.88


@dataclass
class QuestionSizer:
    most: int
    size_cap: float
    dense_cap: float
    recovery: float = 1.0
    # A running share of the yeses that were a waste.
    waste_rate: float = 1.0

    def for_next_size(self, now_wanted: int) -> "QuestionSizer":
        """The yeses that were too large by one element are wanted now, so they were no waste."""
        size_cap = self.size_cap / max(_AFTER_A_WASTE**now_wanted, 1 / (self.most + 1))
        return replace(self, size_cap=min(self.most, size_cap), dense_cap=self.most)

    def room(self, shrinkings: int) -> int:
        return int(
            min(self.size_cap, self.dense_cap) * _BESIDE_A_WASTE ** (shrinkings * self.waste_rate)
        )

    def note_no(self, *, full_size: bool) -> None:
        """A `full_size` question was as large as it could be, so its no lifts the cap."""
        self.size_cap = self.most if full_size else min(self.most, self.size_cap * self.recovery)
        self.dense_cap = min(self.most, self.dense_cap * _AFTER_A_NO)

    def note_unknown(self, asked: int) -> None:
        self.dense_cap = max(1, min(self.dense_cap, asked * _AFTER_AN_UNKNOWN))

    def note_witness(self, asked: int) -> None:
        self.dense_cap = max(1, min(self.dense_cap, asked * _AFTER_A_WITNESS))
        self.waste_rate /= 2

    def note_waste(self, asked: int, calls: int) -> None:
        self.size_cap = max(1, min(self.size_cap, asked * _AFTER_A_WASTE))
        self.recovery = _AFTER_A_WASTE ** (-1 / (_NOS_PER_WASTED_CALL * (calls + 1)))
        self.waste_rate = (self.waste_rate + 1) / 2
