"""Clauses as sets of variables, to propagate units in and to split into components.

Variables and clauses are numbered from 0, and sets of them are integers. A clause of two literals
matters just while both of its variables are free, so only the other, long clauses have numbers.
"""

from collections.abc import Iterable, Sequence
from operator import or_
from typing import NamedTuple

from witenum_oracles.subsets import EMPTY, Subset, below, highest, members, single, subset_of
from witenum_oracles.work import Work

# Among more variables than this, a search for the true components costs more than it saves.
_MOST_TO_SEARCH = 48


class Component(NamedTuple):
    """What is left of a formula: its free variables, and its long clauses that aren't yet true."""

    variables: Subset
    clauses: Subset


class _Effects:
    """Of giving each variable one value: who becomes true and false, and which clauses are true."""

    def __init__(self, variables: int) -> None:
        self.true = [EMPTY] * variables
        self.false = [EMPTY] * variables
        self.satisfied = [EMPTY] * variables


class ClauseIndex:
    def __init__(self, variables: int) -> None:
        self._of_true, self._of_false = _Effects(variables), _Effects(variables)
        self._partners = [EMPTY] * variables
        self._occurrences = [EMPTY] * variables
        self._positive: list[Subset] = []
        self._variables: list[Subset] = []
        self._subtrees: list[Component] = []
        self._work = 0

    @property
    def whole(self) -> Component:
        return Component(below(len(self._partners)), below(len(self._variables)))

    def add(self, clauses: Iterable[Sequence[int]]) -> Work[None]:
        """Each has literals as in DIMACS, of two or more variables, with none repeated."""
        for clause in clauses:
            if len(clause) == 2:
                self._add_implication(-clause[0], clause[1])
                self._add_implication(-clause[1], clause[0])
            else:
                number = single(len(self._variables))
                self._positive.append(subset_of(each - 1 for each in clause if each > 0))
                self._variables.append(subset_of(abs(each) - 1 for each in clause))
                for literal in clause:
                    self._effects(literal).satisfied[abs(literal) - 1] |= number
                    self._occurrences[abs(literal) - 1] |= number
            yield len(clause)

    def find_subtrees(self) -> Work[None]:
        """For `split`: the elimination tree, in which a variable has only lower ones below it.

        A subtree shares clauses only with the variables above it.
        """
        neighbors = self._partners.copy()
        subtrees = [Component(single(at), each) for at, each in enumerate(self._occurrences)]
        for variable, occurrences in enumerate(self._occurrences):
            for clause in members(occurrences):
                neighbors[variable] |= self._variables[clause]
            if higher := neighbors[variable] & ~below(variable + 1):
                parent = highest(higher & -higher)
                neighbors[parent] |= higher
                subtrees[parent] = Component(*map(or_, subtrees[parent], subtrees[variable]))
            yield 2 + occurrences.bit_count() // 4
        self._subtrees = subtrees

    def busiest(self, component: Component, among: Subset) -> int:
        """The variable that is in the most clauses. Those that have become short count more."""
        free, clauses = component
        occurrences, partners, short = self._occurrences, self._partners, EMPTY
        for variable in members(below(len(partners)) & ~free):
            short |= occurrences[variable]
        short &= clauses
        self._work += (len(partners) + 5 * among.bit_count()) // 12

        def score(variable: int) -> int:
            held = occurrences[variable]
            in_short = (held & short).bit_count() + (partners[variable] & free).bit_count()
            return (held & clauses).bit_count() + 3 * in_short

        return max(members(among), key=score)

    def propagate(
        self, component: Component, true: Subset, false: Subset
    ) -> tuple[Subset, Component] | None:
        """Set these variables and all that follow: the true ones, and what is left.

        None means that a clause became false.
        """
        free, clauses = component
        all_true = all_false = EMPTY
        while true or false:
            all_true |= true
            all_false |= false
            free &= ~(true | false)
            next_true = next_false = satisfied = touched = EMPTY
            for variables, effects in ((true, self._of_true), (false, self._of_false)):
                for variable in members(variables):
                    next_true |= effects.true[variable]
                    next_false |= effects.false[variable]
                    satisfied |= effects.satisfied[variable]
                    touched |= self._occurrences[variable]
            if (all_true | next_true) & (all_false | next_false):
                return None
            clauses &= ~satisfied
            shortened = members(touched & clauses)
            self._work += 4 + (true | false).bit_count() + len(shortened) // 3
            true, false = next_true & free, next_false & free
            for clause in shortened:
                rest = self._variables[clause] & free
                if not rest:
                    return None
                if rest.bit_count() == 1:
                    true |= rest & self._positive[clause]
                    false |= rest & ~self._positive[clause]
        return all_true, Component(free, clauses)

    def split(self, whole: Component) -> tuple[Subset, list[Component]]:
        """The variables that are in no clause, and parts of the others that share no clause."""
        free, unplaced = whole
        loose, components = EMPTY, []
        while free:
            top = highest(free)
            if not (self._partners[top] & free or self._occurrences[top] & unplaced):
                loose, free = loose | single(top), free ^ single(top)
                self._work += 1
                continue
            subtree = self._subtrees[top]
            if (variables := free & subtree.variables).bit_count() > _MOST_TO_SEARCH:
                components.append(Component(variables, unplaced & subtree.clauses))
                free, unplaced = free ^ variables, unplaced & ~subtree.clauses
                self._work += 2
                continue
            variables = frontier = single(top)
            free ^= frontier
            clauses = unplaced
            while frontier and free:
                reached = met = EMPTY
                for variable in members(frontier):
                    reached |= self._partners[variable]
                    met |= self._occurrences[variable]
                met &= unplaced
                unplaced ^= met
                for clause in members(met):
                    reached |= self._variables[clause]
                self._work += 2 + (frontier.bit_count() + met.bit_count()) // 4
                frontier = reached & free
                free ^= frontier
                variables |= frontier
            components.append(Component(variables, clauses ^ unplaced if free else clauses))
        return loose, components

    def take_work(self) -> int:
        work, self._work = self._work, 0
        return work

    def _effects(self, literal: int) -> _Effects:
        return self._of_true if literal > 0 else self._of_false

    def _add_implication(self, premise: int, conclusion: int) -> None:
        effects, implied = self._effects(premise), single(abs(conclusion) - 1)
        (effects.true if conclusion > 0 else effects.false)[abs(premise) - 1] |= implied
        self._partners[abs(premise) - 1] |= implied
