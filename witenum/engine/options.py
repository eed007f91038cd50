"""The keyword options that every verb takes."""

import os
from collections.abc import Callable
from concurrent.futures import Executor
from dataclasses import dataclass, field, fields
from functools import partial
from typing import Any, Literal, TypedDict

from witenum.core.arguments import fraction, seconds, whole_number
from witenum.engine.executors import width_of
from witenum.errors import InputError


class OptionKeywords(TypedDict, total=False):
    strategy: str
    backend: str
    seed: int
    epsilon: float
    guarantee: Literal["all", "each"]
    order: Literal["size", "any"]
    limit: int | None
    timeout: float | None
    max_calls: int | None
    jobs: int
    executor: Executor | None
    journal: str | os.PathLike[str] | None
    journal_key: str | None
    progress: bool


def _option(default: Any, check: Callable[..., Any], *arguments: Any) -> Any:
    return field(default=default, metadata={"check": partial(check, *arguments)})


def _instance(kind: Any, description: str, name: str, value: Any) -> Any:
    if not isinstance(value, kind):
        raise InputError(f"{name} must be {description}, not {value!r}")
    return value


def _either(one: str, other: str, name: str, value: Any) -> Any:
    if value not in (one, other):
        raise InputError(f'{name} must be "{one}" or "{other}", not {value!r}')
    return value


@dataclass(frozen=True)
class Options:
    strategy: str = _option("auto", _instance, str, "a name")
    backend: str = _option("auto", _instance, str, "a name")
    seed: int = _option(0, partial(whole_number, least=None))
    epsilon: float = _option(0.001, fraction)
    guarantee: str = _option("all", _either, "all", "each")
    order: str = _option("size", _either, "size", "any")
    limit: int | None = _option(None, whole_number)
    timeout: float | None = _option(None, seconds)
    max_calls: int | None = _option(None, whole_number)
    jobs: int = _option(1, partial(whole_number, least=1))
    executor: Executor | None = _option(None, _instance, Executor, "a concurrent.futures.Executor")
    journal: str | os.PathLike[str] | None = _option(None, _instance, str | os.PathLike, "a path")
    journal_key: str | None = _option(None, _instance, str, "a string")
    progress: bool = _option(False, _instance, bool, "True or False")

    @classmethod
    def of(cls, keywords: OptionKeywords) -> "Options":
        """Check the user's keywords."""
        values: dict[str, Any] = dict(keywords)
        checks = {each.name: each.metadata["check"] for each in fields(cls)}
        for name, value in values.items():
            if name not in checks:
                raise TypeError(f"there is no option {name!r}; choose from {', '.join(checks)}")
            if value is not None or getattr(cls, name) is not None:
                values[name] = checks[name](name, value)
        if values.get("journal_key") is not None and values.get("journal") is None:
            raise InputError("journal_key names a journal's test, so journal must be given too")
        if values.get("executor") is not None and "jobs" not in values:
            values["jobs"] = width_of(values["executor"])
        return cls(**values)
