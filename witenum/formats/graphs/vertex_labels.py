"""Calling vertices by an attribute: a format's own labels, or the one that the user chose."""

from collections import Counter
from dataclasses import replace

from witenum.core.inputs import NamedGraph
from witenum.core.spelling import did_you_mean
from witenum.formats.text.source import Source, quoted


def labeled(source: Source, named: NamedGraph) -> NamedGraph:
    """Named by the attribute "label", if that tells every vertex from the others."""
    labels = named.attributes.get("label")
    if labels is None:
        return named
    spellings = {str(label) for label in labels if isinstance(label, str | int | float)}
    if len(spellings) == len(labels) == len(set(labels)):
        others = {name: values for name, values in named.attributes.items() if name != "label"}
        return replace(named, names=labels, attributes=others, named_by="label")
    source.warn(None, "some labels are missing or repeated, so the vertices go by their numbers")
    return named


def named_by(source: Source, named: NamedGraph, key: str) -> NamedGraph:
    """The old names become an attribute: the one that they came from, or else "id"."""
    if not isinstance(key, str):
        raise source.error(None, f"name_by must name a vertex attribute, not be {key!r}")
    names = named.attribute(key)
    if len(names) < len(named.names):
        known = ", ".join(map(quoted, named.attributes)) or "none"
        hint = did_you_mean(key, named.attributes)
        message = f"no vertex has the attribute {key!r}{hint}; the attributes are: {known}"
        raise source.error(None, message)
    refusal = f"the vertices can't go by {key!r}"
    for old, name in zip(named.names, names, strict=True):
        if not isinstance(name, str | int | float) or name == "" or name != name:
            raise source.error(None, f"{refusal}, since {quoted(str(old))} has no such name")
    # 1 and 1.0 are one vertex to Python, and 1 and "1" are one in the output.
    for name, uses in Counter(names).most_common(1) + Counter(map(str, names)).most_common(1):
        if uses > 1:
            raise source.error(None, f"{refusal}, since {uses} are called {quoted(str(name))}")
    attributes = {named.named_by or "id": named.names, **named.attributes}
    return replace(named, names=names, attributes=attributes, named_by=key)
