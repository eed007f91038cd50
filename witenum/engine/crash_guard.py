"""The first questions to a program, which show that it can say no at all."""

from collections.abc import Callable

from witenum.core.trust import Trust
from witenum.core.universe import Universe
from witenum_oracles.protocols import Answer, Scope
from witenum_oracles.subsets import EMPTY, Subset, below

_EVEN_EMPTY = "even to the empty set", "Fix it, or say which statuses mean what"
_NEVER_NO = (
    "to single elements, and never no",
    "If each element really is a witness, show it with check_empty (--check-empty)",
)


def rule_out_a_crash(
    ask: Callable[[Subset], Answer], universe: Universe, scope: Scope, trust: Trust
) -> dict[Subset, Answer]:
    """The answers that it took, among them the empty set's.

    A program that crashes looks like one that says yes, so a search begins only once it has said
    no. If it is monotone and says no to anything, it says no to one element or to none.
    """
    check_empty = trust.check_empty
    answers = {EMPTY: ask(EMPTY) if check_empty else Answer(False)}
    if check_empty and answers[EMPTY].no:
        return answers
    if scope.size and not answers[EMPTY].yes:
        allowed = trust.requires.usable(below(len(universe)) & ~scope.excluded)
        for question in trust.requires.smallest_sets(allowed):
            answers[question] = ask(question)
            if answers[question].no:
                return answers
    for question, answer in answers.items():
        if answer.yes:
            said, advice = _NEVER_NO if question else _EVEN_EMPTY
            reason = answer.reason or "That is the journal's record; once it is mended, start anew."
            raise universe.oracle_error(
                f"the program said yes {said}, so it may simply be crashing. {advice}. {reason}",
                question,
            )
    return answers
