"""Which methods a run takes. No other module reads `auto`, or a name that the user gave."""

from collections.abc import Sequence
from dataclasses import replace

from witenum.core.definition import Definition
from witenum.core.objective import ComputedObjective
from witenum.engine.options import Options
from witenum.engine.plan import Plan
from witenum.engine.switch import SWITCH
from witenum.engine.verbs import Estimating, Ranking, Tallying, Verb
from witenum.errors import InputError
from witenum.strategies import STRATEGIES, Strategy
from witenum_oracles.methods import Method, Request, Serves
from witenum_oracles.protocols import Backend, Checkpoint
from witenum_oracles.turns import ALONE

LISTINGS = Serves.LISTING, Serves.ASCENDING, Serves.ONE_SIZE
_FOR_ANY_SELECTION = Serves.SIZES, Serves.RANKING


def methods_for(
    plan: Plan, request: Request, kinds: Sequence[Serves], own: Sequence[Method] = ()
) -> list[Method]:
    """The rows of the problem's table that are to run, and then those of the engine's `own`.

    The first of `own` serves every request, and is always there. Of several rows with one name, the
    first that pays is taken.
    """
    rows = [each for each in plan.definition.methods if each.serves in kinds] + [*own[1:]]
    able = [
        each for each in rows if request.sizes and _can(each, request) and _is_allowed(plan, each)
    ]
    alone, switched_off = plan.switch
    if own and own[0].name == alone:
        return [own[0]]
    if forced := [each for each in able if each.name == alone]:
        return [replace(forced[0], share=ALONE), *own[:1]]
    chosen: dict[str, Method] = {}
    for method in able:
        if method.name not in switched_off and method.pays(request):
            chosen.setdefault(method.name, method)
    in_table = [each for each in chosen.values() if each not in own]
    return [*in_table, *own[:1], *(each for each in chosen.values() if each in own)]


def _can(method: Method, request: Request) -> bool:
    fits = method.minimal in (None, request.minimal) or method.serves in _FOR_ANY_SELECTION
    return fits and method.can(request)


def _is_allowed(plan: Plan, method: Method) -> bool:
    options = plan.options
    if plan.definition.near_best:
        return False  # No method knows the best cost.
    if method.serves in LISTINGS and plan.first_task:
        return False
    if isinstance(plan.verb, Estimating) and not plan.is_in_table(method):
        return True  # The engine's estimators are what the user asked for.
    is_named = options.strategy != "auto" or options.guarantee == "each"
    if is_named and method.serves in (Serves.RANKING, Serves.TOTALS):
        return False
    if method.backend == plan.backend.name:
        return not method.only_beside_another_backend
    return options.backend == "auto" and method.always_under_auto


def plan_for(definition: Definition, verb: Verb, options: Options) -> Plan:
    """Checks all that can be checked without an oracle call."""
    if verb.error and options.guarantee == "each":
        raise InputError('error bounds the whole count, so it can\'t go with guarantee="each"')
    if verb.needs_all and options.guarantee == "each":
        raise InputError(
            'guarantee="each" may miss witnesses, which would skew a ranking, a sample or '
            "counts by size or element; leave it out"
        )
    if verb == Tallying("shape") and not definition.shape_counter:
        raise InputError(
            "only connected sets can be counted by shape, with up to 5 vertices, or 4 if directed"
        )
    backend, strategy = _first_pair(definition, definition.backends_named(options.backend), options)
    if not strategy.obeys(definition.trust):
        raise InputError(
            f"the strategy {strategy.name} infers from every no, so it can't go with masking "
            f"or exhaustive_up_to; use split or brute{_without_each(options)}"
        )
    if isinstance(verb, Ranking) and isinstance(verb.objective, ComputedObjective):
        others = (each for each in definition.methods if each.serves is not Serves.RANKING)
        definition = replace(definition, methods=(*others, *verb.objective.methods))
    return Plan(definition, verb, options, backend, strategy, SWITCH.get())


def probed(plan: Plan, checkpoint: Checkpoint) -> Plan:
    """Requirements that prune nearly everything put the solvers before a kernel."""
    definition, options = plan.definition, plan.options
    solver_pays = definition.requirements and definition.requirements.solver_pays
    if options.backend != "auto" or not solver_pays or not solver_pays(options.seed, checkpoint):
        return plan
    backends = sorted(definition.backends, key=lambda each: definition.needs_filter(each.name))
    return replace(plan, backend=_first_pair(definition, backends, options)[0])


def _first_pair(
    definition: Definition, backends: Sequence[Backend], options: Options
) -> tuple[Backend, Strategy]:
    strategies = [each for each in STRATEGIES if options.strategy in ("auto", each.name)]
    if not strategies:
        choices = ", ".join(strategy.name for strategy in STRATEGIES)
        raise InputError(f"there is no strategy {options.strategy!r}; choose from auto, {choices}")
    if options.guarantee == "each":
        strategies = [each for each in strategies if each.guarantees_each]
        if not strategies:
            raise InputError('guarantee="each" is a promise of the strategy meeks alone')
    for backend in backends:
        for strategy in strategies:
            if strategy.fits(backend):
                return backend, strategy
    fitting = "; ".join(
        f"{backend.name} works with "
        + ", ".join(each.name for each in STRATEGIES if each.fits(backend))
        for backend in definition.backends
        if not backend.only_under_auto
    )
    raise InputError(
        f"the strategy {strategies[0].name} doesn't fit the back end {backends[0].name}: {fitting}"
        + _without_each(options)
    )


def _without_each(options: Options) -> str:
    """For advice to take another strategy than meeks."""
    return ', without guarantee="each"' if options.guarantee == "each" else ""
