"""Making a formula smaller before its conflicts are searched for.

A conflict never holds two equal groups of clauses, and any one of them does as well as another. So
the search sees each group once, and one conflict that it finds may stand for very many.
"""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import chain, islice, product

from witenum_oracles.conflicts.formula import GroupedFormula
from witenum_oracles.protocols import Scope
from witenum_oracles.subsets import EMPTY, below, members, subset_of

_ROWS_PER_BATCH = 256
# Each pass for pure literals reads the whole formula, and the first two find nearly all.
_PASSES_FOR_PURE = 2


class Copies:
    """For each element of a search, the user's elements that it stands for."""

    def __init__(self, copies: Sequence[Sequence[int]]) -> None:
        self.of_element = copies

    def count(self, row: Sequence[int]) -> int:
        return math.prod([len(self.of_element[element]) for element in row])

    def expanded(self, rows: Iterable[Sequence[int]]) -> Iterator[list[tuple[int, ...]]]:
        """The sets that `rows` stand for, a few at a time."""
        choices = chain.from_iterable(
            product(*map(self.of_element.__getitem__, row)) for row in rows
        )
        while some := [tuple(sorted(choice)) for choice in islice(choices, _ROWS_PER_BATCH)]:
            yield some


def merged(formula: GroupedFormula, scope: Scope) -> tuple[GroupedFormula, Scope, Copies]:
    """Only the groups that a conflict of the scope may hold, and each of them once."""
    classes, groups = defaultdict(list), formula.groups
    held = set(members(scope.holding))
    for place in _without_pure(formula, members(below(formula.elements) & ~scope.excluded), held):
        classes[tuple([tuple(sorted(clause)) for clause in groups[place]])].append(place)
    copies = list(classes.values())
    for place, each in enumerate(classes.values() if held else ()):
        if named := [[one] for one in each if one in held]:
            # Two held copies stay two elements, which no conflict holds together.
            copies[place] = named.pop()
            copies += named
    copies.sort()
    holding = subset_of(element for element, each in enumerate(copies) if each[0] in held)
    return (
        replace(formula, groups=[groups[each[0]] for each in copies]),
        replace(scope, holding=holding, excluded=EMPTY),
        Copies(copies),
    )


def _without_pure(formula: GroupedFormula, places: list[int], held: set[int]) -> list[int]:
    """A literal whose complement never occurs can be true, so no conflict needs its clauses."""
    groups = formula.groups
    for _ in range(_PASSES_FOR_PURE):
        clauses = chain(formula.hard, *[groups[place] for place in places])
        literals = set(chain.from_iterable(clauses))
        has_none = {each for each in literals if -each not in literals}.isdisjoint
        places = [at for at in places if any(map(has_none, groups[at])) or at in held]
    return places
