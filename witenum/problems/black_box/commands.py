"""The problem whose oracle is a program."""

import os
import re
import shlex
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import Any, Literal, TypeAlias

from witenum.core.definition import Selection
from witenum.core.inputs import Kind
from witenum.core.trust import Requires, Trust
from witenum.core.universe import Element, Universe
from witenum.errors import InputError
from witenum.problems.black_box.definition import black_box_problem, with_verify
from witenum.problems.black_box.statuses import Statuses, meanings, name_of
from witenum.problems.catalog import Flag, listed
from witenum.problems.problem import Problem
from witenum_oracles.black_box.command import ELEMENTS, FILE, Program
from witenum_oracles.black_box.function import Test
from witenum_oracles.protocols import Rates

Argv: TypeAlias = Sequence[str | os.PathLike[str]]


def _flag(keyword: str, metavar: str | None, help: str, **details: Any) -> Flag:
    return Flag("--" + keyword.replace("_", "-"), keyword, help, metavar, **details)


_FLAGS = (
    Flag(
        "--run",
        "argv",
        "the test; the word {} becomes the elements, and {file} a file that lists them",
        "CMD",
        parse=shlex.split,
        required=True,
    ),
    _flag("yes", "LIST", "the endings that mean yes, such as 1,SIGSEGV,timeout (default: 1)"),
    _flag("no", "LIST", "those that mean no (default: 0)"),
    _flag("unknown", "LIST", "those that mean that it has no answer"),
    _flag("yes_output", "REGEX", "a yes must also print a match, or it is a no"),
    _flag("check_empty", None, "run it on the empty set too, which is otherwise taken for a no"),
    _flag("call_timeout", "SECONDS", "end a run of it after so long", parse=float),
    _flag("on_error", "raise|unknown", "what any other ending means (default: raise)"),
    _flag("false_negative", "P", "it says a wrong no with at most this chance", parse=float),
    _flag("false_positive", "P", "it says a wrong yes with at most this chance", parse=float),
    _flag("verify", "CMD", "an exact test that every witness must pass", parse=shlex.split),
    _flag("max_question", "M", "never run it on more than M elements", parse=int),
    _flag("audit", "N", "end with N runs that check inferred answers", parse=int),
    Flag("--not-monotone", "monotone", "infer nothing, and run it on every set", value=False),
    Flag("--auto-masking", "masking", "find the elements that turn a yes into a no", value="auto"),
    _flag("masking", "E", "E may turn a yes into a no; repeatable", repeatable=True),
    _flag("exhaustive_up_to", "J", "run it on every set of up to J elements", parse=int),
    _flag(
        "requires",
        "FILE",
        "each row has an element, and one that it never goes without",
        reads=Kind.SETS,
    ),
)


@listed(
    "command",
    "elements that make a program fail, with none to spare",
    reads=Kind.ELEMENTS,
    noun="minimal set",
    example="--up-to 2 --run './build.sh {}'",
    flags=_FLAGS,
)
def command(
    universe: Iterable[Element],
    argv: Argv,
    up_to: float | None = None,
    *,
    k: int | None = None,
    at_least: int | None = None,
    containing: Iterable[Element] = (),
    excluding: Iterable[Element] = (),
    yes: Statuses | None = None,
    no: Statuses | None = None,
    unknown: Statuses | None = None,
    yes_output: str | re.Pattern[str] | None = None,
    check_empty: bool = False,
    false_negative: float = 0.0,
    false_positive: float = 0.0,
    verify: Test | Argv | None = None,
    on_error: Literal["raise", "unknown"] = "raise",
    call_timeout: float | None = None,
    max_question: int | None = None,
    audit: int | None = None,
    monotone: bool = True,
    masking: Iterable[Element] = (),
    exhaustive_up_to: int | None = None,
    requires: Requires | None = None,
) -> Problem:
    """As `minimal`, where the test is a program. No shell is involved.

    In `argv`, the word "{}" becomes the elements, one argument each, and "{file}" the name of a
    temporary file with one a line.

    - `yes`, `no`, `unknown`: the exit statuses, signals or "timeout" that mean each. By default 1
      is a yes and 0 a no, and any other ending is an `OracleError`.
    - `yes_output`: a yes must also print a match for this regular expression, or it is a no.
    - `check_empty`: run the program on the empty set, which is otherwise taken to be a no.
    - `verify`: a function, or the `argv` of a second program.

    >>> import sys, witenum
    >>> clash = "import sys; sys.exit({'b', 'd'} <= set(sys.argv))"
    >>> list(witenum.witnesses(command("abcd", [sys.executable, "-c", clash, "{}"])))
    [('b', 'd')]
    """
    elements = Universe(universe)
    selection = Selection.of(elements, k, up_to, at_least, True, containing, excluding)
    trust = Trust.of(
        *(false_negative, false_positive, on_error, call_timeout, max_question, audit, monotone),
        universe=elements,
        masking=masking,
        requires=requires,
        exhaustive_up_to=exhaustive_up_to,
    )
    words = _words(elements)
    lists = meanings(yes=yes, no=no, unknown=unknown)
    program = Program(
        words,
        _argv("argv", argv, words),
        **lists,
        yes_output=_pattern(yes_output),
        check_empty=bool(check_empty),
        errors_are_unknown=trust.errors_are_unknown,
        call_timeout=trust.call_timeout,
    )
    _check_statuses(program)
    if verify is None or callable(verify):
        trust = with_verify(trust, elements, verify)
    else:
        verifier = replace(program, argv=_argv("verify", verify, words), errors_are_unknown=False)
        trust = replace(trust, verify=verifier.backend(Rates(), f"verify {verifier.argv}"))
    trust = replace(trust, crash_says_yes=True, check_empty=program.check_empty)
    backend = program.backend(trust.rates)
    return black_box_problem(elements, selection, backend, trust, "command", *_identity(program))


def _identity(program: Program) -> tuple[Any, ...]:
    """A journal holds no unknowns, so that list may change, as after a failure on a new status."""
    pattern = program.yes_output
    return (
        program.argv,
        sorted(map(name_of, program.yes)),
        sorted(map(name_of, program.no)),
        pattern and (pattern.pattern, int(pattern.flags)),
        repr(program.call_timeout) if "timeout" in program.yes | program.no else None,
    )


def _words(universe: Universe) -> list[str]:
    words = [
        os.fsdecode(element) if isinstance(element, bytes | os.PathLike) else str(element)
        for element in universe.elements
    ]
    for word, uses in Counter(words).items():
        if uses > 1:
            raise InputError(f"{uses} elements would reach the program as {word!r}; rename them")
        if "\0" in word:
            raise InputError(f"the element {word!r} holds a NUL, which no argument can")
    return words


def _argv(name: str, argv: Any, words: list[str]) -> tuple[str, ...]:
    is_list = isinstance(argv, Iterable) and not isinstance(argv, str)
    given = list(argv) if is_list else []
    if not is_list or not all(isinstance(word, str | os.PathLike) for word in given):
        raise InputError(
            f"{name} must be a list of strings, such as ['pytest', '{{}}'], not {argv!r}; "
            f"shlex.split makes one from a command line"
        )
    program, *arguments = map(os.fsdecode, given or [ELEMENTS])
    uses_file = any(FILE in word for word in arguments)
    if program in (ELEMENTS, FILE) or not (uses_file or ELEMENTS in arguments):
        raise InputError(
            f"{name} must name a program, and then hold {ELEMENTS} as a word by itself, "
            f"or {FILE}, to stand for the elements"
        )
    for word in words if uses_file else ():
        if "\n" in word:
            raise InputError(f"the element {word!r} holds a line break, so {FILE} can't list it")
    return (program, *arguments)


def _pattern(yes_output: Any) -> re.Pattern[str] | None:
    if yes_output is None:
        return None
    if not isinstance(getattr(yes_output, "pattern", yes_output), str):
        raise InputError(f"yes_output must be a regular expression on text, not {yes_output!r}")
    try:
        return re.compile(yes_output, re.MULTILINE if isinstance(yes_output, str) else 0)
    except re.error as error:
        raise InputError(f"yes_output must be a regular expression: {error}") from None


def _check_statuses(program: Program) -> None:
    if not program.yes:
        raise InputError("no ending is left to mean yes; name one, as in yes=0")
    if not program.no and not program.yes_output:
        raise InputError("no ending is left to mean no; name one, as in no=1")
    if program.call_timeout is None and "timeout" in program.yes | program.no | program.unknown:
        raise InputError("'timeout' is listed, but there is none; give call_timeout")
