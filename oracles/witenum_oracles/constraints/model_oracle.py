"""The oracle of a declarative problem, on any solver that compiles the constraint language."""

from collections.abc import Iterator, Sequence
from contextlib import closing
from functools import partial

from witenum_oracles.constraints.avoidance import Avoidance, any_solution_left
from witenum_oracles.constraints.encoding import Encoding, LocalEncoding
from witenum_oracles.constraints.model_solver import (
    ModelSolver,
    OpenSolver,
    Piece,
    Row,
    list_in_pieces,
)
from witenum_oracles.constraints.tightening import tightened
from witenum_oracles.protocols import EVERY_ABILITY, Backend, Batch, Checkpoint, Scope
from witenum_oracles.subsets import EMPTY, Subset, below, members, single, subset_of

# Parts of a problem without locality. More would balance workers better, and repeat more proofs.
_MOST_SLICES = 64


class ModelOracle:
    """Answers inclusion and extension questions on one solver, and lists in parts."""

    def __init__(
        self, encoding: Encoding, open_solver: OpenSolver, scope: Scope, checkpoint: Checkpoint
    ) -> None:
        self._encoding = encoding
        self._local = encoding if isinstance(encoding, LocalEncoding) and scope.size else None
        self._open_solver = open_solver
        self._scope = scope
        self._checkpoint = checkpoint
        self._avoidance = Avoidance(scope.avoiding)
        self._excluded = set(members(scope.excluded))
        self._whole: tuple[ModelSolver, int] | None = None

    def contains(self, within: Subset) -> bool:
        return self.extends(EMPTY, within)

    def extends(self, holding: Subset, within: Subset) -> bool:
        solver, elements = self._whole_solver()
        excluded = below(elements) & ~within | self._scope.excluded
        return solver.solve(holding | self._scope.holding, excluded) is not None

    def parts(self) -> Sequence[int]:
        if not self._scope.size:
            return [0]
        if not self._local:
            return range(min(self._whole_solver()[1], _MOST_SLICES))
        anchors = self._local.anchors(self._scope.size)
        if self._excluded:
            anchors = [anchor for anchor in anchors if anchor not in self._excluded]
        if not self._scope.holding:
            return anchors
        required = set(members(self._scope.holding))
        region, size = self._local.region, self._scope.size
        near = []
        for anchor in anchors:
            self._checkpoint()
            if required.issubset(region(anchor, size)):
                near.append(anchor)
        return near

    def batches(self, part: int, *, counting: bool) -> Iterator[Batch]:
        found = self._around(self._local, part) if self._local else self._slice(part)
        for rows in found:
            yield Batch(len(rows), rows, last=not rows or not self._scope.size)

    def close(self) -> None:
        if self._whole:
            self._whole[0].close()
            self._whole = None

    def _whole_solver(self) -> tuple[ModelSolver, int]:
        if not self._whole:
            size = self._scope.size
            model = tightened(self._encoding.model(size, self._checkpoint), size)
            solver = self._open_solver(self._avoidance.added(model), size, self._checkpoint)
            self._whole = solver, model.elements
        return self._whole

    def _around(self, encoding: LocalEncoding, anchor: int) -> Iterator[list[Row]]:
        """The witnesses with this anchor, from a small solver of their own."""
        size = self._scope.size
        region = encoding.region(anchor, size)
        if len(region) < size:
            yield []
            return
        center = single(region.index(anchor))
        holding = center | subset_of(map(region.index, members(self._scope.holding)))
        excluded = subset_of(i for i, element in enumerate(region) if element in self._excluded)
        local = encoding.local_model(region, size, self._checkpoint)
        model = self._avoidance.inside(region).added(local)
        with closing(self._open_solver(model, size, self._checkpoint)) as solver:
            for found in list_in_pieces(solver, Piece(holding, excluded, center)):
                yield [tuple(sorted([region[i] for i in row])) for row in found]

    def _slice(self, part: int) -> Iterator[list[Row]]:
        """The witnesses whose lowest element lies in one slice of the universe."""
        if not self._scope.size:
            yield [()] if self.contains(EMPTY) else []
            return
        solver, elements = self._whole_solver()
        slices = len(self.parts())
        earlier = below(elements * part // slices)
        own = below(elements * (part + 1) // slices) & ~earlier
        piece = Piece(self._scope.holding, earlier | self._scope.excluded, own)
        yield from list_in_pieces(solver, piece)


def model_backend(
    name: str, encoding: Encoding, open_solver: OpenSolver, *, any_size: bool
) -> Backend:
    may_have_larger = partial(any_solution_left, encoding, open_solver) if any_size else None
    build = partial(ModelOracle, encoding, open_solver)
    return Backend(name, EVERY_ABILITY, build, may_have_larger=may_have_larger)
