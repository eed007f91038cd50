"""Sets that meet every set of a family."""

import reprlib
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

from witenum.core.definition import Definition, Selection
from witenum.core.inputs import Kind
from witenum.core.universe import Element, Universe, in_order, is_table
from witenum.errors import InputError
from witenum.problems.catalog import listed
from witenum.problems.formulas.clause_backends import clause_backends
from witenum.problems.problem import FixedProblem, Problem
from witenum_oracles.constraints.model import Model, selector
from witenum_oracles.protocols import Checkpoint
from witenum_oracles.subsets import Subset, members


@listed("hitting-set", "elements that meet every set", reads=Kind.SETS, noun="set")
def hitting_set(
    sets: Iterable[Iterable[Element]],
    k: int | None = None,
    *,
    up_to: int | None = None,
    minimal: bool = False,
    containing: Iterable[Element] = (),
) -> Problem:
    """Sets that meet each of `sets`. The universe is their elements, as they first appear.

    >>> import witenum
    >>> list(witenum.witnesses(hitting_set([["a", "b"], ["b", "c"]], minimal=True)))
    [('b',), ('a', 'c')]
    """
    if isinstance(sets, Mapping):
        raise InputError("expected a collection of sets, not a mapping; give its .values()")
    given = [_items(f"set {n}", each) for n, each in enumerate(_items("sets", sets), 1)]
    try:
        universe = Universe(list(dict.fromkeys(element for each in given for element in each)))
    except TypeError as error:
        raise InputError(f"the sets' elements must be hashable ({error})") from None
    selection = Selection.of(universe, k, up_to, minimal, containing)
    rows = [sorted(set(map(universe.index, each))) for each in given]
    backends = clause_backends(SetsEncoding(len(universe), rows.copy))
    check, identity = partial(_hits, rows), ("hitting_set", rows)
    return FixedProblem(Definition(universe, selection, backends, check, identity=identity))


@dataclass(frozen=True)
class SetsEncoding:
    elements: int
    sets: Callable[[], Iterable[Sequence[int]]]

    def model(self, size: int, checkpoint: Checkpoint) -> Model:
        model = Model(self.elements)
        for each in self.sets():
            checkpoint()
            model.clauses.append(list(map(selector, each)))
        return model


def _items(what: str, collection: Any) -> list[Any]:
    text = isinstance(collection, str | bytes)
    if text or is_table(collection) or not isinstance(collection, Iterable):
        raise InputError(
            f"{what} is {reprlib.repr(collection)}; write the sets like [['a', 'b'], ['b', 'c']]"
        )
    return list(in_order(collection))


def _hits(rows: list[list[int]], elements: Subset, checkpoint: Checkpoint) -> bool:
    return not any(map(set(members(elements)).isdisjoint, rows))
