"""The oracle of a declarative problem, on any solver that compiles the constraint language."""

from collections.abc import Iterator, Sequence
from contextlib import closing
from dataclasses import dataclass, replace
from functools import partial

from witenum_oracles.constraints.avoidance import Avoidance
from witenum_oracles.constraints.encoding import Encoding, LocalEncoding
from witenum_oracles.constraints.model_solver import (
    ModelSolver,
    OpenSolver,
    Pause,
    Piece,
    Row,
    list_in_pieces,
    undecided,
)
from witenum_oracles.constraints.passes import with_passes
from witenum_oracles.constraints.size_bounds import size_bounds
from witenum_oracles.constraints.slices import slice_piece, slices
from witenum_oracles.constraints.tightening import tightened
from witenum_oracles.protocols import (
    EVERY_ABILITY,
    Answer,
    Backend,
    Batch,
    Checkpoint,
    NoVerdict,
    Scope,
)
from witenum_oracles.subsets import EMPTY, Subset, below, members, single, subset_of

# What Python does for a batch, beside the solver.
_WORK_PER_BATCH = 100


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

    def contains(self, within: Subset) -> bool | Answer:
        return self.extends(EMPTY, within)

    def extends(self, holding: Subset, within: Subset) -> bool | Answer:
        solver, elements = self._whole_solver()
        excluded = below(elements) & ~within | self._scope.excluded
        try:
            return solver.solve(holding | self._scope.holding, excluded) is not None
        except NoVerdict as reason:
            return Answer(None, reason=str(reason))

    def parts(self) -> Sequence[int]:
        if not self._scope.size:
            return [0]
        if not self._local:
            return slices(*self._whole_solver(), self._scope)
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
        try:
            if not self._scope.size:
                found = self._whole_solver()[0].solve(self._scope.holding, EMPTY) is not None
                yield Batch(int(found), [()] * found, last=True)
                return
            for step in self._around(self._local, part) if self._local else self._slice(part):
                if isinstance(step, Pause):
                    yield Batch(0, [], last=False, work=step)
                else:
                    yield Batch(len(step), step, last=not step, work=self._new_work())
        except NoVerdict as reason:
            yield undecided(reason)

    def close(self) -> None:
        if self._whole:
            self._whole[0].close()
            self._whole = None

    def _new_work(self) -> int | None:
        """The solvers of regions are small, so their work is left to an estimate."""
        return None if self._local else _WORK_PER_BATCH + self._whole_solver()[0].new_work()

    def _whole_solver(self) -> tuple[ModelSolver, int]:
        if not self._whole:
            size = self._scope.size
            model = tightened(self._encoding.model(size, self._checkpoint), size)
            solver = self._open_solver(self._avoidance.added(model), size, self._checkpoint)
            self._whole = solver, model.elements
        return self._whole

    def _around(self, encoding: LocalEncoding, anchor: int) -> Iterator[list[Row] | Pause]:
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
                if isinstance(found, Pause):
                    yield found
                else:
                    yield [tuple(sorted([region[i] for i in row])) for row in found]

    def _slice(self, part: int) -> Iterator[list[Row] | Pause]:
        solver, elements = self._whole_solver()
        yield from list_in_pieces(solver, slice_piece(part, elements, self._scope))


@dataclass(frozen=True)
class ModelRecipe:
    """The arguments of `model_backend`, for a back end that is made from another."""

    encoding: Encoding
    open_solver: OpenSolver
    any_size: bool
    is_sat: bool


def model_backend(
    name: str, encoding: Encoding, open_solver: OpenSolver, *, any_size: bool, is_sat: bool = False
) -> Backend:
    """With `any_size`, the encoding's model is the same at every size."""
    build = partial(ModelOracle, encoding, open_solver)
    recipe = ModelRecipe(encoding, open_solver, any_size, is_sat)
    backend = Backend(name, EVERY_ABILITY, build, model_recipe=recipe)
    if not any_size:
        return backend
    bounds = partial(size_bounds, encoding, open_solver, is_sat=is_sat)
    return with_passes(replace(backend, size_bounds=bounds), encoding, open_solver, is_sat=is_sat)
