"""Running jobs on a Dask cluster."""

from concurrent.futures import Executor, Future
from functools import partial
from typing import Any

from witenum.engine.executors import dask_cancellation, dask_client
from witenum.engine.workers.jobs import Job
from witenum.engine.workers.oracle_pool import work
from witenum.engine.workers.transports import deliver


class OnDask:
    """The recipe is a Dask result of its own, so the cluster brings it to each worker once.

    The scheduler gives a dead worker's job to another, and gives up on one that keeps killing them.
    """

    def __init__(self, run_id: str, recipe: bytes, executor: Executor) -> None:
        self._run_id = run_id
        self._client, settings = dask_client(executor)
        # Not pure: Dask would answer a randomized oracle's repeats from its cache.
        self._settings = {**settings, "pure": False}
        self._recipe = self._client.submit(bytes, recipe, **self._settings)
        self._running: dict[int, Any] = {}
        self._addresses: dict[int, str] = {}

    def submit(self, worker: int, job: Job, seconds: float, recipe: bytes | None) -> Future[Any]:
        settings = self._settings
        if job.resumes is not None:
            settings = settings | {
                "workers": [self._addresses[worker]],
                "allow_other_workers": True,
            }
        task = _Task(self._run_id, job, seconds)
        remote = self._running[worker] = self._client.submit(task, self._recipe, **settings)
        future: Future[Any] = Future()
        future.set_running_or_notify_cancel()
        remote.add_done_callback(lambda _: deliver(future, partial(self._result, worker, remote)))
        return future

    def close(self) -> None:
        for remote in (*self._running.values(), self._recipe):
            remote.release()

    def _result(self, worker: int, remote: Any) -> Any:
        self._addresses[worker], result = remote.result()
        return result


class _Task:
    """A job as a callable, which Dask passes on without looking inside."""

    def __init__(self, run_id: str, job: Job, seconds: float) -> None:
        self.__name__ = "witenum"
        self._arguments = run_id, job, seconds

    def __call__(self, recipe: bytes) -> tuple[str, Any]:
        from distributed import get_worker

        run_id, job, seconds = self._arguments
        worker = get_worker()
        return worker.address, work(run_id, recipe, job, seconds, dask_cancellation(worker))
