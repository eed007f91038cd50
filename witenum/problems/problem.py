"""A problem, and its oracle, as users hold them."""

from abc import ABC, abstractmethod
from collections.abc import Iterable
from typing import Any, cast

from witenum.core.definition import Definition
from witenum.core.spelling import counted
from witenum.core.universe import Element
from witenum.errors import Incomplete, InputError
from witenum_oracles.protocols import Ability, Answer, Backend, ExtensionOracle, Scope, Unsuitable


class Problem(ABC):
    """Which subsets of a universe are witnesses. Make one with `problems.*` or `Spec`."""

    @abstractmethod
    def _define(self) -> Definition:
        """The problem as it stands now. Later changes to it don't reach the result."""

    def oracle(self, backend: str = "auto") -> "ElementOracle":
        """The problem's decision oracle, to ask by hand.

        >>> import networkx as nx
        >>> from witenum import problems
        >>> triangles = problems.clique(nx.karate_club_graph(), k=3)
        >>> triangles.oracle(backend="sat").contains({0, 1, 2, 9})
        True
        """
        definition = self._define()
        return ElementOracle(definition, definition.backends_named(backend)[0])

    def explain(self, witness: Iterable[Element]) -> Any:
        """The evidence for a witness, such as a path's vertices in order, or else the witness."""
        from witenum.engine.checking import plain_check
        from witenum.engine.inner_run import is_near_best

        definition = self._define()
        subset = definition.universe.subset(witness)
        with plain_check(definition) as has_property:
            verdict = has_property(subset)
        if not verdict or not is_near_best(definition, subset):
            raise InputError(f"{definition.universe.describe(subset)} is not a witness")
        return (definition.explain or definition.universe.witness)(subset)

    def __repr__(self) -> str:
        definition = self._define()
        universe, selection = definition.universe, definition.selection
        sizes = selection.sizes
        details = [counted(len(universe), "element")]
        details.append(f"k={sizes[-1]}" if len(sizes) == 1 else f"up_to={sizes[-1]}")
        details += ["minimal"] if selection.minimal else []
        named = {"containing": selection.holding, "excluding": selection.excluded}
        details += [f"{word} {universe.describe(each)}" for word, each in named.items() if each]
        return f"<{definition.identity[0]}: {', '.join(details)}>"


class FixedProblem(Problem):
    """A problem that is complete once it is made, as those of the catalog are."""

    def __init__(self, definition: Definition) -> None:
        self._definition = definition

    def _define(self) -> Definition:
        return self._definition


def definition_of(problem: Problem) -> Definition:
    if not isinstance(problem, Problem):
        raise InputError(
            f"expected a problem, not a {type(problem).__name__}; "
            f"make one with witenum.Spec or a function of witenum.problems"
        )
    return problem._define()


class ElementOracle:
    """Answers questions that are put in the problem's own elements, with one call each.

    It knows the property and the sizes, but not `minimal`. For `minimal`, `command`, `mus` and
    `mcs` it is the test itself, which knows no sizes. A randomized back end may err.
    """

    def __init__(self, definition: Definition, backend: Backend) -> None:
        if definition.near_best:
            raise InputError("no oracle knows the best cost; ask that of the problem in near_best")
        self._universe = definition.universe
        self._backend = backend
        holding, self._excluded = definition.selection.holding, definition.selection.excluded
        if holding:
            self._require_extension("honor containing=")
        sizes = definition.possible_sizes
        if Ability.MINIMAL_SETS in backend.abilities:
            sizes = sizes[-1:]
        self._oracles = [
            cast(ExtensionOracle, backend.build(Scope(size, holding), lambda: None))
            for size in sizes
        ]

    def contains(self, within: Iterable[Element]) -> bool:
        """Is there a witness inside `within`?"""
        subset = self._universe.subset(within) & ~self._excluded
        return _any_yes(oracle.contains(subset) for oracle in self._oracles)

    def extends(self, holding: Iterable[Element], within: Iterable[Element]) -> bool:
        """Is there a witness that holds all of `holding` and lies inside `within`?"""
        self._require_extension("answer extension questions")
        inner, outer = self._universe.subset(holding), self._universe.subset(within)
        outer &= ~self._excluded
        return _any_yes(oracle.extends(inner, outer) for oracle in self._oracles)

    def _require_extension(self, purpose: str) -> None:
        if Ability.EXTENSION not in self._backend.abilities:
            raise InputError(
                f"the {self._backend.name} back end answers only inclusion questions, "
                f"so its oracle can't {purpose}"
            )


def _any_yes(answers: Iterable[bool | Answer]) -> bool:
    unknown = False
    try:
        for answer in answers:
            verdict = answer.verdict if isinstance(answer, Answer) else answer
            if verdict:
                return True
            unknown |= verdict is None
    except Unsuitable as error:
        raise InputError(str(error)) from None
    if unknown:
        raise Incomplete("the oracle has no answer for this set")
    return False
