"""The conflicts and repairs of a system of constraints: a formula, a Spec's model or a program.

`system.py` says what they have in common, and `search.py` what the methods share. A solver is
loaded only when an oracle is built.
"""

from __future__ import annotations

from functools import partial
from typing import TYPE_CHECKING

from witenum_oracles.conflicts.system import System, Wanted
from witenum_oracles.protocols import Ability, Backend, Checkpoint, OnePass, Scope
from witenum_oracles.ranking.ranker import Ranker, Request, Steps

if TYPE_CHECKING:
    from witenum_oracles.conflicts.oracles import SystemOracle, Way


def conflict_backend(name: str, system: System, wanted: Wanted) -> Backend:
    passes = [OnePass("any order", partial(_build, "any_order", system, wanted), share=0)]
    if wanted == "mus" and system.has_switches:
        passes.append(OnePass("repairs", partial(_build, "through_repairs", system, wanted)))
    abilities = Ability.INCLUSION | Ability.LISTING | Ability.MINIMAL_SETS
    build = partial(_build, "by_size", system, wanted)
    return Backend(name, abilities, build, minimal_passes=tuple(passes))


def conflict_ranker(name: str, system: System, wanted: Wanted) -> Ranker:
    return Ranker(name, partial(_steps, system, wanted), minimal=True)


def _build(
    way: Way, system: System, wanted: Wanted, scope: Scope, checkpoint: Checkpoint
) -> SystemOracle:
    from witenum_oracles.conflicts.oracles import SystemOracle

    return SystemOracle(way, system, wanted, scope, checkpoint)


def _steps(system: System, wanted: Wanted, request: Request, checkpoint: Checkpoint) -> Steps:
    from witenum_oracles.conflicts.ranking import steps

    return steps(system, wanted, request, checkpoint)
