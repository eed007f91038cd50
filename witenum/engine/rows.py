"""Looking at a batch's witnesses one by one, which the fast path never does."""

from collections.abc import Iterable, Set
from dataclasses import replace

from witenum_oracles.protocols import Batch, Rows


def as_tuples(rows: Rows) -> Iterable[tuple[int, ...]]:
    return rows if isinstance(rows, list) else map(tuple, rows.tolist())


def with_rows(batch: Batch, rows: list[tuple[int, ...]]) -> Batch:
    return replace(batch, count=len(rows), rows=rows)


def without(batch: Batch, repeats: Set[tuple[int, ...]]) -> Batch:
    if not repeats:
        return batch
    return with_rows(batch, [row for row in as_tuples(batch.rows) if row not in repeats])
