"""Running jobs on a Dask cluster."""

import sys
from collections.abc import Iterator
from concurrent.futures import Executor, Future
from contextlib import contextmanager
from typing import Any

from witenum.engine.options import width_of
from witenum.engine.workers import office
from witenum.engine.workers.jobs import Job
from witenum.errors import InputError

_SECONDS_TO_CONNECT = 10


@contextmanager
def connect(address: str) -> Iterator[tuple[Executor, int]]:
    """An executor on the scheduler at `address`, and how many jobs its workers run at once."""
    try:
        from distributed import Client
    except ImportError:
        raise InputError(
            'a cluster needs the dask extra; run pip install ".[dask]" in witenum\'s folder'
        ) from None
    try:
        client = Client(address, timeout=_SECONDS_TO_CONNECT, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(f"there is no Dask scheduler at {address}: {error}") from None
    with client:
        executor = client.get_executor()
        yield executor, width_of(executor)


def is_dask(executor: Executor) -> bool:
    module = sys.modules.get("distributed.cfexecutor")
    return module is not None and isinstance(executor, module.ClientExecutor)


class DaskPool:
    """The recipe is a Dask result of its own, so the cluster brings it to each worker once.

    The scheduler gives a dead worker's job to another, and gives up on one that keeps killing them.
    """

    def __init__(self, token: str, recipe: bytes, executor: Any) -> None:
        self._token = token
        self._client = executor._client
        # Not pure: Dask would answer a randomized oracle's repeats from its cache.
        self._settings = {**executor._kwargs, "pure": False}
        self._recipe = self._client.submit(bytes, recipe, **self._settings)
        self._running: dict[int, Any] = {}
        self._last_worker: dict[int, str] = {}

    def submit(self, lane: int, job: Job, seconds_left: float, *, with_recipe: bool) -> Future[Any]:
        settings = self._settings
        if job.resumes is not None:
            settings = {
                **settings,
                "workers": [self._last_worker[lane]],
                "allow_other_workers": True,
            }
        task = _Task(self._token, job, seconds_left)
        remote = self._running[lane] = self._client.submit(task, self._recipe, **settings)
        future: Future[Any] = Future()
        future.set_running_or_notify_cancel()

        def deliver(finished: Any) -> None:
            try:
                self._last_worker[lane], result = finished.result()
            except BaseException as error:
                future.set_exception(error)
            else:
                future.set_result(result)

        remote.add_done_callback(deliver)
        return future

    def replace(self, lane: int, error: BaseException) -> bool:
        return False

    def close(self) -> None:
        for remote in (*self._running.values(), self._recipe):
            remote.release()


class _Task:
    """A job as a callable, which Dask passes on without looking inside."""

    def __init__(self, token: str, job: Job, seconds_left: float) -> None:
        self.__name__ = "witenum"
        self._arguments = token, job, seconds_left

    def __call__(self, recipe: bytes) -> tuple[str, Any]:
        from distributed import get_worker

        token, job, seconds_left = self._arguments
        worker = get_worker()
        task = worker.state.tasks[worker.get_current_task()]
        result = office.work(token, recipe, job, seconds_left, lambda: task.state == "cancelled")
        return worker.address, result
