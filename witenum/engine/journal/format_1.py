"""Bringing a journal of format 1 up to date.

It has no checksum, so a flipped bit that leaves a plausible row is noticed only by a plain check.
"""

from collections import defaultdict
from contextlib import suppress
from operator import lt
from types import NoneType
from typing import Any

from witenum.engine.journal.file import JournalFile
from witenum.engine.journal.size_record import unpacked
from witenum.engine.journal.terms import Doubt, oracle_of, view_of
from witenum.engine.plan import Plan
from witenum.errors import InputError
from witenum_oracles.protocols import Row
from witenum_oracles.subsets import subset_of
from witenum_oracles.work import OutOfSteps, StepLimit

_TYPES: dict[str, tuple[Any, ...]] = {
    "answers": (str, bytes, bytes, str, int, (bytes, NoneType)),
    "witnesses": (str, int, str, int, int, bytes),
    "bundles": (str, int, str, int, str),
    "sizes": (str, int, str),
}
SHARES = "shares of epsilon"
# A second or two. A longer list is checked only so far.
_MOST_CHECK_WORK = 1_000_000

# Witnesses, by view and size.
_Stored = dict[str, dict[int, set[Row]]]


def migrate(plan: Plan, file: JournalFile) -> None:
    for table, types in _TYPES.items():
        if not all(all(map(isinstance, row, types)) for row in file.read(f"SELECT * FROM {table}")):
            raise file.damaged(f"a row of its {table} is garbled")
    if not isinstance(file.fact(SHARES, 0), int) or file.fact(SHARES, 0) < 0:
        raise file.damaged("its count of risks is garbled")
    _check_answers(plan, file)
    stored = _checked_witnesses(plan, file)
    _check_totals(plan, file, stored)
    with suppress(OutOfSteps):
        _check_property(plan, file, stored)
    _update_views(plan, file)


def _check_answers(plan: Plan, file: JournalFile) -> None:
    for _, within, holding, _, verdict, hint in file.read("SELECT * FROM answers"):
        asked, held, hinted = (
            int.from_bytes(blob, "little")
            for blob in (within, holding, within if hint is None else hint)
        )
        inner, outer = (hinted, asked) if verdict else (asked, hinted)
        too_large = (outer | held).bit_length() > len(plan.definition.universe)
        if verdict not in (0, 1) or too_large or inner & ~outer:
            raise file.damaged("an answer makes no sense")


def _checked_witnesses(plan: Plan, file: JournalFile) -> _Stored:
    elements = len(plan.definition.universe)
    stored: _Stored = defaultdict(lambda: defaultdict(set))
    for view, size, _, _, count, blob in file.read("SELECT * FROM witnesses"):
        if (
            not (0 <= size <= elements and 0 < count <= max(len(blob), 1))
            or len(blob) != 4 * size * count
        ):
            raise file.damaged("a row of witnesses has the wrong length")
        for row in unpacked(blob, size, count):
            if row in stored[view][size] or not all(map(lt, (-1, *row), (*row, elements))):
                raise file.damaged("a witness is garbled or repeated")
            stored[view][size].add(row)
    return stored


def _check_totals(plan: Plan, file: JournalFile, stored: _Stored) -> None:
    for view, size, total in file.read("SELECT * FROM sizes"):
        if not (total.isascii() and total.isdigit() and 0 <= size <= len(plan.definition.universe)):
            raise file.damaged("a total is garbled")
        if plan.all_sizes_at_once:  # The total is that of the sizes that one run selected.
            fits = int(total) <= sum(map(len, stored[view].values()))
        else:
            unselected = plan.definition.selection.minimal and total == "0"
            fits = unselected or view.endswith(" count") or int(total) == len(stored[view][size])
        if not fits:
            raise file.damaged("witnesses are missing")


def _check_property(plan: Plan, file: JournalFile, stored: _Stored) -> None:
    """A flipped bit gives another witness, which is harmless or a repeat, or a set that is none."""
    definition = plan.definition
    if not definition.check:
        return
    limit = StepLimit(_MOST_CHECK_WORK // max(int(definition.check_work), 20), lambda: None)
    for by_size in stored.values():
        for rows in by_size.values():
            for witness in map(subset_of, sorted(rows)):
                limit()
                if definition.selection.holding & ~witness or not definition.check(witness, limit):
                    raise file.damaged("a stored set is no witness")


def _update_views(plan: Plan, file: JournalFile) -> None:
    """Format 1 kept fewer terms of trust. The others are taken to be those of this run."""
    empty_set = "SELECT 1 FROM answers WHERE oracle = ? AND length(within) = 0"
    if not plan.definition.trust.check_empty or list(
        file.read(empty_set, oracle_of(plan.backend, 0))
    ):
        old, new = view_of(plan, 0, format_1=True), view_of(plan, 0)
        for table in ("witnesses", "sizes"):
            file.update(f"UPDATE {table} SET view = ? WHERE view = ?", new, old)
    if file.fact(SHARES):
        doubt = Doubt.ORACLE if _has_a_randomized_oracle(plan) else Doubt.STRATEGY
        file.update("UPDATE sizes SET view = view || ?", doubt.marking(""))
    # They name parts that only the code of that time knew.
    file.update("DELETE FROM bundles")


def _has_a_randomized_oracle(plan: Plan) -> bool:
    try:
        return not all(backend.rates(2).exact for backend in plan.definition.backends)
    except InputError:  # Only a randomized back end refuses a size.
        return True
