"""A Spec's constraints: its requirements.

A SAT solver with a switch for each is quickest, and its nos come with cores. But it is weak at
proofs about sums. So with sums it gets only a brief try, then linear programs get one, and CP-SAT
answers the rest. The problem under a `Spec.of` may have no model at all, and takes whole runs.
"""

from dataclasses import replace
from functools import partial

from witenum.core.definition import Definition
from witenum.core.universe import Element, Universe
from witenum.errors import Incomplete
from witenum.problems.conflicts.assumptions import refuse_if_not_monotone
from witenum.problems.conflicts.constraints import Choice, Constraints, by_a_new_tester
from witenum.problems.conflicts.spec_testers import ByRuns, ByWitnesses, FromList, OnSolver
from witenum.problems.spec import Spec, statement_of
from witenum.problems.spec.circuit import AtMost
from witenum.problems.spec.statement import Statement
from witenum_oracles.conflicts.fallback import WithFallback
from witenum_oracles.conflicts.system import System
from witenum_oracles.constraints.backends import open_cpsat, open_ilp
from witenum_oracles.subsets import Subset, below, members, subset_of

# With more terms in weighted sums, writing them as clauses takes longer than cores would save.
_MOST_WEIGHTS_FOR_SAT = 100


def spec_constraints(spec: Spec, choice: Choice) -> Constraints:
    whole = statement_of(spec)
    selection, definition = whole.selection, whole.definition()
    if not whole.base:
        refuse_if_not_monotone(selection, "a Spec")
    statement = whole.among(*choice.partition(whole.names, "requirement"))
    systems = _over_a_base(statement, definition) if whole.base else _on_solvers(statement)
    selected = (
        *(selection.sizes[0], selection.sizes[-1], selection.minimal),
        *(members(selection.holding), members(selection.excluded)),
    )
    elements, groups = whole.universe.elements, (statement.groups, statement.fixed)
    identity = definition.identity, elements, *groups, *selected

    def bare_identity() -> tuple[object, ...]:
        """A requirement's literals go by their places, since a cost's gates may renumber them."""
        places = {literal: place for place, literal in enumerate(whole.circuit.required)}
        placed = [
            [places[each] for each in group] for group in (*statement.groups, statement.fixed)
        ]
        own = definition.bare_identity() if definition.bare_identity else definition.identity
        return own, elements, placed, *selected

    has_solution = partial(by_a_new_tester, next(iter(systems.values())))
    solution = partial(_solution, statement)
    parts = Universe(statement.names), systems, has_solution, identity, solution
    return Constraints(*parts, inner=definition.backends[0], bare_identity=bare_identity)


def _solution(statement: Statement, repair: Subset) -> dict[Element, int]:
    """A Spec's variables are its elements, unless it narrows a model that has its own."""
    from witenum.engine.inner_run import inner_run

    definition = statement.keeping(below(len(statement.groups)) & ~repair).definition()
    if not (run := inner_run(definition, "auto", 1, lambda: None)).rows:
        raise Incomplete(f"no solution of the other requirements was found: {run.doubt}")
    if definition.solution:
        return definition.solution(subset_of(run.rows[0]))
    return {each: int(at in run.rows[0]) for at, each in enumerate(statement.universe.elements)}


def _on_solvers(statement: Statement) -> dict[str, System]:
    switched, ilp = statement.switched(), partial(open_ilp, None)
    systems: dict[str, System] = {
        "sat": switched,
        "cpsat": ByWitnesses(statement, partial(OnSolver, open_cpsat, False)),
        "ilp": ByWitnesses(statement, partial(OnSolver, ilp, False)),
    }
    if not (sums := [gate for gate in statement.circuit.gates if isinstance(gate, AtMost)]):
        return systems
    auto = WithFallback(ByWitnesses(statement, partial(OnSolver, ilp, True)), systems["cpsat"])
    if sum(weight > 1 for gate in sums for weight in gate.weights) <= _MOST_WEIGHTS_FOR_SAT:
        auto = WithFallback(replace(switched, briefly=True), auto)
    return {"auto": auto, **systems}


def _over_a_base(statement: Statement, definition: Definition) -> dict[str, System]:
    if not definition.check:
        return {definition.backends[0].name: ByWitnesses(statement, FromList)}
    size = statement.selection.sizes[-1]
    exact = [backend.name for backend in definition.backends if backend.rates(size).exact]
    return {name: ByWitnesses(statement, partial(ByRuns, name)) for name in ("auto", *exact)}
