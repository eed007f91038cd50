"""Finding and listing the witnesses of one model with CP-SAT."""

import copy
from collections.abc import Callable, Generator, Iterator, Sequence
from contextlib import closing
from itertools import compress

from ortools.sat.python import cp_model

from witenum_oracles.constraints.cpsat.compiler import Target
from witenum_oracles.constraints.cpsat.schedule import Schedule, Task
from witenum_oracles.constraints.cpsat.settings import ENUMERATING
from witenum_oracles.constraints.cpsat.solving import Solution, Solving
from witenum_oracles.constraints.cpsat.user_model import UserModel
from witenum_oracles.constraints.model import Model, Sum, selectors
from witenum_oracles.constraints.model_solver import Pause, Piece, blocking
from witenum_oracles.protocols import Checkpoint, Row
from witenum_oracles.subsets import EMPTY, Subset, below, members
from witenum_oracles.work import Work, result_of

# Enumeration repeats a witness for each setting of the helpers. After this many repeats in a row,
# it is cheaper to block what is known and begin again.
_MOST_REPEATS = 24
# Each solve loads the blocking clauses anew, so where there are many solves, pieces are small.
_CAPACITY = 8_192
_CAPACITY_WITH_RESTARTS = 512
# Larger batches cost less for each witness, and hold more of them back during a long proof.
_LARGEST_BATCH = 32
_MOST_WORK_PER_BATCH = 2_000
# A pause tells the work that was done, and counts as a call.
_WORK_PER_PAUSE = 10_000
# A model is loose if quick solves find this many witnesses.
_WITNESSES_IF_LOOSE = 16
# A solution is read as a few sums of powers of two, since each read is a slow call.
_BITS_PER_READ = 60


class CpSatSearch:
    """With `takes_turns`, a listing pauses in a long proof too, at the price of starting over."""

    pauses_often = False

    def __init__(
        self,
        base: UserModel | None,
        model: Model,
        size: int | None,
        checkpoint: Checkpoint,
        *,
        takes_turns: bool = False,
    ) -> None:
        self.capacity = _CAPACITY
        self.schedule = base.schedule() if base else Schedule()
        self.checkpoint = checkpoint
        self.takes_turns = takes_turns
        self.elements = model.elements
        self.among = model.elements if size is None else 0
        start = base.parsed() if base else cp_model.CpModel()
        self.target = target = Target(start, len(start.proto.variables))
        target.load(model, checkpoint)
        chosen = tuple(range(1, model.elements + 1))
        indices = target.references(chosen)
        if base:
            base.link(start, indices)
        if size is not None:
            target.add_sum(Sum(chosen, size, size, None))
        self._words = []
        for low in range(0, len(indices), _BITS_PER_READ):
            checkpoint()
            bits = list(
                map(start.get_int_var_from_proto_index, indices[low : low + _BITS_PER_READ])
            )
            powers = [1 << place for place in range(len(bits))]
            self._words.append((low, cp_model.LinearExpr.weighted_sum(bits, powers)))

    def copy(self) -> "CpSatSearch":
        """To add constraints to. The two share what they learn about settings."""
        twin = copy.copy(self)
        twin.target = self.target.copy()
        return twin

    def add_clause(self, clause: Sequence[int]) -> None:
        self.target.add_clause(clause)

    def solve(self, holding: Subset, excluded: Subset) -> Subset | None:
        return result_of(self._witness(holding, excluded, takes_turns=False))

    def solve_in_steps(self, holding: Subset, excluded: Subset) -> Work[Row | None]:
        witness = yield from self._witness(holding, excluded, takes_turns=True)
        return None if witness is None else tuple(members(witness))

    def solve_all(self, piece: Piece) -> Generator[list[Row] | Pause, None, None]:
        with closing(self._listing(piece, self.schedule.solves)) as batches:
            for found in batches:
                if found:
                    yield found
                if self.schedule.untold_work >= _WORK_PER_PAUSE:
                    yield self.new_work()

    def is_tight(self, holding: Subset) -> bool:
        piece = Piece(holding, EMPTY, below(self.elements))
        with closing(self._listing(piece, self.schedule.quick_solves)) as steps:
            return all(len(piece.listed) < _WITNESSES_IF_LOOSE for _ in steps)

    def new_work(self) -> int:
        return self.schedule.new_work()

    def close(self) -> None:
        """Nothing outlives a solve."""

    def restricted(self, holding: Subset, excluded: Subset) -> Target:
        target = self.target.copy()
        target.fix(selectors(holding), 1)
        target.fix(selectors(excluded), 0)
        return target

    def row_in(self, values: Sequence[int]) -> Row:
        """From the value of each of the target's variables."""
        return tuple(compress(range(self.elements), values[self.target.first :]))

    def _read(self, solution: Solution) -> Subset:
        witness: Subset = sum([solution.value(word) << low for low, word in self._words])
        return witness

    def _witness(
        self, holding: Subset, excluded: Subset, *, takes_turns: bool
    ) -> Work[Subset | None]:
        if holding & excluded:
            return None
        task = Task(self.restricted(holding, excluded).model, {}, takes_turns=takes_turns)
        solution = yield from self.schedule.solution(task, self.checkpoint)
        return None if solution is None else self._read(solution)

    def _listing(
        self, piece: Piece, solves: Callable[[Task], Iterator[Solving]]
    ) -> Generator[list[Row], None, None]:
        """Each solve ends with a batch, which may be empty."""
        if piece.holding & piece.excluded:
            return
        target = self.restricted(piece.holding, piece.excluded)
        target.add_clause(selectors(piece.meeting))
        unblocked = list(piece.listed)
        task = Task(target.model, ENUMERATING, _NewWitnesses(self._read), self.takes_turns)
        for solving in solves(task):
            while unblocked:
                target.add_clause(blocking(unblocked.pop(), self.among))
            with closing(self._batches(solving)) as batches:
                for found in batches:
                    piece.listed.update(found)
                    unblocked += found
                    yield found
            if solving.stopped and solving.offers_left:
                self.capacity = _CAPACITY_WITH_RESTARTS

    def _batches(self, solving: Solving) -> Generator[list[Row], None, None]:
        found: list[Row] = []
        due = 0
        with closing(solving.run(self.checkpoint)) as witnesses:
            for witness in witnesses:
                found.append(witness)
                if 2 * len(found) >= min(solving.answers, 2 * _LARGEST_BATCH) or solving.work > due:
                    yield found
                    found, due = [], solving.work + _MOST_WORK_PER_BATCH
        yield found


class _NewWitnesses:
    """It offers each witness once, and stops a solve that only repeats them."""

    def __init__(self, read: Callable[[Solution], Subset]) -> None:
        self._read = read
        self._seen: set[Row] = set()
        self._repeats = 0

    def __call__(self, solving: Solving, solution: Solution) -> None:
        witness = tuple(members(self._read(solution)))
        self._repeats = self._repeats + 1 if witness in self._seen else 0
        if not self._repeats:
            self._seen.add(witness)
            solving.offer(witness, solution)
        elif self._repeats == _MOST_REPEATS:
            solving.stop()
