"""Dropping what an oracle or a strategy found, but the problem doesn't ask for."""

from witenum.definition import Definition
from witenum.engine.minimality import Minimality
from witenum.engine.rows import as_tuples, with_rows
from witenum_oracles.protocols import Batch
from witenum_oracles.subsets import Subset, is_inside, subset_of


def sifted(batch: Batch, definition: Definition, minimality: Minimality | None) -> Batch:
    """The witnesses that hold the given elements, are minimal if they must be, and verify."""
    verify = definition.cautions.verify

    def passes(witness: Subset) -> bool:
        return (
            is_inside(definition.selection.holding, witness)
            and (not verify or verify(witness))
            and (not minimality or minimality.admits(witness))
        )

    return with_rows(batch, [row for row in as_tuples(batch.rows) if passes(subset_of(row))])
