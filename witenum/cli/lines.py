"""Witnesses as lines of output."""

from __future__ import annotations

import json
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Any, TypeAlias

from witenum.cli.loading import Naming
from witenum.cli.streams import escaped, say
from witenum.core.definition import Definition
from witenum.core.edges import Edge
from witenum.core.universe import Element
from witenum_oracles.protocols import Rows
from witenum_oracles.subsets import Subset, subset_of

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

# Arrays are formatted through a table padded to the longest name, which must not waste too much.
_WIDEST_TABLE = 64

# What JSON shows of a witness, and the cells of its plain line.
_Told: TypeAlias = tuple[Any, Iterable[str]]


class _Spelling:
    """Names as they are printed. A tab looks like the two characters that stand for it."""

    def __init__(self) -> None:
        self._names: dict[str, str] = {}
        self._warned = False

    def of(self, name: str) -> str:
        printed = escaped(name).encode(errors="backslashreplace").decode()
        if "\\" in printed and self._names.setdefault(printed, name) != name and not self._warned:
            self._warned = True
            say(f"warning: two different names are printed as {printed}; --json tells them apart")
        return printed


class Lines:
    """One witness a line: its elements between tabs, or a JSON array."""

    def __init__(self, elements: Sequence[Element], *, as_json: bool) -> None:
        self._elements = elements
        self._as_json = as_json
        self._start, self._between, self._end = (
            (b"[", b", ", b"]\n") if as_json else (b"", b"\t", b"\n")
        )

    def format(self, rows: Rows) -> bytes:
        if not isinstance(rows, list):
            if self._tables:
                return self._format_array(rows, *self._tables)
            rows = rows.tolist()
        names = self._names
        return b"".join(
            self._start + self._between.join([names[index] for index in row]) + self._end
            for row in rows
        )

    def _format_array(
        self, rows: NDArray[np.int32], inner: NDArray[np.bytes_], final: NDArray[np.bytes_]
    ) -> bytes:
        """Look every cell up at once, and squeeze the padding out. No name holds a NUL."""
        cells = inner.take(rows)
        cells[:, -1] = final.take(rows[:, -1])
        lines = cells.tobytes().translate(None, b"\0")
        return (self._start + lines).removesuffix(self._start)

    @cached_property
    def _names(self) -> list[bytes]:
        if self._as_json:
            return [json.dumps(element).encode() for element in self._elements]
        spelling = _Spelling()
        return [spelling.of(str(element)).encode() for element in self._elements]

    @cached_property
    def _tables(self) -> tuple[NDArray[np.bytes_], NDArray[np.bytes_]] | None:
        """Each name with what follows it inside a line, and with what follows it at the end."""
        import numpy as np

        turn = self._end + self._start
        width = max(map(len, self._names)) + len(turn)
        if width > _WIDEST_TABLE:
            return None
        return (
            np.array([name + self._between for name in self._names], f"S{width}"),
            np.array([name + turn for name in self._names], f"S{width}"),
        )


class Details:
    """A line for each witness that tells more of it: cells between tabs, or JSON."""

    def __init__(self, tell: Callable[[Subset], _Told], *, as_json: bool) -> None:
        self._tell = tell
        self._spell = _Spelling().of
        self._as_json = as_json

    def format(self, rows: Rows) -> bytes:
        lines = []
        for row in rows if isinstance(rows, list) else rows.tolist():
            whole, cells = self._tell(subset_of(row))
            lines.append(json.dumps(whole) if self._as_json else "\t".join(map(self._spell, cells)))
        return "".join(f"{line}\n" for line in lines).encode(errors="backslashreplace")


def evidence(definition: Definition, naming: Naming, chosen: Subset) -> _Told:
    assert definition.explain
    named = _named(naming, definition.explain(chosen))
    if isinstance(named, dict):
        return named, (f"{key}={_item(value)}" for key, value in named.items())
    return named, map(_item, named)


def solution(definition: Definition, naming: Naming, chosen: Subset) -> _Told:
    """The witness, followed by its shortfalls and by its solution."""
    assert definition.solution
    witness = naming.elements(definition.universe.witness(chosen))
    values = {naming.literal(key): value for key, value in definition.solution(chosen).items()}
    gives = {"shortfalls": definition.shortfalls(chosen)} if definition.shortfalls else {}
    cells = [f"shortfall({key})={value}" for key, value in gives.get("shortfalls", {}).items()]
    cells += [f"{key}={value}" for key, value in values.items()]
    return {"witness": witness, **gives, "solution": values}, [*map(str, witness), *cells]


def with_costs(lines: bytes, costs: Sequence[Any], *, as_json: bool, solved: bool) -> bytes:
    """Each line after its cost or costs. If they are `solved`, JSON lines are objects already."""
    name, between, shown = b'"cost": %b', b", " if as_json else b"\t", map(_number, costs)
    if isinstance(costs[0], tuple):
        name, shown = b'"costs": [%b]', map(between.join, (map(_number, each) for each in costs))
    pairs = zip(shown, lines.split(b"\n")[:-1], strict=True)
    if as_json:
        rests = ((cost, line[1:] if solved else b'"witness": %b}' % line) for cost, line in pairs)
        return b"".join(b"{%b, %b\n" % (name % cost, rest) for cost, rest in rests)
    return b"".join(cost + (line and b"\t" + line) + b"\n" for cost, line in pairs)


def _named(naming: Naming, evidence: Any) -> Any:
    if isinstance(evidence, Mapping):
        return {str(key): _named(naming, value) for key, value in evidence.items()}
    if isinstance(evidence, Iterable) and not isinstance(evidence, str | Edge):
        return [_named(naming, item) for item in evidence]
    return naming.literal(evidence)


def _number(cost: float) -> bytes:
    return repr(cost).removesuffix(".0").encode()


def _item(item: Any) -> str:
    """An element, or a clause, or a group of clauses."""
    if not isinstance(item, list):
        return str(item)
    nested = any(isinstance(inner, list) for inner in item)
    return (", " if nested else " ").join(map(_item, item))
