"""Naming vertices by their labels, in the formats that number them too."""

from dataclasses import replace

from witenum.core.inputs import NamedGraph
from witenum.formats.text.source import Source


def labeled(source: Source, named: NamedGraph) -> NamedGraph:
    """Named by the attribute "label", if that tells every vertex from the others."""
    labels = named.attributes.get("label")
    if labels is None:
        return named
    spellings = {str(label) for label in labels if isinstance(label, str | int | float)}
    if len(spellings) == len(labels) == len(set(labels)):
        others = {name: values for name, values in named.attributes.items() if name != "label"}
        return replace(named, names=labels, attributes=others)
    source.note("some labels are missing or repeated, so the vertices go by their numbers")
    return named
