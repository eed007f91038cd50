"""Showing without a solver that a solution is minimal.

Read a clause as a rule: if its negated elements are all chosen, so is one of its others. Where a
solution holds just one of those others, every solution inside it that holds the premises holds that
one too. If all its elements follow in this way, starting from none, no other solution lies inside
it. That is so whenever a solver came to it by deciding only that elements are not chosen.
"""

from collections import defaultdict
from functools import lru_cache
from typing import NamedTuple

from witenum_oracles.constraints.model import Model
from witenum_oracles.protocols import Checkpoint, Row

# What elements imply is remembered, in sets with at most this many members in all.
_MOST_REMEMBERED = 4_000_000
_CLAUSES_PER_CHECKPOINT = 10_000


class _Rule(NamedTuple):
    premises: frozenset[int]
    options: frozenset[int]


class Derivation:
    def __init__(self, model: Model, checkpoint: Checkpoint) -> None:
        self._elements = model.elements
        # Most rules have one premise and one option, and are followed many at a time.
        self._implications: defaultdict[int, list[int]] = defaultdict(list)
        self._rules_by_premise: defaultdict[int, list[_Rule]] = defaultdict(list)
        self._unconditional: list[_Rule] = []
        self._implied = lru_cache(_MOST_REMEMBERED // (model.elements + 1))(
            self._follow_implications
        )
        for number, clause in enumerate(model.clauses):
            if not number % _CLAUSES_PER_CHECKPOINT:
                checkpoint()
            if clause and -model.elements <= min(clause) and 0 < max(clause) <= model.elements:
                premises = frozenset(-literal - 1 for literal in clause if literal < 0)
                self._add(_Rule(premises, frozenset(each - 1 for each in clause if each > 0)))

    def choices(self, solution: Row) -> tuple[list[int], bool]:
        """Some of its elements, and whether it is proven minimal.

        Any solution inside it holds those elements. If it is proven minimal, any solution that
        holds them holds all of it, so a clause that blocks its supersets needs no others.
        """
        derived, choices = self._derive(set(solution))
        return choices, len(derived) == len(solution)

    def forced(self) -> set[int]:
        """Elements that every solution holds."""
        return self._derive(set(range(self._elements)))[0]

    def _derive(self, chosen: set[int]) -> tuple[set[int], list[int]]:
        choices: list[int] = []
        derived: set[int] = set()
        pending, rules = self._unconditional.copy(), self._rules_by_premise
        for premises, options in pending:
            if derived.isdisjoint(options) and premises <= derived:
                taken = options & chosen
                if len(taken) == 1:
                    [element] = taken
                    implied, with_rules = self._implied(element)
                    for premise in with_rules:
                        if premise not in derived:
                            pending += rules[premise]
                    derived |= implied
                    if len(options) > 1:
                        choices.append(element)
        return derived, choices

    def _add(self, rule: _Rule) -> None:
        if not rule.premises:
            self._unconditional.append(rule)
        elif len(rule.premises) == len(rule.options) == 1:
            [premise] = rule.premises
            self._implications[premise] += rule.options
        else:
            for premise in rule.premises:
                self._rules_by_premise[premise].append(rule)

    def _follow_implications(self, element: int) -> tuple[frozenset[int], list[int]]:
        """All that it implies, and those of them that are premises of other rules."""
        reached, pending = {element}, [element]
        while pending:
            new = set(self._implications.get(pending.pop(), ())) - reached
            reached |= new
            pending += new
        return frozenset(reached), [each for each in reached if each in self._rules_by_premise]
