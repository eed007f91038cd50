"""The `sat` back end for a formula's conflicts and repairs. An element is a group of clauses."""

from functools import partial
from typing import Literal

from witenum_oracles.conflicts.formula import GroupedFormula
from witenum_oracles.protocols import Ability, Backend, Checkpoint, Oracle, Scope
from witenum_oracles.subsets import Subset as Subset
from witenum_oracles.subsets import members as members


def conflict_backend(formula: GroupedFormula, wanted: Literal["mus", "mcs"]) -> Backend:
    abilities = Ability.INCLUSION | Ability.LISTING | Ability.MINIMAL_SETS
    return Backend("sat", abilities, partial(_build, formula, wanted))


def _build(formula: GroupedFormula, wanted: str, scope: Scope, checkpoint: Checkpoint) -> Oracle:
    from witenum_oracles.conflicts.oracles import Conflicts, Repairs

    return (Conflicts if wanted == "mus" else Repairs)(formula, scope, checkpoint)
