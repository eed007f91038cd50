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


def same_sets(ours, theirs):
    return sorted(map(sorted, ours)) == sorted(map(sorted, theirs))


def same_number(ours, theirs):
    """For the first few in any order, where the two may differ."""
    return len(set(ours)) == len(theirs)
