"""What a run will do. It is checked and fixed before the first call."""

from dataclasses import dataclass
from functools import cached_property

from witenum.core.definition import Definition
from witenum.engine.options import Options
from witenum.engine.switch import Switch
from witenum.engine.verbs import Verb
from witenum.strategies import Strategy
from witenum.strategies.tasks import FirstTask
from witenum_oracles.methods import Method, Request, Serves
from witenum_oracles.protocols import Ability, Backend, Rates, Scope


@dataclass(frozen=True)
class Plan:
    definition: Definition
    verb: Verb
    options: Options
    backend: Backend
    strategy: Strategy
    switch: Switch
    # A listing method of the problem's table, whose oracles `backend` then builds. Without one, the
    # strategy lists with the back end's own.
    method: Method | None = None

    @property
    def request(self) -> Request:
        definition, options, verb = self.definition, self.options, self.verb
        selection, streams = definition.selection, verb.needs_witnesses and not verb.needs_all
        return Request(
            definition.possible_sizes,
            selection.holding,
            selection.excluded,
            options.seed,
            len(definition.universe),
            selection.minimal,
            options.limit,
            "any" if options.order == "any" else "size" if streams else None,
            counting=not (verb.needs_witnesses or self.needs_filter),
        )

    def is_in_table(self, method: Method) -> bool:
        """Or is it one of the engine's own, which pass the gate by themselves?"""
        return any(method.start is each.start for each in self.definition.methods)

    def scope(self, size: int, smallest: int | None = None) -> Scope:
        """`smallest` matters only to a method of the table, and is `size` unless it is given."""
        selection = self.definition.selection
        smallest = 0 if not self.method else size if smallest is None else smallest
        return Scope(size, selection.holding, (), self.options.seed, selection.excluded, smallest)

    def sizes_in(self, scope: Scope) -> range:
        """Those that the search of a scope covers."""
        if self.method:
            return range(scope.smallest, scope.size + 1)
        return range(0 if self.all_sizes_at_once else scope.size, scope.size + 1)

    @property
    def ascends(self) -> bool:
        """Does the search of a scope with several sizes find the smaller witnesses first?"""
        if self.method:
            return self.method.serves is Serves.ASCENDING
        return not self.first_task or self.options.order == "size"

    @property
    def first_task(self) -> FirstTask | None:
        """None if the oracle lists by itself."""
        return self.strategy.first_task(self.backend)

    @property
    def all_sizes_at_once(self) -> bool:
        return Ability.MINIMAL_SETS in self.backend.abilities

    @property
    def counts_only(self) -> bool:
        """Can the oracle count, without handing over a witness for anything to look at?"""
        definition = self.definition
        if self.verb.needs_witnesses or self.first_task or definition.trust.verify:
            return False
        if not self.method:
            return not (definition.selection.minimal or self.needs_filter)
        # One pass gives only a total. And a journal keeps minimal sets, for the search by size.
        kept = definition.selection.minimal and self.options.journal is not None
        by_size = self.verb.needs_all and self.method.serves is not Serves.ONE_SIZE
        return not (by_size or kept or self.needs_filter)

    @property
    def needs_filter(self) -> bool:
        return self.definition.needs_filter(
            self.method.backend if self.method else self.backend.name
        )

    @property
    def assumes_monotone(self) -> bool:
        infers = self.strategy.infers or self.all_sizes_at_once
        largest = min(self.definition.selection.sizes[-1], len(self.definition.universe))
        trusts = self.definition.trust.infers_at(largest) or not self.strategy.limits_trust
        return self.backend.is_black_box and trusts and infers

    @cached_property
    def rates(self) -> Rates:
        """The highest at any size."""
        every = [Rates(), *map(self.backend.rates, self.definition.possible_sizes)]
        return Rates(max(r.false_negative for r in every), max(r.false_positive for r in every))
