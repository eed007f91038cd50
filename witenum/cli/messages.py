"""What the command says about a run, on standard error and in its report."""

import re
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from witenum.cli.lines import escaped
from witenum.engine.options import OptionKeywords
from witenum.engine.search import Search
from witenum.errors import InputError
from witenum.problems.catalog import Entry


def say(message: str) -> None:
    """One line, whatever the file names and elements in it hold."""
    print(escaped(message), file=sys.stderr)


@contextmanager
def flag_wording(entry: Entry) -> Iterator[None]:
    """Let the library's complaints name flags where they name Python's keywords."""
    try:
        yield
    except InputError as error:
        raise InputError(_in_flags(str(error), entry)) from None


def _in_flags(message: str, entry: Entry) -> str:
    keywords = ["up_to", "minimal", "containing", "at_most", *OptionKeywords.__annotations__]
    flags = {keyword: "--" + keyword.replace("_", "-") for keyword in keywords}
    flags |= {"k": "-k", "error": "--approx"} | {flag.keyword: flag.name for flag in entry.flags}

    def reworded(match: re.Match[str]) -> str:
        word = match["word"]
        # "limit" and "minimal" are plain English too, so their surroundings have to tell.
        if word in flags and (word == "k" or "_" in word or match["sign"] or match["verb"]):
            return flags[word] + (" " if match["sign"] == "=" else "") + (match["verb"] or "")
        return match[0]

    quoted = r"(?<!\w)'[^']*'|\"[^\"]*\""
    keyword = r"(?<![\w./-])(?P<word>\w+)(?P<sign>=True|=False|=(?!\S)|=)?(?P<verb> must)?"
    return re.sub(f"{quoted}|{keyword}", reworded, message).replace("  ", " ").rstrip()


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
