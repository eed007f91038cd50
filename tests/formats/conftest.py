from typing import NamedTuple

import pytest

from witenum import formats
from witenum.core.inputs import Kind


class Seen(NamedTuple):
    format: str
    names: list
    # Each edge as "u-v", with its ends in alphabetical order.
    edges: set
    warnings: str
    notes: str
    attributes: dict


@pytest.fixture
def graph_in(write):
    def read(content, name="input", **choices):
        reading = formats.read(write(content, name), Kind.GRAPH, **choices)
        names, graph = list(reading.content.names), reading.content.graph
        edges = {"-".join(sorted((str(names[u]), str(names[v])))) for u, v in graph.edges()}
        remarks = map("\n".join, (reading.warnings, reading.notes))
        return Seen(reading.format, names, edges, *remarks, reading.content.attributes)

    return read


@pytest.fixture(params=[1, 2**17], ids=["a-line-a-chunk", "one-chunk"])
def any_chunks(request, monkeypatch):
    """Small files take the line-by-line way; tiny chunks send them the quick way too."""
    monkeypatch.setattr("witenum.formats.text.source._CHUNK", request.param)
