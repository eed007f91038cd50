"""The command line's grammar, built from the catalog."""

import argparse
from collections.abc import Sequence
from typing import NoReturn

from witenum.errors import InputError
from witenum.formats import FORMATS
from witenum.problems.catalog import CATALOG
from witenum.strategies import STRATEGIES

_VERBS = {
    "list": "print every witness, one a line",
    "count": "print the number of witnesses",
    "find": "print one witness",
}
_STATUSES = (
    "exit status: 0 done; 1 find found none; 2 bad usage or input; 3 incomplete; "
    "4 the oracle failed; 130 interrupted"
)


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise InputError(f"{self.prog}: {message}; see '{self.prog} --help'")


def parse(argv: Sequence[str] | None) -> argparse.Namespace:
    # Abbreviated flags would stop working whenever a new flag shared their start.
    parser = _Parser(
        prog="witenum",
        description="List, count and find the small subsets of a universe that have some property.",
        epilog=_STATUSES,
        allow_abbrev=False,
    )
    commands = parser.add_subparsers(dest="command", metavar="COMMAND", required=True)
    for verb, purpose in _VERBS.items():
        command = commands.add_parser(verb, help=purpose, description=purpose, allow_abbrev=False)
        problems = command.add_subparsers(dest="problem", metavar="PROBLEM", required=True)
        for entry in CATALOG.values():
            description = f"{purpose}; a witness is a set of {entry.summary}"
            problem = problems.add_parser(
                entry.name, help=entry.summary, description=description, allow_abbrev=False
            )
            _add_input(problem)
            _add_selection(problem, verb)
            _add_search(problem)
    _add_input(commands.add_parser("info", help="show what a file holds", allow_abbrev=False))
    return parser.parse_args(argv)


def _add_input(parser: argparse.ArgumentParser) -> None:
    formats = [format.name for format in FORMATS]
    parser.add_argument("file", metavar="FILE", help="the input, or - for standard input")
    parser.add_argument("--format", choices=formats, help="by default, told from the content")
    parser.add_argument("--json", action="store_true", help="print results as JSON")
    parser.add_argument("--quiet", action="store_true", help="print no notes and no closing line")


def _add_selection(parser: argparse.ArgumentParser, verb: str) -> None:
    group = parser.add_argument_group("which witnesses")
    size = group.add_mutually_exclusive_group(required=True)
    size.add_argument("-k", type=int, help="exactly K elements")
    size.add_argument("--up-to", type=int, metavar="K", help="0 to K elements")
    group.add_argument(
        "--containing",
        action="append",
        default=[],
        metavar="E",
        help="those that hold E; repeatable",
    )
    if verb == "count":
        group.add_argument(
            "--at-most", type=int, metavar="M", help="stop once there are more than M"
        )


def _add_search(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("how to search")
    strategies = ["auto", *(strategy.name for strategy in STRATEGIES)]
    group.add_argument("--strategy", choices=strategies)
    group.add_argument("--backend", metavar="NAME", help="what answers the questions")
    group.add_argument("--seed", type=int, help="the same seed gives the same order (default: 0)")
    group.add_argument("--limit", type=int, metavar="N", help="stop after N witnesses")
    group.add_argument("--timeout", type=float, metavar="SECONDS", help="stop after so long")
    group.add_argument("--max-calls", type=int, metavar="N", help="stop after N oracle calls")
    group.add_argument("--report", metavar="FILE", help="write how the run went, as JSON")
