"""A problem, and its oracle, as users hold them."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Sequence
from typing import Any, cast

from witenum.core.definition import Definition
from witenum.core.spelling import counted
from witenum.core.universe import Element
from witenum.errors import Incomplete, InputError
from witenum_oracles.protocols import Ability, Answer, Backend, ExtensionOracle, Scope, Unsuitable
from witenum_oracles.subsets import Subset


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
        definition = self._define()
        return (definition.explain or definition.universe.witness)(_checked(definition, witness))

    def solution(self, witness: Iterable[Element]) -> dict[Element, Any]:
        """Every named variable's value in a solution of the model that has this witness.

        It is the best one, if the model has an objective. For a repair, it is a solution of the
        other constraints.

        >>> from witenum import problems
        >>> problems.from_cnf([[1, 2], [-1, 3], [-1, -2]], over=[1]).solution([1])
        {1: 1, 2: 0, 3: 1}
        """
        definition = self._define()
        if not definition.solution:
            raise InputError("only a model's witnesses, and repairs, have a solution; try explain")
        return definition.solution(_checked(definition, witness))

    def shortfalls(self, repair: Iterable[Element]) -> dict[str, float]:
        """By how much each row or bound in a program's repair must give, in its `solution`.

        That solution has the least total. For a group, these are its constraints that give.

        >>> from witenum import problems
        >>> problems.mcs("instances/blend.lp").shortfalls(["protein"])
        {'protein': 4}
        """
        definition = self._define()
        if not definition.shortfalls:
            raise InputError("only the repairs of a linear or integer program have shortfalls")
        return definition.shortfalls(_checked(definition, repair))

    def __repr__(self) -> str:
        definition = self._define()
        universe, selection = definition.universe, definition.selection
        sizes = selection.sizes
        details = [counted(len(universe), "element")]
        details.append(f"k={sizes[-1]}" if len(sizes) == 1 else f"up_to={sizes[-1]}")
        details += [f"at_least={sizes[0]}"] if sizes[0] and sizes[1:] else []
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


class ModelProblem(FixedProblem):
    """The solutions of a user's model, which it keeps so that `mus` and `mcs` can take it apart."""

    def __init__(self, definition: Definition, model: Any, selectors: Sequence[Any]) -> None:
        super().__init__(definition)
        self._model = model
        self._selectors = selectors


def model_of(problem: ModelProblem) -> tuple[Any, Sequence[Any]]:
    """The model, and for each element its variable there."""
    return problem._model, problem._selectors


def _checked(definition: Definition, witness: Iterable[Element]) -> Subset:
    from witenum.engine.checking import plain_check
    from witenum.engine.inner_run import is_near_best

    subset = definition.universe.subset(witness)
    refusal = f"{definition.universe.describe(subset)} is not a witness"
    if definition.requirements and not definition.requirements.check(subset, lambda: None):
        raise InputError(refusal)
    with plain_check(definition) as has_property:
        if not has_property(subset):
            fault_in = definition.fault_in
            raise InputError(f"{refusal}: {fault_in(subset)}" if fault_in else refusal)
    if not is_near_best(definition, subset):
        raise InputError(f"{refusal}: it isn't near enough to the best")
    return subset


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
