"""All sizes of a tight model in one search, since a search of each would repeat the same proof."""

from collections.abc import Generator, Iterator, Sequence
from contextlib import closing
from dataclasses import replace
from functools import partial

from witenum_oracles.constraints.all_sizes import AllSizes
from witenum_oracles.constraints.free_size import FreeSize
from witenum_oracles.constraints.model_oracle import ModelRecipe
from witenum_oracles.constraints.slices import WHOLE
from witenum_oracles.protocols import Backend, Batch, Checkpoint, GaveUp, OnePass, Scope

# Against the search by size. More shortens a tight list, and delays its first witnesses.
_SHARE = 10
# It is told before the model is loaded, so that a short search by size ends without that.
_WORK_BEFORE_LOADING = 100_000


def with_tight_pass(backend: Backend) -> Backend:
    """It comes after the pass that serves any order, so it is mostly a rival of a list in order."""
    assert isinstance(backend.model_recipe, ModelRecipe)
    tight = OnePass(backend.name, partial(_TightListing, backend.model_recipe), share=_SHARE)
    return replace(backend, all_sizes_passes=(*backend.all_sizes_passes, tight))


def whole_listing(
    recipe: ModelRecipe, scope: Scope, checkpoint: Checkpoint, *, only_if_tight: bool = False
) -> Generator[Batch, None, None]:
    """A scope's witnesses in one part, on a solver that is opened when the first batch is asked."""
    model = recipe.encoding.model(scope.size, checkpoint)
    free = FreeSize(model, recipe.open_solver, scope, checkpoint)
    with closing(AllSizes(free, scope, is_cut=False)) as listing:
        if only_if_tight and not free.solver.is_tight(scope.holding):
            raise GaveUp
        yield from listing.batches(WHOLE, counting=False)


class _TightListing:
    def __init__(self, recipe: ModelRecipe, scope: Scope, checkpoint: Checkpoint) -> None:
        self._arguments = recipe, scope, checkpoint

    def parts(self) -> Sequence[int]:
        return [WHOLE]

    def batches(self, part: int, *, counting: bool) -> Iterator[Batch]:
        yield Batch(0, [], last=False, work=_WORK_BEFORE_LOADING)
        yield from whole_listing(*self._arguments, only_if_tight=True)

    def close(self) -> None:
        """The solver lives no longer than the batches."""
