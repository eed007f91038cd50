"""Weighted CNF, as in MaxSAT: a clause a line, after its weight.

A hard clause has `h` for its weight. In the older form, under `p wcnf N M TOP`, it has TOP or more.
"""

import re

from witenum.core.inputs import MOST_VARIABLES, Formula, Kind, Weight
from witenum.core.spelling import counted
from witenum.formats.formulas.comments import Comments
from witenum.formats.formulas.literals import literal, refuse_dialect
from witenum.formats.text import dimacs_header
from witenum.formats.text.source import Source, quoted

_WEIGHT = re.compile(r"[0-9]{1,40}(\.[0-9]*)?([eE][-+]?[0-9]{1,2})?")
_CLAUSE = re.compile(rf"(?:h|{_WEIGHT.pattern})(?: -?[1-9][0-9]*)* 0")


def recognizes(source: Source) -> bool:
    if declared := dimacs_header.declared_format(source):
        return declared == "wcnf"
    if source.suffix == ".wcnf":
        return True
    lines = [" ".join(words) for words in dimacs_header.first_records(source)]
    if not (lines and all(map(_CLAUSE.fullmatch, lines))):
        return False
    # Without a hard clause it may be a CNF that lacks its header; without a sign, an edge list.
    signed = source.wanted is Kind.FORMULA or " -" in source.text
    return signed and bool(re.search(r"(?m)^[ \t]*h[ \t]", source.text))


def read(source: Source) -> Formula:
    dimacs_header.undo_spreadsheet(source)
    titled = dimacs_header.declared_format(source) == "wcnf"
    comments = Comments(source)
    header: dimacs_header.Header | None = None
    top: Weight | None = None
    hard: list[tuple[int, ...]] = []
    soft: list[tuple[int, ...]] = []
    weights: list[Weight] = []
    for line, words in source.words():
        if words[0][0] in "c#%":
            comments.take(line, words)
        elif words[0] == "p":
            if words[1:2] != ["wcnf"]:
                raise source.error(line, "the header is 'p wcnf VARIABLES CLAUSES TOP'")
            top = _weight(source, line, words.pop()) if len(words) == 5 else None
            header = dimacs_header.read_header(source, line, words, header, MOST_VARIABLES)
        elif titled and header is None:
            dimacs_header.skip_title(source, line, words, "a clause", "p wcnf VARIABLES CLAUSES")
        else:
            weight = None if words[0] == "h" else _weight(source, line, words[0])
            clause = _clause(source, line, words, header.size if header else MOST_VARIABLES)
            if weight is None or (top is not None and weight >= top):
                hard.append(clause)
            else:
                soft.append(clause)
                weights.append(weight)
    if header:
        dimacs_header.check_count(source, header, len(hard) + len(soft), "clauses")
    source.note(
        f"it has {counted(len(hard), 'hard clause')}, which every model satisfies, "
        f"and {counted(len(soft), 'soft one')}, which conflicts and repairs number from 1"
    )
    used = (abs(number) for clause in hard + soft for number in clause)
    variables = header.size if header else max(used, default=0)
    projection, names = comments.projection(variables), comments.names(variables)
    return Formula(variables, hard, projection, names, soft=soft, weights=weights)


def _weight(source: Source, line: int, word: str) -> Weight:
    if not _WEIGHT.fullmatch(word):
        refuse_dialect(source, line, word)
        raise source.error(line, f"expected 'h' or a weight of 0 or more, not {quoted(word)}")
    return int(word) if word.isdigit() else float(word)


def _clause(source: Source, line: int, words: list[str], variables: int) -> tuple[int, ...]:
    literals = [literal(source, line, word, variables) for word in words[1:]]
    if literals[-1:] != [0] or literals.count(0) > 1:
        raise source.error(line, "a line is a weight, one clause and a 0, as in '5 1 -2 0'")
    return tuple(literals[:-1])
