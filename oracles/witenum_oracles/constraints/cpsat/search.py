"""Finding and listing the witnesses of one model with CP-SAT."""

from collections.abc import Generator, Sequence
from contextlib import closing
from itertools import islice, repeat
from typing import Any

from ortools.sat.python import cp_model

from witenum_oracles.constraints.cpsat import settings
from witenum_oracles.constraints.cpsat.compiler import Target
from witenum_oracles.constraints.cpsat.solving import Solving, solved
from witenum_oracles.constraints.cpsat.user_model import UserModel
from witenum_oracles.constraints.model import Model, selectors
from witenum_oracles.constraints.model_solver import Piece, Row, blocking
from witenum_oracles.protocols import Checkpoint
from witenum_oracles.subsets import Subset, members

# Enumeration repeats a witness for each setting of the helpers. After this many repeats in a row,
# it is cheaper to block what is known and begin again.
_MOST_REPEATS = 24
# Each solve loads the blocking clauses anew, so where there are many solves, pieces are small.
_CAPACITY = 8_192
_CAPACITY_WITH_RESTARTS = 512
# Larger batches cost less for each witness, and hold more of them back during a long proof.
_LARGEST_BATCH = 32
# A solution is read as a few sums of powers of two, since each read is a slow call.
_BITS_PER_READ = 60


class CpSatSearch:
    def __init__(
        self, base: UserModel | None, model: Model, size: int | None, checkpoint: Checkpoint
    ) -> None:
        self._checkpoint = checkpoint
        self.capacity = _CAPACITY
        self._among = model.elements if size is None else 0
        self._attempts = settings.INTEGER_ATTEMPTS if base else settings.BOOLEAN_ATTEMPTS
        start = base.parsed() if base else cp_model.CpModel()
        self._target = target = Target(start, len(start.proto.variables))
        target.load(model, checkpoint)
        chosen = range(1, model.elements + 1)
        indices = target.references(chosen)
        if base:
            base.link(start, indices)
        if size is not None:
            target.add_linear(zip(chosen, repeat(1)), size, size, None)
        self._words = []
        for low in range(0, len(indices), _BITS_PER_READ):
            checkpoint()
            bits = list(
                map(start.get_int_var_from_proto_index, indices[low : low + _BITS_PER_READ])
            )
            powers = [1 << place for place in range(len(bits))]
            self._words.append((low, cp_model.LinearExpr.weighted_sum(bits, powers)))

    def add_clause(self, clause: Sequence[int]) -> None:
        self._target.add_clause(clause)

    def solve(self, holding: Subset, excluded: Subset) -> Subset | None:
        return None if holding & excluded else self._one(self._restricted(holding, excluded))

    def solve_all(self, piece: Piece) -> Generator[list[Row], None, None]:
        if piece.holding & piece.excluded:
            return
        target = self._restricted(piece.holding, piece.excluded)
        target.add_clause(selectors(piece.meeting))
        unblocked = list(piece.listed)

        def blocked() -> Target:
            while unblocked:
                target.add_clause(blocking(unblocked.pop(), self._among))
            return target

        while (witness := self._one(blocked())) is not None:
            first = tuple(members(witness))
            piece.listed.add(first)
            unblocked.append(first)
            yield [first]
            solving = self._enumeration(blocked())
            with closing(solving.run(self._checkpoint)) as witnesses:
                while found := list(islice(witnesses, min(_LARGEST_BATCH, 1 + len(unblocked)))):
                    piece.listed.update(found)
                    unblocked.extend(found)
                    yield found
            if solving.stopped:
                self.capacity = _CAPACITY_WITH_RESTARTS
            elif solving.status in (cp_model.OPTIMAL, cp_model.INFEASIBLE):
                return

    def close(self) -> None:
        """Nothing outlives a solve."""

    def _restricted(self, holding: Subset, excluded: Subset) -> Target:
        target = self._target.copy()
        target.fix(selectors(holding), 1)
        target.fix(selectors(excluded), 0)
        return target

    def _one(self, target: Target) -> Subset | None:
        solution = solved(target.model, self._attempts, self._checkpoint)
        return None if solution is None else self._read(solution)

    def _enumeration(self, target: Target) -> Solving:
        seen: set[Row] = set()
        repeats = 0

        def on_solution(solving: Solving, solution: cp_model.CpSolverSolutionCallback) -> None:
            nonlocal repeats
            witness = tuple(members(self._read(solution)))
            repeats = repeats + 1 if witness in seen else 0
            if not repeats:
                seen.add(witness)
                solving.offer(witness)
            elif repeats == _MOST_REPEATS:
                solving.stop()

        return Solving(target.model, settings.ENUMERATING, on_solution)

    def _read(self, solution: Any) -> Subset:
        witness: Subset = sum([solution.value(word) << low for low, word in self._words])
        return witness
