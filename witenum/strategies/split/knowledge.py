"""All that a monotone test has answered, and what follows from it."""

from collections.abc import Iterable

from witenum.strategies.tasks import Actions, Contradiction, Goal, Pause, Question, Task
from witenum_oracles.protocols import Answer
from witenum_oracles.set_index import SubsetIndex, SupersetIndex
from witenum_oracles.subsets import Subset


class Knowledge:
    def __init__(self, elements: int, smallest_asked: int = 0) -> None:
        # The test's own answers, with nothing inferred.
        self.answers: dict[Subset, Answer] = {}
        # Only the yeses that have been shrunk: the others would crowd the index to no use.
        self.yeses = SubsetIndex()
        self.nos = SupersetIndex(elements, smallest_asked)
        # What a question had better not hold: those yeses, and candidates that had no answer.
        self.avoided = SubsetIndex()
        # Each new yes and no in turn, for a walk that keeps up with them.
        self.updates: list[tuple[bool, Subset]] = []

    def infer(self, subset: Subset) -> Answer | None:
        if self.nos.cover(subset):
            return Answer(False)
        yes = self.yeses.one_inside(subset)
        return self.answers.get(subset) if yes is None else Answer(True, yes)

    def ask(self, subset: Subset) -> Actions[Answer]:
        """The answer, from the test only if it doesn't follow from the earlier ones."""
        answer = self.infer(subset)
        return (yield from self.ask_test(subset)) if answer is None else answer

    def ask_test(self, subset: Subset) -> Actions[Answer]:
        if subset not in self.answers:
            self.add_answer(subset, (yield Question(subset)))
        return self.answers[subset]

    def add_earlier(self, answers: Iterable[tuple[Subset, Answer]]) -> Task:
        """Take in answers that were given before the search began."""
        yeses = []
        for subset, answer in answers:
            self.add_answer(subset, answer)
            if answer.yes:
                yeses.append(subset if answer.hint is None else answer.hint)
            yield Pause()
        for yes in sorted(yeses, key=int.bit_count):
            self.add_yes(yes)
            yield Pause()

    def add_yes(self, yes: Subset) -> None:
        self._check(yes)
        if not self.yeses.any_inside(yes):
            self.yeses.add(yes)
            self.avoided.add(yes)
            self.updates.append((True, yes))

    def add_answer(self, subset: Subset, answer: Answer) -> None:
        self.answers[subset] = answer
        proven = subset if answer.hint is None else answer.hint
        if answer.yes:
            self._check(proven)
        elif answer.no:
            self.add_no(proven)

    def add_no(self, no: Subset) -> None:
        if (yes := self.yeses.one_inside(no)) is not None:
            raise Contradiction(yes, no)
        if not self.nos.cover(no):
            self.nos.add(no)
            self.updates.append((False, no))

    def _check(self, yes: Subset) -> None:
        if self.nos.cover(yes):
            raise Contradiction(yes, min(self.nos.around(yes), key=int.bit_count, default=yes))


class KnowledgeOfUsable(Knowledge):
    """For a test with prerequisites, whose answer depends only on a set's usable part."""

    def __init__(self, goal: Goal) -> None:
        super().__init__(goal.elements)
        self._requires = goal.trust.requires
        self._universe = goal.universe

    def infer(self, subset: Subset) -> Answer | None:
        usable = self._requires.usable(subset)
        if self.nos.cover(usable) and not self.nos.cover(subset):
            self._add_widened(subset, self.nos.largest_around(usable))
        answer = super().infer(subset)
        return self.answers.get(usable) if answer is None else answer

    def add_answer(self, subset: Subset, answer: Answer) -> None:
        super().add_answer(subset, answer)
        if answer.no:
            self._add_widened(subset, answer.hint or subset)
        else:
            self.answers.setdefault(self._requires.usable(subset), answer)

    def _add_widened(self, question: Subset, no: Subset) -> None:
        self.add_no(self._requires.widened(question, no) & self._universe)
