"""The conflicts and repairs of a system of constraints: a formula, a Spec's model or a program.

`system.py` says what they have in common, and `findings.py` what the methods share. A solver is
loaded only when an oracle is built.
"""

from dataclasses import replace

from witenum_oracles.conflicts.system import System, Wanted
from witenum_oracles.methods import Method, Request, Serves, lazily
from witenum_oracles.protocols import Ability, Backend
from witenum_oracles.turns import ALONE, EQUAL, MINOR

_LISTING = "witenum_oracles.conflicts.oracles"
# The search by size often needs no more than four times this, and loading the kernel for hitting
# sets takes about as long.
SET_UP_OF_OTHERS = 100_000


def conflict_backend(name: str, system: System, wanted: Wanted) -> Backend:
    abilities = Ability.INCLUSION | Ability.LISTING | Ability.MINIMAL_SETS
    return Backend(name, abilities, lazily(_LISTING, "SystemOracle", system, wanted))


def conflict_methods(name: str, system: System, wanted: Wanted) -> tuple[Method, ...]:
    as_met = lazily(_LISTING, "as_met", system, wanted)
    ranked = lazily("witenum_oracles.conflicts.ranking", "steps", system, wanted)
    rows = [
        Method("as met", name, Serves.LISTING, as_met, ALONE, pays=_needs_no_order),
        Method("cheapest first", name, Serves.RANKING, ranked, ALONE, always_under_auto=True),
    ]
    if wanted == "mus" and system.has_switches:
        start = lazily(_LISTING, "through_repairs", system)
        row = Method("repairs first", name, Serves.LISTING, start, MINOR, SET_UP_OF_OTHERS)
        rows += replace(row, share=EQUAL, set_up=int(row.set_up / MINOR), pays=_is_unbounded), row
    return tuple(replace(each, minimal=True) for each in rows)


def _is_unbounded(request: Request) -> bool:
    """Learning the repairs gains nothing from a bound on the size."""
    return not request.is_bounded


def _needs_no_order(request: Request) -> bool:
    """Under a bound on the size the search by size may be the quicker, unless a user chooses."""
    return request.order == "any" or (request.order is None and not request.is_bounded)
