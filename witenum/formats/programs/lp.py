"""The LP format of CPLEX, which Gurobi, HiGHS, SCIP, GLPK, PuLP and Pyomo write too."""

import math
import re
from collections import deque
from itertools import pairwise

from witenum.formats.programs.draft import UNSIGNED, Draft, DraftColumn, DraftRow, some_of
from witenum.formats.programs.lp_sections import LISTS, SENSE, SUBJECT_TO, sections, writer_of
from witenum.formats.programs.lp_tokens import Token, tokens
from witenum.formats.text.source import Source, quoted
from witenum_oracles.constraints.ilp.program import Program, distinct_names

_OBJECTIVE = re.compile(rf"(?im)^[ \t]*{SENSE}(?::?[ \t]*$|[ \t\\])")
_ROWS = re.compile(rf"(?im)^[ \t]*(?:{SUBJECT_TO}|bounds?)[\s:][^<>=]*[<>=]")
_BINARIES_ONLY = re.compile(r"(?im)^[ \t]*bin(?:ary|aries)?[ \t]*$(?s:.*)^[ \t]*end\s*\Z")
# GLPK keeps the objective's constant in a comment.
_COMMENTED_CONSTANT = re.compile(rf"\\\*\s+constant\s+term\s+=\s+([-+]?{UNSIGNED})\s+\*\\")
_NUMBERS, _NAMES = ("number", "either"), ("name", "either")
_OPERANDS = ("number", "name", "either")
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
        self._writer = writer_of(source)
        self._tokens = tokens(source, sections(source, self._writer), self._writer)
        # The tokens after `_next` that have been looked at.
        self._ahead: deque[Token] = deque()
        self._latest = self._next = next(self._tokens)
        self._binaries: list[DraftColumn] = []
        # The variables that the objective or a row has.
        self._used: set[str] = set()
        # The first line on which a sum has a constant, or 0.
        self._constant_line = 0

    def program(self) -> Program:
        if self._next.section == "objectives":
            raise self._draft.unsupported(self._next.line, "objectives")
        if self._next.section != "objective":
            raise self._unexpected("Minimize or Maximize")
        self._objective(self._take())
        while self._next.section != "end":
            if self._next.kind != "title" or self._next.section.startswith("objective"):
                raise self._unexpected("a section such as Subject To, Bounds or End")
            section = self._take().section
            while self._next.kind not in ("title", "eof"):
                self._statement(section)
        self._take()
        if self._next.kind != "eof":
            raise self._source.error(self._next.line, "this follows End, the file's end")
        self._check_names()
        if self._writer == "OR-Tools":
            self._drop_unwritten_lower_bounds()
        for column in self._binaries:
            column.lower = max(0.0, column.lower or 0.0)
            column.upper = min(1.0, math.inf if column.upper is None else column.upper)
        return self._draft.program()

    def _objective(self, title: Token) -> None:
        self._draft.maximize = title.text.lower().startswith("max")
        if self._next.kind == "label":
            self._take()
        self._draft.offset = self._sum(self._draft.costs)
        if constant := _COMMENTED_CONSTANT.search(self._source.text):
            self._draft.offset += float(constant[1])
            self._source.note(f"the objective has the constant {constant[1]}, as a comment says")

    def _statement(self, section: str) -> None:
        if section == "rows":
            self._row()
        elif section == "bounds":
            self._bound()
        elif section in LISTS:
            column = self._draft.column(self._name().text)
            column.integral = True
            if section == "binaries":
                self._binaries.append(column)
        else:
            raise self._draft.unsupported(self._next.line, section)

    def _row(self) -> None:
        """A sum, a relation and a number; perhaps with a number and a relation before it."""
        row = DraftRow(self._take().text if self._next.kind == "label" else "")
        has_left_side = self._next.kind != "relation"
        constant = self._sum(row.terms)
        relation = self._expect("+, - or a relation such as <=", "relation").text
        if row.terms:
            sides = [(relation, self._number())]
        else:
            goes_on = has_left_side and self._goes_on(relation, row.name)
            left, constant = constant, self._sum(row.terms, within_line=not goes_on)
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

    def _goes_on(self, relation: str, label: str) -> bool:
        """Whether the sum after a start like `1 <=` runs over several lines."""
        ahead = [self._next]
        while (token := self._peek(len(ahead))).kind == "sign" or (
            token.kind in _OPERANDS and ahead[-1].kind != "name"
        ):
            ahead.append(token)
        later = [b for a, b in pairwise(ahead) if a.line < b.line and a.kind != "sign"]
        if not later or token.kind != "relation":
            return bool(later)
        side = len(ahead) + 1 + (self._peek(len(ahead) + 1).kind == "sign")
        number, after = self._peek(side), self._peek(side + 1)
        is_range = relation == token.text != "=" and number.kind in _NUMBERS
        if not is_range or (after.line == number.line and after.kind not in ("label", "eof")):
            return False
        # The later lines could be a row of their own, but not in a file that names its rows.
        if label and later[0].kind == "sign" and all(row.name for row in self._draft.rows[-1:]):
            return True
        goes_on = later[0].text == "+"
        reading = "the end of the range above" if goes_on else "a new row, not as a range's end"
        message = f"this was read as {reading}; name each row, and break lines before a sign"
        self._source.warn(later[0].line, message)
        return goes_on

    def _sum(self, terms: dict[int, float], *, within_line: bool = False) -> float:
        """Adds its coefficients to `terms`, by column, and returns its constant."""
        constant, is_first = 0.0, True
        while self._next.kind == "sign" or (is_first and self._next.kind in _OPERANDS):
            value, is_first = self._sign(), False
            if self._next.kind not in _OPERANDS:
                raise self._unexpected("a number or a variable")
            if self._next.kind == "number" or (
                self._next.kind == "either" and (within_line or self._peek(1).kind in _NAMES)
            ):
                value *= float(self._take().text)
            if self._next.kind in _NAMES and not (
                within_line and self._at_new_line() and self._latest.kind in _NUMBERS
            ):
                self._used.add(name := self._take().text)
                index = self._draft.column(name).index
                terms[index] = terms.get(index, 0.0) + value
            else:
                constant += value
                if not within_line:
                    self._constant_line = self._constant_line or self._latest.line
            if within_line and self._at_new_line():
                break
        return constant

    def _bound(self) -> None:
        sides = []
        if not self._bound_starts_with_name():
            number = self._number()
            sides.append((_MIRRORED[self._expect("a relation", "relation").text], number))
        name = self._name()
        column = self._draft.column(name.text)
        if not sides and self._next.text.lower() == "free":
            self._take()
            sides = [(">=", -math.inf)]
            # CBC writes an upper bound, and then Free to say that there is no lower one.
            if self._writer != "CBC, CPLEX or Xpress":
                sides.append(("<=", math.inf))
        elif not sides or self._next.kind == "relation":
            sides.append((self._expect("a relation, or free", "relation").text, self._number()))
        for relation, number in sides:
            for side in {"<=": ["upper"], ">=": ["lower"], "=": ["lower", "upper"]}[relation]:
                if getattr(column, side) not in (None, number, math.inf, -math.inf):
                    message = f"this replaces an earlier {side} bound of {quoted(name.text)}"
                    self._source.warn(name.line, message)
                setattr(column, side, number)

    def _bound_starts_with_name(self) -> bool:
        first = self._next
        if first.kind != "either":
            return first.kind == "name"
        if self._peek(1).kind != "relation":
            return True
        other = self._peek(2)
        if other.kind == "either" and self._peek(3).kind != "relation":
            message = f"both {quoted(first.text)} and {quoted(other.text)} are variables"
            raise self._source.error(
                first.line, f"{message}, so this bound is unclear; rename them"
            )
        return other.kind not in _NAMES

    def _check_names(self) -> None:
        source, columns, rows = self._source, self._draft.columns, self._draft.rows
        if unused := [name for name in columns if name not in self._used]:
            source.warn(None, f"{some_of(unused)} is in no row, and not in the objective")
        if self._constant_line and self._writer in ("Gurobi", "PuLP"):  # They write none.
            message = "a number was read as a constant; if it is a variable, rename it"
            source.warn(self._constant_line, message)
        if fractions := [name for name in columns if re.fullmatch(r"[^/]+/[\d.]+", name)]:
            source.warn(None, f"{some_of(fractions)} was read as a name, not as a fraction")
        names = distinct_names([row.name for row in rows], "c", 1)
        if renamed := [new for row, new in zip(rows, names, strict=True) if "" != row.name != new]:
            source.warn(None, f"rows share a name, so one is called {some_of(renamed)}")
        for row, name in zip(rows, names, strict=True):
            row.name = name

    def _drop_unwritten_lower_bounds(self) -> None:
        """OR-Tools writes a lower bound of 0, and leaves out one that is infinite."""
        columns = self._draft.columns
        lacking = [name for name, c in columns.items() if c.lower is None and c.upper is not None]
        for name in lacking:
            columns[name].lower = -math.inf
        if lacking:
            self._source.note(f"{some_of(lacking)} has no lower bound, as OR-Tools wrote none")

    def _name(self) -> Token:
        return self._expect("a variable's name", *_NAMES)

    def _number(self) -> float:
        return self._sign() * float(self._expect("a number", *_NUMBERS).text)

    def _sign(self) -> float:
        sign = 1.0
        while self._next.kind == "sign":
            sign *= -1 if self._take().text == "-" else 1
        return sign

    def _at_new_line(self) -> bool:
        return self._next.line > self._latest.line

    def _peek(self, distance: int) -> Token:
        """The token that comes so many after `_next`."""
        while len(self._ahead) < distance:
            self._ahead.append(next(self._tokens))
        return self._ahead[distance - 1] if distance else self._next

    def _take(self) -> Token:
        self._latest = self._next
        self._next = self._ahead.popleft() if self._ahead else next(self._tokens)
        return self._latest

    def _expect(self, description: str, *kinds: str) -> Token:
        if self._next.kind not in kinds:
            raise self._unexpected(description)
        return self._take()

    def _unexpected(self, expected: str) -> Exception:
        kind, text, line, _ = self._next
        if kind == "eof":
            return self._source.error(None, "there is no End line at its end; is it cut short?")
        if kind in ("quadratic", "indicator"):
            return self._draft.unsupported(line, kind)
        if kind == "stray" and text.lower() != "nan":
            message = f"{quoted(text)} has a stray parenthesis; multiply it out"
            return self._source.error(line, message)
        if text == "*":
            return self._source.error(line, "the program must be linear; write 3 x for 3 * x")
        return self._source.error(line, f"expected {expected}, not {quoted(text)}")
