"""Sets that meet every set of a family."""

import reprlib
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import chain
from typing import Any

from witenum.core.definition import Definition, Selection
from witenum.core.inputs import DeclaredSets, Kind
from witenum.core.universe import Element, Universe, in_order, is_boolean, is_table, missing_values
from witenum.errors import InputError
from witenum.problems.catalog import listed
from witenum.problems.formulas.clause_backends import clause_backends, clause_methods
from witenum.problems.problem import FixedProblem, Problem
from witenum_oracles.constraints.model import Model, selector
from witenum_oracles.methods import Method
from witenum_oracles.native import kernel_methods
from witenum_oracles.protocols import Backend, Checkpoint
from witenum_oracles.subsets import Subset, members

# What a solver's bounds on the size cost at least: at all, and for each member of a set.
_WORK_TO_LOAD_A_SOLVER = 20_000
_WORK_PER_MEMBER = 6


@listed("hitting-set", "elements that meet every set", reads=Kind.SETS, noun="set")
def hitting_set(
    sets: Iterable[Iterable[Element]],
    k: int | None = None,
    *,
    up_to: float | None = None,
    at_least: int | None = None,
    minimal: bool = False,
    containing: Iterable[Element] = (),
    excluding: Iterable[Element] = (),
) -> Problem:
    """Sets that meet each of `sets`. The universe is their elements, as they first appear.

    >>> import witenum
    >>> list(witenum.witnesses(hitting_set([["a", "b"], ["b", "c"]], minimal=True)))
    [('b',), ('a', 'c')]
    """
    if isinstance(sets, Mapping):
        raise InputError("expected a collection of sets, not a mapping; give its .values()")
    given = [_items(f"set {n}", each) for n, each in enumerate(_items("sets", sets), 1)]
    declared = sets.elements() if isinstance(sets, DeclaredSets) else ()
    try:
        universe = Universe(list(dict.fromkeys(chain(*given, declared))))
    except TypeError as error:
        raise InputError(f"the sets' elements must be hashable ({error})") from None
    _refuse_cells_of_a_table(given, universe)
    selection = Selection.of(universe, k, up_to, at_least, minimal, containing, excluding)
    rows = [sorted(set(map(universe.indices.__getitem__, each))) for each in given]
    kernel = kernel_methods("minimal_hitting_sets", len(universe), len(universe), rows, [])
    encoding = SetsEncoding(len(universe), sum(map(len, rows)), rows.copy)
    backends, methods = hitting_methods(encoding, kernel, selection)
    check, identity = partial(_hits, rows), ("hitting_set", rows)
    return FixedProblem(
        Definition(universe, selection, backends, check, identity=identity, methods=methods)
    )


@dataclass(frozen=True)
class SetsEncoding:
    elements: int
    # The sum of the sets' sizes.
    total: int
    sets: Callable[[], Iterable[Sequence[int]]]

    def model(self, size: int, checkpoint: Checkpoint) -> Model:
        model = Model(self.elements)
        for each in self.sets():
            checkpoint()
            model.clauses.append(list(map(selector, each)))
        return model


def hitting_methods(
    encoding: SetsEncoding, kernel: Sequence[Method], selection: Selection
) -> tuple[tuple[Backend, ...], tuple[Method, ...]]:
    """The back ends too. `kernel` has the rows that list minimal sets."""
    backends = clause_backends(encoding)
    loading = work_to_load(encoding.total) if selection.minimal else 0
    others = clause_methods(encoding, backends, encoding.elements, selection, loading)
    return backends, (*kernel, *others)


def work_to_load(total: int) -> int:
    """A kernel's pass mostly ends before a solver could load sets of this total size."""
    return _WORK_TO_LOAD_A_SOLVER + _WORK_PER_MEMBER * total


def _items(what: str, collection: Any) -> list[Any]:
    text = isinstance(collection, str | bytes)
    if text or is_table(collection) or not isinstance(collection, Iterable):
        raise InputError(
            f"{what} is {reprlib.repr(collection)}; write the sets like [['a', 'b'], ['b', 'c']]"
        )
    return list(in_order(collection))


def _refuse_cells_of_a_table(sets: list[list[Any]], universe: Universe) -> None:
    """Rows of a table hold padding, or say for each column whether it is in the set."""
    widths = set(map(len, sets))
    missing = missing_values(universe.elements)
    if not missing and None in universe.indices and len(widths) == 1:
        missing = [None] if all(each[-1] is None for each in sets if None in each) else []
    if missing:
        raise InputError(
            f"a set holds {missing[0]!r}, which marks an empty cell; "
            f"write [row.dropna() for _, row in df.iterrows()]"
        )
    if len(widths) == 1 and len(universe) and universe.indices.keys() <= {0, 1}:
        [width] = widths
        if width > 2 or all(map(is_boolean, universe.elements)):
            raise InputError(
                "the sets look like the rows of a Boolean matrix; write [numpy.flatnonzero(row) "
                "for row in matrix], or [df.columns[row != 0] for row in df.values]"
            )


def _hits(rows: list[list[int]], elements: Subset, checkpoint: Checkpoint) -> bool:
    return not any(map(set(members(elements)).isdisjoint, rows))
