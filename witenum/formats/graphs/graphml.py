"""GraphML.

networkx's reader silently leaves out nested graphs, later graphs and the defaults of keys.
"""

import re

from witenum.core.inputs import NamedGraph
from witenum.formats.graphs.edge_data import EdgeData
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
    edge_keys: dict[str, Key] = {}
    # Whether edges are directed unless they say otherwise, in each graph that is open.
    defaults = [False]
    owners = ("node", "all", "edge") if source.edge_keys else ("node", "all")

    def start(tag: str, attributes: dict[str, str]) -> None:
        if tag == "key" and (owner := attributes.get("for", "all")) in owners:
            id = xml.required("id")
            key = Key(attributes.get("attr.name", id), attributes.get("attr.type", ""))
            if owner != "edge":
                keys[id] = key
            if owner != "node" and "edge" in owners:
                edge_keys[id] = key
        elif tag == "graph":
            default = attributes.get("edgedefault")
            defaults.append(default == "directed" if default else defaults[-1])
            if len(xml.open) <= 2:
                graphs.append(XmlGraph(defaults[-1], EdgeData(source)))
        elif tag == "hyperedge":
            raise xml.error("a graph can't have a <hyperedge>")
        elif tag in ("node", "edge") and not graphs:
            raise xml.error(f"<{tag}> is outside any <graph>")
        elif tag == "node":
            graphs[-1].vertices.setdefault(xml.required("id"), {})
        elif tag == "edge":
            said = attributes.get("directed")
            directed = said in ("true", "1") if said else defaults[-1]
            tail, head = xml.required("source"), xml.required("target")
            graphs[-1].add_edge(tail, head, directed, edge_keys.values())

    def end() -> None:
        if xml.open[-1][0] not in ("graph", "default", "data") or len(xml.open) < 2:
            return
        (parent, owner), (tag, attributes) = xml.open[-2:]
        if tag == "graph":
            defaults.pop()
        elif (parent, tag) == ("key", "default"):
            if key := keys.get(owner.get("id", "")) or edge_keys.get(owner.get("id", "")):
                key.default = key.value(xml.text)
        elif (parent, tag) == ("node", "data") and (key := keys.get(attributes.get("key", ""))):
            graphs[-1].vertices[owner["id"]][key.name] = key.value(xml.text)
        elif parent == "edge" and (key := edge_keys.get(attributes.get("key", ""))):
            graphs[-1].add_edge_value(key.name, key.value(xml.text))

    xml.run(start, end)
    return chosen_graph(source, graphs, list(keys.values()))
