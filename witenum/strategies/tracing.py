"""From a yes inside a no to the elements behind it, and an error that names them."""

import shlex
from collections.abc import Callable

from witenum.core.universe import Universe
from witenum.errors import OracleError
from witenum_oracles.protocols import Answer
from witenum_oracles.subsets import EMPTY, Subset, members, single, subset_of

_ADVICE = (
    "monotone=False (--not-monotone) to infer nothing, max_question (--max-question) if only "
    "large sets mislead it, or false_negative and false_positive (--false-negative, "
    "--false-positive) if it is flaky"
)
# Beyond this many, it is the size of a set that misleads the test, and not its elements.
_MOST_NEEDED = 12


def traced(
    yes: Subset, no: Subset, ask: Callable[[Subset], Answer], declared: Subset
) -> tuple[Subset, Subset] | None:
    """A small yes, and a no with few elements more. None if the test doesn't say so again."""
    if yes == no or not ask(yes).yes or not ask(no).no:
        return None
    small = _least(yes & declared, yes, lambda subset: ask(subset).yes) or yes
    masked = _least(small, no, lambda subset: ask(subset).no)
    return (small, masked) if masked and masked != small else None


def _least(kept: Subset, whole: Subset, passes: Callable[[Subset], bool]) -> Subset | None:
    """A set that passes, between `kept` and `whole`, by binary searches on prefixes."""
    order = members(whole & ~kept)
    for _ in range(_MOST_NEEDED):
        if not order or passes(kept):
            return kept
        low, high = 0, len(order)
        while high - low > 1:
            middle = (low + high) // 2
            low, high = (
                (low, middle) if passes(kept | subset_of(order[:middle])) else (middle, high)
            )
        kept, order = kept | single(order[low]), order[:low]
    return None


def masking_error(universe: Universe, yes: Subset, no: Subset, declared: Subset) -> OracleError:
    masking, needed = universe.witness(no & ~yes), universe.witness(no & ~yes | declared)
    flags = " ".join(f"--masking {shlex.quote(str(element))}" for element in needed)
    verb = "masks" if len(masking) == 1 else "mask"
    message = (
        f"{_named(universe, no & ~yes)} {verb} {_named(universe, yes)}; run again with {flags}, "
        f"or masking={list(needed)!r}. {_disagreement(universe, yes, no)} Or use {_ADVICE}"
    )
    sets = (frozenset(universe.witness(each)) for each in (yes, no))
    return OracleError(message, sets, masking=masking)


def untraced_error(universe: Universe, yes: Subset, no: Subset) -> OracleError:
    if yes == no:
        said = f"the test said both yes and no to {universe.describe(yes)}, in an answer or a hint."
        return universe.oracle_error(f"{said} Use {_ADVICE}", yes)
    return universe.oracle_error(
        f"two answers disagree. {_disagreement(universe, yes, no)} Use {_ADVICE}", yes, no
    )


def _disagreement(universe: Universe, yes: Subset, no: Subset) -> str:
    return (
        f"The list may be wrong, since the test said yes to {universe.describe(yes)} but no with "
        f"{universe.describe(no & ~yes)} added, and so isn't monotone."
    )


def _named(universe: Universe, subset: Subset) -> str:
    if subset == EMPTY or subset.bit_count() > _MOST_NEEDED:
        return universe.describe(subset)
    return " and ".join(map(str, universe.witness(subset)))
