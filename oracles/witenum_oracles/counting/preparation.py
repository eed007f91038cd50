"""Making clauses ready to be counted: they are simplified, and the variables put in order."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from heapq import heappop, heappush
from itertools import chain

from witenum_oracles.counting.clause_index import ClauseIndex
from witenum_oracles.counting.counter import has_all_sizes
from witenum_oracles.methods import Request
from witenum_oracles.subsets import EMPTY, Subset, below, members, single, subset_of
from witenum_oracles.work import Work

# Equal variables are sought by propagating each literal, which takes quadratic time and memory.
_MOST_VARIABLES_TO_PROBE = 5_000


@dataclass(frozen=True)
class Cnf:
    """Literals are as in DIMACS. Variable i + 1 is element i, and the rest are helpers."""

    elements: int
    variables: int
    clauses: Sequence[Sequence[int]]
    # The variables, from 0, whose values follow from the elements'. They may be branched on like
    # elements, while any other helper has to wait until no element is left in its component.
    defined: Subset = EMPTY

    def surplus(self, request: Request, sizes: range) -> int | None:
        """1 if the empty set is the only model of another size, and 0 if none is. Else None."""
        if not has_all_sizes(request, 1):
            return None
        if request.holding or not sizes.start:
            return 0
        if self.variables > self.elements:
            return None
        return int(all(min(clause, default=0) < 0 for clause in self.clauses))


@dataclass(frozen=True)
class Prepared:
    """The variables that are still free, numbered anew. The highest is the first to branch on."""

    index: ClauseIndex
    # By the new numbers: the old ones, the elements, and the elements with the defined helpers.
    originals: list[int]
    elements: Subset
    visible: Subset
    # The elements that every model holds, by their old numbers.
    forced: list[int]
    # A bound on the number of components that branching in this order can meet.
    most_components: int

    @property
    def is_tangled(self) -> bool:
        """Must over half of the variables be set before the order splits anything off?"""
        return 2 * self.most_components.bit_length() > len(self.originals)


def prepare(cnf: Cnf, holding: Subset, excluded: Subset) -> Work[Prepared | None]:
    """None if there plainly is no model."""
    propagated = yield from _without_units(cnf, holding, excluded)
    if propagated is None:
        return None
    true, free, clauses = propagated
    clauses = yield from _without_subsumed(clauses)
    visible = below(cnf.elements) | cnf.defined
    order, most_components = yield from _elimination_order(free, visible, clauses)
    numbers = {variable + 1: number for number, variable in enumerate(order, 1)}
    index = ClauseIndex(len(order))
    yield from index.add([numbers[v] if v > 0 else -numbers[-v] for v in each] for each in clauses)
    yield from index.find_subtrees()
    return Prepared(
        index,
        order,
        elements=subset_of(new for new, old in enumerate(order) if old < cnf.elements),
        visible=subset_of(new for new, old in enumerate(order) if visible >> old & 1),
        forced=members(true & below(cnf.elements)),
        most_components=most_components,
    )


def with_equals_merged(cnf: Cnf, formula: Prepared) -> Work[Cnf | None]:
    """The same models. Of several variables that imply each other, only one stays in the clauses.

    The others hang on it, so that they tie no components together. None if there are no such.
    """
    if len(formula.originals) > _MOST_VARIABLES_TO_PROBE:
        return None
    index = formula.index
    stand_ins: dict[int, int] = {}
    # Two literals imply each other if both lead to the same place. Elements come before helpers.
    leading_to: dict[object, int] = {}
    for old, new in sorted((old + 1, new) for new, old in enumerate(formula.originals)):
        ends = {
            old: index.propagate(index.whole, single(new), EMPTY),
            -old: index.propagate(index.whole, EMPTY, single(new)),
        }
        for literal, end in ends.items():
            if end in leading_to:
                stand_ins |= {literal: leading_to[end], -literal: -leading_to[end]}
        if old not in stand_ins:
            leading_to |= {end: literal for literal, end in ends.items() if end}
        yield index.take_work()
    if not stand_ins:
        return None
    clauses = [[stand_ins.get(each, each) for each in clause] for clause in cnf.clauses]
    return replace(cnf, clauses=clauses + [[-each, other] for each, other in stand_ins.items()])


def _without_units(
    cnf: Cnf, holding: Subset, excluded: Subset
) -> Work[tuple[Subset, Subset, list[list[int]]] | None]:
    """The variables that must be true, those that stay free, and the clauses on those."""
    units, clauses = set(), []
    for clause in cnf.clauses:
        literals = set(clause)
        if len(literals) == 1:
            units |= literals
        elif not literals:
            return None
        elif len(set(map(abs, literals))) == len(literals):
            clauses.append(sorted(literals))
        yield 1 + len(clause) // 4
    true = holding | subset_of(unit - 1 for unit in units if unit > 0)
    false = excluded | subset_of(-unit - 1 for unit in units if unit < 0)
    if not true | false:
        return EMPTY, below(cnf.variables), clauses
    index = ClauseIndex(cnf.variables)
    yield from index.add(clauses)
    if not (propagated := index.propagate(index.whole, true, false)):
        return None
    true, (free, _) = propagated
    false = below(cnf.variables) & ~(true | free)
    holds = {each + 1 for each in members(true)} | {-each - 1 for each in members(false)}
    open_clauses = filter(holds.isdisjoint, clauses)
    return true, free, [[each for each in clause if -each not in holds] for clause in open_clauses]


def _without_subsumed(clauses: list[list[int]]) -> Work[list[list[int]]]:
    """A clause that holds another says nothing, but would tie components together."""
    occurrences = Counter(chain.from_iterable(clauses))
    by_rarest: defaultdict[int, list[list[int]]] = defaultdict(list)
    kept = []
    for clause in sorted(clauses, key=len):
        suspects = [*chain.from_iterable(by_rarest[each] for each in clause)] if clause[2:] else []
        if not any(map(set(clause).issuperset, suspects)):
            kept.append(clause)
            by_rarest[min(clause, key=occurrences.__getitem__)].append(clause)
        yield 1 + (len(clause) + len(suspects)) // 6
    return kept


def _elimination_order(
    free: Subset, visible: Subset, clauses: list[list[int]]
) -> Work[tuple[list[int], int]]:
    """Take out a variable with the fewest neighbors, join those, and so on; hidden ones go first.

    The last variables of this order separate the others, so branching on them splits the formula.
    """
    neighbors = dict.fromkeys(members(free), EMPTY)
    for clause in clauses:
        together = subset_of(abs(literal) - 1 for literal in clause)
        for literal in clause:
            neighbors[abs(literal) - 1] |= together
        yield 1 + len(clause) // 4

    # How many levels of branching lie below each variable.
    heights = dict.fromkeys(neighbors, 0)

    def priority(variable: int) -> tuple[int, ...]:
        # Up to two neighbors count alike, so that a chain is halved, not shortened from its end.
        degree = max((neighbors[variable] & ~single(variable)).bit_count(), 2)
        return visible >> variable & 1, degree, heights[variable], variable

    queue: list[tuple[int, ...]] = []
    order, most_components = [], 0
    while neighbors:
        # Outdated entries must not pile up.
        if not 0 < len(queue) < 8 * len(neighbors):
            queue = sorted(map(priority, neighbors))
        *_, variable = entry = heappop(queue)
        if variable in neighbors and entry == priority(variable):
            order.append(variable)
            around = neighbors.pop(variable) & ~single(variable)
            most_components += 2 ** around.bit_count()
            if around.bit_count() == len(neighbors):  # The rest are all neighbors now.
                order += sorted(neighbors, key=priority)
                return order, 2 * most_components
            for other in members(around):
                neighbors[other] = (neighbors[other] | around) & ~single(variable)
                heights[other] = max(heights[other], heights[variable] + 1)
                heappush(queue, priority(other))
            yield 3 + 2 * around.bit_count()
    return order, most_components
