"""The four commands."""

import json
import sys
from argparse import Namespace
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager, nullcontext
from dataclasses import asdict
from enum import IntEnum
from pathlib import Path
from time import monotonic
from typing import Any, cast

from witenum import formats
from witenum.api import plan
from witenum.arguments import whole_number
from witenum.cli.lines import Lines
from witenum.cli.messages import closing_line, report, say
from witenum.engine.meter import Limit
from witenum.engine.options import OptionKeywords
from witenum.engine.outcomes import count_witnesses
from witenum.engine.search import Search
from witenum.errors import InputError
from witenum.inputs import Formula, Kind, NamedGraph
from witenum.problems.catalog import CATALOG


class Status(IntEnum):
    DONE = 0
    NONE_FOUND = 1
    BAD_INPUT = 2
    INCOMPLETE = 3
    ORACLE_FAILED = 4
    INTERRUPTED = 130


def list_command(arguments: Namespace) -> Status:
    with _searching(arguments) as search:
        _print_witnesses(search, arguments)
    return _status(search)


def find_command(arguments: Namespace) -> Status:
    arguments.limit = 1 if arguments.limit is None else min(arguments.limit, 1)
    with _searching(arguments) as search:
        _print_witnesses(search, arguments)
    if search.found:
        return Status.DONE
    return Status.NONE_FOUND if search.complete else Status.INCOMPLETE


def count_command(arguments: Namespace) -> Status:
    at_most = None if arguments.at_most is None else whole_number("--at-most", arguments.at_most)
    with _searching(arguments) as search:
        count = count_witnesses(search, at_most)
        print(json.dumps(asdict(count)) if arguments.json else count, flush=True)
    return _status(search)


def info_command(arguments: Namespace) -> Status:
    reading = _read(arguments, None)
    content = reading.content
    facts: dict[str, Any] = {"format": reading.format}
    if isinstance(content, NamedGraph):
        facts |= {"vertices": content.graph.order, "edges": content.graph.edge_count}
    else:
        facts |= {"variables": content.variables, "clauses": len(content.clauses)}
    print(json.dumps(facts) if arguments.json else "\n".join(f"{k}: {v}" for k, v in facts.items()))
    return Status.DONE


COMMANDS: dict[str, Callable[[Namespace], Status]] = {
    "list": list_command,
    "count": count_command,
    "find": find_command,
    "info": info_command,
}


def _read(arguments: Namespace, kind: Kind | None) -> formats.Reading:
    reading = formats.read(arguments.file, kind, arguments.format)
    for warning in reading.warnings:
        say(f"warning: {warning}")
    for note in [] if arguments.quiet else reading.notes:
        say(f"note: {note}")
    return reading


@contextmanager
def _searching(arguments: Namespace) -> Iterator[Search]:
    """Set up the search; afterwards, say how it went, also if Ctrl-C ended it."""
    entry = CATALOG[arguments.problem]
    content = _read(arguments, entry.reads).content
    containing = [_element(content, name) for name in arguments.containing]
    problem = entry.make(content, k=arguments.k, up_to=arguments.up_to, containing=containing)
    given = {name: getattr(arguments, name, None) for name in OptionKeywords.__annotations__}
    search = plan(problem, cast(OptionKeywords, {k: v for k, v in given.items() if v is not None}))

    # Opened first, so that a bad path doesn't cost the run.
    with Path(arguments.report).open("w") if arguments.report else nullcontext() as report_file:
        started = monotonic()

        def conclude(*, interrupted: bool) -> None:
            if not arguments.quiet:
                say(
                    closing_line(
                        search, entry.noun, arguments.command, monotonic() - started, interrupted
                    )
                )

        try:
            yield search
        except KeyboardInterrupt:
            conclude(interrupted=True)
            raise
        else:
            conclude(interrupted=False)
        finally:
            if report_file:
                print(json.dumps(report(search, monotonic() - started)), file=report_file)


def _element(content: NamedGraph | Formula, name: str) -> Any:
    names = content.names if isinstance(content, NamedGraph) else range(1, content.variables + 1)
    for element in names:
        if str(element) == name:
            return element
    raise InputError(f"--containing: the file has no element {name!r}")


def _print_witnesses(search: Search, arguments: Namespace) -> None:
    lines = Lines(search.definition.universe.elements, as_json=arguments.json)
    with closing(search.batches()) as batches:
        for batch in batches:
            sys.stdout.buffer.write(lines.format(batch.rows))
            sys.stdout.buffer.flush()


def _status(search: Search) -> Status:
    return Status.DONE if search.stopped_by in (None, Limit.WITNESSES) else Status.INCOMPLETE
