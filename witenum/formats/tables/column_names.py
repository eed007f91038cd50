"""What the names in a header say about their columns."""

import re
from itertools import combinations

from witenum.formats.tables.rows import SAMPLE_ROWS, TableRow

_SUFFIX = r"(?:node|vertex|gene|station|airport)?(?:id|name|label)?"
_END_NAMES = [
    (re.compile(rf"(?:node|id)?{tail}{_SUFFIX}"), re.compile(rf"(?:node|id)?{head}{_SUFFIX}"))
    for tail, head in [
        ("(?:source|src|origin)", "(?:target|tgt|trg|dst|dest|destination|sink)"),
        ("from", "to"),
        ("start", "end"),
        ("tail", "head"),
        ("parent", "child"),
        ("subject", "object"),
        ("payer", "payee"),
        ("sender", "(?:receiver|recipient)"),
    ]
]
NOT_ENDS = re.compile(r"|(?:edge|row)?(?:id|index|no|number)|edge|row|unnamed0|weight|type|time")
# These don't decide which columns are read, but leave no doubt that they hold no ends.
MEASURES = re.compile(
    r"(?:weight|count|score|value|cost|length|distance|capacity|rating|year|date|time|stamp"
    r"|type|kind|label|note|comment|interaction|relation)s?$"
)


def end_columns(cells: list[str], below: list[TableRow]) -> tuple[int, int] | None:
    """The two columns whose names say that they are an edge's ends."""
    names = [plain(cell) for cell in cells[:SAMPLE_ROWS]]
    for patterns in _END_NAMES:
        tails, heads = ([n for n, name in enumerate(names) if p.fullmatch(name)] for p in patterns)
        if tails and heads:
            return tails[0], heads[0]
    for (left, one), (right, other) in combinations(enumerate(names), 2):
        stem = one[:-1]
        if len(stem) > 1 and stem == other[:-1] and one[-1] + other[-1] in ("12", "ab"):
            # Such as protein1 and protein2, unless they are two of many vertices so called.
            ends = (plain(row.cell(column)) for row in below for column in (left, right))
            more = stem[-1].isdigit() or {f"{stem}3", f"{stem}c"} & {*names}
            if below and not more and not any(end.startswith(stem) for end in ends):
                return left, right
    return None


def position_of(name: str, cells: list[str]) -> int | None:
    if name in cells:
        return cells.index(name)
    names = [plain(cell) for cell in cells]
    return names.index(plain(name)) if plain(name) and plain(name) in names else None


def plain(name: str) -> str:
    return re.sub(r"[\W_]", "", name.casefold())
