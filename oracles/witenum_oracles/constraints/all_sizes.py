"""Every witness of a model, in any order, on one solver whose size is free."""

from collections.abc import Iterator, Sequence

from witenum_oracles.constraints.free_size import FreeSize, in_batches
from witenum_oracles.constraints.model_solver import Pause, Row, list_in_pieces
from witenum_oracles.constraints.slices import WHOLE, slice_piece, slices
from witenum_oracles.protocols import Batch, Scope
from witenum_oracles.subsets import EMPTY, below


class AllSizes:
    """Unless `is_cut`, it has one part, so that its first solve finds a witness if there is one."""

    def __init__(self, free: FreeSize, scope: Scope, *, is_cut: bool) -> None:
        self._free = free
        self._scope = scope
        self._is_cut = is_cut

    def parts(self) -> Sequence[int]:
        free = self._free
        return slices(free.solver, free.model.elements, self._scope) if self._is_cut else [WHOLE]

    def batches(self, part: int, *, counting: bool) -> Iterator[Batch]:
        return in_batches(self._free.solver, self._witnesses(part))

    def close(self) -> None:
        self._free.solver.close()

    def _witnesses(self, part: int) -> Iterator[list[Row] | Pause]:
        elements = self._free.model.elements
        pieces = list_in_pieces(self._free.solver, slice_piece(part, elements, self._scope))
        yield from filter(None, pieces)
        if part in (0, WHOLE) and not (self._scope.holding or self._scope.smallest):
            empty = yield from self._free.solver.solve_in_steps(EMPTY, below(elements))
            yield [] if empty is None else [empty]
