"""Asking about sets whose answers were only inferred, to notice a test that isn't monotone.

Uniformly random sets seldom show it. Real tests go wrong beside their witnesses, and where one
element masks the effect of others. So the audit first parts each element from each other one, and
then takes turns among a few kinds of random set.
"""

from collections.abc import Callable, Iterator
from itertools import accumulate, combinations, count, cycle, islice
from math import ceil, comb
from random import Random

from witenum.strategies import tasks
from witenum.strategies.split.knowledge import Knowledge
from witenum.strategies.split.packing import Packing
from witenum.strategies.split.random_parts import random_part
from witenum_oracles.protocols import Answer
from witenum_oracles.subsets import EMPTY, Subset, is_inside, members, single, subset_of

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
# More of the calls would part the elements of more nos, and leave fewer for larger witnesses.
_SHARE_TO_SEPARATE = 0.5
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
    goal: tasks.Goal,
    knowledge: Knowledge,
    witnesses: list[Subset],
    random: Random,
    calls: int | None = None,
) -> tasks.Task:
    """It goes by what is known when it takes its first step."""
    if calls is None:
        calls = audit_calls(goal, len(knowledge.answers), len(witnesses))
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

    def ask(subset: Subset) -> tasks.Spawn:
        """The task raises if the answer isn't the one that was inferred."""
        drawn.add(subset)
        return tasks.Spawn(knowledge.ask_test(subset))

    kinds = _kinds(goal, knowledge, [witness for witness in witnesses if witness], random)
    separating = filter(is_inferred, _separating(goal, knowledge.nos.sets, random))
    for each in islice(separating, int(calls * _SHARE_TO_SEPARATE)):
        yield ask(each)
    for draw in cycle(kinds):
        if len(drawn) == calls or not kinds:
            return
        if draw in kinds:
            subset = next(filter(is_inferred, (draw() for _ in range(_DRAWS))), None)
            if subset is None:
                kinds = [kind for kind in kinds if kind is not draw]
            yield tasks.Pause() if subset is None else ask(subset)


def audited(first: tasks.Task, goal: tasks.Goal) -> tasks.Task:
    """A task that has no `Checks` of its own, with checks of what its answers imply."""
    knowledge = Knowledge(goal.elements)
    witnesses: list[Subset] = []

    def observe(step: tasks.Action) -> tasks.Actions[Answer]:
        if isinstance(step, tasks.Found):
            witnesses.append(step.witness)
            knowledge.add_yes(step.witness)
        answer = yield step
        if isinstance(step, tasks.Question) and _is_reliable(step, goal) and answer.no:
            knowledge.add_answer(step.within, answer)
        return answer

    yield tasks.Checks(audit(goal, knowledge, witnesses, goal.random("audit")), knowledge.ask_test)
    yield from knowledge.add_earlier(goal.known.items())
    yield from tasks.intercepted(first, observe)


def _is_reliable(question: tasks.Question, goal: tasks.Goal) -> bool:
    return not question.holding and (question.false_no is None or not goal.rates.false_negative)


def _separating(goal: tasks.Goal, nos: list[Subset], random: Random) -> Iterator[Subset]:
    """Parts of the nos, among which each element is once without any given other element.

    They show any element that is a yes by itself and that one other masks. Each element of a no
    joins its own half of m questions, so none is in all the questions of another. That takes
    C(m, m / 2) >= n, which is the fewest possible (Sperner, 1928): 10 questions for 252 elements.
    """
    nos = [no for no in nos if is_inside(goal.holding, no)]
    left, room = goal.universe & ~goal.holding, goal.max_question - goal.holding.bit_count()
    while part := random_part(
        max((no & left for no in nos), key=int.bit_count, default=EMPTY), room, random
    ):
        goal.checkpoint()
        left ^= part
        elements = members(part)
        random.shuffle(elements)
        width = next(m for m in count(1) if comb(m, (m + 1) // 2) >= len(elements))
        halves = list(zip(elements, combinations(range(width), (width + 1) // 2), strict=False))
        for question in range(width):
            yield goal.holding | subset_of(each for each, half in halves if question in half)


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
