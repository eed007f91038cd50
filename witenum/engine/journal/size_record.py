"""The witnesses of one size, and how far their search got, as the journal keeps them."""

import struct
from collections import Counter
from collections.abc import Callable, Iterator
from decimal import Decimal
from itertools import chain

from witenum.engine.journal.file import JournalFile
from witenum.engine.journal.terms import Doubt
from witenum_oracles.protocols import Batch, Rows

NO_BUNDLE = -1
# How a cut's name starts if smaller witnesses than those of its search may still be missing.
UNORDERED = "any order "


class SizeRecord:
    """The record of the sizes that one search covers. Witnesses are filed by their own size.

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
        self._total = self._finished_total(sizes)
        if counting and self._total is None:
            several = f" from {sizes[0]}" if len(sizes) > 1 else ""
            self._view, self._counting = f"{view} count{several}", True
            self._total = self._finished_total(sizes[-1:])
        self._only_total = counting
        self._cut = ""
        self._counts: Counter[int] = Counter()
        self._repeats: set[tuple[int, ...]] = set()

    @property
    def finished(self) -> bool:
        return self._total is not None

    def earlier(self) -> Iterator[Batch]:
        """What earlier runs found, smaller first. For an unfinished count, see `resume`."""
        if not self._only_total:
            yield from (Batch(len(rows), rows, last=False) for _, _, rows in self._stored())
        elif self._total is not None:
            yield Batch(self._total, [], last=False)

    def reached(self, one_search: bool) -> int:
        """A size below which no witness is left to find.

        `one_search` says that a search in order covers all sizes, so that its witnesses tell too.
        """
        finished = self._totals(self._sizes)
        reached = next((size for size in self._sizes if size not in finished), self._sizes[-1])
        query = "SELECT max(size) FROM witnesses WHERE view = ? AND cut NOT LIKE ? || '%'"
        [(largest,)] = self._file.read(query, self._view, UNORDERED) if one_search else [(0,)]
        return max(reached, largest or 0)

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

    def finish(self, count: int) -> None:
        """`count` is for a count's record. Any other has its witnesses to tell their number."""
        totals = {self._sizes[-1]: count}
        if not self._counting:
            query = "SELECT size, sum(count) FROM witnesses WHERE view = ? GROUP BY size"
            stored = dict(self._file.read(query, self._view))
            totals = {size: stored.get(size, 0) for size in self._sizes}
        with self._file.transaction():
            view = self._on_finish().marking(self._view)
            for size, total in totals.items():
                self._file.insert("sizes", view, size, str(Decimal(total)))

    def _add(self, batch: Batch) -> None:
        bundle = NO_BUNDLE if batch.bundle is None else batch.bundle
        self._counts[bundle] += batch.count
        keeps_rows = batch.count and not self._counting
        if not (keeps_rows or batch.last):
            return
        with self._file.transaction():
            for part in batch.by_size() if keeps_rows else ():
                stored = len(part.rows[0]), self._cut, bundle, part.count, packed(part.rows)
                self._file.insert("witnesses", self._view, *stored)
            if batch.last:
                total = str(self._counts.pop(bundle))
                self._file.insert("bundles", self._view, self._sizes[-1], self._cut, bundle, total)

    def _finished_total(self, sizes: range) -> int | None:
        totals = self._totals(sizes)
        return sum(totals.values()) if len(totals) == len(sizes) else None

    def _totals(self, sizes: range) -> dict[int, int]:
        """Of those that are finished."""
        query = "SELECT size, count FROM sizes WHERE view = ? AND size BETWEEN ? AND ?"
        views = [doubt.marking(self._view) for doubt in Doubt if doubt <= self._accepted]
        rows = (row for view in views for row in self._file.read(query, view, sizes[0], sizes[-1]))
        # `int` refuses a text of thousands of digits, and `Decimal` doesn't.
        return {size: int(Decimal(total)) for size, total in rows}

    def _stored(self) -> Iterator[tuple[str, int, list[tuple[int, ...]]]]:
        order = "size, rowid" if len(self._sizes) > 1 else "rowid"
        query = f"SELECT * FROM witnesses WHERE view = ? AND size BETWEEN ? AND ? ORDER BY {order}"
        records = self._file.read(query, self._view, self._sizes[0], self._sizes[-1])
        for _, size, cut, bundle, count, blob in records:
            yield cut, bundle, unpacked(blob, size, count)


def packed(rows: Rows) -> bytes:
    """Rows of one size, as little-endian indices."""
    if not isinstance(rows, list):
        return rows.astype("<i4").tobytes()
    return struct.pack(f"<{len(rows) * len(rows[0])}i", *chain.from_iterable(rows))


def unpacked(blob: bytes, size: int, count: int) -> list[tuple[int, ...]]:
    return list(struct.iter_unpack(f"<{size}i", blob)) if size else [()] * count
