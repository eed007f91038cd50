"""Algorithm 1: a search tree for each coloring, pruned by inclusion questions."""

import math
from itertools import chain, product
from random import Random
from typing import TypeAlias

from witenum.strategies.meeks import colorings
from witenum.strategies.tasks import (
    Actions,
    BrokenPromise,
    Found,
    Goal,
    Join,
    Pause,
    Question,
    Spawn,
    Task,
    Undecided,
)
from witenum_oracles.protocols import Answer
from witenum_oracles.subsets import Subset, members, subset_of

# A node of the tree: some elements of each color. They are numbered by their place among the
# elements that a witness needn't hold, and only those are colored.
Classes: TypeAlias = tuple[list[int], ...]

_NO_WITNESS = (
    "the test said yes to {}, but its answers on the sets inside it leave no witness there. "
    "It must say yes exactly when a set contains a witness of k elements, the same every time"
)


def randpart(elements: list[int], random: Random) -> list[list[int]]:
    """RANDPART: a uniformly random partition into halves, less a half that is empty."""
    if len(elements) == 1:
        return [elements]
    shuffled = random.sample(elements, len(elements))
    return [shuffled[::2], shuffled[1::2]]


class Enumeration:
    def __init__(self, goal: Goal, attempt: int = 0) -> None:
        self._goal = goal
        self._random = goal.random(f"meeks {attempt}")
        self._free = members(goal.universe & ~goal.holding)
        self._colors = goal.size - goal.holding.bit_count()
        # 1 + ceil(log2 n): the most nodes on the way to a witness.
        self.levels = 1 + max(len(self._free) - 1, 0).bit_length()
        # Section 5: the chances of a wrong answer that the tree can bear.
        self._false_yes = min(0.5**self._colors, 1 / (self.levels + 1))
        self._false_no = goal.miss_chance and goal.miss_chance / self.levels
        self._colorings: list[colorings.Coloring] = []
        self._found_any = False
        self.family_size = 0
        # The nodes that the oracle let through, over all colorings, and whether it judged them all.
        self.nodes = 0
        self.all_answered = True
        # Once set, the tasks end without finishing the list.
        self.abandoned = False

    def run(self) -> Task:
        goal = self._goal
        if self._colors in (0, len(self._free)):
            yield from self._settle(goal.universe if self._colors else goal.holding)
            return
        perfect = colorings.has_perfect_family(len(self._free), self._colors)
        family = None if perfect else self._random_family()
        root = yield from self._ask(goal.universe)
        if root.no:
            return
        family = family or (yield from colorings.perfect_family(len(self._free), self._colors))
        self.family_size = family.size
        for index, coloring in enumerate(family.colorings()):
            if self.abandoned:
                break
            yield Pause(index / family.size)
            yield from self.explore(coloring)
        yield Join()
        certain = perfect and goal.rates.exact and self.all_answered and not self.abandoned
        if certain and not (self._found_any or goal.holding):
            raise BrokenPromise(_NO_WITNESS, goal.universe)

    def explore(self, coloring: colorings.Coloring) -> Task:
        """List the witnesses that are colorful under this coloring, and under no earlier one."""
        root: Classes = tuple([] for _ in range(self._colors))
        for element in range(len(self._free)):
            root[coloring(element)].append(element)
        self._colorings.append(coloring)
        if all(root):
            yield from self._branch(root, len(self._colorings) - 1)

    def _random_family(self) -> colorings.ColoringFamily:
        goal, n, k = self._goal, len(self._free), self._colors
        if goal.miss_chance:
            # Half of a witness's chance of being missed is the colorings', and half the oracle's.
            log_risk = math.log(min(goal.take_risk(), goal.miss_chance / 2))
            self._false_no = goal.miss_chance / 2 / self.levels
        else:
            log_risk = math.log(goal.take_risk()) - math.log(math.comb(n, k))
        return colorings.random_family(n, k, log_risk, self._random.getrandbits(64))

    def _branch(self, node: Classes, index: int) -> Task:
        self.nodes += 1
        for child in product(*[randpart(elements, self._random) for elements in node]):
            if self.abandoned:
                return
            yield Spawn(self._visit(child, index))

    def _visit(self, node: Classes, index: int) -> Task:
        elements = list(chain.from_iterable(node))
        subset = self._goal.holding | subset_of([self._free[element] for element in elements])
        if len(elements) > self._colors:
            if not (yield from self._ask(subset)).no:
                yield from self._branch(node, index)
        elif not any(
            colorings.is_colorful(elements, self._colorings[earlier]) for earlier in range(index)
        ):
            yield from self._settle(subset)

    def _ask(self, subset: Subset) -> Actions[Answer]:
        answer = Answer(None)
        if subset.bit_count() <= self._goal.max_question:
            answer = yield Question(subset, false_no=self._false_no, false_yes=self._false_yes)
        self.all_answered &= not answer.unknown
        return answer

    def _settle(self, candidate: Subset) -> Task:
        # A wrong yes here would be a false witness, so the run's own epsilon bounds it.
        answer = yield Question(candidate, false_no=self._false_no)
        if answer.yes:
            self.nodes += 1
            self._found_any = True
            yield Found(candidate)
        elif answer.unknown:
            self.all_answered = False
            yield Undecided(candidate)
