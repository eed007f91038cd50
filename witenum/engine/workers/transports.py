"""Where jobs run: in the run's own threads or processes, or on the user's executor."""

import math
import pickle
import sys
from collections.abc import Callable
from concurrent.futures import Executor, Future
from functools import partial
from threading import Thread, current_thread
from typing import Any, Protocol

from witenum.engine.meter import Stopped
from witenum.engine.workers.jobs import Job
from witenum.engine.workers.oracle_pool import work

_FILES_PER_PROCESS = 4


class WorkerDied(Exception):
    """A job's error if its worker is gone, and has been replaced."""


class Transport(Protocol):
    def submit(self, worker: int, job: Job, seconds: float, recipe: bytes | None) -> Future[Any]:
        """Start a job that has so many seconds, if possible where the worker's last one ran."""

    def close(self) -> None: ...


class Threads:
    """A thread for each job. An executor's threads would keep Python from exiting."""

    def __init__(self, run_id: str) -> None:
        self._run_id = run_id
        self._threads: dict[int, Thread] = {}

    def submit(self, worker: int, job: Job, seconds: float, recipe: bytes | None) -> Future[Any]:
        return self.start(worker, partial(work, self._run_id, None, job, seconds))

    def start(self, worker: int, function: Callable[[], Any]) -> Future[Any]:
        future: Future[Any] = Future()
        future.set_running_or_notify_cancel()
        self._threads[worker] = Thread(target=deliver, args=(future, function), daemon=True)
        self._threads[worker].start()
        return future

    def close(self) -> None:
        # A run that is dropped is closed in any thread, or at exit, when the others have stopped.
        for thread in () if sys.is_finalizing() else self._threads.values():
            if thread.is_alive() and thread is not current_thread():
                thread.join()


class Processes:
    """A process for each worker, so that a death costs one job, and a listing stays where it is."""

    def __init__(self, run_id: str, recipe: bytes, jobs: int) -> None:
        from witenum_oracles.black_box.process import WorkerProcess

        function = pickle.dumps(partial(work, run_id, recipe))
        self._processes = [WorkerProcess(function) for _ in range(jobs)]
        self._threads = Threads(run_id)
        self._closed = False
        _allow_open_files(_FILES_PER_PROCESS * jobs + 256)

    def submit(self, worker: int, job: Job, seconds: float, recipe: bytes | None) -> Future[Any]:
        return self._threads.start(worker, partial(self._run, worker, job, seconds))

    def close(self) -> None:
        self._closed = True
        self._threads.close()
        for process in self._processes:
            process.close()

    def _run(self, worker: int, job: Job, seconds: float) -> Any:
        process = self._processes[worker]
        try:
            return process.call((job, seconds), math.inf, self._checkpoint)
        except ChildProcessError:
            if process.running:  # It is the test's own error.
                raise
            raise WorkerDied from None

    def _checkpoint(self) -> None:
        if self._closed:
            raise Stopped("timeout")


class OnExecutor:
    def __init__(self, run_id: str, executor: Executor) -> None:
        self._run_id = run_id
        self._executor = executor

    def submit(self, worker: int, job: Job, seconds: float, recipe: bytes | None) -> Future[Any]:
        return self._executor.submit(work, self._run_id, recipe, job, seconds)

    def close(self) -> None:
        """The executor is the user's."""


def deliver(future: Future[Any], function: Callable[[], Any]) -> None:
    try:
        future.set_result(function())
    except BaseException as error:
        future.set_exception(error)


def _allow_open_files(needed: int) -> None:
    if sys.platform != "win32":
        import resource

        soft, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
        if 0 <= soft < needed:
            resource.setrlimit(
                resource.RLIMIT_NOFILE, (min(needed, hard) if hard >= 0 else needed, hard)
            )
