"""Write docs/reference.md from the signatures and docstrings of the public names.

`make reference` runs this. The page is kept in the repository so that it can be read without
building the site, and a test fails when it is out of date.
"""

import ast
import inspect
import re
import textwrap
from collections.abc import Callable, Iterator
from dataclasses import MISSING, fields, is_dataclass
from pathlib import Path
from typing import Any

import witenum
from witenum.engine.options import Options
from witenum.problems.problem import ElementOracle, Problem
from witenum.problems.spec.terms import Condition, Total

PAGE = Path(__file__).parents[1] / "docs" / "reference.md"
WIDTH = 88
# Users get these from functions, and never import or construct them.
RETURNED_TYPES = (Problem, ElementOracle, Condition, Total)

OPENING = """\
<!-- Made by `make reference`. Edit the docstrings, not this page. -->

# Reference

Every public function and class, with its signature and docstring. [Concepts](concepts.md) explains
the words that they use.

In the signatures, an `Element` is any hashable value, and a `Witness` is a tuple of elements.
A type such as `AnyGraph` stands for the several kinds of input that the text names.
`**options` stands for the [options of a run](python.md#options), whose defaults are:

```text
{options}
```

The examples assume these imports:

```pycon
>>> from witenum import *
>>> from witenum.problems import *
>>> from witenum.testing import *

```"""


def page() -> str:
    defaults = ", ".join(f"{field.name}={field.default!r}" for field in fields(Options))
    blocks = [OPENING.format(options=textwrap.fill(defaults.replace("'", '"'), WIDTH))]
    for module in (witenum, witenum.problems, witenum.testing):
        blocks += [f"## {module.__name__}", *_docstring(module)]
        public = {name: getattr(module, name) for name in module.__all__}
        for name, function in public.items():
            if inspect.isfunction(function):
                blocks += _function(f"### {name}", f"{module.__name__}.{name}", function)
        for name, cls in public.items():
            if inspect.isclass(cls):
                blocks += _class(cls, _constructor(f"{module.__name__}.{name}", cls))
    blocks += ["## Returned types", "Functions return these. You don't import or construct them."]
    for cls in RETURNED_TYPES:
        blocks += _class(cls, [])
    return "\n\n".join(blocks) + "\n"


def _function(heading: str, name: str, function: Callable[..., Any]) -> list[str]:
    return [heading, _signature(name, function), *_docstring(function)]


def _class(cls: type, constructor: list[str]) -> Iterator[str]:
    yield from [f"### {cls.__name__}", *constructor, *_docstring(cls)]
    for name, member in vars(cls).items():
        full_name = f"{cls.__name__}.{name}"
        if name.startswith("_"):
            continue
        if isinstance(member, property):
            yield f"#### {full_name}"
            yield _code(f"{full_name}: {_source(_definition(member.fget).returns)}")
            yield from _docstring(member)
        elif inspect.isroutine(member):
            yield from _function(f"#### {full_name}", full_name, getattr(cls, name))


def _constructor(name: str, cls: type) -> list[str]:
    if is_dataclass(cls):
        types = {
            node.target.id: _source(node.annotation)
            for node in _definition(cls).body
            if isinstance(node, ast.AnnAssign)
        }
        parameters = []
        for field in fields(cls):
            if field.kw_only and "*" not in parameters:
                parameters.append("*")
            default = "" if field.default is MISSING else f" = {field.default!r}"
            parameters.append(f"{field.name}: {types[field.name]}{default}".replace("'", '"'))
        return [_call(name, parameters)]
    if "__init__" in vars(cls):
        return [_call(name, list(_parameters(cls.__init__)))]
    if issubclass(cls, Exception):
        return [_code(f"class {name}({', '.join(base.__name__ for base in cls.__bases__)})")]
    return []


def _signature(name: str, function: Callable[..., Any]) -> str:
    returns = _source(_definition(function).returns).strip('"')
    return _call(name, list(_parameters(function)), f" -> {returns}")


def _parameters(function: Callable[..., Any]) -> Iterator[str]:
    """As they are written in the source, whose type aliases say more than what they stand for."""
    arguments = _definition(function).args
    missing = [None] * (len(arguments.args) - len(arguments.defaults))
    for argument, default in zip(arguments.args, missing + arguments.defaults, strict=True):
        if argument.arg not in ("self", "cls"):
            yield _parameter(argument, default)
    if arguments.vararg or arguments.kwonlyargs:
        yield "*" + (_parameter(arguments.vararg) if arguments.vararg else "")
    yield from map(_parameter, arguments.kwonlyargs, arguments.kw_defaults)
    if arguments.kwarg:
        yield f"**{arguments.kwarg.arg}"


def _parameter(argument: ast.arg, default: ast.expr | None = None) -> str:
    return _source(argument) + (f" = {_source(default)}" if default else "")


def _call(name: str, parameters: list[str], ending: str = "") -> str:
    line = f"{name}({', '.join(parameters)}){ending}"
    if len(line) > WIDTH:
        line = "\n".join([f"{name}(", *(f"    {each}," for each in parameters), f"){ending}"])
    return _code(line)


def _docstring(thing: Any) -> Iterator[str]:
    """Its paragraphs are Markdown already, but for the examples."""
    if not (text := inspect.getdoc(thing)):
        raise ValueError(f"{getattr(thing, 'fget', thing)} is public, and needs a docstring")
    for paragraph in re.split(r"\n\n+", text):
        # The blank line tells doctest where the output ends.
        yield _code(paragraph + "\n", "pycon") if paragraph.startswith(">>>") else paragraph


def _definition(thing: Any) -> Any:
    return ast.parse(textwrap.dedent(inspect.getsource(thing))).body[0]


def _source(node: ast.AST) -> str:
    return ast.unparse(node).replace("'", '"')


def _code(text: str, language: str = "python") -> str:
    return f"```{language}\n{text}\n```"


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8")
