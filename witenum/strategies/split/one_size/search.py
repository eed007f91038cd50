"""Asking until every candidate is a known witness, undecided, or in a known no."""

from collections import Counter

from witenum.strategies.split.learning import Resemblance, learnable
from witenum.strategies.split.one_size.extraction import (
    NOT_MONOTONE,
    TOO_SMALL,
    UNAMPLIFIED_RISK,
    Extraction,
    Outcome,
)
from witenum.strategies.split.one_size.frontier import Frontier
from witenum.strategies.split.one_size.guessing import Guesses
from witenum.strategies.split.one_size.state import SearchState
from witenum.strategies.split.one_size.tree import TreeNode, union
from witenum.strategies.tasks import (
    Actions,
    BrokenPromise,
    Found,
    Goal,
    Question,
    Spawn,
    Task,
    Undecided,
    Wait,
)
from witenum_oracles.subsets import EMPTY, Subset, is_inside, singles


class OneSizeSearch:
    """One searcher for each job. They share what they know, and keep out of each other's way."""

    def __init__(self, goal: Goal) -> None:
        self._goal = goal
        self._state = SearchState(goal)
        self._frontier = Frontier(self._state)
        self._guesses = Guesses(goal.size)
        self._extractions: list[Extraction] = []
        self._trying: set[Subset] = set()
        # What the searchers were busy with when one of them last found nothing to do.
        self._idle_at: object = None
        # With `holding`, or a flaky oracle, a yes may have a cause that is no candidate.
        self._may_learn = goal.rates.exact and not goal.holding
        self._resemblance = Resemblance()
        self._learning = False
        self._learned = EMPTY

    def run(self) -> Task:
        for question, answer in self._goal.known.items():
            if answer.no:
                self._state.nos.add(answer.hint or question)
            elif question.bit_count() == self._goal.size:
                yield from self._record(question)
        for _ in range(self._goal.searchers - 1):
            yield Spawn(self._searcher())
        yield from self._searcher()

    def _searcher(self) -> Task:
        while self._frontier or self._extractions or self._trying:
            if among := self._to_learn():
                yield from self._learn(among)
            elif not (yield from self._guess()) and not (yield from self._explore()):
                yield Wait()

    def _to_learn(self) -> Subset:
        goal, state = self._goal, self._state
        pays = self._may_learn and self._resemblance.shown and not state.density.dense
        return learnable(goal, goal.size, state.knowledge.yeses, self._learned) if pays else EMPTY

    def _learn(self, among: Subset) -> Task:
        """One searcher does it, once the others have ended their work. They wait for it."""
        from witenum.strategies.split.learning.search import LearningSearch

        if self._extractions or self._trying or self._learning:
            yield Wait()
            return
        self._learning = True
        goal, knowledge = self._goal, self._state.knowledge
        search = LearningSearch(goal, goal.size, among, knowledge, self._record, even_size=None)
        settled = yield from search.run()
        if settled and among == goal.universe:
            self._frontier.clear()
        for yes in search.yeses:
            if yes.bit_count() < goal.size:
                raise BrokenPromise(TOO_SMALL, yes)
            if settled and not knowledge.yeses.any_inside(yes):
                raise BrokenPromise(NOT_MONOTONE, yes)
        yield from self._doubt_a_common_part()
        self._may_learn &= settled
        self._learning, self._learned = False, self._learned | among

    def _doubt_a_common_part(self) -> Task:
        """If any further element makes a set a witness, it may say yes by itself."""
        goal, knowledge = self._goal, self._state.knowledge
        witnesses = knowledge.yeses.sets
        parts = Counter(each ^ one for each in witnesses for one in singles(each & ~goal.holding))
        for part, count in parts.most_common(1):
            if count > goal.universe.bit_count() - goal.size and (yield Question(part)).yes:
                raise BrokenPromise(TOO_SMALL, part)

    def _guess(self) -> Actions[bool]:
        while guess := self._guesses.take():
            candidate, kind = guess
            wanted = is_inside(self._goal.holding, candidate)
            known = candidate in self._state.reported or self._state.nos.cover(candidate)
            if wanted and candidate not in self._trying and not known:
                self._guesses.asked(kind)
                if (yield from self._try(candidate, unamplified=not self._goal.rates.exact)):
                    self._guesses.hit(kind)
                return True
        return False

    def _explore(self) -> Actions[bool]:
        """Ask about some open nodes, unless other searchers are busy with all of them."""
        claims = EMPTY
        for extraction in self._extractions:
            claims |= extraction.claim
        undecided = [each.question for each in self._extractions if each.yes is None]
        busy_with = claims, undecided, len(self._extractions), len(self._trying)
        if busy_with == self._idle_at:
            return False

        def is_asked(elements: Subset) -> bool:
            return elements in self._trying or any(is_inside(elements, q) for q in undecided)

        pool = yield from self._frontier.open_nodes(lambda e: bool(e & claims) or is_asked(e))
        state = self._state
        if pool and (state.density.dense or pool[0] in self._frontier.asked_alone or not pool[0]):
            question = union(pool[0])
            if question.bit_count() == self._goal.size:
                state.density.asked_singly((yield from self._try(question)))
                return True
        else:
            question = state.marks.largest_question(pool, self._goal.max_question, state.random)
            question &= ~claims
            # Without a node the question is speculative: it may hold one more witness.
            if not pool and (not claims or is_asked(question) or state.nos.cover(question)):
                self._idle_at = busy_with
                return False
        yield from self._search(question, pool[0] if pool else None)
        return True

    def _search(self, question: Subset, node: TreeNode | None) -> Task:
        extraction = Extraction(question, self._state, self._extractions)
        self._extractions.append(extraction)
        outcome = yield from extraction.run()
        self._extractions.remove(extraction)
        self._idle_at = None
        if outcome is Outcome.FOUND:
            self._guesses.searched(extraction.calls)
            yield from self._record(extraction.fixed)
        elif outcome is Outcome.UNDECIDED:
            yield from self._record(extraction.fixed, confirmed=False)
        elif outcome is Outcome.STUCK and node is not None:
            self._frontier.back_off(node)

    def _try(self, candidate: Subset, *, unamplified: bool = False) -> Actions[bool]:
        self._trying.add(candidate)
        answer = yield Question(candidate, false_no=UNAMPLIFIED_RISK if unamplified else None)
        self._trying.remove(candidate)
        self._idle_at = None
        if not answer.no:
            yield from self._record(candidate, confirmed=answer.yes)
        elif answer.hint is not None:
            self._state.knowledge.add_no(answer.hint)
        elif not unamplified:
            self._state.nos.add(candidate)
        return answer.yes

    def _record(self, candidate: Subset, *, confirmed: bool = True) -> Task:
        if candidate in self._state.reported:
            return
        self._state.add(candidate, is_witness=confirmed)
        if confirmed:
            self._guesses.add(candidate)
        self._may_learn &= confirmed
        if self._may_learn:
            self._resemblance.add(candidate)
        if is_inside(self._goal.holding, candidate):
            yield Found(candidate) if confirmed else Undecided(candidate)
