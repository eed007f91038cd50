"""Every witness, with the tightest row as the cost. The priced search and a solver take turns.

The first to end has met every witness. The search can tell which it has passed, so only those
that the solver was first to give are remembered.
"""

import json
from contextlib import closing
from dataclasses import replace

from witenum_oracles.constraints.model_oracle import ModelRecipe
from witenum_oracles.constraints.passes import whole_listing
from witenum_oracles.methods import Request
from witenum_oracles.native.kernel import restore, saved
from witenum_oracles.priced.pricing import Relaxation
from witenum_oracles.priced.rows import LinearRows
from witenum_oracles.priced.search import BandSearch
from witenum_oracles.protocols import Checkpoint, Row, Step, Steps
from witenum_oracles.turns import Turns

# What the search gets before the solver starts. More delays the models that don't suit it.
_SOLVER_SET_UP = 80_000
# A solver takes at least this for each witness, so that much of the search's work is free.
_CREDIT_PER_WITNESS = 50
# Once the solver is ahead by so many witnesses, it goes on alone.
_MOST_REMEMBERED = 50_000
# The first step has one witness, and each may be this many times the last.
_GROWTH = 8


def listed(
    rows: LinearRows, solver: ModelRecipe, request: Request, checkpoint: Checkpoint
) -> Steps:
    relaxation = Relaxation(rows, request.sizes, request.holding, request.excluded, checkpoint)
    if not (tightest := relaxation.tightest()):
        yield Step(relaxation.work, last=True)
        return
    pricing, ceiling = tightest
    search = BandSearch(relaxation, pricing, pricing.least_cost, ceiling)
    known, _, state = request.position.partition(b"\n")
    from_solver: set[Row] = set(map(tuple, json.loads(known or "[]")))
    if state:
        restore(search.space, state)

    def position() -> bytes:
        return json.dumps(sorted(from_solver)).encode() + b"\n" + saved(search.space)

    def is_new(row: Row) -> bool:
        return row not in from_solver

    def searching() -> Steps:
        count, work = 0, relaxation.work
        while not search.ended:
            counting = request.counting and not from_solver
            found = search.advance(1 + _GROWTH * count, counting=counting)
            counted, credit = found.number - len(found.rows), _CREDIT_PER_WITNESS * found.number
            step = Step(work + found.work, found.rows, counted, credit=credit, last=search.ended)
            yield step.keeping(is_new) if from_solver else step
            count, work = count + found.number, 0

    with closing(Turns[str]()) as turns:
        turns.add("search", searching())
        solving = whole_listing(solver, replace(request, position=b""), checkpoint)
        turns.add("solver", solving, set_up=_SOLVER_SET_UP)
        for name, step in turns:
            if name == "solver":
                step = step.keeping(lambda row: is_new(row) and not search.has_passed(row))
            if name == "solver" and "search" in turns:
                from_solver.update(step.tuples())
            yield step._replace(credit=0, position=position if "search" in turns else None)
            if step.last:
                return
            if len(from_solver) >= _MOST_REMEMBERED:
                turns.keep_only("solver")
