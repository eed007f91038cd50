"""From `--minimize`, `--maximize` and `--within` to costs, and to a problem near the best."""

import os
from argparse import Namespace
from pathlib import Path
from typing import Any

from witenum.api import Ranking, ranking, trading_off
from witenum.cli.loading import Loaded, Naming, problem_of
from witenum.cli.messages import flag_wording
from witenum.cli.streams import say
from witenum.core.definition import Definition
from witenum.core.objective import Exact
from witenum.core.universe import Element, abridged
from witenum.errors import InputError
from witenum.formats.tables.weights import read_weights
from witenum.formats.text.source import Source
from witenum.problems import near_best
from witenum.problems.catalog import CATALOG
from witenum.problems.graphs.attributes import attribute_names, no_such_attribute
from witenum.problems.problem import definition_of


def ranking_of(arguments: Namespace) -> tuple[Ranking, Loaded]:
    """With the problem, since what a cost means depends on that."""
    (problem, naming), costs = _with_one_cost(arguments)
    thinning = arguments.within, arguments.apart, arguments.max_uses
    with flag_wording(CATALOG[arguments.problem]):
        return ranking(problem, costs["minimize"], costs["maximize"], *thinning), (problem, naming)


def trade_off_of(arguments: Namespace) -> tuple[Ranking, Loaded]:
    loaded, costs = _with_costs(arguments)
    with flag_wording(CATALOG[arguments.problem]):
        return trading_off(loaded[0], costs["minimize"], costs["maximize"]), loaded


def near_best_of(arguments: Namespace) -> Loaded:
    """The problem itself, unless `--within` is given."""
    if arguments.within is None:
        if arguments.minimize or arguments.maximize:
            raise InputError("a cost needs --within here, such as --within 0 for the best alone")
        return problem_of(arguments)
    (problem, naming), costs = _with_one_cost(arguments)
    with flag_wording(CATALOG[arguments.problem]):
        return near_best(problem, arguments.within, **costs), naming


def _with_one_cost(arguments: Namespace) -> tuple[Loaded, dict[str, Any]]:
    """Of a flag that is repeated, the last counts."""
    if arguments.minimize and arguments.maximize:
        raise InputError("give --minimize or --maximize, not both")
    del arguments.minimize[:-1], arguments.maximize[:-1]
    loaded, costs = _with_costs(arguments)
    return loaded, {sense: next(iter(each), None) for sense, each in costs.items()}


def _with_costs(arguments: Namespace) -> tuple[Loaded, dict[str, list[Any]]]:
    words = [*arguments.minimize, *arguments.maximize]
    if [arguments.file, *words].count("-") > 1:
        raise InputError("the input and the weights can't both come from standard input")
    edge_values = words[0] if len(words) == 1 else bool(words)
    problem, naming = problem_of(arguments, edge_values=edge_values)
    definition = definition_of(problem)

    def cost(word: str) -> Any:
        if _is_attribute(word, definition):
            return word
        return _weights(Source.open(word, arguments.encoding), definition, naming)

    senses = "minimize", "maximize"
    return (problem, naming), {each: list(map(cost, vars(arguments)[each])) for each in senses}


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
