"""`Spec`: a problem stated as constraints.

`terms` has the operators that users write. They record gates in a `circuit`, which is then lowered
to the constraint language, or evaluated as the plain check.
"""

from collections.abc import Iterable

from witenum.definition import Definition, Selection
from witenum.problem import Problem
from witenum.problems.spec.circuit import Circuit
from witenum.problems.spec.terms import Condition, Total, literal_of
from witenum.universe import Element, Universe
from witenum_oracles.model import selector
from witenum_oracles.sat import sat_backend
from witenum_oracles.subsets import members


class Spec(Problem):
    """The subsets of `universe` that meet every requirement.

    `spec[e]` is the condition that e is chosen. Conditions combine with `& | ~ ^` and `.implies`.

    >>> import witenum
    >>> team = Spec(["lead", "qa", "ops", "dev"], k=2)
    >>> team.require(team["lead"].implies(team["qa"] | team["ops"]))
    >>> team.require(team.count(["lead", "dev"]) >= 1, ~team["qa"])
    >>> sorted(witenum.witnesses(team))
    [('lead', 'ops'), ('ops', 'dev')]
    """

    # Without this, Python would iterate a Spec by asking for spec[0], spec[1], ...
    __iter__ = None

    def __init__(
        self,
        universe: Iterable[Element],
        k: int | None = None,
        *,
        up_to: int | None = None,
        minimal: bool = False,
        containing: Iterable[Element] = (),
    ) -> None:
        self._universe = Universe(universe)
        self._selection = Selection.of(self._universe, k, up_to, minimal, containing)
        self._circuit = Circuit(len(self._universe))

    def __getitem__(self, element: Element) -> Condition:
        return Condition(self._circuit, selector(self._universe.index(element)))

    def require(self, *conditions: Condition | Iterable[Condition]) -> None:
        """Keep only the sets that meet all of these."""
        self._circuit.required += self._literals(conditions)

    def all(self, *conditions: Condition | Iterable[Condition]) -> Condition:
        """The condition that all of these hold; true if there are none."""
        return Condition(self._circuit, self._circuit.conjunction(self._literals(conditions)))

    def any(self, *conditions: Condition | Iterable[Condition]) -> Condition:
        """The condition that one or more of these hold; false if there are none."""
        return Condition(self._circuit, self._circuit.disjunction(self._literals(conditions)))

    def count(self, elements: Iterable[Element]) -> Total:
        """How many of these elements are chosen. Compare it to get a condition."""
        return Total(self._circuit, tuple(map(selector, members(self._universe.subset(elements)))))

    def _literals(self, arguments: Iterable[Condition | Iterable[Condition]]) -> list[int]:
        literals = []
        for argument in arguments:
            several = isinstance(argument, Iterable) and not isinstance(argument, str)
            for condition in argument if several else [argument]:  # type: ignore[union-attr]
                literals.append(literal_of(self._circuit, condition))
        return literals

    def _define(self) -> Definition:
        circuit = self._circuit.copy()
        return Definition(self._universe, self._selection, (sat_backend(circuit),), circuit.check)
