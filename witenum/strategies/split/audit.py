"""Asking about sets whose answers were only inferred, to notice a test that isn't monotone.

Uniformly random sets seldom show it. Real tests go wrong beside their witnesses, and where one
element masks the effect of others, so the audit takes turns among four kinds of set.
"""

from collections.abc import Callable
from itertools import accumulate, cycle
from random import Random

from witenum.strategies import tasks
from witenum.strategies.split.knowledge import Knowledge
from witenum_oracles.protocols import Answer
from witenum_oracles.subsets import Subset, members, single, subset_of

# By default a tenth of the calls made: enough to notice most, and little beside the search.
_CALLS_PER_AUDIT_CALL = 10
_FEWEST_CALLS, _MOST_CALLS = 30, 100
# A smaller share of a no drops a masking element more often, and what it masks too.
_SHARE_OF_A_NO = 0.7
# A kind of set counts as spent after this many draws in a row that gave nothing new.
_DRAWS = 50


def audit(
    goal: tasks.Goal, knowledge: Knowledge, witnesses: list[Subset], random: Random
) -> tasks.Task:
    calls = goal.trust.audit
    if calls is None:
        calls = min(
            max(len(knowledge.answers) // _CALLS_PER_AUDIT_CALL, _FEWEST_CALLS), _MOST_CALLS
        )
    drawn: set[Subset] = set()

    def is_inferred(subset: Subset) -> bool:
        fresh = subset not in drawn and subset not in knowledge.answers
        return (
            fresh
            and subset.bit_count() <= goal.max_question
            and knowledge.infer(subset) is not None
        )

    kinds = _kinds(goal, knowledge, [witness for witness in witnesses if witness], random)
    for draw in cycle(kinds):
        if len(drawn) == calls or not kinds:
            return
        if draw in kinds:
            subset = next(filter(is_inferred, (draw() for _ in range(_DRAWS))), None)
            if subset is None:
                kinds = [kind for kind in kinds if kind is not draw]
                yield tasks.Pause()
            else:
                drawn.add(subset)
                # It raises if the answer isn't the one that was inferred.
                yield tasks.Spawn(knowledge.ask_test(subset))


def audited(first: tasks.Task, goal: tasks.Goal) -> tasks.Task:
    """Any strategy for witnesses of one size, and then an audit of what its answers imply."""
    knowledge = Knowledge(goal.elements)
    witnesses: list[Subset] = []

    def observe(step: tasks.Step) -> tasks.Steps[Answer]:
        answer = yield step
        if isinstance(step, tasks.Found):
            witnesses.append(step.witness)
            knowledge.add_yes(step.witness)
        elif isinstance(step, tasks.Question) and _is_reliable(step, goal) and answer.no:
            knowledge.add_answer(step.within, answer)
        return answer

    yield from knowledge.add_earlier(goal.known.items())
    yield from tasks.intercepted(first, observe)
    yield tasks.Join()
    yield from audit(goal, knowledge, witnesses, goal.random("audit"))


def _is_reliable(question: tasks.Question, goal: tasks.Goal) -> bool:
    return not question.holding and (question.false_no is None or not goal.rates.false_negative)


def _kinds(
    goal: tasks.Goal, knowledge: Knowledge, witnesses: list[Subset], random: Random
) -> list[Callable[[], Subset]]:
    nos = [subset for yes, subset in knowledge.updates if not yes and subset]
    # A large no vouches for far more candidates than a small one.
    weights = list(accumulate(no.bit_count() ** 2 for no in nos))

    def one_of(subset: Subset) -> Subset:
        return single(random.choice(members(subset)))

    def witness_less_one() -> Subset:
        witness = random.choice(witnesses)
        return witness & ~one_of(witness)

    def witness_with_a_swap() -> Subset:
        return witness_less_one() | one_of(random.choice(witnesses))

    def most_of_a_no() -> Subset:
        [no] = random.choices(nos, cum_weights=weights)
        held, others = no & goal.holding, members(no & ~goal.holding)
        room = min(int(len(others) * _SHARE_OF_A_NO), goal.max_question - held.bit_count())
        return held | subset_of(random.sample(others, room))

    def witness_amid_a_no() -> Subset:
        """An inferred yes. Whatever masks this witness may have hidden others."""
        return random.choice(witnesses) | most_of_a_no()

    if not nos or not witnesses:
        return [most_of_a_no] if nos else []
    # On simulated power grids the large sets showed the most faults, so they get two turns.
    large = [most_of_a_no, witness_amid_a_no]
    return [*large, witness_with_a_swap, *large, witness_less_one]
