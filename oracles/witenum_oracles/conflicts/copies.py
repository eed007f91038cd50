"""A conflict never holds two equal groups of clauses, and any one of them does as well as another.

So the search sees each group once, and one conflict that it finds may stand for very many.
"""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import islice, product

from witenum_oracles.conflicts.formula import GroupedFormula
from witenum_oracles.protocols import Scope
from witenum_oracles.subsets import EMPTY, below, members, subset_of

_ROWS_PER_BATCH = 256


class Copies:
    """For each element of a search, the user's elements that it stands for, by their first."""

    def __init__(self, copies: Sequence[Sequence[int]]) -> None:
        self.of_element = copies

    def count(self, row: Sequence[int]) -> int:
        return math.prod([len(self.of_element[element]) for element in row])

    def rows(self, row: Sequence[int]) -> Iterator[list[tuple[int, ...]]]:
        """The sets that `row` stands for, a few at a time."""
        choices = product(*[self.of_element[element] for element in row])
        while rows := [tuple(sorted(choice)) for choice in islice(choices, _ROWS_PER_BATCH)]:
            yield rows


def merged(formula: GroupedFormula, scope: Scope) -> tuple[GroupedFormula, Scope, Copies]:
    """Without the excluded groups, and without the copies of those that are held."""
    classes = defaultdict(list)
    for group in members(below(formula.elements) & ~scope.excluded):
        classes[tuple([tuple(sorted(clause)) for clause in formula.groups[group]])].append(group)
    held = set(members(scope.holding))
    copies = sorted(
        part
        for each in classes.values()
        for part in ([each] if held.isdisjoint(each) else [[one] for one in held & {*each}])
    )
    holding = subset_of(element for element, each in enumerate(copies) if each[0] in held)
    return (
        replace(formula, groups=[formula.groups[each[0]] for each in copies]),
        replace(scope, holding=holding, excluded=EMPTY),
        Copies(copies),
    )
