"""The models of a formula."""

from collections.abc import Iterable
from dataclasses import dataclass

from witenum.core.arguments import whole_number
from witenum.core.definition import Definition, Selection
from witenum.core.inputs import MOST_VARIABLES, Formula, Kind
from witenum.core.universe import Universe
from witenum.errors import InputError
from witenum.problems.catalog import Flag, listed
from witenum.problems.formulas.clause_backends import clause_backends, with_clause_counter
from witenum.problems.formulas.formula_input import AnyFormula, checked
from witenum.problems.problem import FixedProblem, Problem
from witenum_oracles.constraints.backends import solver_backends
from witenum_oracles.constraints.model import Model, selector
from witenum_oracles.protocols import Checkpoint
from witenum_oracles.subsets import Subset, members

# The native search learns nothing from a conflict, so above this size a solver is the safer choice.
_MOST_TRUE_FOR_NATIVE = 20


def _variable_list(text: str) -> list[int]:
    variables: list[int] = []
    for word in text.split(","):
        first, dash, last = word.partition("-")
        if not (first.strip().isdecimal() and (last.strip().isdecimal() or not dash)):
            raise ValueError(f"expected variables such as 1,2,5-9, not {text!r}")
        low, high = int(first), int(last or first)
        if not low <= high <= MOST_VARIABLES:
            raise ValueError(f"{word} is no range of variables from 1 to {MOST_VARIABLES:,}")
        variables += range(low, high + 1)
    return variables


_OVER = "the variables that tell models apart, such as 1,2,5-9 (default: the file's, or else all)"
_FLAGS = (Flag("--over", "over", _OVER, "VARIABLES", parse=_variable_list),)


@listed("model", "the true variables of a model", reads=Kind.FORMULA, noun="model", flags=_FLAGS)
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
    A model of a group CNF satisfies the clauses of every group. One of a weighted CNF satisfies
    the hard clauses, and may break the soft ones.

    >>> import witenum
    >>> sorted(witenum.witnesses(from_cnf([[1, 2], [-1, 3]], k=2)))
    [(1, 3), (2, 3)]
    """
    cnf = checked(formula)
    universe = _projection(cnf, over)
    encoding = _FormulaEncoding(cnf, universe.elements)
    selection = Selection.of(universe, k, up_to, minimal, containing)
    if all(abs(literal) in universe.indices for clause in cnf.clauses for literal in clause):
        few_true = min(selection.sizes[-1], len(universe)) <= _MOST_TRUE_FOR_NATIVE
        backends = clause_backends(encoding, native_first=few_true)
    else:
        first, *others = solver_backends(encoding, any_size=True)
        backends = with_clause_counter(first, encoding), *others
    identity = ("from_cnf", cnf.clauses)
    # Each step of the check passes over every clause.
    work = 10 + len(cnf.clauses) / 2
    parts = universe, selection, backends, encoding.check
    return FixedProblem(Definition(*parts, identity=identity, check_work=work))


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
        """The variables of `over` become the selectors, and the others that occur helpers."""
        model = Model(len(self.over))
        numbers = {variable: selector(index) for index, variable in enumerate(self.over)}
        for clause in self.formula.clauses:
            checkpoint()
            for literal in clause:
                if abs(literal) not in numbers:
                    numbers[abs(literal)] = model.new_bool()
            model.clauses.append([numbers[v] if v > 0 else -numbers[-v] for v in clause])
        return model

    def check(self, chosen: Subset, checkpoint: Checkpoint) -> bool:
        true = {self.over[index] for index in members(chosen)}
        given = {variable if variable in true else -variable for variable in self.over}
        return _is_satisfiable([set(clause) for clause in self.formula.clauses], given, checkpoint)


def _is_satisfiable(clauses: list[set[int]], given: set[int], checkpoint: Checkpoint) -> bool:
    """Plain backtracking, on the shortest clause first."""
    branches = [(clauses, given)]
    while branches:
        checkpoint()
        clauses, true = branches.pop()
        false = {-literal for literal in true}
        rest = [clause - false for clause in clauses if true.isdisjoint(clause)]
        if not rest:
            return True
        branches += [(rest, {literal}) for literal in min(rest, key=len)]
    return False
