"""The back ends and methods of a problem whose model is only clauses, whatever the size."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial
from typing import TYPE_CHECKING

from witenum.core.definition import Selection
from witenum.problems.solver_rankings import rankings_in_turns
from witenum_oracles.constraints.backends import solver_backends
from witenum_oracles.constraints.encoding import Encoding
from witenum_oracles.constraints.methods import solver_methods
from witenum_oracles.constraints.model_solver import blocking
from witenum_oracles.counting.libraries import clause_counters
from witenum_oracles.counting.preparation import Cnf
from witenum_oracles.methods import Method
from witenum_oracles.native import build_kernel
from witenum_oracles.protocols import EVERY_ABILITY, Backend, Checkpoint, Oracle, Scope
from witenum_oracles.subsets import Subset, members

if TYPE_CHECKING:
    from witenum_oracles.native.clause_kernel import Clauses


# For each size, the kernel sets its arrays up anew. That takes this much for each entry.
_WORK_PER_ENTRY = 0.1


def clause_backends(encoding: Encoding, *, native_first: bool = True) -> tuple[Backend, ...]:
    """For an encoding without helpers."""
    sat, *others = solver_backends(encoding, any_size=True)
    native = Backend("native", EVERY_ABILITY, _Kernel(encoding).build, threaded=True)
    return (native, sat, *others) if native_first else (sat, native, *others)


def clause_methods(
    encoding: Encoding,
    backends: Sequence[Backend],
    elements: int,
    selection: Selection,
    loading_work: int = 0,
) -> tuple[Method, ...]:
    return (
        *solver_methods(backends, loading_work),
        *rankings_in_turns(backends, elements, selection.minimal),
        *counters_of(encoding, beside_a_kernel=backends[0].threaded),
    )


def counters_of(
    encoding: Encoding, *, beside_a_kernel: bool = True, empty: bool = True
) -> tuple[Method, ...]:
    """For an encoding that has only clauses, and the same ones at every size above 0.

    `empty` says whether the empty set is a witness if it satisfies them.
    """
    return clause_counters(partial(_cnf, encoding), beside_a_kernel=beside_a_kernel, empty=empty)


def _cnf(encoding: Encoding, checkpoint: Checkpoint) -> Cnf:
    model = encoding.model(1, checkpoint)
    assert not any([model.sums, model.weighted_sums])
    return Cnf(model.elements, model.variables, model.clauses)


class _Kernel:
    """It indexes the clauses once, for all sizes. Each set that is avoided is one more clause."""

    def __init__(self, encoding: Encoding) -> None:
        self._encoding = encoding
        self._plain: tuple[Clauses, int, int] | None = None

    def __reduce__(self) -> tuple[object, ...]:
        return _Kernel, (self._encoding,)

    def build(self, scope: Scope, checkpoint: Checkpoint) -> Oracle:
        if scope.avoiding:
            index, elements, work = self._indexed(scope.avoiding, checkpoint)
        else:
            index, elements, work = self._plain = self._plain or self._indexed((), checkpoint)
            work = int(_WORK_PER_ENTRY * work)
        oracle = build_kernel("clauses", elements, (index,), scope, checkpoint)
        oracle.set_up = work
        return oracle

    def _indexed(
        self, avoiding: Sequence[Subset], checkpoint: Checkpoint
    ) -> tuple[Clauses, int, int]:
        """With the number of elements, and the work that it took."""
        from witenum_oracles.native.clauses import indexed  # It needs NumPy.

        model = self._encoding.model(1, checkpoint)
        assert not any([model.helpers, model.sums, model.weighted_sums])
        clauses = [*model.clauses, *(blocking(tuple(members(each))) for each in avoiding)]
        return indexed(model.elements, clauses, checkpoint), model.elements, model.literals
