"""The command `info`: what a file holds."""

import json
from argparse import Namespace
from typing import Any

from witenum.cli.lines import escaped
from witenum.cli.loading import read_file
from witenum.cli.status import Status
from witenum.cli.streams import write_results
from witenum.core.inputs import DeclaredSets, FaultTree, Formula, NamedGraph
from witenum.formats import Reading
from witenum_oracles.constraints.ilp.program import Program

_NAMES_SHOWN = 5


def info_command(arguments: Namespace) -> Status:
    reading = read_file(arguments, (), edge_keys=True)
    facts = _facts(reading)
    if arguments.json:
        print(json.dumps(facts | _attribute_names(reading)))
    else:
        lines = (escaped(f"{key}: {value}") for key, value in (facts | _glimpses(reading)).items())
        write_results("".join(f"{line}\n" for line in lines).encode(errors="backslashreplace"))
    return Status.DONE


def _facts(reading: Reading) -> dict[str, Any]:
    content = reading.content
    facts: dict[str, Any] = {"format": reading.format}
    if isinstance(content, NamedGraph):
        facts |= {"vertices": content.graph.order, "edges": content.graph.edge_count}
        facts["directed"] = content.directed
        return facts | ({"graphs": reading.graphs} if reading.graphs > 1 else {})
    if isinstance(content, Formula):
        facts |= {"variables": content.variables, "clauses": len(content.clauses)}
        if content.soft is not None:
            facts["clauses"] += len(content.soft)
            facts["soft_clauses"] = len(content.soft)
        return facts | ({} if content.groups is None else {"groups": content.group_count})
    if isinstance(content, Program):
        facts |= {"rows": len(content.rows), "columns": len(content.columns)}
        facts["binaries"] = len(content.binaries)
        facts["integers"] = sum(column.integral for column in content.columns)
        sense = "maximize" if content.maximize else "minimize"
        return facts | {"objective": sense if content.has_objective else "none"}
    if isinstance(content, FaultTree):
        return facts | {"basic_events": len(content.events)}
    if isinstance(content, DeclaredSets):
        return facts | {"sets": len(content), "elements": content.size}
    if isinstance(content[0], tuple):
        return facts | {"sets": len(content), "elements": len(set().union(*content))}
    return facts | {"elements": len(content)}


def _attribute_names(reading: Reading) -> dict[str, list[str]]:
    content = reading.content
    if not isinstance(content, NamedGraph):
        return {}
    return {"attributes": [*content.attributes], "edge_attributes": [*content.edge_keys]}


def _glimpses(reading: Reading) -> dict[str, str]:
    """What lets a person see that the file was read as it was meant."""
    content = reading.content
    shown: dict[str, Any] = {}
    if isinstance(content, NamedGraph):
        listed = isinstance(content.names, list)
        shown = {"names": content.names if listed else ()}
    elif isinstance(content, Formula):
        shown = {"projection": content.projection, "names": [*content.names.values()]}
    elif isinstance(content, Program):
        shown = {"names": [content.columns[index].name for index in content.binaries]}
    elif isinstance(content, FaultTree):
        shown = {"top": content.tops, "names": [*content.events]}
    else:
        shown = {"first": content}
    glimpses = {
        key: ", ".join(map(repr, items[:_NAMES_SHOWN])) + (", ..." if items[_NAMES_SHOWN:] else "")
        for key, items in shown.items()
        if items
    }
    if isinstance(content, NamedGraph):
        glimpses["directed"] = "yes" if content.directed else "no"
    named = _attribute_names(reading)
    return glimpses | {key: ", ".join(map(repr, names)) for key, names in named.items() if names}
