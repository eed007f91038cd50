"""The keyword options that `witnesses`, `find` and `count` share."""

from dataclasses import dataclass, fields
from typing import Any, TypedDict

from witenum.arguments import seconds, whole_number


class OptionKeywords(TypedDict, total=False):
    strategy: str
    backend: str
    seed: int
    limit: int | None
    timeout: float | None
    max_calls: int | None


@dataclass(frozen=True)
class Options:
    strategy: str = "auto"
    backend: str = "auto"
    seed: int = 0
    limit: int | None = None
    timeout: float | None = None
    max_calls: int | None = None

    @classmethod
    def of(cls, keywords: OptionKeywords) -> "Options":
        """Check the user's keywords."""
        names = [field.name for field in fields(cls)]
        values: dict[str, Any] = dict(keywords)
        for name, value in values.items():
            if name not in names:
                raise TypeError(f"there is no option {name!r}; the options are {', '.join(names)}")
            if name == "seed":
                values[name] = whole_number(name, value, least=None)
            elif name in ("limit", "max_calls") and value is not None:
                values[name] = whole_number(name, value)
            elif name == "timeout" and value is not None:
                values[name] = seconds(name, value)
        return cls(**values)
