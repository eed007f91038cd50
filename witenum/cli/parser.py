"""The command line's grammar, built from the catalog."""

import argparse
import inspect
import os
import sys
from collections.abc import Callable, Iterable, Sequence
from typing import Any, NoReturn

from witenum import __version__
from witenum.core.inputs import Kind
from witenum.core.spelling import did_you_mean, no_such
from witenum.errors import InputError
from witenum.formats.registry import FORMATS
from witenum.problems.catalog import CATALOG, Entry, Flag

_VERBS = {
    "list": "print every witness, one a line",
    "count": "print the number of witnesses",
    "find": "print one witness",
    "best": "print the witnesses with their costs, the best first",
    "pareto": "print a witness for each pair of two costs that no witness beats",
    "backbone": "print the elements that are in every witness, and those in none",
    "sample": "print some witnesses, drawn uniformly at random",
}
# Python's verbs that the command spells in another way.
_SPELLED_OTHERWISE = {
    "witnesses": "list",
    "estimate": "count ... --approx 0.1",
    "count_by": "count ... --by size",
}
_OVERVIEW = """examples:
  witenum list clique graph.clq -k 4
  witenum count model formula.cnf --up-to 3
  witenum sample clique graph.clq -k 4 -n 10
  witenum best clique edges.csv -k 4 --maximize weight --limit 10
  witenum info edges.csv
  witenum list --help           names the problems
  witenum list clique --help    describes one, and its flags

exit status:
  0 done    1 find or backbone found none    2 bad usage or input
  3 incomplete    4 the oracle failed    130 interrupted"""
_EXAMPLE_FLAGS = {
    "sample": " -n 10",
    "best": " --minimize costs.csv --limit 10",
    "pareto": " --minimize costs.csv --maximize gains.csv",
}
_EXAMPLE_FILES = {
    Kind.GRAPH: "graph.csv",
    Kind.FORMULA: "formula.cnf",
    Kind.PROGRAM: "plant.mps",
    Kind.FAULT_TREE: "tree.xml",
    Kind.SETS: "sets.txt",
    Kind.ELEMENTS: "elements.txt",
}


class _Parser(argparse.ArgumentParser):
    def __init__(self, **details: Any) -> None:
        # Abbreviated flags would stop working whenever a new flag shared their start.
        super().__init__(
            allow_abbrev=False, formatter_class=argparse.RawDescriptionHelpFormatter, **details
        )
        self.set_defaults(parser=self)

    def error(self, message: str) -> NoReturn:
        raise InputError(f"{self.prog}: {message}; see '{self.prog} --help'")

    def reject(self, word: str) -> NoReturn:
        flags = [flag for action in self._actions for flag in action.option_strings]
        hint = did_you_mean(word.partition("=")[0], flags) if word.startswith("-") else ""
        self.error(f"{word!r} is not expected here{hint}")

    def _check_value(self, action: argparse.Action, value: Any) -> None:
        if action.choices is not None and value not in action.choices:
            if action.dest == "command" and value in _SPELLED_OTHERWISE:
                self.error(f"there is no command {value!r}; use '{_SPELLED_OTHERWISE[value]}'")
            self.error(no_such(action.dest, value, action.choices))


def parse(argv: Sequence[str] | None) -> argparse.Namespace:
    words = sys.argv[1:] if argv is None else argv
    if "_ARGCOMPLETE" in os.environ:
        import argcomplete

        argcomplete.autocomplete(_grammar(os.environ.get("COMP_LINE", "").split()))
    arguments, strays = _grammar(words).parse_known_args(words)
    if strays:
        arguments.parser.reject(strays[0])
    return arguments


def keywords_of(entry: Entry) -> Iterable[str]:
    return inspect.signature(entry.make).parameters


def _grammar(words: Sequence[str]) -> _Parser:
    """Only the branches that `words` can reach are filled in, which keeps start-up quick."""
    parser = _Parser(
        prog="witenum",
        description="List, count and find the small subsets of a universe that have some property.",
        epilog=_OVERVIEW,
    )
    parser.add_argument("--version", action="version", version=f"witenum {__version__}")
    commands = parser.add_subparsers(dest="command", metavar="COMMAND", required=True)
    for verb, purpose in _VERBS.items():
        command = commands.add_parser(verb, help=purpose, description=_sentence(purpose))
        problems = command.add_subparsers(
            title="a witness is a set of", dest="problem", metavar="PROBLEM", required=True
        )
        for _, entry in sorted(CATALOG.items()) if verb in words else ():
            problem = problems.add_parser(entry.name, help=_literal(entry.summary))
            if entry.name in words:
                _add_problem(problem, verb, entry)
    purpose = "show what a file holds"
    info = commands.add_parser("info", help=purpose, description=_sentence(purpose))
    _add_input(info, ())
    _add_output(info)
    return parser


def _add_problem(parser: _Parser, verb: str, entry: Entry) -> None:
    parser.usage = "%(prog)s FILE [options]"
    parser.set_defaults(solution=False)
    parser.description = f"{_sentence(_VERBS[verb])}\nA witness is a set of {entry.summary}."
    example = f"witenum {verb} {entry.name} {_EXAMPLE_FILES[entry.reads]} {entry.example}"
    parser.epilog = f"example:\n  {example}{_EXAMPLE_FLAGS.get(verb, '')}"
    _add_selection(parser.add_argument_group("which witnesses"), verb, entry)
    if verb not in ("list", "find"):
        _add_cost(parser.add_argument_group("what is best"), verb, entry)
    _add_input(parser, entry.kinds)
    _add_search(parser.add_argument_group("how to search"))
    _add_long_runs(parser.add_argument_group("long runs"))
    _add_results(_add_output(parser), verb, entry)


def _add_results(group: argparse._ArgumentGroup, verb: str, entry: Entry) -> None:
    add = group.add_argument
    if verb not in ("count", "backbone"):
        evidence = "print each witness's evidence, such as a path's vertices in order"
        add("--explain", action="store_true", help=evidence)
        if entry.name in ("model", "mcs"):
            values = "also print every variable's value, and a program's repair's shortfalls"
            add("--solution", action="store_true", help=values)
        add("--draw", metavar="FILE", help="also draw the first witnesses, as .png, .svg or .pdf")
    if entry.reads is Kind.FORMULA:
        add("--names", action="store_true", help="call variables by their 'c 1 NAME' lines")
    display = "the live display, which only a terminal gets"
    add("--progress", action=argparse.BooleanOptionalAction, help=display)
    add("--report", metavar="FILE", help="write how the run went, as JSON")


def _add_input(parser: _Parser, kinds: Sequence[Kind]) -> None:
    add = parser.add_argument_group("input").add_argument
    fitting = sorted(name for name, each in FORMATS.items() if not kinds or each.holds in kinds)
    what = " or ".join(kind.value for kind in kinds) or "the input"
    add("file", metavar="FILE", help=f"{what}, perhaps compressed, or - for standard input")
    add(
        "--format",
        choices=FORMATS,
        metavar="NAME",
        help=f"{', '.join(fitting)}; by default, told from the content",
    )
    add("--encoding", metavar="NAME", help="of every file that is read, such as cp1251")
    if not kinds or Kind.GRAPH in kinds:
        add("--columns", metavar="A,B", help="a table's two columns of ends, by name or from 1")
        add("--nodes", metavar="FILE", help="a table of vertex attributes")
        add("--name-by", metavar="ATTRIBUTE", help="call the vertices by this attribute")
        add("--index", type=int, metavar="N", help="which of a file's several graphs, from 1")


def _add_selection(group: argparse._ArgumentGroup, verb: str, entry: Entry) -> None:
    add, keywords = group.add_argument, keywords_of(entry)
    if "k" in keywords:
        add("-k", type=int, help="exactly K elements")
    if "up_to" in keywords:
        add("--up-to", type=int, metavar="K", help="0 to K elements")
        add("--at-least", type=int, metavar="J", help="J or more elements; it can go with --up-to")
        add("--any-size", action="store_true", help="any number of elements")
    if "minimal" in keywords:
        add(
            "--minimal",
            action="store_const",
            const=True,
            help="those of which no proper subset has the property; the size is then optional",
        )
    if "containing" in keywords:
        add("--containing", action="append", metavar="E", help="those that hold E; repeatable")
        add("--excluding", action="append", metavar="E", help="those that lack E; repeatable")
    for flag in entry.flags:
        takes: dict[str, Any] = (
            {"metavar": flag.metavar, "type": _parsing(flag)}
            if flag.metavar
            else {"action": "store_const", "const": flag.value}
        )
        if flag.repeatable:
            takes["action"] = "append"
        # Its dest is its name, which can't be that of any other argument.
        add(flag.name, dest=flag.name, required=flag.required, help=_literal(flag.help), **takes)
    if verb in ("list", "best"):
        add("--apart", type=int, metavar="D", help="any two differ in at least D elements")
        add("--max-uses", type=int, metavar="M", help="at most M of them hold any one element")
    if verb == "count":
        add("--at-most", type=int, metavar="M", help="stop once there are more than M")
        add("--approx", type=float, metavar="ERROR", help="estimate, to within a share like 0.1")
        add("--rough", action="store_true", help="let --approx settle for an unguaranteed estimate")
        add("--by", choices=["size", "element", "shape"], help="a count for each of those")
    if verb == "sample":
        add("-n", type=int, required=True, help="how many different witnesses to draw")


def _add_cost(group: argparse._ArgumentGroup, verb: str, entry: Entry) -> None:
    cost, default = "a file with an element and a number a row", ""
    if entry.reads is Kind.GRAPH:
        cost = f"a vertex or edge attribute, or {cost}"
    elif {Kind.PROGRAM, Kind.FAULT_TREE} & {*entry.kinds}:
        default = "; with neither, the input's own objective"
    if verb == "pareto":
        default = "; two costs in all, of which the first may be the input's own objective"
    add = group.add_argument
    add("--minimize", action="append", default=[], metavar="COST", help=cost)
    add("--maximize", action="append", default=[], metavar="COST", help=f"likewise{default}")
    if verb != "pareto":
        add("--within", type=float, metavar="SHARE", help="those so near the best cost, like 0.02")


def _add_search(group: argparse._ArgumentGroup) -> None:
    add = group.add_argument
    from witenum.strategies import STRATEGIES  # Only a problem's own flags need them loaded.

    strategies = ["auto", *(strategy.name for strategy in STRATEGIES)]
    add("--strategy", choices=strategies, metavar="NAME", help=", ".join(strategies))
    add("--backend", metavar="NAME", help="what answers the questions (default: auto)")
    add("--order", choices=["size", "any"], help="smaller first (default), or as they are met")
    add("--seed", type=int, help="the same seed gives the same result (default: 0)")
    add(
        "--epsilon",
        type=float,
        metavar="P",
        help="the chance that a randomized result is wrong (default: 0.001)",
    )
    add(
        "--guarantee",
        choices=["all", "each"],
        help="whether --epsilon is for the whole list or, with meeks, for each witness",
    )


def _add_long_runs(group: argparse._ArgumentGroup) -> None:
    add = group.add_argument
    add("--limit", type=int, metavar="N", help="stop after N witnesses")
    add("--timeout", type=float, metavar="SECONDS", help="stop after so long")
    add("--max-calls", type=int, metavar="N", help="stop after N oracle calls")
    add("--jobs", type=int, metavar="N", help="questions or parts in flight (default: 1)")
    add("--journal", metavar="FILE", help="record the work, and go on from what is recorded")
    add("--journal-key", metavar="KEY", help="a name for the test's version, for the journal")
    add("--scheduler", metavar="ADDRESS", help="run the jobs on this Dask cluster")


def _add_output(parser: _Parser) -> argparse._ArgumentGroup:
    group = parser.add_argument_group("output")
    group.add_argument("--json", action="store_true", help="print results as JSON")
    group.add_argument("--quiet", action="store_true", help="print no notes and no closing line")
    return group


def _parsing(flag: Flag) -> Callable[[str], Any]:
    """argparse shows a ValueError as "invalid int value", which suits only Python's own types."""
    if isinstance(flag.parse, type):
        return flag.parse

    def parsed(word: str) -> Any:
        try:
            return flag.parse(word)
        except ValueError as error:
            raise argparse.ArgumentTypeError(str(error)) from None

    return parsed


def _sentence(words: str) -> str:
    return f"{words.capitalize()}."


def _literal(help: str) -> str:
    return help.replace("%", "%%")
