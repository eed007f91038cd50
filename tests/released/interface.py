"""The public names and flags of the installed witenum, as plain data."""

import inspect
import io
import re
from contextlib import redirect_stderr, redirect_stdout, suppress

import witenum
from witenum.cli import main

VERBS = ("list", "count", "find")
SPEC_METHODS = ("require", "all", "any", "count", "sum", "new_bool", "new_int", "oracle", "explain")


def callables():
    problem = witenum.problems.from_cnf([[1]], k=1)
    names = (
        "witnesses find count estimate read_graph read_cnf Count Spec Yes No Unknown OracleError"
    )
    return {
        **{name: getattr(witenum, name) for name in names.split()},
        **{f"problems.{n}": getattr(witenum.problems, n) for n in witenum.problems.__all__},
        **{f"Spec.{name}": getattr(witenum.Spec("a", 1), name) for name in SPEC_METHODS},
        "testing.check": witenum.testing.check,
        "problem.oracle": problem.oracle,
        "problem.explain": problem.explain,
        "oracle.contains": problem.oracle().contains,
        "oracle.extends": problem.oracle().extends,
    }


def parameters(function):
    """Each one's name, kind and default."""
    return [
        [each.name, each.kind.name, None if each.default is each.empty else repr(each.default)]
        for each in inspect.signature(function).parameters.values()
    ]


def help_of(*words):
    with redirect_stdout(io.StringIO()) as out, redirect_stderr(out), suppress(SystemExit):
        main([*words, "--help"])
    return out.getvalue()


def flags(*words):
    heads = re.findall(r"^  (-.*?)(?:  |$)", help_of(*words), flags=re.MULTILINE)
    return sorted({flag for head in heads for flag in re.findall(r"(?<![\w|-])--?[\w-]+", head)})


def command_problems():
    return re.findall(r"^    ([a-z][\w-]*)", help_of("list"), flags=re.MULTILINE)
