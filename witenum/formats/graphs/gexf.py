"""GEXF, Gephi's format.

networkx's reader knows only some versions' namespaces, and refuses a graph with both kinds of edge.
"""

import re

from witenum.core.inputs import NamedGraph
from witenum.formats.graphs.edge_data import EdgeData
from witenum.formats.graphs.xml_graph import Key, XmlGraph, chosen_graph
from witenum.formats.text.source import Source
from witenum.formats.text.xml import XmlWalk

_ROOT = re.compile(r"<(?:\w+:)?gexf[\s>]")
_TIMES = {"start", "end", "startopen", "endopen", "timestamp", "timestamps", "intervals"}
_EDGES_OWN = (Key("weight", "double"), Key("label", "string"), Key("kind", "string"))


def recognizes(source: Source) -> bool:
    return bool(_ROOT.search(source.start))


def read(source: Source) -> NamedGraph:
    xml = XmlWalk(source)
    graphs: list[XmlGraph] = []
    # The attributes that are wanted, by the class of their owners and then by id.
    keys: dict[str, dict[str, Key]] = {"node": {}} | ({"edge": {}} if source.edge_keys else {})
    timed, default_type = False, ""

    def start(tag: str, attributes: dict[str, str]) -> None:
        nonlocal timed, default_type
        timed = timed or not _TIMES.isdisjoint(attributes)
        if tag == "graph" and len(xml.open) <= 2:
            default_type = attributes.get("defaultedgetype", "")
            graphs.append(XmlGraph(default_type == "directed", EdgeData(source)))
        elif tag in ("node", "edge", "attribute", "attvalue") and not (graphs and xml.open[2:]):
            raise xml.error(f"<{tag}> is outside any <graph>")
        elif tag == "attribute" and (owner := xml.open[-2][1].get("class", "node")) in keys:
            id = xml.required("id")
            keys[owner][id] = Key(attributes.get("title", id), attributes.get("type", ""))
        elif tag == "node":
            values = graphs[-1].vertices.setdefault(xml.required("id"), {})
            values["label"] = attributes.get("label")
        elif tag == "edge":
            directed = attributes.get("type", default_type) == "directed"
            tail, head = xml.required("source"), xml.required("target")
            graphs[-1].add_edge(tail, head, directed, keys.get("edge", {}).values())
            for own in _EDGES_OWN if source.edge_keys else ():
                graphs[-1].add_edge_value(own.name, own.value(attributes.get(own.name, "")))
        elif tag == "attvalue" and (owner := xml.open[-3][0]) in keys:
            # The first version says "id".
            key = keys[owner].get(attributes.get("for", attributes.get("id", "")))
            if key and owner == "edge":
                graphs[-1].add_edge_value(key.name, key.value(xml.required("value")))
            elif key:
                values = graphs[-1].vertices[xml.open[-3][1]["id"]]
                values[key.name] = key.value(xml.required("value"))

    def end() -> None:
        if xml.open[-1][0] != "default" or len(xml.open) < 2 or xml.open[-2][0] != "attribute":
            return
        if (owner := xml.open[-3][1].get("class", "node")) in keys:
            key = keys[owner][xml.open[-2][1]["id"]]
            key.default = key.value(xml.text)

    xml.run(start, end)
    if timed:
        source.warn(None, "the graph changes over time, and all its times are read as one graph")
    return chosen_graph(source, graphs, [Key("label", "string"), *keys["node"].values()])
