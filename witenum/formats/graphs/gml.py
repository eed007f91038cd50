"""GML, through networkx."""

import re
from dataclasses import replace
from itertools import chain

from witenum.core.inputs import NamedGraph
from witenum.formats.graphs.edge_data import Directions, EdgeData
from witenum.formats.graphs.vertex_labels import labeled
from witenum.formats.text.source import MOST_NESTING, Source

_START = re.compile(r'(?m)^[ \t]*(?:\w+[ \t]+(?:"[^"\n]*"[ \t]*|[0-9.]+[ \t]+))*graph\s*\[')
# Numbers as C prints them. networkx wants capitals, and reads 1e-20 as 1 and then an attribute e.
_C_NUMBER = r"([-+]?)(?:(inf(?:inity)?|nan)|([0-9]+)(e[-+]?[0-9]+))(?![\w.])"
_C_VALUE = re.compile(rf'"[^"]*"|#.*|\b([a-z]\w*\s+){_C_NUMBER}', re.IGNORECASE)
_BRACKETS = re.compile(r'"[^"]*"|#.*|([][])')


def recognizes(source: Source) -> bool:
    return bool(_START.search(source.start))


def read(source: Source) -> NamedGraph:
    import networkx as nx

    _check_brackets(source)
    # networkx refuses a repeated edge unless the file says that it may have some.
    text = _START.sub(r"\g<0> multigraph 1 ", source.text, count=1)
    text = _C_VALUE.sub(_respelled, text)
    try:
        parsed = nx.parse_gml([line.rstrip() or " " for line in text.split("\n")], label=None)
    except Exception as error:  # On odd files it raises errors of many kinds.
        place = re.search(r" at \((\d+), \d+\)$", str(error))
        reason = str(error)[: place.start() if place else None].partition("\n")[0][:100]
        raise source.error(int(place[1]) if place else None, f"bad GML: {reason}") from None
    index = {vertex: position for position, vertex in enumerate(parsed)}
    ends = [index[end] for end in chain.from_iterable(parsed.edges())]
    data = [parsed.nodes[vertex] for vertex in parsed]
    keys = dict.fromkeys(chain.from_iterable(data))
    attributes = {key: [values.get(key) for values in data] for key in keys}
    edge_data = EdgeData(source)
    for edge, (_, _, values) in enumerate(parsed.edges(data=True) if edge_data.wanted else ()):
        edge_data.add(edge, values)
    directions = Directions.DECLARED if parsed.is_directed() else Directions.NONE
    named = edge_data.graph(list(index), ends, directions)
    return labeled(source, replace(named, attributes=attributes))


def _respelled(match: re.Match[str]) -> str:
    key, sign, word, digits, exponent = match.groups()
    if not key or key.strip() in ("id", "label", "source", "target"):
        return match[0]
    if not word:
        return f"{key}{sign}{digits}.0{exponent}"
    return f"{key}NAN" if word.lower() == "nan" else f"{key}{sign or '+'}INF"


def _check_brackets(source: Source) -> None:
    depth = 0
    for match in _BRACKETS.finditer(source.text):
        depth += {"[": 1, "]": -1, None: 0}[match[1]]
        if depth > MOST_NESTING:
            line = source.text.count("\n", 0, match.start()) + 1
            raise source.error(line, f"lists are nested past the limit of {MOST_NESTING}")
    if depth > 0:
        raise source.error(None, "a '[' is never closed; is the file cut short?")
