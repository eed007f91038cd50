"""The jobs of `floor.py`. Each module has `jobs(seed)`, which yields a `Job` for each row."""

import operator
from collections.abc import Callable
from typing import Any, NamedTuple


class Job(NamedTuple):
    name: str
    # The script that a competent user would write, or the specialist.
    peer: str
    ours: Callable[[], Any]
    theirs: Callable[[], Any]
    # Whether the two answers, ours first, are the same.
    agree: Callable[[Any, Any], bool] = operator.eq
