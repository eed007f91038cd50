"""The models of a formula."""

import math
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial

from witenum.core.arguments import whole_number
from witenum.core.definition import Definition, Selection
from witenum.core.inputs import MOST_VARIABLES, Formula, Kind
from witenum.core.spelling import did_you_mean
from witenum.core.universe import Universe
from witenum.errors import InputError
from witenum.problems.catalog import Flag, listed
from witenum.problems.formulas.clause_backends import clause_backends, clause_methods
from witenum.problems.formulas.formula_input import AnyFormula, checked
from witenum.problems.formulas.soft_clauses import soft_objective
from witenum.problems.formulas.solutions import NamedFormula
from witenum.problems.problem import ModelProblem, Problem
from witenum_oracles.constraints.backends import solver_backends
from witenum_oracles.constraints.model import Model, selector
from witenum_oracles.protocols import Checkpoint
from witenum_oracles.subsets import Subset, members

# The native search learns nothing from a conflict, so above this size a solver is the safer choice.
_MOST_TRUE_FOR_NATIVE = 20


def _variable_list(text: str) -> list[int | str]:
    variables: list[int | str] = []
    for word in text.split(","):
        first, dash, last = word.partition("-")
        if first.strip().isdecimal() and (last.strip().isdecimal() or not dash):
            low, high = int(first), int(last or first)
            if not low <= high <= MOST_VARIABLES:
                raise ValueError(f"{word} is no range of variables from 1 to {MOST_VARIABLES:,}")
            variables += range(low, high + 1)
        elif word.strip("- 0123456789"):
            variables.append(word.strip())
        else:
            raise ValueError(f"expected variables such as 1,2,5-9, not {text!r}")
    return variables


_OVER = (
    "the variables that tell models apart, such as 1,2,5-9, or names after --names "
    "(default: the file's, or else all)"
)
_FLAGS = (Flag("--over", "over", _OVER, "VARIABLES", parse=_variable_list),)


@listed("model", "the true variables of a model", reads=Kind.FORMULA, noun="model", flags=_FLAGS)
def from_cnf(
    formula: AnyFormula,
    over: Iterable[int | str] | None = None,
    *,
    k: int | None = None,
    up_to: float | None = None,
    at_least: int | None = None,
    minimal: bool = False,
    containing: Iterable[int | str] = (),
    excluding: Iterable[int | str] = (),
    names: bool = False,
) -> Problem:
    """The sets of variables, among `over`, that are the true ones in some model.

    `over` defaults to the file's projection, or else to every declared variable, used or not.
    A model of a group CNF satisfies the clauses of every group. One of a weighted CNF satisfies
    the hard clauses, and may break the soft ones. `best` ranks it by the weight of those that
    it breaks. By default a witness has any size.

    With `names`, a variable that the file names, as `c 1 NAME` does, goes by that name. `over`,
    `containing` and `excluding` then take either its name or its number.

    >>> import witenum
    >>> sorted(witenum.witnesses(from_cnf([[1, 2], [-1, 3]], k=2)))
    [(1, 3), (2, 3)]
    """
    cnf = checked(formula)
    called = variable_names(cnf, "names=True") if names else {}
    variables = universe = _projection(cnf, over, called)
    encoding = _FormulaEncoding(cnf, variables.elements)
    identity: tuple[object, ...] = "from_cnf", cnf.clauses
    if names:
        universe = Universe([called.get(variable, variable) for variable in variables.elements])
        identity += (variables.elements,)
        containing, excluding = _by_name(containing, called), _by_name(excluding, called)
    if k is None and up_to is None:
        up_to = math.inf
    selection = Selection.of(universe, k, up_to, at_least, minimal, containing, excluding)
    if all(abs(literal) in variables.indices for clause in cnf.clauses for literal in clause):
        few_true = min(selection.sizes[-1], len(universe)) <= _MOST_TRUE_FOR_NATIVE
        backends = clause_backends(encoding, native_first=few_true)
    else:
        backends = solver_backends(encoding, any_size=True)
    methods = clause_methods(encoding, backends, len(universe), selection)
    # Each step of the check passes over every clause.
    work = 10 + len(cnf.clauses) / 2
    parts = universe, selection, backends, encoding.check
    definition = Definition(*parts, identity=identity, check_work=work, methods=methods)
    objective = soft_objective(cnf, encoding.over, _FormulaEncoding)
    named, over = NamedFormula(cnf, called), encoding.over
    solution, fault_in = partial(named.solution, over), partial(named.fault_in, over)
    definition = replace(definition, objective=objective, solution=solution, fault_in=fault_in)
    return ModelProblem(definition, named, over)


def variable_names(formula: Formula, option: str) -> Mapping[int, str]:
    """The names, if there are some and they all differ. `option` is what asked for them."""
    if not formula.names:
        raise InputError(f"{option}: the file names no variable, as 'c 1 NAME' would")
    [(name, uses)] = Counter(formula.names.values()).most_common(1)
    if uses > 1:
        raise InputError(f"{option}: the file calls {uses} variables {name!r}")
    return formula.names


def _by_name(variables: Iterable[int | str], names: Mapping[int, str]) -> Iterable[int | str]:
    if not isinstance(variables, Iterable) or isinstance(variables, str):
        return variables  # The universe words the error.
    return [names.get(each, each) if isinstance(each, int) else each for each in variables]


def _projection(
    formula: Formula, over: Iterable[int | str] | None, names: Mapping[int, str]
) -> Universe:
    if over is None:
        everything = range(1, formula.variables + 1)
        return Universe(everything if formula.projection is None else formula.projection)
    numbers = {name: variable for variable, name in names.items()}
    given = [numbers.get(each, each) for each in Universe(over).elements]
    if formula.names and (words := [each for each in given if isinstance(each, str)]):
        if words[0] in formula.names.values():
            raise InputError(f"over has {words[0]!r}, the name of a variable; add names=True")
        hint = did_you_mean(words[0], formula.names.values())
        raise InputError(f"over has {words[0]!r}, which is no variable's name{hint}")
    variables = [whole_number("a variable of over", variable, least=1) for variable in given]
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
    first_helpers: Sequence[int] = ()

    def model(self, size: int, checkpoint: Checkpoint) -> Model:
        """The variables of `over` become the selectors, and the others that occur helpers."""
        model = Model(len(self.over))
        if self.over == tuple(range(1, self.formula.variables + 1)):
            return replace(model, clauses=list(self.formula.clauses))
        numbers = {variable: selector(index) for index, variable in enumerate(self.over)}
        numbers |= {variable: model.new_bool() for variable in self.first_helpers}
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
