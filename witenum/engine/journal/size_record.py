"""The witnesses of one size, and how far their search got, as the journal keeps them."""

import json
import struct
import zlib
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator
from decimal import Decimal
from itertools import chain
from typing import NamedTuple

from witenum.engine.journal.file import JournalFile
from witenum.engine.journal.terms import Doubt
from witenum_oracles.protocols import Row, Rows, Step

NO_BUNDLE = -1
# How a cut's name starts if smaller witnesses than those of its search may still be missing.
UNORDERED = "any order "
# Fewer rows are quicker to read without NumPy.
_FEWEST_FOR_AN_ARRAY = 1_000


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
        # What earlier runs counted, in the bundles or the parts of them that are passed over.
        self._counted_earlier = 0
        # By unfinished bundle: its witnesses so far, and the position that this run found.
        self._counts: Counter[int] = Counter()
        self._positions: dict[int, bytes] = {}
        # Stored witnesses that the search may find again: anywhere, and in one bundle.
        self._repeats: set[Row] = set()
        self._ahead: defaultdict[int | None, set[Row]] = defaultdict(set)

    @property
    def finished(self) -> bool:
        return self._total is not None

    def earlier(self) -> Iterator[Step]:
        """What earlier runs found, smaller first. An unfinished count comes with `new_in`."""
        if not self._only_total:
            yield from (Step(rows=self._rows(record)) for record in self._records())
        elif self._total is not None:
            yield Step(counted=self._total)

    def reached(self, one_search: bool) -> int:
        """A size below which no witness is left to find.

        `one_search` says that a search in order covers all sizes, so that its witnesses tell too.
        """
        finished = self._totals(self._sizes)
        reached = next((size for size in self._sizes if size not in finished), self._sizes[-1])
        query = "SELECT max(size) FROM witnesses WHERE view = ? AND cut NOT LIKE ? || '%'"
        [(largest,)] = self._file.read(query, self._view, UNORDERED) if one_search else [(0,)]
        return max(reached, largest or 0)

    def resume(self, cut: str, smallest: int = 0) -> set[int]:
        """Go on under one way to cut the search, which finds nothing below `smallest`.

        Returns its finished bundles. Of the stored witnesses, only those of another cut, or past a
        bundle's saved position, may be found again.
        """
        self._cut = cut
        query = "SELECT bundle, count FROM bundles WHERE view = ? AND size = ? AND cut = ?"
        finished = dict(self._file.read(query, self._view, self._sizes[-1], cut))
        for name, saved in self._file.facts_from(self._position_name("")):
            head, _, position = zlib.decompress(saved).partition(b"\n")
            bundle, (count, ahead) = int(name), json.loads(head)
            self._counts[bundle], self._positions[bundle] = count, position
            self._ahead[bundle].update(map(tuple, ahead))
        if self._only_total:
            self._counted_earlier = sum(map(int, finished.values())) + self._counts.total()
        passed = self._counts.copy()
        for record in sorted(self._records(), key=lambda each: each.rowid):
            if record.cut != cut or record.bundle == NO_BUNDLE:
                if record.size >= smallest:
                    self._repeats.update(Step(rows=self._rows(record)).tuples())
            elif passed[record.bundle] > 0:
                passed[record.bundle] -= record.witnesses
            elif record.bundle not in finished:
                self._ahead[record.bundle].update(Step(rows=self._rows(record)).tuples())
                self._counts[record.bundle] += record.witnesses
        return set(finished)

    def first_position(self, bundle: int) -> bytes:
        return self._positions.get(bundle, b"")

    def new_in(self, steps: Iterator[Step]) -> Iterator[Step]:
        """A resumed search's steps, without the witnesses that are stored already."""
        for step in steps:
            if self._repeats:
                step = step.keeping(lambda row: row not in self._repeats)
            if ahead := self._ahead[step.bundle]:
                met = ahead.intersection(step.tuples())
                ahead -= met
                step = step.keeping(lambda row: row not in met)  # noqa: B023
            yield step

    def take_counted(self) -> int:
        """What earlier runs counted in all that a resumed search passes over. It is told once."""
        counted, self._counted_earlier = self._counted_earlier, 0
        return counted

    def add(self, step: Step) -> None:
        """Commit a step's witnesses, and how far its bundle has got."""
        bundle = NO_BUNDLE if step.bundle is None else step.bundle
        self._counts[bundle] += step.count
        if not (len(step.rows) or step.last or step.position):
            return
        with self._file.transaction():
            for rows in () if self._counting else step.by_size():
                stored = len(rows[0]), self._cut, bundle, len(rows), packed(rows)
                self._file.insert("witnesses", self._view, *stored)
            if step.last:
                total = str(self._counts.pop(bundle))
                self._file.insert("bundles", self._view, self._sizes[-1], self._cut, bundle, total)
                self._file.drop_fact(self._position_name(bundle))
            elif step.position:
                head = json.dumps([self._counts[bundle], list(self._ahead[bundle])]).encode()
                saved = zlib.compress(head + b"\n" + step.position(), 1)
                self._file.set_fact(self._position_name(bundle), saved)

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

    def _position_name(self, bundle: int | str) -> str:
        return f"position {self._view} {self._sizes[-1]} {self._cut} {bundle}"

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

    def _records(self) -> list["_Record"]:
        query = (
            "SELECT size, rowid, cut, bundle, count FROM witnesses "
            "WHERE view = ? AND size BETWEEN ? AND ? ORDER BY size, rowid"
        )
        found = self._file.read(query, self._view, self._sizes[0], self._sizes[-1])
        return list(map(_Record._make, found))

    def _rows(self, record: "_Record") -> Rows:
        self._file.checkpoint()
        [(blob,)] = self._file.read("SELECT rows FROM witnesses WHERE rowid = ?", record.rowid)
        if record.witnesses < _FEWEST_FOR_AN_ARRAY:
            return unpacked(blob, record.size, record.witnesses)
        import numpy as np

        return np.frombuffer(blob, "<i4").astype(np.int32).reshape(-1, record.size)


class _Record(NamedTuple):
    size: int
    rowid: int
    cut: str
    bundle: int
    witnesses: int


def packed(rows: Rows) -> bytes:
    """Rows of one size, as little-endian indices."""
    if not isinstance(rows, list):
        return rows.astype("<i4").tobytes()
    return struct.pack(f"<{len(rows) * len(rows[0])}i", *chain.from_iterable(rows))


def unpacked(blob: bytes, size: int, count: int) -> list[Row]:
    return list(struct.iter_unpack(f"<{size}i", blob)) if size else [()] * count
