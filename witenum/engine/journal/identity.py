"""What a journal knows its problem by. Stored journals depend on every byte that is hashed here."""

import hashlib
import numbers
import re
from collections.abc import Mapping
from dataclasses import fields, is_dataclass
from enum import Enum
from functools import cache
from importlib import metadata
from pathlib import Path
from typing import Any

import witenum_oracles
from witenum.core.definition import Definition
from witenum.engine.options import Options
from witenum.errors import InputError
from witenum_oracles.subsets import members

_ADDRESS = re.compile(r" at 0x[0-9a-fA-F]+")


def identity_of(definition: Definition, options: Options) -> dict[str, list[str]]:
    """The things that must stay the same, by the name that an error gives each.

    A Spec has two spellings, of which one must match: as it was written, and without the conditions
    that no requirement reads, such as those of a cost.
    """
    names = [_spelled(element) for element in definition.universe.elements]
    if len(set(names)) < len(names):
        raise InputError(
            "a journal can't tell the universe's elements apart from one run to the next; "
            "give their class a __repr__ that names each one"
        )
    selection = definition.selection
    selected = members(selection.holding), selection.minimal
    # It counts only where it is set, since format 1 had none.
    excluded = [members(selection.excluded)] if selection.excluded else []
    spellings = definition.identity, definition.bare_identity and definition.bare_identity()
    return {
        "universe": [digest(names)],
        "problem": [digest((each, *selected, *excluded)) for each in spellings if each],
        "epsilon": [repr(options.epsilon)],
        "journal_key": [digest(options.journal_key)],
    }


def digest(value: Any) -> str:
    return hashlib.sha256(_spelled(value).encode(errors="backslashreplace")).hexdigest()[:32]


@cache
def code_digest() -> str:
    """Changes with the code. What a part's number stands for is known only to the same code."""
    packages = Path(__file__).parents[2], Path(witenum_oracles.__file__).parent
    files = [file for package in packages for file in sorted(package.rglob("*.py"))]
    return hashlib.sha256(b"".join(file.read_bytes() for file in files)).hexdigest()[:32]


@cache
def library_versions() -> list[str]:
    """Of those that have a say in a kernel's order of search."""
    return [metadata.version(name) for name in ("numpy", "highspy")]


def _spelled(value: Any) -> str:
    """The same text for the same data, in any process and with any version of its libraries."""
    if type(value) in (int, str) or value is None:
        return ascii(value)
    if isinstance(value, Enum):
        return f"{type(value).__name__}.{value.name}"
    if isinstance(value, tuple | list | range):
        return f"({','.join(map(_spelled, value))})"
    if isinstance(value, set | frozenset):
        return f"{{{','.join(sorted(map(_spelled, value)))}}}"
    if isinstance(value, Mapping):
        return _spelled(frozenset(map(_spelled, value.items())))
    if isinstance(value, str):
        return ascii(str(value))
    if isinstance(value, numbers.Real):
        return str(int(value)) if isinstance(value, numbers.Integral) else str(value)
    return _spelled_object(value)


def _spelled_object(value: Any) -> str:
    kind: Any = type(value)
    if hasattr(kind, "journal_text"):
        return str(value.journal_text())
    if kind.__module__ == "numpy" and hasattr(value, "tolist"):
        return _spelled(value.tolist())
    if is_dataclass(value):
        shown = [getattr(value, field.name) for field in fields(value) if field.repr]
        return f"{kind.__name__}{_spelled(shown)}"
    if kind.__repr__ is object.__repr__:
        attributes = getattr(value, "__dict__", {}).items()
        plain = {name: each for name, each in attributes if isinstance(each, str | numbers.Real)}
        return f"{kind.__name__}{_spelled(plain)}"
    return _ADDRESS.sub("", repr(value))
