"""The keyword options that every verb takes."""

import os
from collections.abc import Callable
from concurrent.futures import Executor
from dataclasses import dataclass
from functools import partial
from typing import Any, Literal, TypedDict

from witenum.arguments import fraction, seconds, whole_number
from witenum.errors import InputError


class OptionKeywords(TypedDict, total=False):
    strategy: str
    backend: str
    seed: int
    epsilon: float
    guarantee: Literal["all", "each"]
    limit: int | None
    timeout: float | None
    max_calls: int | None
    jobs: int
    executor: Executor | None
    journal: str | os.PathLike[str] | None
    journal_key: str | None
    progress: bool


@dataclass(frozen=True)
class Options:
    strategy: str = "auto"
    backend: str = "auto"
    seed: int = 0
    epsilon: float = 0.001
    guarantee: str = "all"
    limit: int | None = None
    timeout: float | None = None
    max_calls: int | None = None
    jobs: int = 1
    executor: Executor | None = None
    journal: str | os.PathLike[str] | None = None
    journal_key: str | None = None
    progress: bool = False

    @classmethod
    def of(cls, keywords: OptionKeywords) -> "Options":
        """Check the user's keywords."""
        values: dict[str, Any] = dict(keywords)
        for name, value in values.items():
            if name not in _CHECKS:
                raise TypeError(f"there is no option {name!r}; choose from {', '.join(_CHECKS)}")
            if value is not None or getattr(cls, name) is not None:
                values[name] = _CHECKS[name](name, value)
        if values.get("journal_key") is not None and values.get("journal") is None:
            raise InputError("journal_key names a journal's test; give journal too")
        if values.get("executor") is not None and "jobs" not in values:
            values["jobs"] = width_of(values["executor"])
        return cls(**values)


def width_of(executor: Any) -> int:
    """How many jobs keep an executor busy. Executors have no public way to tell."""
    if hasattr(executor, "_client"):  # Dask's
        return max(1, sum(executor._client.nthreads().values()))
    return int(getattr(executor, "_max_workers", None) or os.cpu_count() or 1)


def _instance(kind: Any, description: str, name: str, value: Any) -> Any:
    if not isinstance(value, kind):
        raise InputError(f"{name} must be {description}, not {value!r}")
    return value


def _guarantee(name: str, value: Any) -> Any:
    if value not in ("all", "each"):
        raise InputError(f'{name} must be "all" or "each", not {value!r}')
    return value


_CHECKS: dict[str, Callable[[str, Any], Any]] = {
    "strategy": partial(_instance, str, "a name"),
    "backend": partial(_instance, str, "a name"),
    "seed": partial(whole_number, least=None),
    "epsilon": fraction,
    "guarantee": _guarantee,
    "limit": whole_number,
    "timeout": seconds,
    "max_calls": whole_number,
    "jobs": partial(whole_number, least=1),
    "executor": partial(_instance, Executor, "a concurrent.futures.Executor"),
    "journal": partial(_instance, str | os.PathLike, "a path"),
    "journal_key": partial(_instance, str, "a string"),
    "progress": partial(_instance, bool, "True or False"),
}
