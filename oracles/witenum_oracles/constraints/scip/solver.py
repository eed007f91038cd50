"""The one adapter to PySCIPOpt: a tree that never accepts a solution, and can pause and stop.

Where a node's solution is whole, its selectors are noted and a cut forbids them. So the tree goes
on until no other choice of selectors is left below a limit on the cost.
"""

import math
from collections.abc import Sequence
from typing import Any

import pyscipopt
from pyscipopt.scip import PY_SCIP_PARAMSETTING, PY_SCIP_RESULT

from witenum_oracles.constraints.ilp.highs import Vector
from witenum_oracles.constraints.ilp.lowering import cut_against
from witenum_oracles.constraints.ilp.nodes import Mask
from witenum_oracles.constraints.ilp.program import LinearRow, Program
from witenum_oracles.protocols import Checkpoint, GaveUp, Row
from witenum_oracles.threads import Background

_FIRST, _LAST = 10**7, -(10**7)
_PARAMETERS = {
    # These keep only one of several good solutions.
    "misc/allowstrongdualreds": False,
    "misc/usesymmetry": 0,
    "constraints/components/propfreq": -1,
    "estimation/restarts/restartpolicy": "n",
    # SCIP's own handler would make Ctrl-C look like the end of a slice.
    "misc/catchctrlc": False,
    # The lowest bound first, since that proves witnesses.
    "nodeselection/bfs/stdpriority": _FIRST,
    # Strong branching and learning from conflicts cost more than they save.
    "branching/pscost/priority": _FIRST,
    "conflict/enable": False,
    # Rows that are left out of the linear program enter it at any node that breaks them.
    "constraints/linear/sepafreq": 1,
    "constraints/linear/maxrounds": -1,
    "constraints/linear/maxsepacuts": 500,
    "constraints/linear/maxsepacutsroot": 2_000,
    "constraints/linear/separateall": True,
}
# The work of a linear program and of a pivot: a fixed part, and a part for each row and column.
_LP_WORK, _LP_WORK_EACH, _PIVOT_WORK, _PIVOT_WORK_EACH = 150, 0.05, 30, 0.01
# The work of loading each row and column.
_LOADING_WORK = 15
# Longer slices cost less for each node, and go on for longer under a limit that could be lower.
_WORK_PER_SLICE = 10_000


class Scip:
    """It minimizes. The program's first `elements` columns are the selectors."""

    def __init__(
        self, program: Program, costs: Vector, elements: int, checkpoint: Checkpoint
    ) -> None:
        self._checkpoint = checkpoint
        self._size = len(program.columns) + len(program.rows)
        self._solving: Background[None] | None = None
        self._model = model = _new_model()
        variables = []
        for (_, lower, upper, integral, _), cost in zip(program.columns, costs, strict=True):
            checkpoint()
            variables.append(model.addVar("", "I" if integral else "C", lower, upper, cost))
        for row in program.rows:
            checkpoint()
            # Few rows of the kind x <= y are ever tight, and a program may have very many.
            can_wait = len(row.columns) == 2 and row.lower < row.upper
            _add_row(model, variables, row, can_wait=can_wait)
        self._cuts = _Cuts(variables[:elements])
        model.includeConshdlr(
            self._cuts, "cuts", "", enfopriority=_LAST, chckpriority=_LAST, needscons=False
        )

    def start(self, lower: Mask, upper: Mask) -> None:
        """Begin a new tree, with these bounds on the selectors and without any cuts."""
        model = self._model
        model.freeTransform()
        for variable, low, high in zip(self._cuts.selectors, lower, upper, strict=True):
            model.chgVarLb(variable, 0)
            model.chgVarUb(variable, float(high))
            model.chgVarLb(variable, float(low))
        model.setObjlimit(model.infinity())
        self.limit, self.has_ended = math.inf, False
        self._nodes, self._work = 0, 0.0

    def lower_limit(self, limit: float) -> None:
        """From now on, only cheaper solutions are sought."""
        if limit < self.limit:
            self.limit = limit
            self._model.setObjlimit(limit)

    def advance(self) -> tuple[list[Row], int]:
        """Solve some nodes. Returns the sets that it has met and forbidden, and the work."""
        model, before = self._model, self._work
        self._nodes += 1 + int(_WORK_PER_SLICE * self._nodes / (before + 1))
        model.setParam("limits/nodes", self._nodes)
        # Ctrl-C would raise inside a callback on the main thread, where it would be lost.
        self._solving = Background(self._solve, model.interruptSolve)
        self._solving.run(self._checkpoint)
        self.has_ended = model.getStatus() == "infeasible"
        if not self.has_ended and model.getStatus() != "nodelimit":
            raise GaveUp
        self._work = _LOADING_WORK * self._size
        if model.getNNodes():
            self._work += model.getNLPs() * (_LP_WORK + _LP_WORK_EACH * self._size)
            self._work += model.getNLPIterations() * (_PIVOT_WORK + _PIVOT_WORK_EACH * self._size)
        met, self._cuts.met = self._cuts.met, []
        return met, int(self._work - before)

    @property
    def bound(self) -> float:
        """No solution with another choice of selectors is cheaper."""
        return self.limit if self.has_ended else min(self.limit, self._model.getDualbound())

    def close(self) -> None:
        """A solve that was stopped may not have ended yet. The garbage collector then frees it."""
        if not self._solving or self._solving.finish(0):
            self._model.free()

    def _solve(self) -> None:
        try:
            self._model.optimizeNogil()
        except Exception:  # It has no class for its own errors, such as a failed linear program.
            raise GaveUp from None


class _Cuts(pyscipopt.Conshdlr):
    """SCIP asks it last, about a solution that meets all rows."""

    def __init__(self, selectors: Sequence[Any]) -> None:
        self.selectors = selectors
        self.met: list[Row] = []

    def conscheck(self, *unused: object) -> dict[str, object]:
        return {"result": PY_SCIP_RESULT.INFEASIBLE}

    def consenfolp(self, *unused: object) -> dict[str, object]:
        values = (self.model.getSolVal(None, each) for each in self.selectors)
        self.met.append(row := tuple(at for at, value in enumerate(values) if value > 0.5))
        _add_row(self.model, self.selectors, cut_against(row, len(self.selectors)), can_wait=True)
        return {"result": PY_SCIP_RESULT.CONSADDED}

    def consenfops(self, *unused: object) -> dict[str, object]:
        return self.consenfolp()

    def conslock(self, constraint: object, kind: int, down: int, up: int) -> None:
        """A change of any selector, either way, may break a cut that is still to come."""
        for each in self.selectors:
            self.model.addVarLocksType(self.model.getTransformedVar(each), kind, *[down + up] * 2)


def _new_model() -> Any:
    model: Any = pyscipopt.Model()
    model.hideOutput()
    # Presolve is where most false proofs arise, and heuristics need an accepted solution.
    model.setPresolve(PY_SCIP_PARAMSETTING.OFF)
    model.setHeuristics(PY_SCIP_PARAMSETTING.OFF)
    for name, value in model.getParams().items():
        if name.startswith("separating/") and name.endswith("/freq") and value > 0:
            model.setParam(name, 0)  # Cutting planes pay only at the root.
    model.setParams(_PARAMETERS)
    return model


def _add_row(model: Any, variables: Sequence[Any], row: LinearRow, *, can_wait: bool) -> None:
    """A row that can wait enters the linear program only once a solution breaks it."""
    terms = zip(row.columns, row.coefficients, strict=True)
    total = pyscipopt.quicksum(coefficient * variables[column] for column, coefficient in terms)
    bounded = pyscipopt.ExprCons(total, row.lower, row.upper)
    model.addCons(bounded, initial=not can_wait, removable=can_wait)
