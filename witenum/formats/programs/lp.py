"""The LP format of CPLEX, which Gurobi, HiGHS, SCIP, GLPK, PuLP and Pyomo write too."""

import math
import re

from witenum.formats.programs.draft import Draft, DraftColumn, DraftRow, some_of
from witenum.formats.programs.lp_tokens import SENSE, SUBJECT_TO, Token, tokens
from witenum.formats.text.source import Source, quoted
from witenum_oracles.constraints.ilp.program import Program, distinct_names

_OBJECTIVE = re.compile(rf"(?im)^[ \t]*{SENSE}(?::?[ \t]*$|[ \t\\])")
_ROWS = re.compile(rf"(?im)^[ \t]*(?:{SUBJECT_TO}|bounds?)[\s:][^<>=]*[<>=]")
_BINARIES_ONLY = re.compile(r"(?im)^[ \t]*bin(?:ary|aries)?[ \t]*$(?s:.*)^[ \t]*end\s*\Z")
_MIRRORED = {"<=": ">=", ">=": "<=", "=": "="}


def recognizes(source: Source) -> bool:
    if not (objective := _OBJECTIVE.search(source.start)):
        return False
    text, start = source.text, objective.end()
    return bool(
        source.suffix == ".lp" or _ROWS.search(text, start) or _BINARIES_ONLY.search(text, start)
    )


def read(source: Source) -> Program:
    return _Reader(source).program()


class _Reader:
    def __init__(self, source: Source) -> None:
        self._source = source
        self._draft = Draft(source)
        self._tokens = tokens(source)
        self._latest = self._next = next(self._tokens)
        self._binaries: list[DraftColumn] = []
        # The variables that the objective or a row has.
        self._used: set[str] = set()

    def program(self) -> Program:
        if self._next.section != "objective":
            raise self._unexpected("Minimize or Maximize")
        titles = [self._take()]
        self._objective(titles[0])
        while self._next.section != "end":
            if self._next.kind != "title" or self._next.section == "objective":
                raise self._unexpected("a section such as Subject To, Bounds or End")
            titles.append(self._take())
            while self._next.kind not in ("title", "eof"):
                self._statement(titles[-1].section)
        titles.append(self._take())
        if self._next.kind != "eof":
            raise self._source.error(self._next.line, "this follows End, the file's end")
        self._check_names(titles)
        self._check_lower_bounds()
        for column in self._binaries:
            column.lower = max(0.0, column.lower or 0.0)
            column.upper = min(1.0, math.inf if column.upper is None else column.upper)
        return self._draft.program()

    def _objective(self, title: Token) -> None:
        self._draft.maximize = title.text.lower().startswith("max")
        if self._next.kind == "label":
            self._take()
        self._draft.costs, self._draft.offset = self._sum()

    def _statement(self, section: str) -> None:
        if section == "rows":
            self._row()
        elif section == "bounds":
            self._bound()
        elif section in ("integers", "binaries"):
            column = self._draft.column(self._expect("name", "a variable's name").text)
            column.integral = True
            if section == "binaries":
                self._binaries.append(column)
        else:
            raise self._draft.unsupported(self._next.line, section)

    def _row(self) -> None:
        """A sum, a relation and a number; perhaps with a number and a relation before it."""
        row = DraftRow(self._take().text if self._next.kind == "label" else "")
        row.terms, constant = self._sum()
        relation = self._expect("relation", "+, - or a relation such as <=").text
        if row.terms:
            sides = [(relation, self._number())]
        else:
            left = constant
            row.terms, constant = self._sum(within_line=True)
            sides = [(_MIRRORED[relation], left)]
            if self._next.kind == "relation":
                if relation == "=" or self._next.text != relation:
                    raise self._unexpected(f"a range such as 1 {relation} x + y {relation} 1")
                sides.append((self._take().text, self._number()))
        # Anything else on this line would pass for the start of the next row.
        if not self._at_new_line() and self._next.kind not in ("label", "eof"):
            raise self._unexpected("the row's end, with all its variables on the left")
        for relation, number in sides:
            row.lower = row.lower if relation == "<=" else number - constant
            row.upper = row.upper if relation == ">=" else number - constant
        self._draft.rows.append(row)

    def _sum(self, *, within_line: bool = False) -> tuple[dict[int, float], float]:
        """The coefficients by column, and the constant."""
        terms: dict[int, float] = {}
        constant, is_first = 0.0, True
        while self._next.kind == "sign" or (is_first and self._next.kind in ("number", "name")):
            value, is_first = self._sign(), False
            if self._next.kind not in ("number", "name"):
                raise self._unexpected("a number or a variable")
            if self._next.kind == "number":
                value *= float(self._take().text)
            if self._next.kind == "name" and not (within_line and self._at_new_line()):
                self._used.add(name := self._take().text)
                index = self._draft.column(name).index
                terms[index] = terms.get(index, 0.0) + value
            else:
                constant += value
            if within_line and self._at_new_line():
                break
        return terms, constant

    def _bound(self) -> None:
        sides = []
        if self._next.kind != "name":
            number = self._number()
            sides.append((_MIRRORED[self._expect("relation", "a relation").text], number))
        name = self._expect("name", "a variable's name")
        column = self._draft.column(name.text)
        if not sides and self._next.text.lower() == "free":
            self._take()
            sides = [(">=", -math.inf), ("<=", math.inf)]
        elif not sides or self._next.kind == "relation":
            sides.append((self._expect("relation", "a relation, or free").text, self._number()))
        for relation, number in sides:
            for side in {"<=": ["upper"], ">=": ["lower"], "=": ["lower", "upper"]}[relation]:
                if getattr(column, side) not in (None, number, math.inf, -math.inf):
                    message = f"this replaces an earlier {side} bound of {quoted(name.text)}"
                    self._source.warn(name.line, message)
                setattr(column, side, number)

    def _check_names(self, titles: list[Token]) -> None:
        source, columns, rows = self._source, self._draft.columns, self._draft.rows
        for title in titles[1:]:
            if title.text in columns:
                message = f"{quoted(title.text)} is a variable, and may start a section; rename it"
                raise source.error(title.line, message)
        if unused := [name for name in columns if name not in self._used]:
            source.warn(None, f"{some_of(unused)} is in no row, and not in the objective")
        if fractions := [name for name in columns if re.fullmatch(r"[^/]+/[\d.]+", name)]:
            source.warn(None, f"{some_of(fractions)} was read as a name, not as a fraction")
        names = distinct_names([row.name for row in rows], "c", 1)
        if renamed := [new for row, new in zip(rows, names, strict=True) if "" != row.name != new]:
            source.warn(None, f"rows share a name, so one is called {some_of(renamed)}")
        for row, name in zip(rows, names, strict=True):
            row.name = name

    def _check_lower_bounds(self) -> None:
        """OR-Tools writes no lower bound where there is none, and to all readers that means 0."""
        columns = self._draft.columns.items()
        lacking = [name for name, each in columns if each.lower is None and each.upper is not None]
        if lacking and self._source.text.startswith("\\ Generated by MPModelProtoExporter"):
            message = "has the lower bound 0 here, but had none in OR-Tools; export it as MPS"
            self._source.warn(None, f"{some_of(lacking)} {message}")

    def _number(self) -> float:
        return self._sign() * float(self._expect("number", "a number").text)

    def _sign(self) -> float:
        sign = 1.0
        while self._next.kind == "sign":
            sign *= -1 if self._take().text == "-" else 1
        return sign

    def _at_new_line(self) -> bool:
        return self._next.line > self._latest.line

    def _take(self) -> Token:
        self._latest, self._next = self._next, next(self._tokens)
        return self._latest

    def _expect(self, kind: str, description: str) -> Token:
        if self._next.kind != kind:
            raise self._unexpected(description)
        return self._take()

    def _unexpected(self, expected: str) -> Exception:
        kind, text, line, _ = self._next
        if kind == "eof":
            return self._source.error(None, "there is no End line at its end; is it cut short?")
        if kind in ("quadratic", "indicator"):
            return self._draft.unsupported(line, kind)
        if text == "*":
            return self._source.error(line, "the program must be linear; write 3 x for 3 * x")
        return self._source.error(line, f"expected {expected}, not {quoted(text)}")
