"""Choosing a back end and a strategy that fit each other."""

from witenum.definition import Definition
from witenum.engine.options import Options
from witenum.errors import InputError
from witenum.strategies import STRATEGIES, Strategy
from witenum_oracles.protocols import Backend


def choose_pair(definition: Definition, options: Options) -> tuple[Backend, Strategy]:
    strategies = [each for each in STRATEGIES if options.strategy in ("auto", each.name)]
    if not strategies:
        choices = ", ".join(strategy.name for strategy in STRATEGIES)
        raise InputError(f"there is no strategy {options.strategy!r}; choose from auto, {choices}")
    if options.guarantee == "each":
        strategies = [each for each in strategies if each.name == "meeks"]
        if not strategies:
            raise InputError('guarantee="each" is a promise of the strategy meeks alone')
    backends = definition.backends_named(options.backend)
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
