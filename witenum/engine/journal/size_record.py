"""The witnesses of one size, and how far their search got, as the journal keeps them."""

import struct
from collections import Counter
from collections.abc import Callable, Iterator
from decimal import Decimal
from itertools import chain, groupby

from witenum.engine.journal.file import JournalFile
from witenum.engine.journal.terms import Doubt
from witenum_oracles.protocols import Batch, Rows

_NO_BUNDLE = -1


class SizeRecord:
    """`sizes` is one size, or for a test with no size of its own every size up to the largest.

    A count keeps numbers but no witnesses, so it has a view of its own.
    """

    def __init__(
        self,
        file: JournalFile,
        sizes: range,
        counting: bool,
        accepted: Doubt,
        on_finish: Callable[[], Doubt],
        view: str,
    ) -> None:
        self._file = file
        self._sizes = sizes
        self._accepted = accepted
        self._on_finish = on_finish
        self._view = view
        self._counting = False
        self._total = self._finished_total()
        if counting and self._total is None:
            self._view, self._counting = f"{view} count", True
            self._total = self._finished_total()
        self._only_total = counting
        self._cut = ""
        self._counts: Counter[int] = Counter()
        self._repeats: set[tuple[int, ...]] = set()

    @property
    def finished(self) -> bool:
        return self._total is not None

    def earlier(self) -> Iterator[Batch]:
        """What earlier runs found. For an unfinished count, `resume` has it instead."""
        if not self._only_total:
            yield from (Batch(len(rows), rows, last=False) for _, _, rows in self._stored())
        elif self._total is not None:
            yield Batch(self._total, [], last=False)

    def resume(self, cut: str) -> dict[int, int]:
        """Go on under one way to cut the search; return its finished bundles, with their counts.

        Every other stored witness may be found again, and `without_repeats` will drop it.
        """
        self._cut = cut
        query = "SELECT bundle, count FROM bundles WHERE view = ? AND size = ? AND cut = ?"
        rows = self._file.read(query, self._view, self._sizes[-1], cut)
        finished = {bundle: int(count) for bundle, count in rows}
        for its_cut, bundle, stored in self._stored():
            if its_cut != cut or bundle not in finished:
                self._repeats.update(stored)
        return finished

    def without_repeats(self, batches: Iterator[Batch]) -> Iterator[Batch]:
        return (batch.without(self._repeats) for batch in batches)

    def saved(self, batches: Iterator[Batch]) -> Iterator[Batch]:
        """Each batch, once it is committed."""
        for batch in batches:
            self._add(batch)
            yield batch

    def finish(self, total: int) -> None:
        with self._file.transaction():
            view = self._on_finish().marking(self._view)
            for size in self._sizes:
                self._file.insert("sizes", view, size, str(Decimal(total)))

    def _add(self, batch: Batch) -> None:
        bundle = _NO_BUNDLE if batch.bundle is None else batch.bundle
        self._counts[bundle] += batch.count
        keeps_rows = batch.count and not self._counting
        if not (keeps_rows or batch.last):
            return
        with self._file.transaction():
            for size, count, blob in _blobs(batch.rows) if keeps_rows else ():
                self._file.insert("witnesses", self._view, size, self._cut, bundle, count, blob)
            if batch.last:
                total = str(self._counts.pop(bundle))
                self._file.insert("bundles", self._view, self._sizes[-1], self._cut, bundle, total)

    def _finished_total(self) -> int | None:
        query = "SELECT count FROM sizes WHERE view = ? AND size = ?"
        views = [doubt.marking(self._view) for doubt in Doubt if doubt <= self._accepted]
        totals = [row for view in views for row in self._file.read(query, view, self._sizes[-1])]
        # `int` refuses a text of thousands of digits, and `Decimal` doesn't.
        return int(Decimal(totals[0][0])) if totals else None

    def _stored(self) -> Iterator[tuple[str, int, list[tuple[int, ...]]]]:
        query = "SELECT * FROM witnesses WHERE view = ? AND size BETWEEN ? AND ? ORDER BY rowid"
        records = self._file.read(query, self._view, self._sizes[0], self._sizes[-1])
        for _, size, cut, bundle, count, blob in records:
            yield cut, bundle, list(struct.iter_unpack(f"<{size}i", blob)) if size else [()] * count


def _blobs(rows: Rows) -> Iterator[tuple[int, int, bytes]]:
    """Rows of one length at a time: that length, their number, and their little-endian indices."""
    if not isinstance(rows, list):
        yield rows.shape[1], len(rows), rows.astype("<i4").tobytes()
        return
    for size, group in groupby(rows, len):
        alike = list(group)
        yield size, len(alike), struct.pack(f"<{size * len(alike)}i", *chain.from_iterable(alike))
