"""DIMACS CNF: `p cnf N M`, then clauses that each end in 0, wherever the lines break.

In a group CNF, `p gcnf N M G`, each clause starts with its group, as in `{2} 1 -3 0`.
"""

import re
from itertools import pairwise

from witenum.core.inputs import MOST_VARIABLES, Formula
from witenum.core.spelling import counted
from witenum.formats.formulas.comments import Comments
from witenum.formats.formulas.literals import CUT_SHORT, literal
from witenum.formats.text import dimacs_header
from witenum.formats.text.source import Chunk, Source, is_integer, quoted

_HEADER = "p cnf VARIABLES CLAUSES"
_NOT_A_WHOLE_CLAUSE = re.compile(r"\n(?![ \t]*(?:-?[1-9][0-9]{0,8}[ \t]+)+0[ \t]*\n|\Z)")


def recognizes(source: Source) -> bool:
    declared = dimacs_header.declared_format(source)
    return declared == "cnf" if declared else _lacks_only_its_header(source)


def recognizes_groups(source: Source) -> bool:
    return dimacs_header.declared_format(source) == "gcnf"


def read(source: Source) -> Formula:
    dimacs_header.undo_spreadsheet(source)
    if not dimacs_header.declared_format(source) and _lacks_only_its_header(source):
        raise source.error(
            dimacs_header.first_record(source)[0],
            f"a clause comes before the header '{_HEADER}'; "
            f"if each line starts with a weight, say --format wcnf or name the file *.wcnf",
        )
    reader = _Reader(source)
    for chunk in source.chunks():
        if not (reader.take_block(chunk) or reader.take_lines(chunk)):
            break
    return reader.formula()


def _lacks_only_its_header(source: Source) -> bool:
    lines = dimacs_header.first_records(source)
    return all(words[-1] == "0" and all(map(is_integer, words)) for words in lines) and any(
        word.startswith("-") for words in lines for word in words
    )


def _refuse_if_cut_short(source: Source, header: dimacs_header.Header) -> None:
    """At once, since reading up to the cut of a large file takes long."""
    text = source.text
    last = text[text.rfind("\n", 0, -1) + 1 :].split()
    if last and is_integer(last[0]) and last[-1] != "0" and text.count("\n") < header.records:
        raise source.error(text.count("\n"), CUT_SHORT)


class _Reader:
    def __init__(self, source: Source) -> None:
        self._source = source
        self._header: dimacs_header.Header | None = None
        self._clauses: list[tuple[int, ...]] = []
        self._open: list[int] = []
        self._last_line = 0
        # Where a line ended inside a clause: the clause's index, and its length by then.
        self._breaks: list[tuple[int, int]] = []
        self._groups: list[int] | None = None
        self._group_count = 0
        self._comments = Comments(source)
        # The model counting competition's header says how many variables the projection has.
        self._shown: int | None = None

    def take_block(self, chunk: Chunk) -> bool:
        """The quick way, for a chunk that is a whole clause on every line."""
        if not self._header or self._open or self._groups is not None:
            return False
        if _NOT_A_WHOLE_CLAUSE.search("\n" + chunk.text):
            return False
        clauses = [tuple(map(int, line.split()[:-1])) for _, line in chunk.lines()]
        if max(max(map(max, clauses)), -min(map(min, clauses))) > self._header.size:
            return False
        self._clauses += clauses
        return True

    def take_lines(self, chunk: Chunk) -> bool:
        """Whether the formula may go on after this chunk."""
        for line, words in chunk.words():
            if words == ["%"] and self._header:  # SATLIB's trailer, whose 0 is no empty clause.
                self._check_trailer(line)
                return False
            if words[0] == "p":
                self._take_header(line, words)
            elif words[0][0] in "c#%":
                self._comments.take(line, words)
            elif self._header is None:
                dimacs_header.skip_title(self._source, line, words, "a clause", _HEADER)
            else:
                self._take_literals(line, words, self._header.size)
        return True

    def formula(self) -> Formula:
        source, header = self._source, self._header
        if header is None:
            raise source.error(None, f"the header '{_HEADER}' is missing")
        if self._open or len(self._clauses) != header.records:
            self._mend(header.records)
        if self._open or len(self._groups or ()) > len(self._clauses):
            raise source.error(self._last_line, CUT_SHORT)
        dimacs_header.check_count(source, header, len(self._clauses), "clauses")
        projection = self._comments.projection(header.size)
        if self._shown not in (None, shown := len(projection or ())):
            source.warn(
                header.line,
                f"the header declares {self._shown} projected variables, "
                f"but the 'c p show' lines name {shown}",
            )
        names = self._comments.names(header.size)
        return Formula(
            header.size, self._clauses, projection, names, self._groups, self._group_count
        )

    def _take_header(self, line: int, words: list[str]) -> None:
        first = self._header is None
        if words[1:2] == ["gcnf"]:
            if len(words) != 5:
                raise self._source.error(line, "the header is 'p gcnf VARIABLES CLAUSES GROUPS'")
            self._group_count = self._source.declared(line, words.pop(), MOST_VARIABLES)
            if first:
                self._groups = []
        elif words[1:2] != ["cnf"]:
            raise self._source.error(
                line, f"expected 'p cnf' or 'p gcnf', not {quoted(' '.join(words[:2]))}"
            )
        elif len(words) == 5:
            self._shown = self._source.declared(line, words.pop())
        self._header = dimacs_header.read_header(
            self._source, line, words, self._header, MOST_VARIABLES
        )
        if first:
            _refuse_if_cut_short(self._source, self._header)

    def _take_literals(self, line: int, words: list[str], variables: int) -> None:
        self._last_line = line
        for word in words:
            if self._groups is not None and len(self._groups) == len(self._clauses):
                self._groups.append(self._group(line, word))
            elif number := literal(self._source, line, word, variables):
                self._open.append(number)
            else:
                self._clauses.append(tuple(self._open))
                self._open.clear()
        if self._open:
            self._breaks.append((len(self._clauses), len(self._open)))

    def _check_trailer(self, trailer: int) -> None:
        for chunk in self._source.chunks():
            if chunk.line + chunk.text.count("\n") > trailer:
                for line, words in chunk.words():
                    if line > trailer and words != ["0"] and words[0][0] not in "c%":
                        raise self._source.error(
                            line, f"the '%' on line {trailer} ends the formula, but it goes on"
                        )

    def _mend(self, declared: int) -> None:
        """Two faults of published files, each mended only if the header's count then holds."""
        clauses = self._clauses
        if self._groups is not None:
            return
        if not self._open and len(clauses) > declared and not any(clauses[declared:]):
            self._source.warn(
                self._last_line,
                f"ignored a stray 0 after the {declared} declared clauses; "
                f"if it is an empty clause, count it in the header",
            )
            del clauses[declared:]
            return
        whole = [*clauses, tuple(self._open)]
        # A line that ends just before its clause's 0 doesn't lack that 0.
        cuts = [(i, end) for i, end in self._breaks if end < len(whole[i]) or i == len(clauses)]
        if cuts and len(clauses) + len(cuts) == declared:
            self._source.warn(
                None,
                f"the closing 0 is missing on {counted(len(cuts), 'line')}; read a clause a line, "
                f"which gives the {declared} that the header declares",
            )
            self._clauses, self._open = _cut(whole, cuts)[:-1], []

    def _group(self, line: int, word: str) -> int:
        if not re.fullmatch(r"\{[0-9]{1,9}\}", word):
            raise self._source.error(line, f"expected a group, as in '{{1}}', not {quoted(word)}")
        if (group := int(word[1:-1])) > self._group_count:
            raise self._source.error(
                line, f"group {group} is past the {self._group_count} that the header declares"
            )
        return group


def _cut(clauses: list[tuple[int, ...]], cuts: list[tuple[int, int]]) -> list[tuple[int, ...]]:
    ends: dict[int, list[int]] = {}
    for index, end in cuts:
        ends.setdefault(index, []).append(end)
    return [
        clause[start:end]
        for index, clause in enumerate(clauses)
        for start, end in pairwise([0, *ends.get(index, ()), len(clause)])
    ]
