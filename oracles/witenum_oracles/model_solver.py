"""What a solver supplies to a `ModelOracle`, and how to list with it in bounded memory."""

from collections import Counter
from collections.abc import Callable, Generator, Iterator
from contextlib import closing
from dataclasses import dataclass, field
from itertools import chain, islice
from typing import Protocol

from witenum_oracles.model import Model
from witenum_oracles.protocols import Checkpoint
from witenum_oracles.subsets import Subset, members, single

# A larger sample halves a piece more evenly, and takes longer to count.
_SAMPLE = 128


@dataclass(frozen=True)
class Piece:
    """The witnesses that hold all of `holding`, none of `excluded` and some of `meeting`."""

    holding: Subset
    excluded: Subset
    meeting: Subset
    # Those of them that have been listed.
    listed: set[Subset] = field(default_factory=set)


class ModelSolver(Protocol):
    """One model, loaded into a solver, with the number of chosen elements fixed."""

    # How many witnesses it can block before they slow it down.
    capacity: int

    def solve(self, holding: Subset, excluded: Subset) -> Subset | None:
        """A witness that holds all of `holding` and none of `excluded`."""

    def solve_all(self, piece: Piece) -> Generator[list[Subset], None, None]:
        """The piece's other witnesses, a few at a time. Each is added to `listed` first."""

    def close(self) -> None: ...


# A size of None leaves the number of chosen elements free, for `solve` only.
OpenSolver = Callable[[Model, int | None, Checkpoint], ModelSolver]


def list_in_pieces(solver: ModelSolver, whole: Piece) -> Iterator[list[Subset]]:
    """Each witness once, and then an empty list.

    A solver must remember what it has listed. So a piece that fills its capacity is halved, and
    a half that is finished is forgotten. The half that holds one more element goes first, so that
    no more pieces wait than a witness has elements.
    """
    pieces = [whole]
    while pieces:
        piece = pieces.pop()
        with closing(solver.solve_all(piece)) as batches:
            while len(piece.listed) < solver.capacity and (found := next(batches, None)):
                yield found
        if len(piece.listed) >= solver.capacity:
            pieces += _halves(piece)
    yield []


def _halves(piece: Piece) -> tuple[Piece, Piece]:
    sample = list(islice(piece.listed, 0, None, 1 + len(piece.listed) // _SAMPLE))
    counts = Counter(chain.from_iterable(map(members, sample)))
    pivot = single(min(counts, key=lambda element: abs(2 * counts[element] - len(sample))))
    with_pivot = {witness for witness in piece.listed if witness & pivot}
    return (
        Piece(piece.holding, piece.excluded | pivot, piece.meeting, piece.listed - with_pivot),
        Piece(piece.holding | pivot, piece.excluded, piece.meeting, with_pivot),
    )
