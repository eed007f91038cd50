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

from functools import partial

from witenum_oracles.constraints.model_oracle import ModelRecipe
from witenum_oracles.methods import Method, Request, Serves, has_no_pairs, pass_and_by_size
from witenum_oracles.priced.rows import ReadRows, add_model
from witenum_oracles.protocols import Backend, Checkpoint, Steps
from witenum_oracles.rules import RuleUse


def priced_ranking(read_rows: ReadRows) -> Method:
    row = "priced bands", "priced", Serves.RANKING, partial(_ranked, read_rows)
    return Method(*row, can=has_no_pairs, always_under_auto=True, rule_use=RuleUse.AS_ADDED)


def priced_listing(read_rows: ReadRows, solver: Backend) -> tuple[Method, ...]:
    """`solver` has a model that is the same at every size, with the same witnesses as the rows."""
    assert isinstance(solver.model_recipe, ModelRecipe)
    start = partial(_listed, read_rows, solver.model_recipe)
    one_pass = Method("priced pass", "priced", Serves.LISTING, start, always_under_auto=True)
    return pass_and_by_size("priced by size", one_pass)


def _ranked(read_rows: ReadRows, request: Request, checkpoint: Checkpoint) -> Steps:
    rows = read_rows(request.sizes[-1], checkpoint)
    if request.further:
        add_model(rows, request.further, checkpoint)
    from witenum_oracles.priced.ranking import ranked

    yield from ranked(rows, request, checkpoint)


def _listed(
    read_rows: ReadRows, solver: ModelRecipe, request: Request, checkpoint: Checkpoint
) -> Steps:
    rows = read_rows(request.sizes[-1], checkpoint)
    from witenum_oracles.priced.listing import listed

    yield from listed(rows, solver, request, checkpoint)
