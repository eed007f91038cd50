"""The lines of an MPS file, in fixed columns or free: each one's section and its fields."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from witenum.formats.programs.draft import UNSIGNED
from witenum.formats.text.source import Source, quoted

# The sections that are refused if they hold anything, and why.
UNSUPPORTED = {
    **dict.fromkeys(["QUADOBJ", "QMATRIX", "QSECTION", "QCMATRIX", "CSECTION"], "quadratic"),
    **dict.fromkeys(["SOS", "SETS"], "sos"),
    **dict.fromkeys(["GENCONS", "PWLOBJ", "PWLCON", "PWLNAM"], "general"),
    **dict.fromkeys(["USERCUTS", "MODELCUTS"], "cuts"),
    "INDICATORS": "indicator",
}
_TABLES = ("ROWS", "LAZYCONS", "COLUMNS", "RHS", "RANGES", "BOUNDS")
_SETTINGS = ("NAME", "OBJSENSE", "OBJSENS", "OBJNAME")
_SECTIONS = {*_SETTINGS, *_TABLES, *UNSUPPORTED, "ENDATA"}
# In fixed format fields start in the columns 2, 5, 15, 25, 40 and 50, and names may hold blanks.
_FIXED = re.compile(r" (..) (.{8})  (.{8})  (.{12})   (.{8})  (.{12})")
_FIXED_WIDTH = 61
# The sections whose lines start with a name, which may start with a star, and how the lines end.
_ENTRIES = ("COLUMNS", "RHS", "RANGES")
_ENTRY_END = re.compile(rf"\s(?:[-+]?(?:{UNSIGNED}(?:[dD][-+]?\d+)?|(?i:inf\w*))|'INT\w+')$")
# GLPK writes such a remark after an entry.
_REMARK = re.compile(r"(?<=\d)\s+\$ +[^-+.\d\s].*")


class Line(NamedTuple):
    number: int
    section: str
    fields: list[str]


def data_lines(source: Source) -> Iterator[Line]:
    """All that isn't a comment or a section's title, up to ENDATA."""
    tables = (each for each in _texts(source, quietly=True) if each[1] in _TABLES)
    is_fixed = all(_fixed_fields(section, text) for _, section, text in tables)
    for number, section, text in _texts(source):
        fixed = is_fixed and section in _TABLES
        yield Line(number, section, _fixed_fields(section, text) if fixed else text.split())


def _fixed_fields(section: str, text: str) -> list[str]:
    """Those that aren't blank, or none if the line isn't in fixed format."""
    if "'MARKER'" in text:  # Writers put its words in any of the fields.
        return text.split()
    match = _FIXED.fullmatch(text.ljust(_FIXED_WIDTH))
    if not match or "\t" in text:
        return []
    fields = [field.strip() for field in match.groups()]
    # Short words of a free line may all lie in one field, which leaves the next one blank.
    needed = fields[1] if section in ("ROWS", "LAZYCONS") else fields[2]
    has_number = fields[3] or section not in _ENTRIES or "MARKER" in needed
    if not (needed and has_number) or " " in fields[3] + fields[5]:
        return []
    return [field for field in fields if field]


def _texts(source: Source, *, quietly: bool = False) -> Iterator[tuple[int, str, str]]:
    section, seen = "", set()
    lines = (
        (number, text.rstrip())
        for number, text in source.lines()
        if text.strip() and not text.startswith("*")
    )
    for number, text in lines:
        first, *rest = text.split(None, 1)
        title = first.upper()
        if "$" in text and section in _ENTRIES:
            text = _REMARK.sub("", text)
        if first.startswith("*") and not _is_entry(section, text):
            if section in _ENTRIES and first.strip("*") and not quietly:
                source.warn(number, "this was read as a comment; if it is one, don't indent it")
            continue
        if not _is_title(title, bool(rest), text, section):
            if not section or (not rest and section not in _SETTINGS):
                raise source.error(number, f"expected a section such as ROWS, not {quoted(text)}")
            if section == "NAME" and (not text[0].isspace() or re.search("(?i)max|min", text)):
                message = f"expected a section such as OBJSENSE or ROWS, not {quoted(text.strip())}"
                raise source.error(number, message)
            if section == "NAME" and not quietly:
                source.warn(number, "this was read as part of the program's name")
            yield number, section, text
            continue
        if title == "ENDATA":
            if not quietly:
                _check_rest(source, lines)
            return
        if title in seen and title not in UNSUPPORTED:
            raise source.error(number, f"this is the second {title} section; join the two")
        section = title
        seen.add(title)
        if rest and title in _SETTINGS:
            yield number, section, rest[0]
    raise source.error(None, "there is no ENDATA line at its end; is it cut short?")


def _is_entry(section: str, text: str) -> bool:
    """Only a star in column 1 surely starts a comment: Xpress has names like *RHS*."""
    words = text.split()
    may_be_name = bool(words[0].strip("*")) or len(words) in (3, 5)
    return section in _ENTRIES and may_be_name and bool(_ENTRY_END.search(text))


def _is_title(title: str, has_more: bool, text: str, section: str) -> bool:
    """In free format any line may start at the margin, and a column may be called NAME."""
    if title not in _SECTIONS or not has_more:
        return title in _SECTIONS
    if section in ("", *_SETTINGS):
        return title in _SETTINGS
    return title not in _TABLES and not text[0].isspace() and len(text.split()) == 2


def _check_rest(source: Source, lines: Iterator[tuple[int, str]]) -> None:
    """Some writers put a quadratic objective after ENDATA, and others only remarks."""
    first = None
    for number, text in lines:
        first = first or (None if text.lstrip().startswith("*") else number)
        if text.strip().upper() in _SECTIONS - {"ENDATA"}:
            raise source.error(number, f"a section {text.strip()} follows ENDATA, the file's end")
    if first:
        source.warn(first, "what follows ENDATA was left out")
