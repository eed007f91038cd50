"""The priced search: for models with only selectors and linear rows, one LP and then a kernel.

The duals of the linear relaxation give each element a price. A set costs a constant, plus the
prices of the elements in which it differs from the cheapest point, plus a price for each row's
slack. So the sets within a gap of the bound differ from that point in a few cheap elements, and
a depth-first search lists them. This is reduced-cost fixing (Dantzig, Fulkerson and Johnson, 1954)
inside implicit enumeration (Balas, 1965). The search learns nothing from a dead end, so it always
takes turns with a solver.

`rows` reads a model, `pricing` solves the LP, `search` sets `kernel` up for one band of costs, and
`ranking` and `listing` are its two uses. NumPy, HiGHS and Numba are loaded only when one begins.
"""

import math
from collections.abc import Callable
from dataclasses import replace
from functools import partial

from witenum_oracles.constraints.backends import ilp_ranker
from witenum_oracles.constraints.cpsat.ranking import RankedModel
from witenum_oracles.constraints.encoding import Encoding
from witenum_oracles.constraints.model_oracle import ModelRecipe
from witenum_oracles.priced.rows import ReadRows, rows_of
from witenum_oracles.protocols import Backend, Checkpoint, ListingOracle, OnePass, Scope
from witenum_oracles.ranking.ranker import Ranker, Request, Step, Steps
from witenum_oracles.ranking.sizes import size_by_size

_NAME = "priced"
# Where smaller witnesses must come first, one search of all sizes gets this much work for each unit
# of the searches by size. It solves one linear program, and they solve one each.
_LISTING_SHARE = 10
# Told before a catalog's model is built, so that a quick listing ends first: the work of importing
# NumPy and HiGHS, and that of the model. One for a single size may have a clause for each pair.
_LOADING_WORK = 50_000
_WORK_PER_ELEMENT = 20
_WORK_PER_PAIR = 1


def model_rankers(
    encoding: Encoding, *, any_size: bool, share: float = math.inf
) -> tuple[Ranker, ...]:
    """With `any_size`, the model is the same at every size. `share` is against the listing."""
    takes_turns = share < math.inf
    priced = priced_ranker(partial(rows_of, encoding))
    bands = Ranker("cpsat", RankedModel(encoding, takes_turns=takes_turns).steps, share)
    rankers = [replace(priced, share=share) if takes_turns else priced, bands]
    if not any_size:
        rankers = [replace(each, steps=partial(size_by_size, each.steps)) for each in rankers]
    rankers.append(ilp_ranker(encoding, any_size=any_size, share=share))
    if takes_turns:
        rankers = [replace(each, steps=partial(_later, any_size, each.steps)) for each in rankers]
    return tuple(rankers)


def priced_ranker(read_rows: ReadRows) -> Ranker:
    return Ranker(_NAME, partial(_steps, read_rows), share=1)


def with_priced_listing(solver: Backend, read_rows: ReadRows) -> Backend:
    """`solver` has a model that is the same at every size, with the same witnesses as the rows."""
    assert isinstance(solver.model_recipe, ModelRecipe)
    build = partial(_listing, read_rows, solver.model_recipe)
    listing = OnePass(_NAME, build, serves_one_size=True, share=0, stands_in=True)
    # One that serves one size would be the last of the rivals, behind the solver's own.
    rival = OnePass(_NAME, build, share=_LISTING_SHARE, stands_in=True)
    return replace(solver, all_sizes_passes=(listing, rival, *solver.all_sizes_passes))


def _later(
    any_size: bool,
    steps: Callable[[Request, Checkpoint], Steps],
    request: Request,
    checkpoint: Checkpoint,
) -> Steps:
    elements = len(request.weights or ())
    pairs = 0 if any_size else math.comb(elements, 2)
    yield Step(-math.inf, _LOADING_WORK + _WORK_PER_ELEMENT * elements + _WORK_PER_PAIR * pairs)
    yield from steps(request, checkpoint)


def _steps(read_rows: ReadRows, request: Request, checkpoint: Checkpoint) -> Steps:
    rows = read_rows(request.sizes[-1], checkpoint)
    from witenum_oracles.priced.ranking import ranked

    yield from ranked(rows, request, checkpoint)


def _listing(
    read_rows: ReadRows, solver: ModelRecipe, scope: Scope, checkpoint: Checkpoint
) -> ListingOracle:
    rows = read_rows(scope.size, checkpoint)
    from witenum_oracles.priced.listing import PricedListing

    return PricedListing(rows, solver, scope, checkpoint)
