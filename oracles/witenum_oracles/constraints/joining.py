"""A solver's back end, with further constraints beside those of its own encoding."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from witenum_oracles.constraints.encoding import Encoding, LocalEncoding
from witenum_oracles.constraints.further import both_models
from witenum_oracles.constraints.model import Model
from witenum_oracles.constraints.model_oracle import ModelRecipe
from witenum_oracles.protocols import Backend, Checkpoint


def joined(backend: Backend, further: Model) -> Backend | None:
    """None unless it is a solver's."""
    if not isinstance(recipe := backend.model_recipe, ModelRecipe):
        return None
    own = recipe.encoding
    both = _JoinedLocally(own, further) if isinstance(own, LocalEncoding) else _Joined(own, further)
    joined = replace(recipe, encoding=both).backend(backend.name)
    return replace(joined, only_under_auto=backend.only_under_auto)


@dataclass(frozen=True)
class _Joined:
    own: Encoding
    further: Model

    def model(self, size: int, checkpoint: Checkpoint) -> Model:
        own = self.own.model(size, checkpoint)
        return both_models(own, self.further, range(own.elements), checkpoint)


@dataclass(frozen=True)
class _JoinedLocally(_Joined):
    own: LocalEncoding

    def anchors(self, size: int) -> Sequence[int]:
        return self.own.anchors(size)

    def region(self, anchor: int, size: int) -> list[int]:
        return self.own.region(anchor, size)

    def local_model(self, region: list[int], size: int, checkpoint: Checkpoint) -> Model:
        own = self.own.local_model(region, size, checkpoint)
        return both_models(own, self.further, region, checkpoint)
