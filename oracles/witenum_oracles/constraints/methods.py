"""The rows that a solver's back end adds to a problem's table of methods."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial

from witenum_oracles.constraints.cpsat.costs import LinearCost
from witenum_oracles.constraints.encoding import Encoding
from witenum_oracles.constraints.ilp.methods import loop_beside_cores, smallest_by_cuts
from witenum_oracles.constraints.model_oracle import ModelRecipe
from witenum_oracles.constraints.passes import AllSizes, minimal_sets, wants_few, whole_listing
from witenum_oracles.constraints.size_bounds import WORK_BEFORE_A_SOLVER, size_bounds
from witenum_oracles.methods import Method, Request, Serves, Start, always, has_no_pairs, lazily
from witenum_oracles.protocols import Backend
from witenum_oracles.rules import RuleUse
from witenum_oracles.turns import ALONE, EQUAL, HALF, MAJOR, MINOR

# Under a bound of up to this size there are few sizes to search, and each has short cuts.
_TIGHT_SIZE = 20
# A short search by size ends before CP-SAT could load a model and tell whether it is tight.
_WORK_TO_JUDGE_TIGHTNESS = 100_000
# The least that a solve takes, with reading its model and blocking it.
_WORK_PER_SOLVE, _WORK_PER_ELEMENT = 30, 0.5
# For one witness of a program, the loop of cuts goes first for this much work.
_LONG_SOLVE_WORK = 10_000_000
# A whole list often ends within this much work, so the loop goes first. More delays a long list's
# first witnesses.
_SHORT_LIST_WORK = 150_000
# Above this limit, a solve for each witness is seldom the quickest way.
_MOST_BY_CUTS = 20
_SOLVERS = "witenum_oracles.constraints"


def solver_methods(backends: Sequence[Backend], loading_work: int = 0) -> tuple[Method, ...]:
    """For those whose model is the same at every size, and takes `loading_work` to build."""
    rows: list[Method] = []
    kernels = [each.name for each in backends if each.threaded]
    for backend in backends:
        if isinstance(recipe := backend.model_recipe, ModelRecipe) and recipe.any_size:
            rows += _rows(backend.name, recipe, loading_work)
            if backend.name == "ilp":
                rows.append(_smallest_by_cuts(recipe, backends[0], loading_work))
            for kernel in kernels if recipe.is_sat else ():
                rows += _beside_a_kernel(kernel, recipe, loading_work)
    return tuple(rows)


def size_bounds_method(backend: str, recipe: ModelRecipe, loading_work: int = 0) -> Method:
    start: Start = partial(size_bounds, recipe, loading_work)
    if backend == "ilp" and not recipe.is_sat:
        start = lazily(f"{_SOLVERS}.ilp.sizes", "size_bounds", recipe.program, recipe.encoding)
    return Method("size bounds", backend, Serves.SIZES, start)


def core_rankings(encoding: Encoding, cost: LinearCost | None = None) -> tuple[Method, ...]:
    """For an encoding whose model is the same at every size. `cost` replaces any weights."""
    start = lazily(f"{_SOLVERS}.sat.cores", "ranked", encoding, cost)
    row = "cores", "sat", Serves.RANKING, start, HALF, WORK_BEFORE_A_SOLVER
    cores = Method(*row, can=has_no_pairs, always_under_auto=True, rule_use=RuleUse.AS_ADDED)
    return replace(cores, share=MAJOR, pays=_wants_the_best_of_many_sizes), cores


def loops_in_turns(loop: Method, encoding: Encoding, suits_highs: bool) -> tuple[Method, ...]:
    """The loop of cuts beside the search for cores. Covers and packings suit HiGHS."""
    loop = replace(loop, start=partial(loop_beside_cores, encoding), set_up=WORK_BEFORE_A_SOLVER)
    usual = replace(loop, share=MAJOR, pays=_wants_few_cuts_of_many_sizes)
    rows = replace(loop, share=EQUAL, pays=_wants_few_cuts), replace(loop, share=MINOR)
    return (usual, *rows) if suits_highs else rows


def _one_by_one(recipe: ModelRecipe) -> Iterator[Method]:
    """Under a tight bound on the size, a listing may be the quicker."""
    start = lazily(f"{_SOLVERS}.sat.variation", "one_by_one", recipe.encoding)
    row = "one by one", "sat", Serves.RANKING, start, ALONE
    alone = Method(*row, can=_is_for_backbone, always_under_auto=True, rule_use=RuleUse.AS_ADDED)
    yield replace(alone, pays=_has_many_sizes)
    yield replace(alone, share=EQUAL, set_up=WORK_BEFORE_A_SOLVER)


def _is_for_backbone(request: Request) -> bool:
    return request.for_backbone and not request.minimal


def _rows(name: str, recipe: ModelRecipe, loading_work: int) -> Iterator[Method]:
    every, minimal = _passes(name, recipe)
    yield size_bounds_method(name, recipe)
    yield replace(every, share=ALONE, pays=_lists_alone)
    # Shrinking takes several solves for each witness, which only a SAT solver makes cheaply.
    yield replace(minimal, share=ALONE, pays=_lists_alone if recipe.is_sat else _lists_on_request)
    if recipe.is_sat:
        yield from _one_by_one(recipe)
        yield _smallest_first(name, recipe, loading_work)
        yield replace(minimal, pays=_has_many_sizes, head_start=_work_of_a_short_list)
        for each in _blocking_loop(every, loading_work):
            yield replace(each, head_start=_work_of_a_short_list)
    if name == "ilp":  # With a free size, many witnesses take no solve.
        yield replace(every, pays=_has_many_sizes)
    if "cpsat" in name:
        start = partial(whole_listing, recipe, only_if_tight=True)
        row = "tight pass", name, Serves.LISTING, start, MAJOR, _WORK_TO_JUDGE_TIGHTNESS
        yield Method(*row, can=_has_several_sizes)


def _beside_a_kernel(kernel: str, sat: ModelRecipe, loading_work: int) -> Iterator[Method]:
    """A kernel lists far faster, but may take long to get past the empty sizes."""
    yield size_bounds_method(kernel, sat, loading_work)
    yield replace(_smallest_first("sat", sat, loading_work), always_under_auto=True)
    for each in _passes("sat", sat):
        yield replace(each, share=ALONE, pays=_wants_any_few, always_under_auto=True)
    every = replace(_passes("sat", sat)[0], can=always, always_under_auto=True)
    yield from _blocking_loop(replace(every, only_beside_another_backend=True), loading_work)


def _blocking_loop(every: Method, loading_work: int) -> Iterator[Method]:
    """The pass that a user would write, beside the search by size. If it ends, it is sorted."""
    set_up = WORK_BEFORE_A_SOLVER + loading_work
    loop = replace(every, set_up=set_up, work_per_witness=_work_per_solve)
    yield replace(loop, share=MAJOR, pays=_wants_all_of_many_sizes)
    yield replace(loop, share=EQUAL, pays=_wants_all_of_several_sizes)
    yield replace(loop, share=HALF)


def _work_of_a_short_list(request: Request) -> int:
    return _SHORT_LIST_WORK * _wants_all_of_many_sizes(request)


def _work_per_solve(request: Request) -> float:
    return _WORK_PER_SOLVE + _WORK_PER_ELEMENT * request.elements


def _passes(name: str, recipe: ModelRecipe) -> tuple[Method, Method]:
    every, minimal = partial(AllSizes, recipe), partial(minimal_sets, recipe)
    return (
        Method("solver pass", name, Serves.LISTING, every, can=_has_several_sizes),
        Method("shrinking", name, Serves.LISTING, minimal, minimal=True),
    )


def _smallest_first(name: str, recipe: ModelRecipe, loading_work: int) -> Method:
    start = lazily(f"{_SOLVERS}.sat.cores", "smallest_first", recipe.encoding)
    row = "smallest first", name, Serves.ASCENDING, start, MAJOR
    set_up, pays = WORK_BEFORE_A_SOLVER + loading_work, _wants_the_first_few
    return Method(*row, set_up=set_up, minimal=None, can=_judges_minimal_rightly, pays=pays)


def _smallest_by_cuts(recipe: ModelRecipe, first: Backend, loading_work: int) -> Method:
    """`first` is the back end that `auto` takes."""
    start = partial(smallest_by_cuts, recipe.program, recipe.encoding)
    row = _smallest_first("ilp", recipe, loading_work)
    row = replace(row, name="loop of cuts", start=start, always_under_auto=True)
    if first.name == "ilp":  # Its size bounds make the same solve, and then leave the witness open.
        return replace(row, head_start=_long_solve_work, pays=_wants_only_the_first)
    return replace(row, share=MAJOR if first.threaded else EQUAL, pays=_wants_the_first_by_cuts)


def _long_solve_work(request: Request) -> int:
    return _LONG_SOLVE_WORK


def _judges_minimal_rightly(request: Request) -> bool:
    return not request.holding if request.minimal else _has_several_sizes(request)


def _has_several_sizes(request: Request) -> bool:
    return len(request.sizes) > 1


def _has_many_sizes(request: Request) -> bool:
    return not request.is_bounded or request.sizes[-1] > _TIGHT_SIZE


def _wants_all_of_several_sizes(request: Request) -> bool:
    return request.limit is None and _has_several_sizes(request)


def _wants_all_of_many_sizes(request: Request) -> bool:
    return _wants_all_of_several_sizes(request) and _has_many_sizes(request)


def _wants_the_best_of_many_sizes(request: Request) -> bool:
    is_short = request.limit is None or wants_few(request)
    return is_short and _has_many_sizes(request) and not request.minimal


def _wants_few_cuts(request: Request) -> bool:
    return (request.limit or 0) <= _MOST_BY_CUTS and not request.minimal


def _wants_few_cuts_of_many_sizes(request: Request) -> bool:
    return _wants_few_cuts(request) and _has_many_sizes(request)


def _wants_the_first_by_cuts(request: Request) -> bool:
    return _wants_the_first_few(request) and (request.limit or 0) <= _MOST_BY_CUTS


def _wants_only_the_first(request: Request) -> bool:
    return _wants_the_first_few(request) and request.limit == 1


def _lists_on_request(request: Request) -> bool:
    return request.order == "any" and (_has_many_sizes(request) or wants_few(request))


def _lists_alone(request: Request) -> bool:
    """Under a bound on the size the search by size may be the quicker, unless a user chooses."""
    return _lists_on_request(request) or (request.order is None and not request.is_bounded)


def _wants_any_few(request: Request) -> bool:
    return request.order == "any" and wants_few(request) and request.sizes[-1] > _TIGHT_SIZE


def _wants_the_first_few(request: Request) -> bool:
    """Each witness takes a solve of its own, so a long list comes sooner by size."""
    return request.order == "size" and wants_few(request) and request.sizes[-1] > _TIGHT_SIZE
