"""GraphML.

networkx's reader silently leaves out nested graphs, later graphs and the defaults of keys.
"""

import re
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

from witenum.core.inputs import NamedGraph
from witenum.errors import InputError
from witenum.formats.graphs.edges import simple_graph
from witenum.formats.text.source import MOST_NESTING, Source, quoted

_ROOT = re.compile(r"<(?:\w+:)?graphml[\s>]")
_TYPES: dict[str, Callable[[str], Any]] = {
    "int": int,
    "long": int,
    "float": float,
    "double": float,
    "boolean": lambda text: text.strip().lower() in ("true", "1"),
}


def recognizes(source: Source) -> bool:
    return bool(_ROOT.search(source.start))


@dataclass
class _Key:
    name: str
    parse: Callable[[str], Any]
    default: Any = None


@dataclass
class _Graph:
    directed: bool
    # Each vertex's values, by key.
    vertices: dict[str, dict[str, Any]] = field(default_factory=dict)
    ends: list[str] = field(default_factory=list)


def read(source: Source) -> NamedGraph:
    reader = _Reader(source)
    reader.parse()
    if not reader.graphs:
        raise source.error(None, "there is no <graph> in it")
    chosen = reader.graphs[source.chosen_graph(len(reader.graphs))]
    vertices = chosen.vertices
    if undeclared := [end for end in chosen.ends if end not in vertices]:
        source.warn(None, f"an edge ends at {quoted(undeclared[0])}, which no <node> declares")
        vertices |= {end: {} for end in undeclared}
    index = {name: position for position, name in enumerate(vertices)}
    columns = {
        key.name: [values.get(id, key.default) for values in vertices.values()]
        for id, key in reader.keys.items()
    }
    attributes = {
        name: column for name, column in columns.items() if column.count(None) < len(column)
    }
    graph = simple_graph(source, len(index), [index[end] for end in chosen.ends])
    return NamedGraph(list(index), graph, attributes, chosen.directed)


class _Reader:
    def __init__(self, source: Source) -> None:
        from xml.parsers import expat

        self.graphs: list[_Graph] = []
        self.keys: dict[str, _Key] = {}
        self._source = source
        self._open: list[tuple[str, dict[str, str]]] = []
        self._text: list[str] = []
        self._parser = expat.ParserCreate()
        self._parser.StartElementHandler = self._start
        self._parser.EndElementHandler = self._end
        self._parser.CharacterDataHandler = self._text.append
        self._parser.EntityDeclHandler = self._refuse_entity

    def parse(self) -> None:
        from xml.parsers import expat

        text = self._source.text.lstrip()
        try:
            self._parser.Parse(text, True)
        except expat.ExpatError as error:
            hint = "; is the file cut short?" if error.lineno >= text.count("\n") else ""
            raise self._error(f"bad XML: {expat.ErrorString(error.code)}{hint}") from None

    def _start(self, name: str, attributes: dict[str, str]) -> None:
        tag = name.rpartition(":")[2]
        # Drawing programs put XML of their own inside <data>.
        foreign = bool(self._open) and self._open[-1][0] in ("data", "")
        self._open.append(("" if foreign else tag, attributes))
        self._text.clear()
        if len(self._open) > MOST_NESTING:
            raise self._error(f"elements are nested past the limit of {MOST_NESTING}")
        if foreign:
            return
        if tag == "key" and attributes.get("for", "all") in ("node", "all"):
            id = self._required("id")
            parse = _TYPES.get(attributes.get("attr.type", ""), str)
            self.keys[id] = _Key(attributes.get("attr.name", id), parse)
        elif tag == "graph" and len(self._open) <= 2:
            self.graphs.append(_Graph(attributes.get("edgedefault") == "directed"))
        elif tag == "hyperedge":
            raise self._error("a graph can't have a <hyperedge>")
        elif tag in ("node", "edge") and not self.graphs:
            raise self._error(f"<{tag}> is outside any <graph>")
        elif tag == "node":
            self.graphs[-1].vertices.setdefault(self._required("id"), {})
        elif tag == "edge":
            self.graphs[-1].ends += self._required("source"), self._required("target")
            self.graphs[-1].directed |= attributes.get("directed") == "true"

    def _end(self, _: str) -> None:
        tag, attributes = self._open.pop()
        parent, parent_attributes = self._open[-1] if self._open else ("", {})
        if (parent, tag) == ("key", "default") and parent_attributes.get("id") in self.keys:
            key = self.keys[parent_attributes["id"]]
            key.default = self._value(key)
        elif (parent, tag) == ("node", "data") and attributes.get("key") in self.keys:
            values = self.graphs[-1].vertices[parent_attributes["id"]]
            values[attributes["key"]] = self._value(self.keys[attributes["key"]])
        self._text.clear()

    def _value(self, key: _Key) -> Any:
        text = "".join(self._text).strip()
        try:
            return key.parse(text) if text else None
        except ValueError:
            return text

    def _required(self, name: str) -> str:
        tag, attributes = self._open[-1]
        if name not in attributes:
            raise self._error(f"<{tag}> lacks its {name!r}")
        return attributes[name]

    def _refuse_entity(self, *_: Any) -> None:
        raise self._error("entities can grow without bound, so they can't be declared")

    def _error(self, message: str) -> InputError:
        return self._source.error(self._parser.CurrentLineNumber, message)
