"""Bailleux and Boufkhad's totalizer: a tree of unary counters, cut off at the bound.

PySAT's encoders make one counter for each side of a range, and can't be stopped. This one serves
both sides, so what a proof learns about one holds for the other, and it is made lazily.
"""

from collections.abc import Iterator, Sequence

from witenum_oracles.constraints.sat.solver import SatSolver


def add_totalizer(
    solver: SatSolver, literals: Sequence[int], low: int, high: int, unless: list[int]
) -> None:
    """`low` <= the number of true literals <= `high`, for bounds from 0 to that of the literals."""
    capped = high < len(literals)
    reach = max(low, high + 1 if capped else 0)
    more_than = _add_tree(solver, literals, reach, rising=capped, falling=bool(low))
    if capped:
        solver.add_clause([-more_than[high], *unless])
    if low:
        solver.add_clause([more_than[low - 1], *unless])


def add_exact_counter(solver: SatSolver, inputs: Sequence[int], bound: int) -> list[int]:
    """Literals up to `bound`, of which number i is true just when more than i inputs are."""
    return _add_tree(solver, inputs, bound + 1, rising=True, falling=True)


def _add_tree(
    solver: SatSolver, literals: Sequence[int], reach: int, *, rising: bool, falling: bool
) -> list[int]:
    # Literal i of a counter says that more than i of its inputs are true.
    counters = [[literal] for literal in literals]

    def clauses() -> Iterator[list[int]]:
        nonlocal counters
        while len(counters) > 1:
            merged = []
            for left, right in zip(counters[::2], counters[1::2], strict=False):
                both = [solver.new_variable() for _ in range(min(reach, len(left) + len(right)))]
                merged.append(both)
                if rising:
                    yield from _rising(left, right, both)
                if falling:
                    yield from _falling(left, right, both)
            counters = merged + counters[2 * len(merged) :]

    solver.add_clauses(clauses())
    return counters[0]


def _rising(left: list[int], right: list[int], both: list[int]) -> Iterator[list[int]]:
    """At least i and at least j make at least i + j."""
    fewer_right = [[], *([-literal] for literal in right)]
    for i, fewer_left in enumerate([[], *([-literal] for literal in left)]):
        for j in range(i == 0, min(len(right), len(both) - i) + 1):
            yield [*fewer_left, *fewer_right[j], both[i + j - 1]]


def _falling(left: list[int], right: list[int], both: list[int]) -> Iterator[list[int]]:
    """At most i and at most j make at most i + j."""
    for i in range(len(left) + 1):
        for j in range(min(len(right) + 1, len(both) - i)):
            yield [*left[i : i + 1], *right[j : j + 1], -both[i + j]]
