"""From the arguments to a problem."""

import math
import re
import warnings
from argparse import Namespace
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from itertools import chain
from typing import Any, TypeAlias

from witenum import formats
from witenum.cli.messages import flag_wording, in_flags
from witenum.cli.parser import keywords_of
from witenum.cli.streams import say
from witenum.core.inputs import Content, DeclaredSets, FaultTree, Formula, Kind, NamedGraph
from witenum.core.spelling import no_such
from witenum.core.universe import Element
from witenum.errors import InputError
from witenum.problems.catalog import CATALOG, Entry, Flag
from witenum.problems.formulas.models import variable_names
from witenum.problems.problem import Problem
from witenum_oracles.constraints.ilp.program import Program


@dataclass(frozen=True)
class Naming:
    """What `--names` calls a formula's variables. Without it, everything keeps its name."""

    names: Mapping[int, str] = field(default_factory=dict)
    # A model's elements are variables, but a conflict's are clause numbers.
    of_elements: bool = False

    def elements(self, elements: Sequence[Element]) -> Sequence[Element]:
        return [self.literal(element) for element in elements] if self.of_elements else elements

    def literal(self, literal: Any) -> Any:
        if not isinstance(literal, int) or abs(literal) not in self.names:
            return literal
        return ("-" if literal < 0 else "") + self.names[abs(literal)]


Loaded: TypeAlias = tuple[Problem, Naming]


def read_file(arguments: Namespace, kinds: Sequence[Kind], **wishes: Any) -> formats.Reading:
    keys = ("columns", "nodes", "index", "name_by", "encoding")
    choices: dict[str, Any] = {key: getattr(arguments, key, None) for key in keys} | wishes
    return _remarked(formats.read(arguments.file, kinds, arguments.format, **choices), arguments)


def problem_of(arguments: Namespace, **wishes: Any) -> Loaded:
    entry, given = CATALOG[arguments.problem], vars(arguments)
    directed = given.get("--directed")
    if directed and given["--undirected"] is not None:
        raise InputError("give --directed or --undirected, not both")
    has_edges = entry.name == "cut" or bool(given.get("--edges"))
    # A pattern's file is read with these too.
    of_edges: dict[str, Any] = {"edge_list": has_edges}
    if given.get("--increasing") or given.get("--edge-labels"):
        of_edges = {"edge_list": True, "edge_values": True}
    wishes |= of_edges
    content = read_file(arguments, entry.kinds, directed=directed, **wishes).content
    if entry.variants:
        kind = Kind.PROGRAM if isinstance(content, Program) else Kind.FORMULA
        joined, entry = entry, entry.reading(kind)
        given = given | _parsed_flags(joined, entry, given)
    naming = _naming(entry, content) if given.get("names") else Naming()
    sizes = "k", "up_to", "at_least", "minimal"
    keywords = {key: given[key] for key in sizes if given.get(key) is not None}
    if given.get("any_size"):
        if "k" in keywords or "up_to" in keywords:
            raise InputError("give one size: -k, --up-to or --any-size")
        keywords["up_to"] = math.inf
    named = partial(_elements_named, entry=entry, content=content, naming=naming)
    for key in ("containing", "excluding"):
        if given.get(key):
            # A universe of edges knows how they are printed, and a group has the user's own name.
            own = given[key] if has_edges else [name for name, _ in given.get("--group") or ()]
            keywords[key] = named(f"--{key}", [word for word in given[key] if word not in own])
            keywords[key] += [word for word in given[key] if word in own]
    for flag in entry.flags:
        if (value := given[flag.name]) is not None:
            if flag.keyword in keywords:
                names = (each.name for each in entry.flags if each.keyword == flag.keyword)
                raise InputError(f"give {' or '.join(names)}, not both")
            if flag.reads:
                choices = {"directed": directed, "edge_keys": True} | of_edges
                value = _read_for(flag, value, arguments, **choices)
            elif flag.keyword in ("sources", "targets"):
                value = named(flag.name, value)
            keywords[flag.keyword] = value
    if naming.of_elements and "over" in keywords:
        numbers = {name: variable for variable, name in naming.names.items()}
        keywords["over"] = [numbers.get(word, word) for word in keywords["over"]]
    with flag_wording(entry), warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", UserWarning)
        problem = entry.make(content, **keywords)
    for warning in caught:
        say(f"warning: {in_flags(str(warning.message), entry)}")
    return problem, naming


def _read_for(flag: Flag, path: str, arguments: Namespace, **wishes: Any) -> Content:
    """A reader's advice may name flags that reach only the main file."""

    def advised(message: str) -> str:
        names_one = re.search(r"--(?:columns|format|index|nodes)\b", message)
        return (
            f"{message} (no flag reaches the file of {flag.name}, so rewrite it)"
            if names_one
            else message
        )

    try:
        reading = formats.read(path, flag.reads, encoding=arguments.encoding, **wishes)
    except InputError as error:
        raise InputError(advised(str(error))) from None
    return _remarked(
        replace(reading, warnings=[*map(advised, reading.warnings)]), arguments
    ).content


def _parsed_flags(joined: Entry, entry: Entry, given: Mapping[str, Any]) -> dict[str, Any]:
    """The flags whose meaning had to wait until it was known what the file holds."""
    own = {flag.name: flag for flag in entry.flags}
    parsed = {}
    for name in (flag.name for flag in joined.flags if given[flag.name] is not None):
        if name not in own:
            raise InputError(f"{name} doesn't apply to {entry.reads.value}")
        try:
            if own[name].repeatable:
                parsed[name] = list(map(own[name].parse, given[name]))
            else:
                parsed[name] = own[name].parse(given[name]) if own[name].metavar else given[name]
        except ValueError as error:
            raise InputError(f"{name}: {error}") from None
    return parsed


def _remarked(reading: formats.Reading, arguments: Namespace) -> formats.Reading:
    for warning in reading.warnings:
        say(f"warning: {warning}")
    for note in [] if arguments.quiet else reading.notes:
        say(f"note: {note}")
    return reading


def _naming(entry: Entry, content: Content) -> Naming:
    if not isinstance(content, Formula):
        return Naming()  # A program's variables always go by their names.
    return Naming(variable_names(content, "--names"), of_elements="over" in keywords_of(entry))


def _elements_named(
    flag: str, words: list[str], entry: Entry, content: Content, naming: Naming
) -> list[Element]:
    if isinstance(content, Program | FaultTree):
        return list(words)  # Its elements are text, and the problem says which there are.
    elements = {str(element): element for element in _candidates(content)}
    if naming.of_elements:
        elements |= {name: variable for variable, name in naming.names.items()}
    for word in words:
        if word in elements:
            continue
        if isinstance(content, Formula) and word in content.names.values():
            advice = "add --names" if "over" in keywords_of(entry) else "give a clause's number"
            raise InputError(f"{flag}: {word!r} is the name of a variable; {advice}")
        raise InputError(f"{flag}: {no_such('element', word, elements)}")
    return [elements[word] for word in words]


def _candidates(
    content: NamedGraph | Formula | list[tuple[str, ...]] | list[str],
) -> Iterable[Element]:
    """All that could be an element. The problem says which of them are."""
    if isinstance(content, NamedGraph):
        return content.names
    if isinstance(content, Formula):
        clauses = len(content.soft or content.clauses)
        return range(1, max(content.variables, clauses, content.group_count) + 1)
    if isinstance(content, DeclaredSets):
        return content.elements()
    return chain.from_iterable((item,) if isinstance(item, str) else item for item in content)
