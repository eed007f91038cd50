"""Cutting a listing on one solver into parts, by the lowest element of a witness."""

from collections.abc import Sequence

from witenum_oracles.constraints.model_solver import ModelSolver, Piece
from witenum_oracles.protocols import Scope
from witenum_oracles.subsets import below

# More would balance workers better, and repeat more proofs.
_MOST_SLICES = 64
# The one part of a listing that isn't cut. It has a number of its own, so that no worker need judge
# that again.
WHOLE = _MOST_SLICES


def slices(solver: ModelSolver, elements: int, scope: Scope) -> Sequence[int]:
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
