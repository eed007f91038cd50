"""Telling the witnesses among drawn candidates, by questions on whether a set has the property."""

from collections.abc import Callable, Iterator
from itertools import count

from witenum.core.definition import Definition
from witenum.strategies.brute import subsets_to_check
from witenum.strategies.sampling.targets import Target
from witenum.strategies.tasks import Actions, Question, Spawn, Task
from witenum_oracles.protocols import Ability, Step
from witenum_oracles.subsets import Subset, members


def draw_until(
    target: Target,
    candidates: Iterator[Subset],
    definition: Definition,
    verify: Callable[[Subset], bool] | None,
) -> Task:
    """It ends early at a set without an answer: to leave those out would bias the result."""
    # By the number of the draw. They are counted in that order, or quick ones would weigh more.
    verdicts: dict[int, tuple[Subset, bool | None]] = {}

    def judge(number: int, candidate: Subset) -> Task:
        verdicts[number] = candidate, (yield from _is_witness(candidate, definition, verify))

    judged, numbers = 0, count()
    while not target.reached:
        if judged not in verdicts:
            yield Spawn(judge(next(numbers), next(candidates)))
            continue
        candidate, hit = verdicts.pop(judged)
        if hit is None:
            return
        target.add(1, Step(rows=[tuple(members(candidate))] if hit else []))
        judged += 1


def smaller_sets(candidate: Subset, definition: Definition) -> Iterator[Subset]:
    """Those that must lack the property, for a set that has it to be a witness."""
    if definition.selection.minimal:
        sizeless = Ability.MINIMAL_SETS in definition.backends[0].abilities
        monotone = sizeless and definition.trust.monotone_throughout
        yield from subsets_to_check(candidate, monotone=monotone)


def _is_witness(
    candidate: Subset, definition: Definition, verify: Callable[[Subset], bool] | None
) -> Actions[bool | None]:
    if not (answer := (yield Question(candidate))).yes:
        return answer.verdict
    if verify and not verify(candidate):
        return False
    for smaller in smaller_sets(candidate, definition):
        if not (answer := (yield Question(smaller))).no:
            # A yes that `verify` refutes doesn't show that the candidate has an element to spare.
            return False if answer.yes and (not verify or verify(smaller)) else None
    return True
