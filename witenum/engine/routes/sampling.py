"""Estimating a count: exact counting and sampling take turns, and the first to end answers.

Counting wins when witnesses are rare, and sampling when they are common. Turns go by work done, not
by the clock, so a seed fixes the result.
"""

from collections.abc import Generator
from contextlib import closing
from math import isqrt

from witenum.core.count import Count
from witenum.engine.checking import verifier
from witenum.engine.drivers.asking import run_tasks
from witenum.engine.gate import Callee, Gate
from witenum.engine.plan import Plan
from witenum.engine.routes.by_size import batches as by_size
from witenum.engine.search import Search
from witenum.engine.verbs import Estimating
from witenum.strategies.sampling import Sampler, hits_needed
from witenum_oracles.protocols import Batch, Scope

# Sampling gets a call for each call of the count. A call that lists many witnesses does more work,
# and earns about the square root of their number. This many checks take as long as a kernel's call.
_MOST_CHECKS_PER_BATCH = 512


def applies(plan: Plan) -> bool:
    return isinstance(plan.verb, Estimating) and bool(plan.definition.possible_sizes)


def batches(search: Search) -> Generator[Batch, None, None]:
    plan, state, meter = search.plan, search.state, search.state.meter
    assert isinstance(plan.verb, Estimating)
    hits = hits_needed(plan.verb.error, state.budget.set_aside_half())
    sampler = Sampler(plan.definition, hits, plan.options.seed, verifier(search))
    gate = _sampling_gate(search)
    steps = run_tasks(sampler.run(), gate)
    credit = calls_before = 0
    with closing(by_size(search)) as counted:
        for batch in counted:
            yield batch
            # An answer from the journal takes a turn too, so that a later run retraces this one.
            credit += max(meter.calls - calls_before, not batch.count)
            credit += min(isqrt(4 * max(batch.count - 1, 0)), _MOST_CHECKS_PER_BATCH)
            while credit > 0 and not sampler.ended:
                calls_before = meter.calls
                next(steps, None)
                credit -= max(meter.calls - calls_before, 1)
            calls_before = meter.calls
            if sampler.estimate is not None:
                # There are as many as were counted, so that can only bring the estimate nearer.
                value = max(sampler.estimate, state.found)
                state.count = Count(value, "estimate", plan.options.epsilon)
                return


def _sampling_gate(search: Search) -> Gate:
    """The plain check is exact and cheap, but a black box has none other than its own test."""
    definition = search.plan.definition
    if definition.check:
        return search.local_gate(Callee(definition.checker, Scope(0), "the check", is_oracle=False))
    size, holding = definition.possible_sizes[-1], definition.selection.holding
    return search.gate(Scope(size, holding, (), search.plan.options.seed))
