"""What functions and programs share as problems."""

import warnings
from dataclasses import replace
from typing import Any

from witenum.core.arguments import function
from witenum.core.definition import Definition, Selection
from witenum.core.trust import Trust
from witenum.core.universe import Universe
from witenum.errors import InputError
from witenum.problems.problem import FixedProblem, Problem
from witenum_oracles.black_box.function import BlackBox, Test
from witenum_oracles.protocols import Ability, Backend, Rates


def black_box_problem(
    universe: Universe, selection: Selection, backend: Backend, trust: Trust, *identity: Any
) -> Problem:
    largest = min(selection.sizes[-1], len(universe))
    if trust.max_question is not None and trust.max_question < largest:
        raise InputError(
            f"a witness is asked about by itself, and may have {largest} elements, but "
            f"max_question is {trust.max_question}; raise it, or give a size no larger"
        )
    if requires := trust.requires:
        backend, identity = requires.obeyed_by(backend), (*identity, requires.pairs)
        trust = replace(trust, verify=trust.verify and requires.obeyed_by(trust.verify))
    return FixedProblem(Definition(universe, selection, (backend,), None, None, trust, identity))


def with_verify(trust: Trust, universe: Universe, verify: Test | None) -> Trust:
    if verify is None:
        return trust
    box = BlackBox(universe.elements, function("verify", verify))
    if trust.call_timeout is not None:
        from witenum_oracles.black_box.process import pickled

        try:
            pickled(box.ask, "verify")
            box = replace(box, call_timeout=trust.call_timeout)
        except TypeError:
            warnings.warn("verify can't be pickled, so call_timeout can't end it", stacklevel=3)
    return replace(trust, verify=box.backend(Ability.INCLUSION, Rates(), "verify"))
