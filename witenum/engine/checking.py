"""Asking whether one set has the property, by `verify` or the plain check."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager

from witenum.core.definition import Definition
from witenum.engine.choice import plan_for
from witenum.engine.gate import Callee
from witenum.engine.options import Options
from witenum.engine.search import Search, open_search
from witenum.engine.state import RunState
from witenum.engine.verbs import Listing
from witenum.errors import Incomplete
from witenum_oracles.protocols import Scope
from witenum_oracles.subsets import Subset


def verifier(search: Search) -> Callable[[Subset], bool] | None:
    """The problem's `verify`, if it has one."""
    if not (verify := search.plan.definition.trust.verify):
        return None
    recorded = search.journal.answers(verify, 0) if search.journal else None
    gate = search.local_gate(Callee(verify, Scope(0), "verify", recorded=recorded))

    def passes(witness: Subset) -> bool:
        if (answer := gate.ask(witness)).unknown:
            message = (
                f"verify must be exact, but it has no answer on {gate.universe.describe(witness)}"
            )
            raise gate.universe.oracle_error(message, witness)
        return answer.yes

    return passes


@contextmanager
def plain_check(
    definition: Definition, epsilon: float = Options.epsilon
) -> Iterator[Callable[[Subset], bool]]:
    """Outside any run. A black box is its own check, and a flaky one is repeated as in a run."""
    plan = plan_for(definition, Listing(), Options(epsilon=epsilon))
    with open_search(plan, RunState(plan)) as search:
        gate = search.local_gate(Callee(definition.checker, Scope(0), "the check"))

        def has_property(subset: Subset) -> bool:
            if (answer := gate.ask(subset)).unknown:
                raise Incomplete(f"the test has no answer on {gate.universe.describe(subset)}")
            return answer.yes

        yield has_property
