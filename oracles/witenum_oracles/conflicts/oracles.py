"""A system's monotone test with hints, and the ways to list its conflicts or repairs."""

import json
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, closing
from functools import cached_property, partial

from witenum_oracles.conflicts import SET_UP_OF_OTHERS
from witenum_oracles.conflicts.cheapest_first import smallest_first
from witenum_oracles.conflicts.copies import Copies, merged
from witenum_oracles.conflicts.findings import Findings
from witenum_oracles.conflicts.formula import GroupedFormula
from witenum_oracles.conflicts.marco import marco
from witenum_oracles.conflicts.monotone import MonotoneTest
from witenum_oracles.conflicts.repairs import learn_repairs, repairs_as_met
from witenum_oracles.conflicts.system import System, Wanted
from witenum_oracles.methods import Request
from witenum_oracles.protocols import Answer, Checkpoint, Scope, Step, Steps
from witenum_oracles.subsets import Subset
from witenum_oracles.turns import EQUAL, MINOR, Turns

# A witness earns its finder this share of the mean work for one. So a method that finds them all
# gets most of the work, and one that finds none still gets some.
_CREDIT_PER_WITNESS = 7 / 8


class SystemOracle:
    """It lists the smallest first."""

    def __init__(self, system: System, wanted: Wanted, scope: Scope, checkpoint: Checkpoint):
        self._arguments = system, wanted, scope, checkpoint
        self._resources = ExitStack()

    def contains(self, within: Subset) -> Answer:
        return self._test.contains(within)

    def parts(self) -> Sequence[int]:
        return [0]

    def steps(self, part: int, *, counting: bool, position: bytes = b"") -> Iterator[Step]:
        listing = _Listing(*self._arguments, counting, position)
        self._resources.callback(listing.close)
        yield from listing.shown(smallest_first(listing.known))
        yield Step(last=True)

    def close(self) -> None:
        self._resources.close()

    @cached_property
    def _test(self) -> MonotoneTest:
        return self._resources.enter_context(closing(Findings(*self._arguments))).test


def through_repairs(system: System, request: Request, checkpoint: Checkpoint) -> Steps:
    """Where conflicts are many and repairs few, it is far quicker to learn all the repairs."""
    with closing(_Listing(system, "mus", request.scope, checkpoint, request.counting)) as listing:
        yield from learn_repairs(listing.known)
        yield from listing.hitting_sets()


def as_met(system: System, wanted: Wanted, request: Request, checkpoint: Checkpoint) -> Steps:
    """In any order. Several searches take turns, and each builds on what the others have found."""
    arguments = request.scope, checkpoint, request.counting, request.position
    with closing(_Listing(system, wanted, *arguments)) as listing, closing(Turns[str]()) as turns:
        known = listing.known
        if listing.among_hitting_sets:
            yield from listing.hitting_sets()
            return
        turns.add("finding", _finding(known, first_at_once=not request.counting))
        if wanted == "mus" and system.has_switches:
            turns.add("repairs", learn_repairs(known), MINOR, SET_UP_OF_OTHERS)
        yield from listing.shown(step for _, step in turns)
        if turns.winner == "repairs":
            yield from listing.hitting_sets()


def _finding(known: Findings, *, first_at_once: bool) -> Steps:
    """The search by size takes the fewest solves for small witnesses, but may never reach large
    ones. MARCO meets a witness of any size at once.
    """
    work = found = 0

    def credited(steps: Steps) -> Steps:
        nonlocal work, found
        for step in steps:
            work, found = work + step.work, found + step.count
            credit = int(_CREDIT_PER_WITNESS * work / found) if step.count else 0
            yield Step(step.work, step.rows, undecided=step.undecided, credit=credit)

    has_a_solver = known.wanted == "mcs" and known.system.has_switches
    any_size = credited((repairs_as_met if has_a_solver else marco)(known))
    if first_at_once and not known.is_bounded:
        if (first := next(any_size, None)) is None:
            return
        yield first._replace(credit=0)
    with closing(Turns[str]()) as turns:
        turns.add("by size", credited(smallest_first(known)))
        share, set_up = (MINOR, SET_UP_OF_OTHERS) if known.is_bounded else (EQUAL, 0)
        turns.add("any size", any_size, share, set_up)
        yield from (step._replace(credit=0) for _, step in turns)


class _Listing:
    """One search, whose elements may each stand for several copies of one constraint."""

    def __init__(
        self,
        system: System,
        wanted: Wanted,
        scope: Scope,
        checkpoint: Checkpoint,
        counting: bool,
        position: bytes = b"",
    ) -> None:
        if wanted == "mus" and isinstance(system, GroupedFormula):
            system, scope, self._copies = merged(system, scope)
        else:
            self._copies = Copies([(element,) for element in range(system.elements)])
        self.known = known = Findings(system, wanted, scope, checkpoint)
        self._counting = counting
        families, _, self.among_hitting_sets = position.partition(b"\n")
        for sets, saved in zip(
            (known.to_meet, known.to_avoid), json.loads(families or "[]"), strict=False
        ):
            sets += [int(each, 16) for each in saved]

    def shown(self, steps: Iterator[Step]) -> Iterator[Step]:
        """In the user's elements. A formula has no unknowns, so undecided sets have no copies."""
        for step in steps:
            if self._counting:
                step = step._replace(rows=[], counted=sum(map(self._copies.count, step.rows)))
            elif step.count:
                batches = self._copies.expanded(list(map(list, step.rows)))
                rows = next(batches, [])
                for following in batches:
                    yield Step(len(rows), rows)
                    rows = following
                step = step._replace(rows=rows)
            yield step._replace(position=self._position)

    def hitting_sets(self) -> Iterator[Step]:
        from witenum_oracles.conflicts.hitting import other_conflicts  # It needs Numba.

        start = self.among_hitting_sets
        for step in other_conflicts(self.known, self._copies, start, counting=self._counting):
            yield step._replace(position=step.position and partial(self._position, step.position))

    def close(self) -> None:
        self.known.close()

    def _position(self, of_the_kernel: Callable[[], bytes] = bytes) -> bytes:
        families = self.known.to_meet, self.known.to_avoid
        return (
            json.dumps([list(map(hex, sets)) for sets in families]).encode()
            + b"\n"
            + of_the_kernel()
        )
