"""The solvers' rankers, for problems that have none of their own."""

from dataclasses import dataclass

from witenum.core.definition import Definition
from witenum_oracles.constraints.backends import ilp_ranker
from witenum_oracles.constraints.encoding import Encoding
from witenum_oracles.constraints.model import Model, selector
from witenum_oracles.constraints.model_oracle import ModelRecipe
from witenum_oracles.protocols import Checkpoint
from witenum_oracles.ranking.ranker import Ranker

# A kernel may list everything before a solver has proved one bound, so they take turns.
_SHARE = 1


def any_size_rankers(definition: Definition) -> tuple[Ranker, ...]:
    """There are none unless one model serves every size."""
    for backend in definition.backends:
        recipe = backend.model_recipe
        # Another solver may hold a user's own model, of which the encoding knows nothing.
        if isinstance(recipe, ModelRecipe) and recipe.is_sat and recipe.any_size:
            return _solver_rankers(recipe.encoding)
    return ()


def nonempty_rankers(encoding: Encoding) -> tuple[Ranker, ...]:
    """For an encoding whose model is the same at every size above 0, and has no solution at 0."""
    return _solver_rankers(_NonEmpty(encoding))


def _solver_rankers(encoding: Encoding) -> tuple[Ranker, ...]:
    return (ilp_ranker(encoding, any_size=True, share=_SHARE),)


@dataclass(frozen=True)
class _NonEmpty:
    encoding: Encoding

    def model(self, size: int, checkpoint: Checkpoint) -> Model:
        model = self.encoding.model(1, checkpoint)
        model.clauses.append(list(map(selector, range(model.elements))))
        return model
