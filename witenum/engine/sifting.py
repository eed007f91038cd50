"""Dropping what an oracle or a strategy found, but the problem doesn't ask for."""

from witenum.definition import Definition
from witenum.engine.minimality import Minimality
from witenum.engine.rows import as_tuples, with_rows
from witenum_oracles.protocols import Batch
from witenum_oracles.subsets import is_inside, subset_of


def sifted(
    batch: Batch, definition: Definition, minimality: Minimality | None
) -> tuple[Batch, list[tuple[int, ...]]]:
    """The witnesses that hold the given elements and are minimal if they must be.

    Those that fail `verify` come apart from them.
    """
    verify, kept, refuted = definition.cautions.verify, [], []
    for row in as_tuples(batch.rows):
        witness = subset_of(row)
        if not is_inside(definition.selection.holding, witness):
            continue
        if verify and not verify(witness):
            refuted.append(row)
        elif not minimality or minimality.admits(witness):
            kept.append(row)
    return with_rows(batch, kept), refuted
