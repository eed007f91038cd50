"""GEXF, Gephi's format.

networkx's reader knows only some versions' namespaces, and refuses a graph with both kinds of edge.
"""

import re

from witenum.core.inputs import NamedGraph
from witenum.formats.graphs.xml_graph import Key, XmlGraph, chosen_graph
from witenum.formats.text.source import Source
from witenum.formats.text.xml import XmlWalk

_ROOT = re.compile(r"<(?:\w+:)?gexf[\s>]")
_TIMES = {"start", "end", "startopen", "endopen", "timestamp", "timestamps", "intervals"}


def recognizes(source: Source) -> bool:
    return bool(_ROOT.search(source.start))


def read(source: Source) -> NamedGraph:
    xml = XmlWalk(source)
    graphs: list[XmlGraph] = []
    keys: dict[str, Key] = {}
    timed = False

    def start(tag: str, attributes: dict[str, str]) -> None:
        nonlocal timed
        timed = timed or not _TIMES.isdisjoint(attributes)
        if tag == "graph" and len(xml.open) <= 2:
            graphs.append(XmlGraph(attributes.get("defaultedgetype") == "directed"))
        elif tag in ("node", "edge", "attribute", "attvalue") and not (graphs and xml.open[2:]):
            raise xml.error(f"<{tag}> is outside any <graph>")
        elif tag == "attribute" and xml.open[-2][1].get("class", "node") == "node":
            id = xml.required("id")
            keys[id] = Key(attributes.get("title", id), attributes.get("type", ""))
        elif tag == "node":
            values = graphs[-1].vertices.setdefault(xml.required("id"), {})
            values["label"] = attributes.get("label")
        elif tag == "edge":
            graphs[-1].ends += xml.required("source"), xml.required("target")
            graphs[-1].directed |= attributes.get("type") == "directed"
        elif tag == "attvalue" and xml.open[-3][0] == "node":
            # The first version says "id".
            key = keys.get(attributes.get("for", attributes.get("id", "")))
            if key:
                values = graphs[-1].vertices[xml.open[-3][1]["id"]]
                values[key.name] = key.value(xml.required("value"))

    def end() -> None:
        tags = [tag for tag, _ in xml.open[-2:]]
        if tags == ["attribute", "default"] and xml.open[-3][1].get("class", "node") == "node":
            key = keys[xml.open[-2][1]["id"]]
            key.default = key.value(xml.text)

    xml.run(start, end)
    if timed:
        source.warn(None, "the graph changes over time, and all its times are read as one graph")
    return chosen_graph(source, graphs, [Key("label", "string"), *keys.values()])
