"""What is listed, and what is left undecided, when the test has no answer on some sets."""

from collections.abc import Callable

from witenum.strategies.tasks import Found, Settled, Task, Undecided
from witenum_oracles.subsets import Subset


class UnknownTracker:
    """A no to a superset may still clear an unknown, so it stays open for one more size.

    A yes above an open unknown may not be minimal. It is listed only if that one is cleared.
    """

    def __init__(self, is_cleared: Callable[[Subset], bool]) -> None:
        self._is_cleared = is_cleared
        self.open: dict[Subset, None] = {}
        self._reported: set[Subset] = set()
        self._held_back: list[tuple[Subset, list[Subset]]] = []

    def pending(self) -> list[Subset]:
        """Each witness that an unknown keeps back holds one of these."""
        unknowns = [each for each in (*self.open, *self._reported) if not self._is_cleared(each)]
        return unknowns + [yes for yes, _ in self._held_back]

    def add_unknown(self, candidate: Subset) -> None:
        if candidate not in self._reported:
            self.open[candidate] = None

    def offer(self, yes: Subset, unknown_subsets: list[Subset]) -> Task:
        """`yes` was asked about by itself, and no subset of it said yes."""
        if unknown_subsets:
            self._held_back.append((yes, unknown_subsets))
        else:
            yield Found(yes)

    def close(self, size: int, *, last: bool) -> Task:
        """Every candidate of up to `size` elements is settled, offered or an unknown."""
        for candidate in list(self.open):
            if self._is_cleared(candidate):
                del self.open[candidate]
            elif last or candidate.bit_count() < size:
                del self.open[candidate]
                self._reported.add(candidate)
                yield Undecided(candidate)
        for yes, subsets in self._held_back:
            unknown = next((each for each in subsets if not self._is_cleared(each)), None)
            yield Found(yes) if unknown is None else Undecided(yes, unknown)
        self._held_back.clear()
        yield Settled(size - 1 if self.open else size)
