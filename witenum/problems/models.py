"""The models of a formula."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

from witenum.arguments import whole_number
from witenum.definition import Definition, Selection
from witenum.errors import InputError
from witenum.inputs import Formula, Kind
from witenum.problem import FixedProblem, Problem
from witenum.problems.catalog import listed
from witenum.problems.formula_input import AnyFormula, checked
from witenum.universe import Universe
from witenum_oracles.model import Model, selector
from witenum_oracles.protocols import Checkpoint
from witenum_oracles.sat import sat_backend
from witenum_oracles.subsets import Subset, members


@listed("model", reads=Kind.FORMULA, noun="model", summary="the true variables of a model")
def from_cnf(
    formula: AnyFormula,
    over: Iterable[int] | None = None,
    *,
    k: int | None = None,
    up_to: int | None = None,
    minimal: bool = False,
    containing: Iterable[int] = (),
) -> Problem:
    """The sets of variables, among `over`, that are the true ones in some model.

    `over` defaults to the file's projection, or else to every declared variable, used or not.

    >>> import witenum
    >>> sorted(witenum.witnesses(from_cnf([[1, 2], [-1, 3]], k=2)))
    [(1, 3), (2, 3)]
    """
    cnf = checked(formula)
    universe = _projection(cnf, over)
    encoding = _FormulaEncoding(cnf, universe.elements)
    selection = Selection.of(universe, k, up_to, minimal, containing)
    return FixedProblem(Definition(universe, selection, (sat_backend(encoding),), encoding.check))


def _projection(formula: Formula, over: Iterable[int] | None) -> Universe:
    if over is None:
        everything = range(1, formula.variables + 1)
        return Universe(everything if formula.projection is None else formula.projection)
    variables = [whole_number("a variable of over", v, least=1) for v in Universe(over).elements]
    if max(variables, default=0) > formula.variables:
        raise InputError(
            f"over names the variable {max(variables)}, but the formula has only "
            f"{formula.variables}; a clause such as [v, -v] declares an unused variable"
        )
    return Universe(variables)


@dataclass(frozen=True)
class _FormulaEncoding:
    formula: Formula
    over: tuple[int, ...]

    def model(self, size: int, checkpoint: Checkpoint) -> Model:
        return self._renumbered

    @cached_property
    def _renumbered(self) -> Model:
        """The variables of `over` become the selectors, and the others that occur helpers."""
        model = Model(len(self.over))
        numbers = {variable: selector(index) for index, variable in enumerate(self.over)}
        for clause in self.formula.clauses:
            for literal in clause:
                if abs(literal) not in numbers:
                    numbers[abs(literal)] = model.new_bool()
            model.clauses.append([numbers[v] if v > 0 else -numbers[-v] for v in clause])
        return model

    def check(self, chosen: Subset) -> bool:
        true = {self.over[index] for index in members(chosen)}
        given = {variable if variable in true else -variable for variable in self.over}
        return _is_satisfiable([set(clause) for clause in self.formula.clauses], given)


def _is_satisfiable(clauses: list[set[int]], given: set[int]) -> bool:
    """Plain backtracking, on the shortest clause first."""
    branches = [(clauses, given)]
    while branches:
        clauses, true = branches.pop()
        false = {-literal for literal in true}
        rest = [clause - false for clause in clauses if true.isdisjoint(clause)]
        if not rest:
            return True
        branches += [(rest, {literal}) for literal in min(rest, key=len)]
    return False
