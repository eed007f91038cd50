"""A Spec as it stands at one moment, with its requirements apart, so that any can be dropped."""

from __future__ import annotations

from contextlib import closing
from dataclasses import dataclass, replace
from functools import partial
from itertools import chain

from witenum.core.definition import Definition, Selection
from witenum.core.universe import Element, Universe
from witenum.problems.spec.backends import circuit_methods
from witenum.problems.spec.circuit import Circuit
from witenum.problems.spec.lowering import CircuitEncoding
from witenum.problems.spec.narrowing import narrowed
from witenum_oracles.conflicts.switched_model import SwitchedModel
from witenum_oracles.constraints.model import Model, restricted
from witenum_oracles.constraints.tightening import tightened
from witenum_oracles.protocols import Checkpoint
from witenum_oracles.subsets import Subset, below, members, singles, subset_of

_NAMES_IN_A_MESSAGE = 20


@dataclass(frozen=True)
class Statement:
    universe: Universe
    selection: Selection
    # The problem under a `Spec.of`.
    base: Definition | None
    circuit: Circuit
    # Of each requirement that can be dropped: its name, and its literals.
    names: tuple[Element, ...]
    groups: tuple[tuple[int, ...], ...]
    # The literals of the others.
    fixed: tuple[int, ...] = ()

    def definition(self) -> Definition:
        circuit = self.circuit
        if self.base:
            return narrowed(self.base, circuit)
        backends, methods = circuit_methods(circuit)
        return Definition(
            self.universe,
            self.selection,
            backends,
            circuit.check,
            identity=("Spec", *circuit.as_data()),
            bare_identity=partial(_bare_identity, circuit),
            check_rows=None if circuit.has_helpers else circuit.check_rows,
            check_work=circuit.check_work,
            methods=methods,
        )

    def among(self, taken: dict[Element, list[int]], rest: list[int]) -> Statement:
        """Only `taken` can be dropped, each of which joins the requirements at some places."""
        joined = (chain.from_iterable(self.groups[at] for at in each) for each in taken.values())
        return replace(
            self,
            names=tuple(taken),
            groups=tuple(map(tuple, joined)),
            fixed=tuple(chain(self.fixed, *(self.groups[place] for place in rest))),
        )

    def keeping(self, kept: Subset) -> Statement:
        """Its circuit drops the other requirements."""
        required = list(chain(self.fixed, *(self.groups[place] for place in members(kept))))
        return replace(self, circuit=replace(self.circuit, required=required))

    def switched(self) -> SwitchedModel:
        """Its requirements as a system, which knows nothing of a `base`."""
        return SwitchedModel(self.switched_model, len(self.groups))

    def switched_model(self, checkpoint: Checkpoint) -> Model:
        """With the selection, but for `minimal`. Requirement i holds if helper i is true."""
        selection, sizes = self.selection, self.selection.sizes
        circuit = replace(self.circuit, required=[*self.fixed])
        model = CircuitEncoding(circuit, self.groups).model(0, checkpoint)
        model = tightened(model, sizes[0]) if len(sizes) == 1 else model
        model = restricted(model, selection.holding, selection.excluded)
        if sizes[0] > model.elements:
            model.clauses.append([])
        else:
            high = min(sizes[-1], model.elements)
            model.add_sum(range(1, model.elements + 1), low=sizes[0], high=high)
        return model

    def in_doubt(self, chosen: Subset) -> Subset:
        """The requirements that this set breaks, and those that it leaves to the helpers."""
        outcomes = self.circuit.outcomes(chosen, self.groups)
        return subset_of(place for place, outcome in enumerate(outcomes) if not outcome)

    def fault_in(self, chosen: Subset) -> str | None:
        """What this set breaks, in words."""
        broken = self.in_doubt(chosen)
        if broken and self.circuit.has_helpers:
            size, others = chosen.bit_count(), below(len(self.universe)) & ~chosen
            only = replace(self, selection=Selection(range(size, size + 1), chosen, False, others))
            with closing(only.switched().open(lambda: None)) as tester:
                if (core := tester.core(broken)) is None:
                    return None
                broken = sum(each for each in singles(broken) if tester.core(each) is not None)
                if not broken:
                    from witenum_oracles.conflicts.monotone import MonotoneTest, shrink

                    conflict, _ = shrink(MonotoneTest(tester, len(self.groups)).ask, core)
                    return f"no values of the helpers meet {self._named(conflict)} together"
        return f"it breaks {self._named(broken)}" if broken else None

    def _named(self, requirements: Subset) -> str:
        names = [repr(self.names[place]) for place in members(requirements)]
        if names[_NAMES_IN_A_MESSAGE + 1 :]:
            names[_NAMES_IN_A_MESSAGE:] = [f"{len(names) - _NAMES_IN_A_MESSAGE:,} more"]
        if len(names) == 1:
            return f"the requirement {names[0]}"
        return f"the requirements {', '.join(names[:-1])} and {names[-1]}"


def _bare_identity(circuit: Circuit) -> tuple[object, ...]:
    return "Spec", *circuit.bare().as_data()
