"""What a run will do. It is checked and fixed before the first call."""

from dataclasses import dataclass, replace
from typing import Protocol

from witenum.core.definition import Definition
from witenum.engine.options import Options
from witenum.errors import InputError
from witenum.strategies import STRATEGIES, Strategy
from witenum.strategies.tasks import FirstTask
from witenum_oracles.protocols import Ability, Backend, OnePass, Rates, Scope


class Verb(Protocol):
    """What the user asks for, with its arguments. `routes` tells verbs apart by their class."""

    @property
    def needs_witnesses(self) -> bool:
        """Or is their number enough?"""

    @property
    def error(self) -> float | None:
        """The share by which a count may be off."""

    @property
    def needs_all(self) -> bool:
        """Would one missed witness make its result wrong, without its saying so?"""


@dataclass(frozen=True)
class Plan:
    definition: Definition
    verb: Verb
    options: Options
    backend: Backend
    strategy: Strategy
    # Set by the route that lists with one. `backend` then builds its oracles.
    one_pass: OnePass | None = None

    @classmethod
    def of(cls, definition: Definition, verb: Verb, options: Options) -> "Plan":
        if verb.error and options.guarantee == "each":
            raise InputError('error bounds the whole count, so it can\'t go with guarantee="each"')
        if verb.needs_all and options.guarantee == "each":
            raise InputError(
                'guarantee="each" may miss witnesses, which would skew a ranking, a sample or '
                "counts by size or element; leave it out"
            )
        backend, strategy = _choose_pair(definition, options)
        if backend.adaptive_build and options.backend == "auto":
            backend = replace(backend, build=backend.adaptive_build)
        if not strategy.obeys(definition.trust):
            raise InputError(
                f"the strategy {strategy.name} infers from every no, so it can't go with masking "
                f"or exhaustive_up_to; use split or brute"
            )
        return cls(definition, verb, options, backend, strategy)

    def scope(self, size: int) -> Scope:
        selection = self.definition.selection
        return Scope(size, selection.holding, seed=self.options.seed, excluded=selection.excluded)

    def sizes_in(self, scope: Scope) -> range:
        """Those that the search of a scope covers."""
        if self.one_pass:
            return range(scope.smallest, scope.size + 1)
        return range(0 if self.all_sizes_at_once else scope.size, scope.size + 1)

    @property
    def keeps_order(self) -> bool:
        """Must smaller witnesses come first? A verb that waits for all of them doesn't care."""
        return (
            self.options.order == "size" and self.verb.needs_witnesses and not self.verb.needs_all
        )

    @property
    def ascends(self) -> bool:
        """Does the search of a scope with several sizes find the smaller witnesses first?"""
        if self.one_pass:
            return self.one_pass.ascending
        return not self.first_task or self.options.order == "size"

    @property
    def first_task(self) -> FirstTask | None:
        """None if the oracle lists by itself."""
        return self.strategy.first_task(self.backend)

    @property
    def is_named(self) -> bool:
        """Did the user choose how to search? Then no other method may stand in for that."""
        options = self.options
        return (options.strategy, options.backend, options.guarantee) != ("auto", "auto", "all")

    @property
    def all_sizes_at_once(self) -> bool:
        return Ability.MINIMAL_SETS in self.backend.abilities

    @property
    def counts_only(self) -> bool:
        """Can the oracle count, without handing over a witness for anything to look at?"""
        definition = self.definition
        if self.verb.needs_witnesses or self.first_task or definition.trust.verify:
            return False
        if not self.one_pass:
            return not (definition.selection.minimal or self.needs_filter)
        # One pass gives only a total. And a journal keeps minimal sets, for the search by size.
        kept = definition.selection.minimal and self.options.journal is not None
        return not (self.verb.needs_all or kept or self.needs_filter)

    @property
    def needs_filter(self) -> bool:
        return self.definition.needs_filter(self.backend)

    @property
    def assumes_monotone(self) -> bool:
        infers = self.strategy.infers or self.all_sizes_at_once
        largest = min(self.definition.selection.sizes[-1], len(self.definition.universe))
        trusts = self.definition.trust.infers_at(largest) or not self.strategy.limits_trust
        return self.backend.is_black_box and trusts and infers

    @property
    def rates(self) -> Rates:
        """The highest at any size."""
        every = [Rates(), *map(self.backend.rates, self.definition.possible_sizes)]
        return Rates(max(r.false_negative for r in every), max(r.false_positive for r in every))


def _in_order(definition: Definition, options: Options) -> tuple[Backend, ...]:
    """The best first. Requirements that prune nearly everything put the solvers before a kernel."""
    backends = definition.backends_named(options.backend)
    solver_pays = definition.requirements and definition.requirements.solver_pays
    if len(backends) > 1 and solver_pays and solver_pays(options.seed):
        return tuple(sorted(backends, key=definition.needs_filter))
    return backends


def _choose_pair(definition: Definition, options: Options) -> tuple[Backend, Strategy]:
    strategies = [each for each in STRATEGIES if options.strategy in ("auto", each.name)]
    if not strategies:
        choices = ", ".join(strategy.name for strategy in STRATEGIES)
        raise InputError(f"there is no strategy {options.strategy!r}; choose from auto, {choices}")
    if options.guarantee == "each":
        strategies = [each for each in strategies if each.guarantees_each]
        if not strategies:
            raise InputError('guarantee="each" is a promise of the strategy meeks alone')
    backends = _in_order(definition, options)
    for backend in backends:
        for strategy in strategies:
            if strategy.fits(backend):
                return backend, strategy
    fitting = "; ".join(
        f"{backend.name} works with "
        + ", ".join(each.name for each in STRATEGIES if each.fits(backend))
        for backend in definition.backends
    )
    raise InputError(
        f"the strategy {strategies[0].name} doesn't fit the back end {backends[0].name}: {fitting}"
    )
