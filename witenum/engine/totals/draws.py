"""Putting batches of random candidates to the problem's plain check."""

from collections.abc import Callable, Generator
from functools import partial
from itertools import islice
from typing import Any

from witenum.engine.gate import Callee
from witenum.engine.search import Search
from witenum.strategies.sampling.candidates import Candidates
from witenum.strategies.sampling.rejection import smaller_sets
from witenum.strategies.sampling.targets import HitRate, Target
from witenum_oracles.graph import Vertices
from witenum_oracles.protocols import Checkpoint, Scope, Step, Steps
from witenum_oracles.subsets import Subset, subset_of
from witenum_oracles.work import OutOfSteps, Result, StepLimit

# Larger batches cost less for each draw, and overrun their turns by more.
_WORK_PER_BATCH = 5_000
# A plain check may take exponential time. Past this much work, the oracle is asked instead.
_MOST_WORK_PER_CHECK = 4_000
_FEWEST_STEPS_PER_CHECK = 20
_WORK_PER_ORACLE_CALL = 300
# They show what a check costs. Later ones are all charged that, whichever set they are about.
_TRIAL_DRAWS = 16
# What a check of one set costs besides its steps.
_WORK_PER_CHECK = 30
# Where the hits so far promise an end within this much work, and show that there are too many
# witnesses to list in that time, sampling stops giving way.
_WORK_WITHOUT_TURNS = 2_000_000
# For an estimate it is at most this for each hit, since ApproxMC is quick for a wide error.
_WORK_PER_HIT_WITHOUT_TURNS = 800
_TOO_MANY_TO_LIST = 10**9


class _NoAnswer(Exception):
    pass


def draw_and_check(search: Search, candidates: Candidates, target: Target) -> Steps:
    """It ends early if the oracle has no answer on a set."""
    definition, checker = search.plan.definition, _Checker(search)
    try:
        yield Step(checker.try_out(candidates))
        work_per_draw = checker.work_per_set + 0.1 * definition.possible_sizes[-1]
        draws = int(_WORK_PER_BATCH / work_per_draw) + 1
        most_per_hit = _WORK_WITHOUT_TURNS / target.usual_hits
        if isinstance(target, HitRate):
            most_per_hit = min(most_per_hit, _WORK_PER_HIT_WITHOUT_TURNS)
        batches = all_hits = 0
        while not target.reached:
            judged = []
            for rows in candidates.draw(draws):
                hits = checker.with_property(rows)
                if definition.selection.minimal:
                    hits = yield from checker.minimal_among(hits)
                judged.append((len(rows), Step(rows=hits)))
            # All sizes or none, since a limit must not leave the smaller ones overrepresented.
            for each in judged:
                target.add(*each)
            batches, all_hits = batches + 1, all_hits + sum(hits.count for _, hits in judged)
            work = int(draws * work_per_draw)
            will_end_soon = batches * work <= most_per_hit * all_hits
            too_many = all_hits * candidates.total >= _TOO_MANY_TO_LIST * batches * draws
            if not target.reached:
                yield Step(work, credit=work if will_end_soon and too_many else 0)
    except _NoAnswer:
        return


class _Checker:
    def __init__(self, search: Search) -> None:
        self._search = search
        self._definition = definition = search.plan.definition
        self._gate = search.local_gate(Callee(definition.checker, Scope(0), "the check"))
        self._oracle_gate = search.gates_by_size(search.plan.backend, search.plan.options.seed)
        self._most_steps = int(_MOST_WORK_PER_CHECK / definition.check_work)
        self._most_steps = max(self._most_steps, _FEWEST_STEPS_PER_CHECK)
        self._steps = 0
        self._check_is_too_slow = False
        self.work_per_set = definition.check_work

    def try_out(self, candidates: Candidates) -> int:
        """Find out what a check costs. Returns the work of that."""
        if self._definition.check_rows:
            return 0
        for candidate in islice(candidates.one_by_one(), _TRIAL_DRAWS):
            if self._in_gate(partial(self._verdicts, [candidate])) == [None]:
                self._check_is_too_slow, self.work_per_set = True, _WORK_PER_ORACLE_CALL
                return _MOST_WORK_PER_CHECK
        self.work_per_set = _WORK_PER_CHECK + self.work_per_set * max(self._steps / _TRIAL_DRAWS, 1)
        return int(self.work_per_set * _TRIAL_DRAWS)

    def with_property(self, rows: Vertices) -> Vertices:
        if check_rows := self._definition.check_rows:
            return rows[self._in_gate(partial(check_rows, rows))]
        return rows[self._have_property(list(map(subset_of, rows.tolist())))]

    def minimal_among(self, rows: Vertices) -> Generator[Step, None, Vertices]:
        """A set may have exponentially many subsets, so it pauses after each."""
        minimal = []
        for place, row in enumerate(rows.tolist()):
            for smaller in smaller_sets(subset_of(row), self._definition):
                yield Step(max(int(self.work_per_set), _WORK_PER_CHECK))
                if self._have_property([smaller]) == [True]:
                    break
            else:
                minimal.append(place)
        return rows[minimal]

    def _have_property(self, sets: list[Subset]) -> list[bool]:
        if self._check_is_too_slow:
            return list(map(self._ask_the_oracle, sets))
        verdicts = zip(sets, self._in_gate(partial(self._verdicts, sets)), strict=True)
        return [self._ask_the_oracle(each) if said is None else said for each, said in verdicts]

    def _verdicts(self, sets: list[Subset], checkpoint: Checkpoint) -> list[bool | None]:
        """None where the check runs out of steps."""
        assert self._definition.check
        verdicts: list[bool | None] = []
        for each in sets:
            checkpoint()
            limit = StepLimit(self._most_steps, checkpoint)
            try:
                verdicts.append(bool(self._definition.check(each, limit)))
            except OutOfSteps:
                verdicts.append(None)
            self._steps += limit.steps
        return verdicts

    def _ask_the_oracle(self, candidate: Subset) -> bool:
        """The only witness of its own size that a set can hold is itself."""
        plan = self._search.plan
        size = (
            plan.definition.possible_sizes[-1] if plan.all_sizes_at_once else candidate.bit_count()
        )
        if (answer := self._oracle_gate(size).ask(candidate)).unknown:
            raise _NoAnswer
        return answer.yes

    def _in_gate(self, check: Callable[[Checkpoint], Result]) -> Result:
        def run(slot: Any) -> Result:
            slot.checkpoint()
            return check(slot.checkpoint)

        result: Result = self._gate.prepare(run)
        return result
