"""How a declarative problem hands its model to a solver: whole, or one region at a time."""

from collections.abc import Sequence
from typing import Protocol, runtime_checkable

from witenum_oracles.constraints.model import Model
from witenum_oracles.protocols import Checkpoint


class Encoding(Protocol):
    def model(self, size: int, checkpoint: Checkpoint) -> Model:
        """A model whose solutions with `size` chosen elements are the witnesses of that size."""


@runtime_checkable
class LocalEncoding(Encoding, Protocol):
    """A problem that can be cut by locality, which keeps each part's model small.

    Each witness has one anchor among its elements, and lies inside that anchor's region. A witness
    that lies inside a region and holds its anchor has that anchor.
    """

    def anchors(self, size: int) -> Sequence[int]:
        """The elements that may anchor a witness of this size."""

    def region(self, anchor: int, size: int) -> list[int]:
        """The elements around `anchor`, itself included.

        Listing completes a witness less its last element in this order, so put last those that
        are the easiest to replace.
        """

    def local_model(self, region: list[int], size: int, checkpoint: Checkpoint) -> Model:
        """Like `model`, for the witnesses inside `region`; its element i is `region[i]`."""
