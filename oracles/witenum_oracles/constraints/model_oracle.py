"""The oracle of a declarative problem, on any solver that compiles the constraint language."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import closing
from dataclasses import dataclass
from functools import partial

from witenum_oracles.constraints.avoidance import Avoidance
from witenum_oracles.constraints.encoding import Encoding, LocalEncoding
from witenum_oracles.constraints.ilp.program import Program
from witenum_oracles.constraints.model_solver import (
    ModelSolver,
    OpenSolver,
    Pause,
    Piece,
    Pieces,
    slice_piece,
    slices,
    undecided,
)
from witenum_oracles.constraints.tightening import tightened
from witenum_oracles.protocols import (
    EVERY_ABILITY,
    Answer,
    Backend,
    Checkpoint,
    NoVerdict,
    Scope,
    Step,
)
from witenum_oracles.subsets import EMPTY, Subset, below, members, single, subset_of

# What Python does for a step, beside the solver.
_WORK_PER_STEP = 100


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

    def steps(self, part: int, *, counting: bool, position: bytes = b"") -> Iterator[Step]:
        try:
            if not self._scope.size:
                found = self._whole_solver()[0].solve(self._scope.holding, EMPTY) is not None
                yield Step(_WORK_PER_STEP, [()] * found, last=True)
            elif self._local:
                yield from self._around(self._local, part, position)
            else:
                solver, elements = self._whole_solver()
                pieces = Pieces(slice_piece(part, elements, self._scope), position)
                yield from _steps(pieces, solver, solver.new_work)
        except NoVerdict as reason:
            yield undecided(reason)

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

    def _around(self, encoding: LocalEncoding, anchor: int, position: bytes) -> Iterator[Step]:
        """The witnesses with this anchor, from a small solver of their own."""
        size = self._scope.size
        region = encoding.region(anchor, size)
        if len(region) < size:
            yield Step(_WORK_PER_STEP, last=True)
            return
        center = single(region.index(anchor))
        holding = center | subset_of(map(region.index, members(self._scope.holding)))
        excluded = subset_of(i for i, element in enumerate(region) if element in self._excluded)
        local = encoding.local_model(region, size, self._checkpoint)
        model = self._avoidance.inside(region).added(local)
        pieces = Pieces(Piece(holding, excluded, center), position)
        with closing(self._open_solver(model, size, self._checkpoint)) as solver:
            # The solver is small, and asking it for its work would take as long as a solve.
            yield from _steps(pieces, solver, region.__len__, region)


def _steps(
    pieces: Pieces, solver: ModelSolver, new_work: Callable[[], int], region: Sequence[int] = ()
) -> Iterator[Step]:
    position = pieces.position
    for found in pieces.listed_by(solver):
        if isinstance(found, Pause):
            yield Step(found, position=position)
        else:
            rows = [tuple(sorted([region[i] for i in row])) for row in found] if region else found
            yield Step(_WORK_PER_STEP + new_work(), rows, last=not rows, position=position)


@dataclass(frozen=True)
class ModelRecipe:
    """A model and its solver, from which a back end and its other methods are made."""

    encoding: Encoding
    open_solver: OpenSolver
    # The encoding's model is the same at every size.
    any_size: bool
    is_sat: bool = False
    # For `ilp`: a user's own program, to which the encoding's constraints are added.
    program: Program | None = None

    def backend(self, name: str) -> Backend:
        build = partial(ModelOracle, self.encoding, self.open_solver)
        return Backend(name, EVERY_ABILITY, build, model_recipe=self)
