"""The commands that search."""

import json
from argparse import Namespace
from collections.abc import Callable
from contextlib import closing, suppress
from dataclasses import asdict
from functools import partial

from witenum import Count, Incomplete, InputError, Run
from witenum.api import (
    Counting,
    Estimating,
    Listing,
    Sampling,
    Tallying,
    Verb,
    backbone_of,
    count_of,
    listing,
    sample_of,
    steps_of,
    tally_of,
    varying,
)
from witenum.cli.costs import near_best_of, ranking_of, trade_off_of
from witenum.cli.info import info_command
from witenum.cli.lines import Details, Lines, evidence, solution, with_costs
from witenum.cli.loading import Loaded, problem_of
from witenum.cli.messages import flag_wording
from witenum.cli.picture_file import PictureFile
from witenum.cli.session import Session, session_of
from witenum.cli.status import Status
from witenum.cli.streams import write_results
from witenum.core.arguments import fraction, whole_number
from witenum.core.count import digits
from witenum.core.edges import Arc, Edge
from witenum.problems.catalog import CATALOG
from witenum.problems.problem import definition_of
from witenum_oracles.protocols import Row


def list_command(arguments: Namespace) -> Status:
    picture, loaded = PictureFile(arguments), problem_of(arguments)
    with flag_wording(CATALOG[arguments.problem]):
        verb = listing(loaded[0], arguments.order, arguments.apart, arguments.max_uses)
    return _print_all(arguments, picture, verb, loaded)


def best_command(arguments: Namespace) -> Status:
    return _print_all(arguments, PictureFile(arguments), *ranking_of(arguments))


def pareto_command(arguments: Namespace) -> Status:
    return _print_all(arguments, PictureFile(arguments), *trade_off_of(arguments))


def backbone_command(arguments: Namespace) -> Status:
    problem, naming = near_best_of(arguments)
    opening = session_of(arguments, varying(problem), (problem, naming))
    with opening as session, suppress(Incomplete):
        if (backbone := backbone_of(session.run)) is None:
            return Status.NONE_FOUND
        # A word and its element are spelled like a witness of two elements.
        words = ["always", "never", *session.names]
        pairs: list[Row] = [(word, 2 + each) for word in (0, 1) for each in backbone[word]]
        write_results(Lines(words, as_json=arguments.json).format(pairs))
        session.summary = "{:,} in every {noun}, and {:,} in none".format(
            *map(len, backbone), noun=CATALOG[arguments.problem].noun
        )
    return Status.DONE if session.run.complete else Status.INCOMPLETE


def find_command(arguments: Namespace) -> Status:
    arguments.limit = 1 if arguments.limit is None else min(arguments.limit, 1)
    picture = PictureFile(arguments)
    opening = session_of(arguments, Listing(), problem_of(arguments))
    with opening as session, closing(steps_of(session.run)) as steps:
        # A journal gives all of its witnesses again, whatever the limit.
        if step := next(steps, None):
            picture.add(step.rows[:1])
            write_results(_lines(session).format(step.rows[:1]))
    picture.save(session, 0 if session.run.complete and not session.run.found else None)
    if session.run.found:
        return Status.DONE
    return Status.NONE_FOUND if session.run.complete else Status.INCOMPLETE


def count_command(arguments: Namespace) -> Status:
    at_most = None if arguments.at_most is None else whole_number("--at-most", arguments.at_most)
    error = None if arguments.approx is None else fraction("--approx", arguments.approx)
    estimating = error is not None and at_most is None
    if arguments.rough and not estimating:
        raise InputError("--rough is a kind of estimate: give --approx ERROR, and no --at-most")
    if arguments.by and (error or at_most is not None):
        raise InputError("--by gives exact counts, so it can't go with --approx or --at-most")
    if arguments.by:
        return _count_by(arguments)
    verb = Estimating(error, arguments.rough) if error and estimating else Counting(at_most, error)
    with session_of(arguments, verb, near_best_of(arguments)) as session:
        count = session.count = count_of(session.run)
        print(_as_json(count) if arguments.json else count, flush=True)
    return _status(session.run) if count.kind == "at-least" else Status.DONE


def sample_command(arguments: Namespace) -> Status:
    verb = Sampling(whole_number("-n", arguments.n))
    picture = PictureFile(arguments)
    with session_of(arguments, verb, near_best_of(arguments)) as session, suppress(Incomplete):
        sample = sample_of(session.run)
        write_results(_lines(session).format(sample))
        session.drawn = len(sample)
        picture.add(sample)
    picture.save(session, session.drawn)
    return Status.INCOMPLETE if session.drawn is None else Status.DONE


COMMANDS: dict[str, Callable[[Namespace], Status]] = {
    "list": list_command,
    "count": count_command,
    "find": find_command,
    "best": best_command,
    "pareto": pareto_command,
    "backbone": backbone_command,
    "sample": sample_command,
    "info": info_command,
}


def _print_all(arguments: Namespace, picture: PictureFile, verb: Verb, loaded: Loaded) -> Status:
    with session_of(arguments, verb, loaded) as session, closing(steps_of(session.run)) as steps:
        lines = _lines(session)
        try:
            for step in steps:
                picture.add(step.rows)
                text = lines.format(step.rows)
                if step.costs:
                    solved = arguments.solution
                    text = with_costs(text, step.costs, as_json=arguments.json, solved=solved)
                write_results(text)
        except BrokenPipeError:
            picture.save(session, None)  # Only the list's reader has gone.
            raise
    picture.save(session, session.run.found if session.run.complete else None)
    return _status(session.run)


def _count_by(arguments: Namespace) -> Status:
    opening = session_of(arguments, Tallying(arguments.by), near_best_of(arguments))
    with opening as session, suppress(Incomplete):
        counts = tally_of(session.run)
        keys = list(counts)
        if arguments.by == "element":
            keys = list(session.names)
        elif arguments.by == "shape" and not arguments.json:
            edge = Arc if vars(arguments)["--directed"] else Edge
            keys = [", ".join(str(edge(pair)) for pair in shape) for shape in keys]
        # A key and its count are spelled like a witness of two elements.
        pairs: list[tuple[int, ...]] = [(row, len(keys) + row) for row in range(len(keys))]
        write_results(Lines([*keys, *counts.values()], as_json=arguments.json).format(pairs))
    return Status.DONE if session.run.complete else Status.INCOMPLETE


def _as_json(count: Count) -> str:
    """`json` refuses an integer of more than 4,300 digits."""
    members = (
        f'"{key}": {digits(value) if isinstance(value, int) else json.dumps(value)}'
        for key, value in asdict(count).items()
    )
    return f"{{{', '.join(members)}}}"


def _lines(session: Session) -> Lines | Details:
    arguments, definition = session.arguments, definition_of(session.problem)
    if arguments.solution and arguments.explain:
        raise InputError("give --explain or --solution, not both")
    if arguments.solution or (arguments.explain and definition.explain):
        tell = partial(solution if arguments.solution else evidence, definition, session.naming)
        return Details(tell, as_json=arguments.json)
    return Lines(session.names, as_json=arguments.json)


def _status(run: Run) -> Status:
    return Status.DONE if run.complete or run.stopped_by == "limit" else Status.INCOMPLETE
