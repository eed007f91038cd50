"""From `--minimize`, `--maximize` and `--within` to the verb of `best`."""

import os
from argparse import Namespace
from pathlib import Path

from witenum.api import Ranking, ranking
from witenum.cli.loading import Naming, problem_of
from witenum.cli.messages import flag_wording, say
from witenum.core.definition import Definition
from witenum.core.objective import Exact
from witenum.core.universe import Element, abridged
from witenum.errors import InputError
from witenum.formats.tables.weights import read_weights
from witenum.formats.text.source import Source
from witenum.problems.catalog import CATALOG
from witenum.problems.graphs.attributes import attribute_names, no_such_attribute
from witenum.problems.problem import Problem, definition_of


def ranking_of(arguments: Namespace) -> tuple[Ranking, tuple[Problem, Naming]]:
    """With the problem, since what a cost means depends on that."""
    if arguments.minimize is not None and arguments.maximize is not None:
        raise InputError("give --minimize or --maximize, not both")
    word = arguments.minimize if arguments.maximize is None else arguments.maximize
    if word == arguments.file == "-":
        raise InputError("the input and the weights can't both come from standard input")
    entry = CATALOG[arguments.problem]
    problem, naming = problem_of(entry, arguments, edge_values=word or False)
    definition, cost = definition_of(problem), word
    if word is not None and not _is_attribute(word, definition):
        cost = _weights(Source.open(word, arguments.encoding), definition, naming)
    minimize, maximize = (cost, None) if arguments.maximize is None else (None, cost)
    with flag_wording(entry):
        return ranking(problem, minimize, maximize, arguments.within), (problem, naming)


def _is_attribute(word: str, definition: Definition) -> bool:
    if not (graph := definition.graph):
        return False
    is_file = word == "-" or (os.path.lexists(word) and not Path(word).is_dir())
    is_named = any(word in names for names in attribute_names(graph))
    if is_file and is_named:
        raise InputError(
            f"{word!r} is both an attribute and a file; write ./{word} for the file, or rename it"
        )
    if not (is_file or is_named):
        raise InputError(f"there is no file {word!r}, and {no_such_attribute(graph, word)}")
    return not is_file


def _weights(source: Source, definition: Definition, naming: Naming) -> dict[Element, Exact]:
    elements = definition.universe.elements
    names = dict(zip(map(str, naming.elements(elements)), elements, strict=True))
    names = {str(element): element for element in elements} | names
    by_name = read_weights(source, names)
    weights = {names[name]: weight for name, weight in by_name.items()}
    if len(weights) < len(by_name):
        raise source.error(None, "a variable is there by its name and by its number; keep one")
    if missing := [each for each in elements if each not in weights]:
        shown = abridged(naming.elements(missing))
        source.warn(None, f"the elements that have no row weigh 0: {shown}")
    for warning in source.warnings:
        say(f"warning: {warning}")
    return weights
