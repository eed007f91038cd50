"""`Spec`: a problem stated as constraints.

`terms` has the operators that users write. They record gates in a `circuit`, which is then lowered
to the constraint language, or evaluated as the plain check.
"""

import reprlib
from collections.abc import Iterable, Mapping
from typing import Any, Protocol

from witenum.core.arguments import whole_number
from witenum.core.definition import Definition, Selection
from witenum.core.universe import Element, Universe
from witenum.errors import InputError
from witenum.problems.problem import ElementOracle, FixedProblem, Problem, definition_of
from witenum.problems.spec.circuit import Circuit, Free
from witenum.problems.spec.requirements import NamedRequirements
from witenum.problems.spec.statement import Statement
from witenum.problems.spec.terms import Condition, Total, literal_of
from witenum.problems.spec.weights import weights_by_index
from witenum_oracles.constraints.model import MOST_WEIGHT, selector
from witenum_oracles.subsets import members


class Weights(Protocol):
    def items(self) -> Iterable[tuple[Element, Any]]: ...


class Spec(Problem):
    """The subsets of `universe` that meet every requirement.

    `spec[e]` is the condition that e is chosen. Conditions combine with `& | ~ ^` and `.implies`.
    Sums come from `count`, `sum` and arithmetic on conditions, and compare to give a condition.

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
        up_to: float | None = None,
        at_least: int | None = None,
        minimal: bool = False,
        containing: Iterable[Element] = (),
        excluding: Iterable[Element] = (),
    ) -> None:
        self._universe = Universe(universe)
        self._selection = Selection.of(
            self._universe, k, up_to, at_least, minimal, containing, excluding
        )
        self._circuit = Circuit(len(self._universe))
        self._base: Definition | None = None
        self._requirements = NamedRequirements()

    @classmethod
    def of(cls, problem: Problem) -> "Spec":
        """A Spec whose witnesses are those of `problem` that meet its requirements.

        `minimal` is judged first, by `problem` alone. Later changes to `problem` don't reach it.

        >>> import networkx as nx, witenum
        >>> trios = Spec.of(witenum.problems.clique(nx.karate_club_graph(), k=3))
        >>> trios.require(trios[8], trios.count([0, 33]) == 0)
        >>> sorted(witenum.witnesses(trios))
        [(2, 8, 32), (8, 30, 32)]
        """
        base = definition_of(problem)
        spec = cls(base.universe.elements, k=0)
        spec._universe, spec._selection, spec._base = base.universe, base.selection, base
        # Two Specs' requirements add up, unless `minimal` is judged between them.
        if isinstance(problem, Spec) and (problem._base or not base.selection.minimal):
            spec._circuit, spec._base = problem._circuit.copy(), problem._base
            spec._requirements = problem._requirements.copy()
        return spec

    def oracle(self, backend: str = "auto") -> ElementOracle:
        definition = self._define()
        for each in definition.backends_named(backend):
            if not definition.needs_filter(each.name):
                return ElementOracle(definition, each)
        named = (other.name for other in definition.backends if not other.only_under_auto)
        able = [name for name in named if not definition.needs_filter(name)]
        raise InputError(
            f"the {each.name} back end's oracle doesn't know the requirements of a Spec.of; "
            + (f"choose from {', '.join(able)}" if able else "ask the base problem's oracle")
        )

    def explain(self, witness: Iterable[Element]) -> Any:
        """The witness, or under `Spec.of` the problem's evidence for it.

        For a set that fails it raises `InputError`, which names the requirements that are broken.
        """
        subset = self._universe.subset(witness)
        if fault := statement_of(self).fault_in(subset):
            raise InputError(f"{self._universe.describe(subset)} is not a witness: {fault}")
        witness = self._universe.witness(subset)
        return FixedProblem(self._base).explain(witness) if self._base else witness

    def __getitem__(self, element: Element) -> Condition:
        return Condition(self._circuit, selector(self._universe.index(element)))

    def require(self, *conditions: Condition | Iterable[Condition], name: Element = None) -> None:
        """Keep only the sets that meet all of these.

        They are one requirement for `explain`, `problems.mus` and `problems.mcs`, which know it by
        `name`, or else by the number of this call, from 1. Calls with one name add up.
        """
        literals = self._literals(conditions)
        self._requirements.add(name, literals)
        self._circuit.required += literals

    def all(self, *conditions: Condition | Iterable[Condition]) -> Condition:
        """The condition that all of these hold; true if there are none."""
        return Condition(self._circuit, self._circuit.conjunction(self._literals(conditions)))

    def any(self, *conditions: Condition | Iterable[Condition]) -> Condition:
        """The condition that one or more of these hold; false if there are none."""
        return Condition(self._circuit, self._circuit.disjunction(self._literals(conditions)))

    def count(self, elements: Iterable[Element]) -> Total:
        """How many of these elements are chosen. Compare it to get a condition."""
        indices = members(self._universe.subset(elements))
        return Total(self._circuit, [(1, Condition(self._circuit, selector(i))) for i in indices])

    def sum(self, weights: Weights) -> Total:
        """The weight of the chosen elements, from a dict or a pandas Series. The others weigh 0.

        >>> import witenum
        >>> bag = Spec("abc", k=2)
        >>> bag.require(bag.sum({"a": 0.1, "b": 0.2, "c": -1}) == 0.3)
        >>> list(witenum.witnesses(bag))
        [('a', 'b')]
        """
        if not hasattr(weights, "items"):
            raise InputError(
                f"spec.sum takes a mapping from elements to weights, not {reprlib.repr(weights)}; "
                f"for terms, use Python's own sum(w[e] * spec[e] for e in universe)"
            )
        weighted = weights_by_index(self._universe, weights).items()
        parts = [(weight, Condition(self._circuit, selector(index))) for index, weight in weighted]
        return Total(self._circuit, parts)

    def new_bool(self) -> Condition:
        """A helper that a solution may set freely. It never makes a witness appear twice."""
        return Condition(self._circuit, self._circuit.add(Free()))

    def new_int(self, lo: int, hi: int) -> Total:
        """Like `new_bool`, for a whole number from `lo` to `hi`, both included."""
        lo, hi = whole_number("lo", lo, least=None), whole_number("hi", hi, least=None)
        if not 0 <= hi - lo <= MOST_WEIGHT:
            raise InputError(
                f"new_int({lo}, {hi}): hi must be at least lo, and at most {MOST_WEIGHT:.0e} above"
            )
        # Each digit weighs half of what is left, so together they reach every value and no more.
        digits = []
        span = hi - lo
        while span:
            digits.append((span - span // 2, self.new_bool()))
            span //= 2
        return Total(self._circuit, digits, lo)

    def _literals(self, arguments: Iterable[Condition | Iterable[Condition]]) -> list[int]:
        literals = []
        for argument in arguments:
            if isinstance(argument, Mapping):
                raise InputError("expected conditions, not a mapping; give its .values()")
            several = isinstance(argument, Iterable) and not isinstance(argument, str)
            for condition in argument if several else [argument]:  # type: ignore[union-attr]
                literals.append(literal_of(self._circuit, condition))
        return literals

    def _define(self) -> Definition:
        return statement_of(self).definition()


def statement_of(spec: Spec) -> Statement:
    """Later changes to `spec` don't reach it."""
    named = spec._requirements.literals
    parts = spec._universe, spec._selection, spec._base, spec._circuit.copy()
    return Statement(*parts, tuple(named), tuple(map(tuple, named.values())))
