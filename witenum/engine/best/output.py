"""From the witnesses that are proven to come next to those that users get, and the journal."""

import math
import warnings
from collections.abc import Generator, Iterable
from itertools import islice
from typing import Any

from witenum.core.objective import ComputedObjective, Objective, WeightedObjective
from witenum.engine.best.choosers import Chooser, Front, Variation, Variety
from witenum.engine.best.computed import ComputedKeys
from witenum.engine.best.cost_order import CostOrder, Entry
from witenum.engine.best.keys import Keys, plain
from witenum.engine.best.restrictions import Restrictions
from witenum.engine.best.weighted import WeightedKeys
from witenum.engine.journal.ranks import Ranks
from witenum.engine.meter import Stopped
from witenum.engine.search import FIRST_FEW, Search
from witenum.engine.verbs import Ranking
from witenum_oracles.protocols import Cost, Row, Step, Steps

_LARGEST_STEP = 4_096


def keys_of(objective: Objective, search: Search) -> Keys:
    if isinstance(objective, WeightedObjective):
        return WeightedKeys(objective, search.plan.definition.selection)
    return ComputedKeys(objective, search)


def chooser_of(
    verb: Ranking, keys: Keys, search: Search, restrictions: Restrictions
) -> Chooser | None:
    if verb.second:
        return Front(keys, keys_of(verb.second, search), restrictions)
    if verb.for_backbone:
        return Variation(restrictions)
    has_one_size = len(search.plan.definition.possible_sizes) == 1
    # Any two witnesses differ in one element, and in two if they have the same size.
    apart = verb.apart if verb.apart > 1 + has_one_size else 0
    if apart or verb.max_uses:
        return Variety(apart, verb.max_uses, has_one_size, restrictions)
    return None


class Output:
    def __init__(
        self,
        verb: Ranking,
        keys: Keys,
        order: CostOrder,
        chooser: Chooser | None,
        limit: int | None,
    ) -> None:
        self.chooser = chooser
        self._verb, self._keys, self._order = verb, keys, order
        self._left = math.inf if limit is None else limit
        self._ranks: Ranks | None = None
        objectives = verb.objective, verb.second
        self._doubts = [e.doubt for e in objectives if isinstance(e, WeightedObjective) and e.doubt]

    def unproven(self) -> list[tuple[Row, Any]]:
        met: Iterable[Entry] = self._order.unproven()
        met = self._within_limit(self.chooser.unproven(met) if self.chooser else met)
        return [(row, self._cost(key, row)) for key, row in met]

    def replayed(self, search: Search, ceilings: list[object]) -> Generator[Step, None, list[Row]]:
        """The start of the list as the journal has it, which then records the rest."""
        if not search.journal:
            return []
        identity, choice = self._keys.identity, self.chooser and self.chooser.identity
        objectives = self._verb.objective, self._verb.second
        self._ranks = search.journal.ranks(
            (identity, choice, ceilings) if choice or ceilings else identity,
            reads_gates=any(isinstance(each, ComputedObjective) for each in objectives),
        )
        with search.state.meter.replaying():
            entries, through = self._ranks.earlier()
            self._order.restore(entries, through)
            if self._verb.is_listing:  # There, the limit is on new witnesses.
                self._left += len(entries)
                self._order.left += len(entries)
            yield from self.proven(search, are_final=True)
        return [row for _, row in entries]

    def proven(self, search: Search, *, are_final: bool = False) -> Steps:
        """With `are_final`, no witness that is still to come can replace one of them."""
        order = self._order
        while self._left:
            if search.inferring and (few := FIRST_FEW - search.state.found) > 0:
                search.confirm([row for _, row in order.next_proven(few)])
            entries = order.release(_LARGEST_STEP)
            if self.chooser:
                chosen = self.chooser.chosen(entries, self._next_key(are_final))
                entries = self._within_limit(chosen)
                # The last of them may have left nothing to wait for.
                entries += self.chooser.chosen((), math.inf) if self._has_no_more(entries) else ()
            if entries:
                yield self._shown(search, entries)
            if not order.has_proven or order.is_complete:
                break
            search.state.meter.checkpoint()
        if not self._left:
            raise Stopped("limit")

    def finish(self) -> None:
        if self._ranks and self._order.is_complete:
            self._ranks.finish(self._order.ceiling)

    def _next_key(self, are_final: bool) -> Cost:
        """No witness that is still to be released has a lower one."""
        order = self._order
        if order.has_proven:
            return order.floor
        return math.inf if are_final or order.is_complete else order.proven

    def _has_no_more(self, entries: list[Entry]) -> bool:
        return self._order.restrictions.admit_nothing and len(entries) < self._left

    def _within_limit(self, entries: Iterable[Entry]) -> list[Entry]:
        return list(islice(entries, None if self._left == math.inf else int(self._left)))

    def _shown(self, search: Search, entries: list[Entry]) -> Step:
        self._left -= len(entries)
        rows = [row for _, row in entries]
        if not self._left or self._order.is_complete:
            search.audit()
        if self._ranks:
            self._ranks.add(entries)
        for doubt in self._doubts.copy():
            if warning := next(filter(None, map(doubt, rows)), None):
                self._doubts.remove(doubt)
                warnings.warn(warning, stacklevel=1)
        if self._verb.is_listing:
            return Step(rows=rows)
        return Step(rows=rows, costs=[self._cost(*entry) for entry in entries])

    def _cost(self, key: Cost, row: Row) -> Any:
        cost = plain(self._keys.cost(key))
        return (cost, plain(self.chooser.seconds[row])) if isinstance(self.chooser, Front) else cost
