"""Building a large question around the sets that it must not hold."""

from random import Random

from witenum.strategies.split.random_parts import random_part, shuffled
from witenum_oracles.set_index import SubsetIndex
from witenum_oracles.subsets import Subset, single, singles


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
        while elements := elements & ~self.question & ~self._excluded:
            if not (some := random_part(elements, self._room - self.question.bit_count(), random)):
                return
            elements ^= some
            # Most elements of a large universe are in no avoided set, and go in together.
            self.question |= some & ~self._avoided.involved
            for element in shuffled(some & self._avoided.involved, random):
                self.take(single(element))
