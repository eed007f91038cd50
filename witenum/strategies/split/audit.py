"""Asking about sets whose answers were only inferred, to notice a test that isn't monotone.

Uniformly random sets seldom show it. Real tests go wrong beside their witnesses, and where one
element masks the effect of others, so the audit takes turns among a few kinds of set.
"""

from collections.abc import Callable
from itertools import accumulate, cycle
from math import ceil, comb
from random import Random

from witenum.strategies import tasks
from witenum.strategies.split.knowledge import Knowledge
from witenum.strategies.split.packing import Packing
from witenum.strategies.split.random_parts import random_part
from witenum_oracles.protocols import Answer
from witenum_oracles.subsets import EMPTY, Subset, members, single

# By default a fifth of the calls made: enough to notice most, and little beside the search.
_CALLS_PER_AUDIT_CALL = 5
# Where the search comes near brute force, it has inferred little, and must not cost much more.
_CANDIDATES_PER_AUDIT_CALL = 25
_FEWEST_CALLS, _MOST_CALLS = 60, 300
# An empty list may rest on a single no, and one masking element is enough to cause that.
_FEWEST_CALLS_IF_EMPTY = 150
# Elements added to a witness: more meet a masking one sooner, and an unknown yes too.
_A_FEW = 6
# A smaller share of a no drops a masking element more often, and what it masks too.
_MOST_OF_A_NO = 0.7
# A kind of set counts as spent after this many draws in a row that gave nothing new.
_DRAWS = 50


def audit_calls(goal: tasks.Goal, calls_made: int, found: int) -> int:
    if goal.trust.audit is not None:
        return goal.trust.audit
    fewest = _FEWEST_CALLS if found else _FEWEST_CALLS_IF_EMPTY
    candidates = comb(goal.elements, min(goal.size, goal.elements // 2, 20))
    calls = min(calls_made // _CALLS_PER_AUDIT_CALL, candidates // _CANDIDATES_PER_AUDIT_CALL)
    return min(max(calls, fewest), _MOST_CALLS)


def audit(
    goal: tasks.Goal, knowledge: Knowledge, witnesses: list[Subset], calls: int, random: Random
) -> tasks.Task:
    if not calls:
        return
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
    yield from audit(goal, knowledge, witnesses, goal.trust.audit or 0, goal.random("audit"))


def _is_reliable(question: tasks.Question, goal: tasks.Goal) -> bool:
    return not question.holding and (question.false_no is None or not goal.rates.false_negative)


def _kinds(
    goal: tasks.Goal, knowledge: Knowledge, witnesses: list[Subset], random: Random
) -> list[Callable[[], Subset]]:
    nos = [subset for yes, subset in knowledge.updates if not yes and subset]
    # A large no vouches for far more candidates than a small one.
    weights = list(accumulate(no.bit_count() ** 2 for no in nos))
    # A larger witness has more ways to be masked.
    witness_weights = list(accumulate(witness.bit_count() ** 2 for witness in witnesses))
    largest = max((no.bit_count() for no in nos), default=0)

    def some_of_a_no(share: float) -> Subset:
        [no] = random.choices(nos, cum_weights=weights)
        held, others = no & goal.holding, no & ~goal.holding
        room = min(ceil(others.bit_count() * share), goal.max_question - held.bit_count())
        return held | random_part(others, room, random)

    def part_of_a_no() -> Subset:
        """Halved any number of times, down to about the size of a witness."""
        halvings = (largest // max(goal.size, 1)).bit_length() - 1
        return some_of_a_no(0.5 ** random.randint(1, max(halvings, 1)))

    def most_of_a_no() -> Subset:
        return some_of_a_no(_MOST_OF_A_NO)

    def witness_among(others: Subset, most: int) -> Subset:
        """An inferred yes. It holds no second known yes, which would hide the first's masking."""
        [witness] = random.choices(witnesses, cum_weights=witness_weights)
        room = min(witness.bit_count() + most, goal.max_question)
        packing = Packing(witness, room, knowledge.yeses, EMPTY)
        packing.fill(others, random)
        return packing.question

    def witness_amid_a_no() -> Subset:
        return witness_among(some_of_a_no(0.5), goal.elements)

    def witness_and_a_few() -> Subset:
        return witness_among(goal.universe, _A_FEW)

    def witness_less_one() -> Subset:
        witness = random.choice(witnesses)
        return witness & ~single(random.choice(members(witness))) | goal.always_held

    if not nos or not witnesses:
        return [part_of_a_no, most_of_a_no, part_of_a_no] if nos else []
    # On power grids, a witness among other elements shows the most faults, so those get more turns.
    beside = [witness_amid_a_no, witness_and_a_few]
    return [most_of_a_no, *beside, part_of_a_no, *beside, most_of_a_no, witness_less_one]
