"""DIMACS CNF: `p cnf N M`, then clauses that each end in 0, wherever the lines break."""

from witenum.formats.dimacs_header import Header, declared_format, read_header
from witenum.formats.source import Source
from witenum.inputs import MOST_VARIABLES, Formula

_PROJECTION_PREFIXES = (["c", "ind"], ["c", "p", "show"])


def recognizes(source: Source) -> bool:
    return declared_format(source) == "cnf"


def recognizes_groups(source: Source) -> bool:
    return declared_format(source) == "gcnf"


def read(source: Source) -> Formula:
    header: Header | None = None
    clauses: list[tuple[int, ...]] = []
    clause: list[int] = []
    projected: list[tuple[int, list[str]]] = []
    last_line = group_count = 0
    groups: list[int] = []
    names: dict[int, str] = {}
    grouped = recognizes_groups(source)
    for line, words in source.words():
        if words[0] == "%":  # SATLIB's trailer. The 0 after it is no empty clause.
            break
        if words[0] == "p":
            if grouped:
                group_count = source.integer(line, words.pop())
            header = read_header(source, line, words, header, MOST_VARIABLES)
        elif words[0][0] == "c":
            if len(words) == 3 and words[1].isascii() and words[1].isdigit():
                names[source.integer(line, words[1])] = words[2]
            projected += [
                (line, words[len(p) :]) for p in _PROJECTION_PREFIXES if words[: len(p)] == p
            ]
        elif header is None:
            raise source.error(line, "a clause comes before the header 'p cnf VARIABLES CLAUSES'")
        else:
            last_line = line
            for word in words:
                if grouped and len(groups) == len(clauses):
                    groups.append(source.integer(line, word.strip("{}") or word))
                elif literal := _literal(source, line, word, header):
                    clause.append(literal)
                else:
                    clauses.append(tuple(clause))
                    clause.clear()
    if header is None:
        raise source.error(None, "the header 'p cnf VARIABLES CLAUSES' is missing")
    if clause:
        raise source.error(last_line, "the last clause lacks its closing 0; is the file cut short?")
    if len(clauses) != header.records:
        source.warn(
            header.line,
            f"the header declares {header.records} clauses, but the file has {len(clauses)}",
        )
    projection = _projection(source, projected, header)
    return Formula(
        header.size, clauses, projection, names, groups if grouped else None, group_count
    )


def _literal(source: Source, line: int, word: str, header: Header) -> int:
    literal = source.integer(line, word)
    if abs(literal) > header.size:
        raise source.error(
            line, f"variable {abs(literal)} is past the {header.size} that the header declares"
        )
    return literal


def _projection(
    source: Source, lines: list[tuple[int, list[str]]], header: Header
) -> tuple[int, ...] | None:
    """The union of all the projection lines, if there are any."""
    variables = {abs(_literal(source, n, word, header)) for n, words in lines for word in words}
    return tuple(sorted(variables - {0})) if lines else None
