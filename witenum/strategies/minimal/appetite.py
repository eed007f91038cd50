"""How large a question should be.

A large no settles many candidates. But a real test also says yes to large minimal sets, and each
of those costs many calls to shrink. So the size falls when that happens, and creeps back up.
"""

from dataclasses import dataclass, replace

# The size after a yes that shrank to too large a set. Lower overshoots; higher repeats the loss.
_AFTER_A_WASTE = 0.8
# That fall is made good by this many nos for each call that the shrinking took.
_NOS_A_WASTED_CALL = 2
# Witnesses and unknowns lower a second bound, which recovers quickly. It only bites where nearly
# every question meets one, and there it comes down to asking about candidates singly.
_AFTER_A_WITNESS = 0.95
_AFTER_AN_UNKNOWN = 0.85
_AFTER_A_NO = 1.1
# For each shrinking under way that will likely prove a waste: questions needn't wait for that news.
_BESIDE_A_WASTE = 0.88


@dataclass
class Appetite:
    most: int
    wary: float
    busy: float
    recovery: float = 1.0
    # A running share of the yeses that were a waste.
    gloom: float = 1.0

    def for_next_size(self, now_wanted: int) -> "Appetite":
        """The yeses that were too large by one element are wanted now, so they are forgiven."""
        wary = self.wary / max(_AFTER_A_WASTE**now_wanted, 1 / (self.most + 1))
        return replace(self, wary=min(self.most, wary), busy=self.most)

    def room(self, shrinkings: int) -> int:
        return int(min(self.wary, self.busy) * _BESIDE_A_WASTE ** (shrinkings * self.gloom))

    def note_no(self, *, bold: bool) -> None:
        """A `bold` question was as large as it could be, so its no ends all wariness."""
        self.wary = self.most if bold else min(self.most, self.wary * self.recovery)
        self.busy = min(self.most, self.busy * _AFTER_A_NO)

    def note_unknown(self, asked: int) -> None:
        self.busy = max(1, min(self.busy, asked * _AFTER_AN_UNKNOWN))

    def note_witness(self, asked: int) -> None:
        self.busy = max(1, min(self.busy, asked * _AFTER_A_WITNESS))
        self.gloom /= 2

    def note_waste(self, asked: int, calls: int) -> None:
        self.wary = max(1, min(self.wary, asked * _AFTER_A_WASTE))
        self.recovery = _AFTER_A_WASTE ** (-1 / (_NOS_A_WASTED_CALL * (calls + 1)))
        self.gloom = (self.gloom + 1) / 2
