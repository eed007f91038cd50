"""Building a question that settles as many open nodes as it can."""

from random import Random

from witenum.strategies.minimal.family import Family
from witenum_oracles.subsets import Subset, members, single, singles, subset_of


def shuffled(subset: Subset, random: Random) -> list[int]:
    elements = members(subset)
    random.shuffle(elements)
    return elements


class Packing:
    """A set that grows to at most `room` elements, and never takes in all of a shunned set."""

    def __init__(self, start: Subset, room: int, shunned: Family, barred: Subset) -> None:
        self.question = start
        self._room = room
        self._shunned = shunned
        self._barred = barred | shunned.barred(start, start)

    def take(self, subset: Subset) -> bool:
        """Add all of `subset`, or none of it."""
        new = subset & ~self.question
        if new & self._barred or self.question.bit_count() + new.bit_count() > self._room:
            return False
        question, barred = self.question, self._barred
        for element in singles(new & self._shunned.involved):
            if element & barred:
                return False
            question |= element
            barred |= self._shunned.barred(question, element)
        self.question, self._barred = question | new, barred
        return True

    def fill(self, elements: Subset, random: Random) -> None:
        """Add what fits of `elements`, in a random order."""
        order = shuffled(elements & ~self.question & ~self._barred, random)
        involved = set(members(self._shunned.involved))
        # Most elements of a large universe are in no shunned set, and go in together at the end.
        harmless: list[int] = []
        for element in order:
            if self.question.bit_count() + len(harmless) >= self._room:
                break
            if element in involved:
                self.take(single(element))
            else:
                harmless.append(element)
        self.question |= subset_of(harmless)
