"""The command `info`: what a file holds."""

import json
from argparse import Namespace
from collections.abc import Sequence
from typing import Any

from witenum.cli.loading import read_file
from witenum.cli.status import Status
from witenum.cli.streams import escaped, write_results
from witenum.core.inputs import Content, DeclaredSets, FaultTree, Formula, NamedGraph
from witenum_oracles.constraints.ilp.program import Program

_NAMES_SHOWN = 5


def info_command(arguments: Namespace) -> Status:
    reading = read_file(arguments, (), edge_keys=True)
    content = reading.content
    sizes, samples = _described(content)
    facts = {"format": reading.format} | sizes
    if reading.graphs > 1:
        facts["graphs"] = reading.graphs
    attributes = {}
    if isinstance(content, NamedGraph):
        attributes = {"attributes": [*content.attributes], "edge_attributes": [*content.edge_keys]}
    if arguments.json:
        print(json.dumps(facts | attributes))
        return Status.DONE
    if "directed" in facts:
        facts["directed"] = "yes" if facts["directed"] else "no"
    facts |= {key: _listed(items, _NAMES_SHOWN) for key, items in samples.items() if items}
    facts |= {key: _listed(names, len(names)) for key, names in attributes.items() if names}
    lines = (escaped(f"{key}: {value}") for key, value in facts.items())
    write_results("".join(f"{line}\n" for line in lines).encode(errors="backslashreplace"))
    return Status.DONE


def _described(content: Content) -> tuple[dict[str, Any], dict[str, Any]]:
    """Its facts, and the lists whose starts let a person see that it was read as it was meant."""
    facts: dict[str, Any]
    if isinstance(content, NamedGraph):
        facts = {"vertices": content.graph.order, "edges": content.graph.edge_count}
        facts["directed"] = content.directed
        return facts, {"names": content.names if isinstance(content.names, list) else ()}
    if isinstance(content, Formula):
        facts = {"variables": content.variables, "clauses": len(content.clauses)}
        if content.soft is not None:
            facts["clauses"] += len(content.soft)
            facts["soft_clauses"] = len(content.soft)
        if content.groups is not None:
            facts["groups"] = content.group_count
        return facts, {"projection": content.projection, "names": [*content.names.values()]}
    if isinstance(content, Program):
        facts = {"rows": len(content.rows), "columns": len(content.columns)}
        facts["binaries"] = len(content.binaries)
        facts["integers"] = sum(column.integral for column in content.columns)
        sense = "maximize" if content.maximize else "minimize"
        facts["objective"] = sense if content.has_objective else "none"
        return facts, {"names": [content.columns[index].name for index in content.binaries]}
    if isinstance(content, FaultTree):
        events = list(content.events)
        return {"basic_events": len(events)}, {"top": content.tops, "names": events}
    if isinstance(content, DeclaredSets):
        facts = {"sets": len(content), "elements": content.size}
    elif isinstance(content[0], tuple):
        facts = {"sets": len(content), "elements": len(set().union(*content))}
    else:
        facts = {"elements": len(content)}
    return facts, {"first": content}


def _listed(items: Sequence[Any], most: int) -> str:
    return ", ".join(map(repr, items[:most])) + (", ..." if items[most:] else "")
