"""Choosing the questions for one size, until no candidate is open."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from witenum.strategies import tasks
from witenum.strategies.split.knowledge import Knowledge
from witenum.strategies.split.learning.analogies import Analogies
from witenum.strategies.split.learning.beliefs import Beliefs
from witenum.strategies.split.learning.growing import Grower
from witenum.strategies.split.learning.noise import Noise
from witenum.strategies.split.learning.table import Status, Table
from witenum.strategies.split.shrinking import Shrinking
from witenum.strategies.tasks import Actions, Goal, Pause, Spawn, Task, Wait
from witenum_oracles.protocols import Answer
from witenum_oracles.subsets import Subset, is_inside

# A witness must be asked about by itself anyway, so that pays from a chance of about a quarter.
_RISK_TO_ASK_ALONE = 0.3
# The share of the questions that shrinking may waste. It teaches what to avoid, but only slowly.
_WASTED_SHARE = 0.15
# The numbers that an update may work through for each call. More keeps the beliefs fresher.
_WORK_PER_CALL = 15_000
# But early answers teach the most, so no more than this share of all waits for an update.
_STALE_SHARE = 0.1
# Yeses with up to so many elements more than a candidate are worth steering around.
_NEAR = 4
_SEEDS = 8


class LearningSearch:
    """It adds its answers to `knowledge`, and hands each candidate that said yes to `found`."""

    def __init__(
        self,
        goal: Goal,
        size: int,
        among: Subset,
        knowledge: Knowledge,
        found: Callable[[Subset], Task],
        even_size: float | None,
        smaller: "LearningSearch | None" = None,
    ) -> None:
        """`even_size` is as for `Noise`, and `smaller` is the search of an earlier size."""
        self._goal = goal
        self._size = size
        self._knowledge = knowledge
        self._found = found
        self._shuffler = replace(goal, size=size).random("learning")
        self._random = np.random.default_rng(self._shuffler.getrandbits(64))
        self._table = table = Table(goal, size, among)
        self._analogies: Analogies = Analogies(table, smaller._analogies if smaller else None)
        self.noise = Noise(table.elements, table.width, even_size)
        self._beliefs = Beliefs(table, self._analogies, self.noise)
        # The yeses that are larger than a candidate.
        self.yeses: list[Subset] = []
        # The rows for `Grower` to avoid: those that it has had, and the new ones.
        self._avoided = np.empty((0, table.width + _NEAR), np.intp)
        self._newly_avoided: list[list[int]] = []
        self._likely: list[list[int]] = []
        self._grower: Grower | None = None
        self._in_flight: set[Subset] = set()
        self._shrinkings: list[Shrinking] = []
        self._questions = self._calls_since_update = self._wasted_calls = 0
        self._gave_up = False

    def run(self, stops: Callable[[], bool] = bool) -> Actions[bool]:
        """Returns whether all is settled. An unknown, or `stops`, leaves the rest to the caller."""
        goal = self._goal
        yield from self._begin()
        # A vectorized test answers a whole matrix at once, and the next should profit from it all.
        rows, room = goal.searchers // goal.jobs, 0
        while not self._gave_up and len(self._table.numbers):
            self._gave_up = stops()
            if not room and len(self._in_flight) <= goal.searchers - rows:
                due = min(self._beliefs.work / _WORK_PER_CALL, self._questions * _STALE_SHARE)
                if self._calls_since_update >= due:
                    self._update()
                room = max(rows, min(len(self._likely), goal.batch))
            if room and (question := self._next_question()) is not None:
                room -= 1
                self._questions += 1
                self._calls_since_update += 1
                yield Spawn(self._ask(question))
            # With room but no question, the beliefs may only be stale.
            elif self._in_flight and not (room and self._calls_since_update):
                room = 0
                yield Wait()
            else:
                self._update()
                yield Pause()
        for shrinking in self._shrinkings:
            shrinking.abandoned = True
        while self._in_flight:
            yield Wait()
        return not self._gave_up

    def _begin(self) -> Task:
        table, knowledge = self._table, self._knowledge
        yeses = list(filter(table.holds, knowledge.yeses.sets))
        yield from table.fill(yeses, knowledge.nos.sets)
        self._beliefs.begin()
        for yes in yeses:
            self._avoid(yes)
            if len(table.row(yes)) == table.width:
                self._add_witness(yes)
        for question, answer in list(knowledge.answers.items()):
            is_relevant = is_inside(self._goal.holding, question) and table.holds(question)
            if answer.unknown or not is_relevant:
                continue
            if answer.yes:
                self.yeses.append(question)
            causes = map(table.row, knowledge.yeses.inside(question))
            if question.bit_count() > self._size and all(len(row) > table.width for row in causes):
                self._beliefs.add_answer(question, yes=answer.yes)
            yield Pause()
        self._update()

    def _update(self) -> None:
        self._beliefs.update(self._random)
        risks, self._calls_since_update, self._grower = self._beliefs.risks, 0, None
        likely = np.flatnonzero(risks > _RISK_TO_ASK_ALONE)
        likely = likely[np.argsort(risks[likely], kind="stable")]
        self._likely = self._table.columns[:, likely[-4096:]].T.tolist()

    def _next_question(self) -> Subset | None:
        table = self._table
        while self._likely:
            if self._is_open(row := self._likely.pop()):
                return table.subset(row)
        if not len(table.numbers):
            return None
        grower = self._grower = self._grower or self._new_grower()
        if (seed := next(filter(self._is_open, grower.seeds(_SEEDS)), None)) is None:
            return None
        most = self._goal.max_question - self._goal.holding.bit_count()
        elements = grower.grow(seed, self.noise, most)
        question = table.subset(elements)
        held = [yes for yes in self.yeses if is_inside(yes, question)]
        while len(elements) > table.width and (
            question in self._in_flight or any(is_inside(yes, question) for yes in held)
        ):
            elements.pop()
            question = table.subset(elements)
        return question

    def _new_grower(self) -> Grower:
        if self._newly_avoided:
            self._avoided = np.concatenate([self._avoided, self._newly_avoided])
            self._newly_avoided.clear()
        grower = Grower(self._table, self._beliefs.risks, self._avoided, self._random)
        for question in self._in_flight:
            grower.note_asked(question)
        return grower

    def _is_open(self, row: list[int]) -> bool:
        table = self._table
        is_open = table.status[table.number_of(row)] == Status.OPEN
        return is_open and table.subset(row) not in self._in_flight

    def _ask(self, question: Subset) -> Task:
        self._in_flight.add(question)
        answer = yield from self._knowledge.ask_test(question)
        self._note(question, answer)
        if question.bit_count() == self._size:
            if answer.yes:
                self._beliefs.note_settled(self._table.open_inside(question), yes=True)
                self._avoid(question)
                self._add_witness(question)
                yield from self._found(question)
        elif answer.no:
            self._beliefs.add_answer(question, yes=False)
        elif answer.yes and not self._knowledge.yeses.any_inside(question):
            yield from self._explain(question if answer.hint is None else answer.hint)
        self._in_flight.discard(question)

    def _explain(self, yes: Subset) -> Task:
        """Shrink it, unless that is likely a waste, or a few questions will find its cause."""
        yes |= self._goal.holding
        self.yeses.append(yes)
        self._beliefs.add_answer(yes, yes=True)
        affordable = self._wasted_calls <= _WASTED_SHARE * self._questions
        # A shrinking's calls come one after another, which a vectorized test can't use.
        if affordable and self._goal.batch == 1 and not self._beliefs.has_suspects(yes):
            yield from tasks.intercepted(self._shrink(yes), self._observe)
        else:
            self._avoid(yes)

    def _shrink(self, yes: Subset) -> Task:
        shrinking = Shrinking(self._knowledge, yes, self._goal.holding, self._size, self._shuffler)
        if (small := (yield from shrinking.run(self._shrinkings))) is None or self._gave_up:
            return
        if small.bit_count() == self._size:
            if self._is_open(self._table.row(small)):
                yield from self._ask(small)
            return
        self.yeses.append(small)
        self._wasted_calls += shrinking.calls
        if small.bit_count() < self._size or not self.noise.exists:
            self._gave_up = True
        else:
            self._knowledge.add_yes(small)
            self._beliefs.explain_by(small)
            self._avoid(small)

    def _observe(self, step: tasks.Action) -> Actions[Answer]:
        answer = yield step
        if isinstance(step, tasks.Question):
            self._calls_since_update += 1
            self._note(step.within, answer)
        return answer

    def _note(self, question: Subset, answer: Answer) -> None:
        self._gave_up |= answer.unknown
        if answer.no:
            places = self._table.open_inside(question if answer.hint is None else answer.hint)
            self._beliefs.note_settled(places, yes=False)
            self._table.status[self._table.numbers[places]] = Status.NO

    def _avoid(self, yes: Subset) -> None:
        row = self._table.row(yes)
        if (lacking := self._avoided.shape[1] - len(row)) >= 0:
            self._newly_avoided.append(row + [self._table.elements] * lacking)

    def _add_witness(self, witness: Subset) -> None:
        row = self._table.row(witness)
        self._table.status[self._table.number_of(row)] = Status.WITNESS
        self._analogies.add(row)
        self._beliefs.explain_by(witness)
