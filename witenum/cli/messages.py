"""What the command says about a run, on standard error and in its report."""

import sys
from typing import Any

from witenum.cli.lines import escaped
from witenum.engine.search import Search


def say(message: str) -> None:
    """One line, whatever the file names and elements in it hold."""
    print(escaped(message), file=sys.stderr)


def closing_line(search: Search, noun: str, command: str, seconds: float, interrupted: bool) -> str:
    """How many, whether that is all of them, and at what cost."""
    if search.complete:
        outcome = "that is all of them" if search.found else "there are none"
    elif interrupted:
        outcome = "interrupted, so there may be more"
    elif search.stopped_by and not (command == "find" and search.found):
        outcome = f"stopped by --{search.stopped_by.value.replace('_', '-')}, so there may be more"
    else:
        outcome = "there may be more"
    return (
        f"{_counted(search.found, noun)}; {outcome} "
        f"({_counted(search.meter.calls, 'oracle call')}, {seconds:.2f} s, "
        f"{search.strategy.name} on {search.backend.name})"
    )


def report(search: Search, seconds: float) -> dict[str, Any]:
    return {
        "complete": search.complete,
        "complete_up_to": search.complete_up_to,
        "found": search.found,
        "oracle_calls": search.meter.calls,
        "undecided": search.definition.universe.witnesses(search.undecided),
        "strategy": search.strategy.name,
        "backend": search.backend.name,
        "seconds": seconds,
    }


def _counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"
