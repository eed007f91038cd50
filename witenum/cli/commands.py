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

from witenum.api import plan
from witenum.arguments import whole_number
from witenum.cli.lines import Explanations, Lines
from witenum.cli.loading import Naming, problem_of, read_file
from witenum.cli.messages import closing_line, flag_wording, report, say
from witenum.engine.meter import Limit
from witenum.engine.options import OptionKeywords
from witenum.engine.outcomes import count_witnesses
from witenum.engine.search import Search
from witenum.inputs import Formula, NamedGraph
from witenum.problems.catalog import CATALOG


class Status(IntEnum):
    DONE = 0
    NONE_FOUND = 1
    BAD_INPUT = 2
    INCOMPLETE = 3
    ORACLE_FAILED = 4
    INTERRUPTED = 130


def list_command(arguments: Namespace) -> Status:
    with _searching(arguments) as (search, naming):
        _print_witnesses(search, naming, arguments)
    return _status(search)


def find_command(arguments: Namespace) -> Status:
    arguments.limit = 1 if arguments.limit is None else min(arguments.limit, 1)
    with _searching(arguments) as (search, naming):
        _print_witnesses(search, naming, arguments)
    if search.found:
        return Status.DONE
    return Status.NONE_FOUND if search.complete else Status.INCOMPLETE


def count_command(arguments: Namespace) -> Status:
    at_most = None if arguments.at_most is None else whole_number("--at-most", arguments.at_most)
    with _searching(arguments) as (search, _):
        count = count_witnesses(search, at_most)
        print(json.dumps(asdict(count)) if arguments.json else count, flush=True)
    return _status(search)


def info_command(arguments: Namespace) -> Status:
    reading = read_file(arguments, None)
    content = reading.content
    facts: dict[str, Any] = {"format": reading.format}
    if isinstance(content, NamedGraph):
        facts |= {"vertices": content.graph.order, "edges": content.graph.edge_count}
    elif isinstance(content, Formula):
        facts |= {"variables": content.variables, "clauses": len(content.clauses)}
        if content.groups is not None:
            facts["groups"] = content.group_count
    else:
        facts[reading.format] = len(content)
    print(json.dumps(facts) if arguments.json else "\n".join(f"{k}: {v}" for k, v in facts.items()))
    return Status.DONE


COMMANDS: dict[str, Callable[[Namespace], Status]] = {
    "list": list_command,
    "count": count_command,
    "find": find_command,
    "info": info_command,
}


@contextmanager
def _searching(arguments: Namespace) -> Iterator[tuple[Search, Naming]]:
    """Set up the search; afterwards, say how it went, also if Ctrl-C ended it."""
    entry = CATALOG[arguments.problem]
    problem, naming = problem_of(entry, arguments)
    given = {name: getattr(arguments, name, None) for name in OptionKeywords.__annotations__}
    given["progress"] = sys.stderr.isatty() and (
        not arguments.quiet if arguments.progress is None else arguments.progress
    )
    with flag_wording(entry):
        options = {name: value for name, value in given.items() if value is not None}
        search = plan(problem, cast(OptionKeywords, options))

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
            yield search, naming
        except KeyboardInterrupt:
            conclude(interrupted=True)
            raise
        else:
            conclude(interrupted=False)
        finally:
            if report_file:
                print(json.dumps(report(search, monotonic() - started)), file=report_file)


def _print_witnesses(search: Search, naming: Naming, arguments: Namespace) -> None:
    definition = search.definition
    lines: Lines | Explanations
    if arguments.explain and definition.explain:
        lines = Explanations(definition.explain, naming.literal, as_json=arguments.json)
    else:
        lines = Lines(naming.elements(definition.universe.elements), as_json=arguments.json)
    with closing(search.batches()) as batches:
        for batch in batches:
            sys.stdout.buffer.write(lines.format(batch.rows))
            sys.stdout.buffer.flush()


def _status(search: Search) -> Status:
    if search.stopped_by is Limit.WITNESSES:
        return Status.DONE
    return Status.INCOMPLETE if search.stopped_by or search.undecided else Status.DONE
