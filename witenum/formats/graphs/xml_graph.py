"""What GraphML and GEXF share: vertices with ids, and typed attributes that are declared first."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field, replace
from typing import Any

from witenum.core.inputs import NamedGraph
from witenum.formats.graphs.edge_data import Directions, EdgeData
from witenum.formats.text.source import Source, quoted

_TYPES: dict[str, Callable[[str], Any]] = {
    **dict.fromkeys(["int", "integer", "long", "short", "byte"], int),
    **dict.fromkeys(["float", "double"], float),
    "boolean": lambda text: text.lower() in ("true", "1"),
}


@dataclass
class Key:
    """An attribute's declaration."""

    name: str
    type: str
    default: Any = None

    def value(self, text: str) -> Any:
        text = text.strip()
        try:
            return _TYPES.get(self.type, str)(text) if text else None
        except ValueError:
            return text


@dataclass
class XmlGraph:
    directed: bool
    edge_data: EdgeData
    # Each vertex's values, by the name of the attribute. networkx declares a key for each type
    # that an attribute's values have, so several keys may share a name.
    vertices: dict[str, dict[str, Any]] = field(default_factory=dict)
    ends: list[str] = field(default_factory=list)

    def add_edge(self, tail: str, head: str, directed: bool, keys: Iterable[Key]) -> None:
        """The edge starts out with the defaults of `keys`."""
        self.ends += tail, head
        self.directed |= directed
        if not directed:
            self.edge_data.mark_undirected([len(self.ends) // 2 - 1])
        for key in keys:
            self.add_edge_value(key.name, key.default)

    def add_edge_value(self, name: str, value: Any) -> None:
        """To the latest edge."""
        if value is not None:
            self.edge_data.add(len(self.ends) // 2 - 1, {name: value})


def chosen_graph(source: Source, graphs: list[XmlGraph], keys: list[Key]) -> NamedGraph:
    if not graphs:
        raise source.error(None, "there is no <graph> in it")
    chosen = graphs[source.chosen_graph(len(graphs))]
    vertices = chosen.vertices
    if undeclared := [end for end in chosen.ends if end not in vertices]:
        source.warn(None, f"an edge ends at {quoted(undeclared[0])}, which no <node> declares")
        vertices |= {end: {} for end in undeclared}
    index = {name: position for position, name in enumerate(vertices)}
    defaults = dict.fromkeys(key.name for key in keys)
    defaults |= {key.name: key.default for key in keys if key.default is not None}
    columns = {
        name: [values.get(name, default) for values in vertices.values()]
        for name, default in defaults.items()
    }
    attributes = {
        name: column for name, column in columns.items() if column.count(None) < len(column)
    }
    directions = Directions.DECLARED if chosen.directed else Directions.NONE
    named = chosen.edge_data.graph(list(index), [index[end] for end in chosen.ends], directions)
    return replace(named, attributes=attributes)
