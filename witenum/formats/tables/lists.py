"""A set a line, and an element a line."""

import re
from collections import Counter
from collections.abc import Collection
from itertools import chain

from witenum.core.inputs import MOST_VERTICES, DeclaredSets
from witenum.formats.graphs.edges import NumberedEdges
from witenum.formats.tables.odd_names import warn_of_odd_names
from witenum.formats.tables.rows import SEPARATOR_NAMES, SEPARATORS, Table, TableRow
from witenum.formats.text.dimacs_header import check_count, declared_format, read_header
from witenum.formats.text.source import Source, is_missing, quoted

# Among fewer, one set meets no other by chance.
_FEWEST_SETS_TO_JUDGE = 4
_BRACKETS = re.compile(r"^[ \t]*[\[{(](.*)[\]})],?[ \t]*$", re.MULTILINE)


def recognizes_pace_sets(source: Source) -> bool:
    return declared_format(source) == "hs"


def read_sets(source: Source) -> list[tuple[str, ...]]:
    if recognizes_pace_sets(source):
        return _read_pace_sets(source)
    if any(bracket in source.text for bracket in "[{("):
        _drop_brackets(source)
    table = Table(source, _separator(source))
    sets, repeating = [], None
    for row in table.records():
        sets.append(tuple(dict.fromkeys(filter(None, row.cells))))
        if not repeating and len(sets[-1]) < row.filled:
            repeating = row
    if not sets:
        raise source.error(None, "there are no sets in it")
    if table.separator:
        _warn_of_separator(table, SEPARATOR_NAMES[table.separator], sets)
    if _first_stands_alone(sets):
        first = table.sample()[0]
        source.warn(
            first.line,
            f"{quoted(first.text)} is read as a set, but may be a title or a header, as its "
            f"names occur nowhere else; if so, start the line with '# '",
        )
    elements = dict.fromkeys(chain.from_iterable(sets))
    if not _warn_of_fillers(source, elements, repeating):
        warn_of_odd_names(source, elements, "an element", "elements")
    return sets


def read_elements(source: Source) -> list[str]:
    """Any line may be an element, so there are no comments."""
    lines: dict[str, int] = {}
    for number, line in source.lines():
        if (name := line.strip()) and lines.setdefault(name, number) != number:
            raise source.error(
                number, f"{quoted(name)} is on line {lines[name]} too; list it only once"
            )
    return list(lines)


def _drop_brackets(source: Source) -> None:
    for match in _BRACKETS.finditer(source.text):
        if not match[1].strip():
            line = source.text.count("\n", 0, match.start()) + 1
            raise source.error(line, "this set is empty, so nothing can meet it; remove it")
    source.text = _BRACKETS.sub(r"\1", source.text)


def _separator(source: Source) -> str | None:
    """A set of one element shows none, so a single use decides."""
    text = source.text
    if any(mark in text for mark in '#%"'):
        text = re.sub(r'(?m)^[ \t]*[#%] .*|"[^"\n]*"', "x", text)
    if not re.search(r"[^\d\sx]", text):
        return None
    present = [s for s in SEPARATORS if s in text]
    found = [s for s in present if re.search(rf"\S *{s}" + (r"\s*\S" if s == "\t" else ""), text)]
    return found[0] if found else None


def _first_stands_alone(sets: list[tuple[str, ...]]) -> bool:
    """Whether it is the only set that meets no other."""
    if len(sets) < _FEWEST_SETS_TO_JUDGE or not set(sets[0]).isdisjoint(chain(*sets[1:])):
        return False
    uses = Counter(chain.from_iterable(sets))
    return all(any(uses[element] > 1 for element in each) for each in sets[1:])


def _warn_of_fillers(source: Source, elements: Collection[str], repeating: TableRow | None) -> bool:
    """Whether some cells seem to be a matrix's entries, or padding. `repeating` has one twice."""
    if repeating:
        [(name, _)] = Counter(filter(None, repeating.cells)).most_common(1)
        doubt = f"{quoted(name)} is read as an element, though it is in this set more than once"
    elif set(elements) == {"0", "1"}:
        doubt = "'0' and '1' are read as the only elements"
    elif missing := next(filter(is_missing, elements), None):
        doubt = f"{quoted(missing)} is read as an element, though it may mark an empty cell"
    else:
        return False
    advice = "if this is a matrix or has padding, write only each set's own elements on its line"
    source.warn(repeating.line if repeating else None, f"{doubt}; {advice}")
    return True


def _warn_of_separator(table: Table, name: str, sets: list[tuple[str, ...]]) -> None:
    """One stray comma would make each of the other lines a single element."""
    whole = {each[0] for each in sets if len(each) == 1 and re.search(r"[\s,;]", each[0])}
    whole.difference_update(chain.from_iterable(each for each in sets if each[1:]))
    if whole:
        rows = list(table.records())
        odd = next(row for row in rows if whole.intersection(row.cells))
        use = next((f", as on line {row.line}" for row in rows if row.cells[1:]), "")
        table.source.warn(
            odd.line,
            f"the sets are split at {name}{use}, so {quoted(odd.text)} is one element; "
            f"if it isn't, put tabs between all elements",
        )


def _read_pace_sets(source: Source) -> DeclaredSets:
    lines = [(line, words) for line, words in source.words() if words[0] != "c"]
    header = read_header(source, *lines[0], None, MOST_VERTICES)
    vertex = NumberedEdges(source, header.size).vertex
    sets = (tuple(str(vertex(line, word)) for word in words) for line, words in lines[1:])
    check_count(source, header, len(lines) - 1, "sets")
    return DeclaredSets(sets, header.size)
