"""All that witenum needs of executors beyond their public interface."""

import os
import sys
from collections.abc import Callable
from typing import Any


def width_of(executor: Any) -> int:
    """How many jobs keep an executor busy."""
    if is_dask(executor):
        return max(1, sum(executor._client.nthreads().values()))
    return int(getattr(executor, "_max_workers", None) or os.cpu_count() or 1)


def is_dask(executor: Any) -> bool:
    module = sys.modules.get("distributed.cfexecutor")
    return module is not None and isinstance(executor, module.ClientExecutor)


def dask_client(executor: Any) -> tuple[Any, dict[str, Any]]:
    """The client behind Dask's executor, and the keywords with which that submits."""
    return executor._client, executor._kwargs


def dask_cancellation(worker: Any) -> Callable[[], bool]:
    """Inside a task: a way to tell that its result is no longer wanted."""
    task = worker.state.tasks[worker.get_current_task()]
    return lambda: bool(task.state == "cancelled")
