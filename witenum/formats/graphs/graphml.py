"""GraphML.

networkx's reader silently leaves out nested graphs, later graphs and the defaults of keys.
"""

import re

from witenum.core.inputs import NamedGraph
from witenum.formats.graphs.xml_graph import Key, XmlGraph, chosen_graph
from witenum.formats.text.source import Source
from witenum.formats.text.xml import XmlWalk

_ROOT = re.compile(r"<(?:\w+:)?graphml[\s>]")


def recognizes(source: Source) -> bool:
    return bool(_ROOT.search(source.start))


def read(source: Source) -> NamedGraph:
    xml = XmlWalk(source)
    graphs: list[XmlGraph] = []
    keys: dict[str, Key] = {}

    def start(tag: str, attributes: dict[str, str]) -> None:
        if tag == "key" and attributes.get("for", "all") in ("node", "all"):
            id = xml.required("id")
            keys[id] = Key(attributes.get("attr.name", id), attributes.get("attr.type", ""))
        elif tag == "graph" and len(xml.open) <= 2:
            graphs.append(XmlGraph(attributes.get("edgedefault") == "directed"))
        elif tag == "hyperedge":
            raise xml.error("a graph can't have a <hyperedge>")
        elif tag in ("node", "edge") and not graphs:
            raise xml.error(f"<{tag}> is outside any <graph>")
        elif tag == "node":
            graphs[-1].vertices.setdefault(xml.required("id"), {})
        elif tag == "edge":
            graphs[-1].ends += xml.required("source"), xml.required("target")
            graphs[-1].directed |= attributes.get("directed") == "true"

    def end() -> None:
        if len(xml.open) < 2:
            return
        (parent, owner), (tag, attributes) = xml.open[-2:]
        if (parent, tag) == ("key", "default") and (key := keys.get(owner.get("id", ""))):
            key.default = key.value(xml.text)
        elif (parent, tag) == ("node", "data") and (key := keys.get(attributes.get("key", ""))):
            graphs[-1].vertices[owner["id"]][key.name] = key.value(xml.text)

    xml.run(start, end)
    return chosen_graph(source, graphs, list(keys.values()))
