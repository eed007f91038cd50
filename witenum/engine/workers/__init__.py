"""Handing jobs to workers, and getting their results back.

A run has some lanes, and each lane has at most one job in flight. The drivers are the same code
whether there is one lane, in this thread, or many on a pool.
"""

import math
import os
import secrets
from collections import Counter
from collections.abc import Hashable
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import nullcontext
from functools import cache, partial
from queue import Empty, SimpleQueue
from typing import Any, Protocol

from witenum.engine.meter import Limit, Meter, Stopped
from witenum.engine.options import Options
from witenum.engine.workers import office
from witenum.engine.workers.alarm import Alarm, TimeIsUp
from witenum.engine.workers.jobs import Desk, Job
from witenum.engine.workers.pools import ExecutorPool, Pool, ProcessPool
from witenum.errors import InputError
from witenum_oracles.protocols import Backend

# A job that has killed so many workers is to blame for it.
_DEATHS_A_SUBJECT = 3
_SECONDS_A_WAIT = 0.05


class JobFailed(Exception):
    def __init__(self, lane: int, cause: BaseException) -> None:
        super().__init__(f"{type(cause).__name__}: {cause}")
        self.lane = lane
        self.cause = cause


class Workers(Protocol):
    lanes: int
    remote: bool

    def start(self, lane: int, job: Job) -> None: ...

    def next_result(self) -> tuple[int, Any]:
        """Wait for any job to end: its lane and its result. Raises `JobFailed` or `Stopped`."""

    def close(self) -> None:
        """Abandon the jobs in flight, and free every oracle and process."""


def open_workers(backend: Backend, options: Options, meter: Meter, salt: int) -> Workers:
    if options.jobs == 1 and options.executor is None:
        return _ThisThread(backend, meter, salt)
    return _OnPool(backend, options, meter)


class _ThisThread:
    lanes = 1
    remote = False

    def __init__(self, backend: Backend, meter: Meter, salt: int) -> None:
        self._desk = Desk(backend, meter.checkpoint, salt)
        timed = backend.runs_user_code and meter.seconds_left < math.inf
        self._alarm = Alarm(meter.seconds_left) if timed else None

    def start(self, lane: int, job: Job) -> None:
        self._job = job

    def next_result(self) -> tuple[int, Any]:
        try:
            with self._alarm.armed() if self._alarm else nullcontext():
                return 0, self._job.run(self._desk)
        except TimeIsUp:
            raise Stopped(Limit.TIME) from None
        except Stopped:
            raise
        except Exception as error:
            raise JobFailed(0, error) from None

    def close(self) -> None:
        if self._alarm:
            self._alarm.close()
        self._desk.close()


class _OnPool:
    remote = True

    def __init__(self, backend: Backend, options: Options, meter: Meter) -> None:
        self.lanes = options.jobs
        self._meter = meter
        self._token = secrets.token_hex(16)
        self._pool = _pool(self._token, backend, options)
        self._jobs: dict[int, tuple[Job, Future[Any]]] = {}
        self._ended: SimpleQueue[int] = SimpleQueue()
        self._deaths: Counter[Hashable] = Counter()
        office.home[self._token] = os.getpid(), office.Office(backend)

    def start(self, lane: int, job: Job, *, with_recipe: bool = False) -> None:
        future = self._pool.submit(lane, job, self._meter.seconds_left, with_recipe=with_recipe)
        self._jobs[lane] = job, future
        future.add_done_callback(partial(_announce, self._ended, lane))

    def next_result(self) -> tuple[int, Any]:
        while True:
            self._meter.checkpoint()
            try:
                lane = self._ended.get(timeout=_SECONDS_A_WAIT)
            except Empty:
                continue
            job, future = self._jobs.pop(lane)
            error = future.exception()
            if error is None:
                return lane, future.result()
            if isinstance(error, Stopped):
                raise error
            if isinstance(error, office.RecipeMissing):
                self.start(lane, job, with_recipe=True)
                continue
            if not self._pool.replace(lane, error):
                raise JobFailed(lane, error)
            self._deaths[job.subject] += 1
            if self._deaths[job.subject] == _DEATHS_A_SUBJECT:
                raise JobFailed(
                    lane, RuntimeError(f"it killed {_DEATHS_A_SUBJECT} workers in a row")
                )
            self._meter.begin_call()
            self.start(lane, job)

    def close(self) -> None:
        office.home.pop(self._token)[1].close()
        for _, future in self._jobs.values():
            # loky complains of a future that is canceled while it kills the worker.
            if not isinstance(self._pool, ProcessPool):
                future.cancel()
        self._pool.close()


def _announce(ended: "SimpleQueue[int]", lane: int, future: Future[Any]) -> None:
    ended.put(lane)


def _pool(token: str, backend: Backend, options: Options) -> Pool:
    from witenum.engine.cluster import DaskPool, is_dask

    recipe = cache(partial(_pickled, backend))
    if options.executor is None and backend.threaded:
        return ExecutorPool(token, recipe, ThreadPoolExecutor(options.jobs), owned=True)
    if options.executor is None:
        return ProcessPool(token, recipe(), options.jobs)
    if is_dask(options.executor):
        return DaskPool(token, recipe(), options.executor)
    return ExecutorPool(token, recipe, options.executor, owned=False)


def _pickled(backend: Backend) -> bytes:
    """The test and the universe in one pickle, so that elements keep their identity."""
    import cloudpickle

    try:
        return bytes(cloudpickle.dumps(backend))
    except Exception as error:
        raise InputError(
            f"the problem can't be sent to a worker process ({error}); open files, locks and "
            f"solvers inside the test, or pass a ThreadPoolExecutor if the test is thread-safe"
        ) from error
