"""A family of small sets, indexed to tell which of them lie inside another set."""

from collections import defaultdict

from witenum_oracles.subsets import EMPTY, Subset, highest, is_inside, members


class Family:
    def __init__(self) -> None:
        self.by_size: defaultdict[int, list[Subset]] = defaultdict(list)
        # The elements that occur in any of the sets, and those that are one by themselves.
        self.involved = self._alone = EMPTY
        self._by_element: defaultdict[int, list[Subset]] = defaultdict(list)
        self._by_highest: defaultdict[int, list[Subset]] = defaultdict(list)

    def add(self, member: Subset) -> None:
        self.by_size[member.bit_count()].append(member)
        self.involved |= member
        if member.bit_count() == 1:
            self._alone |= member
        self._by_highest[highest(member)].append(member)
        for element in members(member):
            self._by_element[element].append(member)

    def one_inside(self, subset: Subset) -> Subset | None:
        for element in (highest(EMPTY), *members(subset & self.involved)):
            for member in self._by_highest.get(element, ()):
                if is_inside(member, subset):
                    return member
        return None

    def barred(self, subset: Subset, added: Subset) -> Subset:
        """Each element that is all that `subset` lacks of a set that meets `added`."""
        barred, outside = self._alone, ~subset
        for element in members(added & self.involved):
            for member in self._by_element[element]:
                if (lacking := member & outside).bit_count() == 1:
                    barred |= lacking
        return barred
