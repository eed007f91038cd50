"""Listing all sizes on one solver, for a model that is the same at every size."""

import json
from collections.abc import Callable, Iterator, Sequence
from contextlib import closing
from dataclasses import replace

from witenum_oracles.constraints.derivation import Derivation
from witenum_oracles.constraints.model import Model, restricted, with_sizes
from witenum_oracles.constraints.model_oracle import ModelRecipe
from witenum_oracles.constraints.model_solver import (
    WHOLE,
    ModelSolver,
    Pause,
    Pieces,
    blocking,
    slice_piece,
    slices,
    undecided,
)
from witenum_oracles.methods import Request
from witenum_oracles.protocols import Checkpoint, GaveUp, NoVerdict, Row, Scope, Step, Steps
from witenum_oracles.subsets import EMPTY, below, members, subset_of
from witenum_oracles.work import Work

# Up to this limit, the first witnesses matter more than the rate.
FEW_WITNESSES = 1_000
# Larger steps cost less for each witness, and hold witnesses back for longer.
_MOST_WORK_PER_STEP = 20_000
# What Python does with a witness, for each of its elements.
_WORK_PER_ELEMENT = 0.5


def wants_few(request: Request) -> bool:
    return request.limit is not None and request.limit <= FEW_WITNESSES


class AllSizes:
    """Every witness, in any order."""

    def __init__(self, recipe: ModelRecipe, request: Request, checkpoint: Checkpoint) -> None:
        self._request, self._scope = request, request.scope
        model, self.solver = _opened(recipe, self._scope, checkpoint)
        self._elements = model.elements

    def parts(self) -> Sequence[int]:
        """If it isn't cut, its first solve finds a witness if there is one."""
        if wants_few(self._request):
            return [WHOLE]
        return slices(self.solver, self._elements, self._scope)

    def steps(self, part: int, *, counting: bool, position: bytes = b"") -> Iterator[Step]:
        pieces = Pieces(slice_piece(part, self._elements, self._scope), position)
        return _in_steps(self.solver, self._witnesses(part, pieces), pieces.position)

    def close(self) -> None:
        self.solver.close()

    def _witnesses(self, part: int, pieces: Pieces) -> Iterator[list[Row] | Pause]:
        yield from filter(None, pieces.listed_by(self.solver))
        if part in (0, WHOLE) and not (self._scope.holding or self._scope.smallest):
            empty = yield from self.solver.solve_in_steps(EMPTY, below(self._elements))
            yield [] if empty is None else [empty]


def whole_listing(
    recipe: ModelRecipe, request: Request, checkpoint: Checkpoint, *, only_if_tight: bool = False
) -> Steps:
    """Every witness in one part. In a tight model, a search of each size would repeat one proof."""
    with closing(AllSizes(recipe, request, checkpoint)) as listing:
        if only_if_tight and not listing.solver.is_tight(request.holding):
            raise GaveUp
        yield from listing.steps(WHOLE, counting=False, position=request.position)


def minimal_sets(recipe: ModelRecipe, request: Request, checkpoint: Checkpoint) -> Steps:
    """Find a solution, shrink it until none lies inside it, and block its supersets.

    MARCO does the same (Liffiton and others, 2016). Shrinking asks for any smaller solution inside,
    not for one with an element less, so the property needn't be monotone.
    """
    # Sets that are too small to be shown still make others not minimal.
    model, solver = _opened(recipe, replace(request.scope, smallest=0), checkpoint)
    blocked: list[Row] = json.loads(request.position or "[]")

    def witnesses() -> Iterator[list[Row] | Pause]:
        """Minimal is judged first, so shrinking may drop held elements. That set isn't shown."""
        held, derivation = set(members(request.holding)), Derivation(model, checkpoint)
        for row in blocked:
            solver.add_clause(blocking(row))
        while (found := (yield from solver.solve_in_steps(request.holding, EMPTY))) is not None:
            row = yield from _shrink(solver, derivation, found, model.elements)
            blocked.append(row)
            yield [row] if len(row) in request.sizes and held.issubset(row) else []

    with closing(solver):
        yield from _in_steps(solver, witnesses(), lambda: json.dumps(blocked).encode())


def _shrink(solver: ModelSolver, derivation: Derivation, found: Row, elements: int) -> Work[Row]:
    """A minimal solution inside this one, whose supersets are then blocked.

    Blocking each solution on the way is what makes the next one smaller. A solver that gives up one
    element at a time is asked to give up twice as many at each step.
    """
    dropped = 0
    while True:
        needed, is_minimal = derivation.choices(found)
        solver.add_clause(blocking(tuple(needed) if is_minimal else found))
        if is_minimal:
            return found
        outside, smaller = below(elements) & ~subset_of(found), None
        if dropped > 1:
            tried = subset_of(found[-dropped:]) & ~subset_of(needed)
            smaller = yield from solver.solve_in_steps(EMPTY, outside | tried)
        dropped = 1 + 2 * dropped if smaller is not None or dropped <= 1 else 0
        if smaller is None:
            smaller = yield from solver.solve_in_steps(EMPTY, outside)
        if smaller is None:
            return found
        found = smaller


def _opened(recipe: ModelRecipe, scope: Scope, checkpoint: Checkpoint) -> tuple[Model, ModelSolver]:
    """A solver for a scope's sizes, less its excluded elements. `holding` is left to each solve."""
    model = recipe.encoding.model(scope.size, checkpoint)
    within = with_sizes(restricted(model, EMPTY, scope.excluded), scope)
    return model, recipe.open_solver(within, None, checkpoint)


def _in_steps(
    solver: ModelSolver, found: Iterator[list[Row] | Pause], position: Callable[[], bytes]
) -> Iterator[Step]:
    """The first witness goes out at once, and later ones in growing steps."""
    rows: list[Row] = []
    work = enough = 0
    try:
        for some in found:
            if isinstance(some, Pause):
                work += some
            else:
                rows += some
                work += solver.new_work() + int(_WORK_PER_ELEMENT * sum(map(len, some)))
            if work >= enough or isinstance(some, Pause) or not solver.pauses_often:
                # No position covers the empty set, which comes last.
                yield Step(work, rows, position=None if () in rows[-1:] else position)
                enough = min(enough + work, _MOST_WORK_PER_STEP) if rows else enough
                rows, work = [], 0
    except NoVerdict as reason:
        yield undecided(reason)._replace(rows=rows)
    else:
        yield Step(work + solver.new_work(), rows, last=True)
