"""Building a large question around the sets that it must not hold."""

from random import Random

from witenum_oracles.set_index import SubsetIndex
from witenum_oracles.subsets import Subset, members, single, singles, subset_of


def shuffled(subset: Subset, random: Random) -> list[int]:
    elements = members(subset)
    random.shuffle(elements)
    return elements


class Packing:
    """A set that grows to at most `room` elements, and never takes in all of an avoided set."""

    def __init__(self, start: Subset, room: int, avoided: SubsetIndex, excluded: Subset) -> None:
        self.question = start
        self._room = room
        self._avoided = avoided
        self._excluded = excluded | avoided.completing(start, start)

    def take(self, subset: Subset) -> bool:
        """Add all of `subset`, or none of it."""
        new = subset & ~self.question
        if new & self._excluded or self.question.bit_count() + new.bit_count() > self._room:
            return False
        question, excluded = self.question, self._excluded
        for element in singles(new & self._avoided.involved):
            if element & excluded:
                return False
            question |= element
            excluded |= self._avoided.completing(question, element)
        self.question, self._excluded = question | new, excluded
        return True

    def fill(self, elements: Subset, random: Random) -> None:
        """Add what fits of `elements`, in a random order."""
        order = shuffled(elements & ~self.question & ~self._excluded, random)
        involved = set(members(self._avoided.involved))
        # Most elements of a large universe are in no avoided set, and go in together at the end.
        harmless: list[int] = []
        for element in order:
            if self.question.bit_count() + len(harmless) >= self._room:
                break
            if element in involved:
                self.take(single(element))
            else:
                harmless.append(element)
        self.question |= subset_of(harmless)
