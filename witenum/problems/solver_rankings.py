"""The rows by which solvers rank a model's witnesses."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

from witenum_oracles.constraints.cpsat.ranking import RankedModel
from witenum_oracles.constraints.encoding import Encoding
from witenum_oracles.constraints.ilp.methods import HIGHS_LOADING_WORK, ilp_rankings
from witenum_oracles.constraints.methods import core_rankings, loops_in_turns
from witenum_oracles.constraints.model import Model
from witenum_oracles.constraints.model_oracle import ModelRecipe
from witenum_oracles.methods import Method, Request
from witenum_oracles.priced import priced_ranking
from witenum_oracles.priced.rows import rows_of
from witenum_oracles.protocols import Backend, Checkpoint, Steps
from witenum_oracles.ranking.sizes import size_by_size
from witenum_oracles.turns import EQUAL, MINOR
from witenum_oracles.work import mapped

# The work of building a model. One for a single size may also have a clause for each pair.
_WORK_PER_ELEMENT = 20


def model_rankings(encoding: Encoding) -> tuple[Method, ...]:
    priced = priced_ranking(partial(rows_of, encoding))
    return priced, *RankedModel(encoding).methods, *ilp_rankings(encoding)


def rankings_in_turns(
    backends: Sequence[Backend], elements: int, minimal: bool
) -> tuple[Method, ...]:
    """There are none if each size has its own model, and a kernel lists them all."""
    for backend in backends:
        recipe = backend.model_recipe
        # Another solver may hold a user's own model, of which the encoding knows nothing.
        if not (isinstance(recipe, ModelRecipe) and recipe.is_sat):
            continue
        if recipe.any_size or backend is backends[0]:
            # Most of what a solver finds won't be minimal.
            share = MINOR if minimal else EQUAL
            return _in_turns(
                recipe.encoding, elements, share, recipe.any_size, backends[0].threaded
            )
    return ()


def nonempty_rankings(encoding: Encoding, elements: int) -> tuple[Method, ...]:
    """For an encoding whose model is the same at every size above 0, and has no solution at 0."""
    rows = _in_turns(_AtAnySize(encoding), elements, EQUAL, any_size=True, suits_highs=True)
    # A clause against the empty set would hold every element, which slows HiGHS down.
    return tuple(replace(row, start=partial(_nonempty, row.start)) for row in rows)


def _nonempty(start: Callable[..., Any], request: Request, checkpoint: Checkpoint) -> Steps:
    return mapped(lambda step: step.keeping(bool), start(request, checkpoint))


def _in_turns(
    encoding: Encoding, elements: int, share: float, any_size: bool, suits_highs: bool
) -> tuple[Method, ...]:
    """A kernel may list everything before a solver has proved one bound, so they take turns."""
    building = _WORK_PER_ELEMENT * elements + (0 if any_size else math.comb(elements, 2))
    *trees, loop = ilp_rankings(encoding, share=MINOR)
    first = (
        (*core_rankings(encoding), *loops_in_turns(loop, encoding, suits_highs)) if any_size else ()
    )
    rows = (
        replace(priced_ranking(partial(rows_of, encoding)), share=share),
        replace(RankedModel(encoding).bands, share=share),
        *trees,
        *([] if any_size else [loop]),
    )
    return first + tuple(
        replace(
            row,
            start=row.start if any_size else partial(size_by_size, row.start),
            set_up=row.set_up + HIGHS_LOADING_WORK + building,
        )
        for row in rows
    )


@dataclass(frozen=True)
class _AtAnySize:
    encoding: Encoding

    def model(self, size: int, checkpoint: Checkpoint) -> Model:
        return self.encoding.model(1, checkpoint)
