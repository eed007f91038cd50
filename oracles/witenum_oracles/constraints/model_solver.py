"""What a solver supplies to a `ModelOracle`, and how to list with it in bounded memory."""

import json
from collections import Counter
from collections.abc import Callable, Generator, Sequence
from contextlib import closing
from dataclasses import dataclass, field
from itertools import chain, islice
from typing import Any, Protocol, TypeAlias

from witenum_oracles.constraints.model import Model, selector
from witenum_oracles.protocols import Checkpoint, NoVerdict, Row, Scope, Step
from witenum_oracles.subsets import Subset, below, members, single
from witenum_oracles.work import Work

# A long solve may hand control back without an answer. It then tells the work that it has done.
Pause: TypeAlias = int

# A larger sample halves a piece more evenly, and takes longer to count.
_SAMPLE = 128
# The share of a piece that should hold its pivot. It is above a half, so that an element that
# every witness holds is preferred to one that hardly any does.
_PIVOT_SHARE = 0.6
# A piece whose witnesses have less than this in common would only be peeled, at great cost. It is
# left to grow, which it can't do beyond a multiple of the number of elements.
_LEAST_SHARE = 0.01
# More slices would balance workers better, and repeat more proofs.
_MOST_SLICES = 64
# The one part of a listing that isn't cut. It has a number of its own, so that no worker need judge
# that again.
WHOLE = _MOST_SLICES


@dataclass
class Piece:
    """The witnesses that hold all of `holding`, none of `excluded` and some of `meeting`."""

    holding: Subset
    excluded: Subset
    meeting: Subset
    # Those of them that have been listed.
    listed: set[Row] = field(default_factory=set)
    # A solver that branches keeps its place here instead: for each subtree that is left, what it
    # holds and excludes, and the values of a solution in it that has been listed, if any.
    subtrees: Sequence[tuple[Subset, Subset, Any]] | None = None


class ModelSolver(Protocol):
    """One model, loaded into a solver, with the number of chosen elements fixed or free."""

    # How many witnesses it can block before they slow it down.
    capacity: int
    # It never works for long without a pause, so witnesses can wait for a larger batch.
    pauses_often: bool

    def add_clause(self, clause: Sequence[int]) -> None:
        """A clause on selectors, which holds from now on."""

    def solve(self, holding: Subset, excluded: Subset) -> Subset | None:
        """A witness that holds all of `holding` and none of `excluded`."""

    def solve_in_steps(self, holding: Subset, excluded: Subset) -> Work[Row | None]:
        """The same with pauses, in which another method can take a turn."""

    def solve_all(self, piece: Piece) -> Generator[list[Row] | Pause, None, None]:
        """The piece's other witnesses, a few at a time. The piece records each one first."""

    def is_tight(self, holding: Subset) -> bool:
        """Is listing mostly proof, which each slice of the universe would repeat?"""

    def new_work(self) -> int:
        """The work that it has done and not yet told."""

    def close(self) -> None: ...


# A size of None leaves the number of chosen elements free.
OpenSolver = Callable[[Model, int | None, Checkpoint], ModelSolver]


def slices(solver: ModelSolver, elements: int, scope: Scope) -> Sequence[int]:
    """The parts of a listing on one solver, which is cut by the lowest element of a witness."""
    if not elements or solver.is_tight(scope.holding):
        return [WHOLE]
    return range(min(elements, _MOST_SLICES))


def slice_piece(part: int, elements: int, scope: Scope) -> Piece:
    """The scope's witnesses whose lowest element lies in this slice. The empty set is in none."""
    count = min(elements, _MOST_SLICES) or 1
    first, stop = (0, count) if part == WHOLE else (part, part + 1)
    earlier = below(elements * first // count)
    own = below(elements * stop // count) & ~earlier
    return Piece(scope.holding, earlier | scope.excluded, own)


class Pieces:
    """What is left to list of one piece, which a `position` may have saved.

    A solver must remember what it has listed. So a piece that fills its capacity is cut in two,
    at a pivot element, and a piece that is finished is forgotten. The one that holds the pivot goes
    first, so that no more pieces wait than a witness has elements.
    """

    def __init__(self, whole: Piece, position: bytes = b"") -> None:
        self._stack = [] if position else [whole]
        for holding, excluded, rows, subtrees in json.loads(position or "[]"):
            piece = Piece(int(holding, 16), int(excluded, 16), whole.meeting, set(map(tuple, rows)))
            piece.subtrees = subtrees and [(int(a, 16), int(b, 16), c) for a, b, c in subtrees]
            self._stack.append(piece)

    def position(self) -> bytes:
        def spelled(piece: Piece) -> list[object]:
            trees = [(hex(held), hex(out), values) for held, out, values in piece.subtrees or ()]
            known = None if piece.subtrees is None else trees
            return [hex(piece.holding), hex(piece.excluded), list(piece.listed), known]

        return json.dumps(list(map(spelled, self._stack)), default=list).encode()

    def listed_by(self, solver: ModelSolver) -> Generator[list[Row] | Pause, None, None]:
        """Each witness once, and then an empty list."""
        while self._stack:
            piece, room = self._stack[-1], solver.capacity // 2
            if len(piece.listed) > room:
                rest, holders = _cut(piece)
                if len(holders.listed) >= _LEAST_SHARE * len(piece.listed):
                    self._stack[-1:] = rest, holders
                    continue
            full = len(piece.listed) + room
            with closing(solver.solve_all(piece)) as batches:
                for found in batches:
                    yield found
                    if len(piece.listed) > full:
                        break
                else:
                    self._stack.pop()
        yield []


def _cut(piece: Piece) -> tuple[Piece, Piece]:
    sample = list(islice(piece.listed, 0, None, 1 + len(piece.listed) // _SAMPLE))
    counts = Counter(chain.from_iterable(sample))
    free = sorted(counts.keys() - members(piece.holding))
    pivot = min(free, key=lambda element: abs(counts[element] - _PIVOT_SHARE * len(sample)))
    holders = {row for row in piece.listed if pivot in row}
    return (
        Piece(piece.holding, piece.excluded | single(pivot), piece.meeting, piece.listed - holders),
        Piece(piece.holding | single(pivot), piece.excluded, piece.meeting, holders),
    )


def undecided(reason: NoVerdict) -> Step:
    """The last step of a part in which any witness may have been missed."""
    return Step(last=True, undecided=(((), str(reason)),))


def blocking(row: Row, among: int = 0) -> list[int]:
    """The clause that some of these elements are not chosen, or another of the first `among` is.

    Where the size is free, `among` is the number of elements, so that supersets stay.
    """
    if not among:
        return [-selector(element) for element in row]
    clause = list(range(1, among + 1))
    for element in row:
        clause[element] *= -1
    return clause
