"""The solvers' rankers, for problems that have none of their own."""

from dataclasses import dataclass, replace

from witenum.core.definition import Definition
from witenum_oracles.constraints.encoding import Encoding
from witenum_oracles.constraints.model import Model, selector
from witenum_oracles.constraints.model_oracle import ModelRecipe
from witenum_oracles.priced import model_rankers
from witenum_oracles.protocols import Checkpoint
from witenum_oracles.ranking.ranker import Ranker

# A kernel may list everything before a solver has proved one bound, so they take turns. These are
# the shares of each solver: as a rule, and where most of what it finds won't be minimal.
_SHARE = 2
_SHARE_IF_MINIMAL = 0.5
# HiGHS is seldom the quickest on these models, and gets this part of a share.
_PART_OF_ILP = 0.1


def solver_rankers(definition: Definition) -> tuple[Ranker, ...]:
    """There are none if each size has its own model, and a kernel lists them all."""
    share = _SHARE_IF_MINIMAL if definition.selection.minimal else _SHARE
    for backend in definition.backends:
        recipe = backend.model_recipe
        # Another solver may hold a user's own model, of which the encoding knows nothing.
        if not (isinstance(recipe, ModelRecipe) and recipe.is_sat):
            continue
        if recipe.any_size or backend is definition.backends[0]:
            return _rankers(recipe.encoding, share, any_size=recipe.any_size)
    return ()


def nonempty_rankers(encoding: Encoding) -> tuple[Ranker, ...]:
    """For an encoding whose model is the same at every size above 0, and has no solution at 0."""
    return _rankers(_NonEmpty(encoding), _SHARE, any_size=True)


def _rankers(encoding: Encoding, share: float, *, any_size: bool) -> tuple[Ranker, ...]:
    *others, ilp = model_rankers(encoding, any_size=any_size, share=share)
    return *others, replace(ilp, share=share * _PART_OF_ILP)


@dataclass(frozen=True)
class _NonEmpty:
    encoding: Encoding

    def model(self, size: int, checkpoint: Checkpoint) -> Model:
        model = self.encoding.model(1, checkpoint)
        model.clauses.append(list(map(selector, range(model.elements))))
        return model
