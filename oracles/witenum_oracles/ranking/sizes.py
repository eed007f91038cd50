"""Ranking several sizes, where each needs a model of its own."""

import math
from collections.abc import Callable
from contextlib import ExitStack, closing
from dataclasses import replace
from heapq import heapreplace
from typing import Any

from witenum_oracles.methods import Request
from witenum_oracles.protocols import Checkpoint, Cost, Step, Steps


def size_by_size(
    steps_for: Callable[[Request, Checkpoint], Any], request: Request, checkpoint: Checkpoint
) -> Steps:
    """Each size has a search, and the one with the lowest bound goes on."""
    with ExitStack() as resources:
        searches: list[tuple[Cost, int, Steps]] = []
        for size in request.sizes:
            steps = steps_for(replace(request, sizes=range(size, size + 1)), checkpoint)
            searches.append((-math.inf, size, resources.enter_context(closing(steps))))
        while searches[0][0] < math.inf:
            _, size, steps = searches[0]
            step = next(steps, Step(bound=math.inf))
            heapreplace(searches, (step.bound, size, steps))
            yield step._replace(bound=searches[0][0])
