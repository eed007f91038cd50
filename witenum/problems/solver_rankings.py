"""The rows by which solvers rank a model's witnesses."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial

from witenum_oracles.constraints.cpsat.ranking import RankedModel
from witenum_oracles.constraints.encoding import Encoding
from witenum_oracles.constraints.methods import core_rankings, ilp_ranking
from witenum_oracles.constraints.model import Model, selector
from witenum_oracles.constraints.model_oracle import ModelRecipe
from witenum_oracles.methods import Method
from witenum_oracles.priced import priced_ranking
from witenum_oracles.priced.rows import rows_of
from witenum_oracles.protocols import Backend, Checkpoint
from witenum_oracles.ranking.sizes import size_by_size
from witenum_oracles.turns import EQUAL, MINOR

# The work of importing NumPy and HiGHS, and that of building a model. One for a single size may
# have a clause for each pair.
_LOADING_WORK = 50_000
_WORK_PER_ELEMENT = 20


def model_rankings(encoding: Encoding, *, takes_turns: bool = False) -> tuple[Method, ...]:
    bands = RankedModel(encoding, takes_turns=takes_turns).method
    return priced_ranking(partial(rows_of, encoding)), bands, ilp_ranking(encoding)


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
            return _in_turns(
                recipe.encoding, elements, MINOR if minimal else EQUAL, recipe.any_size
            )
    return ()


def nonempty_rankings(encoding: Encoding, elements: int) -> tuple[Method, ...]:
    """For an encoding whose model is the same at every size above 0, and has no solution at 0."""
    return _in_turns(_NonEmpty(encoding), elements, EQUAL, any_size=True)


def _in_turns(
    encoding: Encoding, elements: int, share: float, any_size: bool
) -> tuple[Method, ...]:
    """A kernel may list everything before a solver has proved one bound, so they take turns."""
    loading = (
        _LOADING_WORK + _WORK_PER_ELEMENT * elements + (0 if any_size else math.comb(elements, 2))
    )
    cores = core_rankings(encoding) if any_size else ()
    return cores + tuple(
        replace(
            row,
            start=row.start if any_size else partial(size_by_size, row.start),
            # HiGHS is seldom the quickest on these models.
            share=MINOR if row.backend == "ilp" else share,
            set_up=row.set_up + loading,
        )
        for row in model_rankings(encoding, takes_turns=True)
    )


@dataclass(frozen=True)
class _NonEmpty:
    encoding: Encoding

    def model(self, size: int, checkpoint: Checkpoint) -> Model:
        model = self.encoding.model(1, checkpoint)
        model.clauses.append(list(map(selector, range(model.elements))))
        return model
