"""Handing jobs to workers, and getting their results back.

Each worker has at most one job in flight. The gate is the same code whether there is one worker,
in this thread, or many.
"""

import math
import os
import secrets
from collections import defaultdict, deque
from concurrent.futures import Future
from contextlib import nullcontext, suppress
from functools import cache, partial
from queue import Empty, SimpleQueue
from time import perf_counter
from typing import Any, Protocol

from witenum.engine.executors import is_dask
from witenum.engine.meter import Meter, Stopped
from witenum.engine.options import Options
from witenum.engine.workers.alarm import Alarm, TimeIsUp
from witenum.engine.workers.cluster import OnDask
from witenum.engine.workers.jobs import OracleSlot, PendingJob
from witenum.engine.workers.oracle_pool import OraclePool, RecipeMissing, local_runs
from witenum.engine.workers.transports import OnExecutor, Processes, Threads, Transport
from witenum.errors import InputError
from witenum_oracles.protocols import Backend

_POLL_SECONDS = 0.05


class Workers(Protocol):
    """Several callers may share them, each with up to `jobs` jobs of its own."""

    jobs: int
    concurrent: bool

    def submit(self, caller: object, pending: PendingJob) -> None: ...

    def collect(self, caller: object) -> PendingJob:
        """Wait for any of the caller's jobs to end. Raises `Stopped` when the time is up."""

    def close(self) -> None:
        """Abandon the jobs in flight, and free every oracle and process."""


def open_workers(backend: Backend, options: Options, meter: Meter, salt: int) -> Workers:
    if options.jobs == 1 and options.executor is None:
        return ThisThread(backend, meter, salt)
    return _Concurrent(backend, options, meter)


class ThisThread:
    jobs = 1
    concurrent = False

    def __init__(self, backend: Backend, meter: Meter, salt: int = 0) -> None:
        self._meter = meter
        self._slot = OracleSlot(backend, meter.checkpoint, salt)
        self._submitted: dict[object, PendingJob] = {}
        timed = backend.runs_user_code and meter.seconds_left < math.inf
        self._alarm = Alarm(meter.seconds_left) if timed else None

    def submit(self, caller: object, pending: PendingJob) -> None:
        self._submitted[caller] = pending

    def collect(self, caller: object) -> PendingJob:
        pending, started = self._submitted.pop(caller), perf_counter()
        try:
            with self._alarm.armed() if self._alarm else nullcontext():
                pending.result = pending.job.run(self._slot)
        except TimeIsUp:
            raise Stopped("timeout") from None
        except Exception as error:
            # A compiled module that is loading turns Ctrl-C into an `ImportError`.
            if isinstance(error, ImportError) and isinstance(error.__context__, KeyboardInterrupt):
                raise error.__context__ from None
            pending.error = error
        finally:
            self._meter.seconds_in_calls += perf_counter() - started
        return pending

    def close(self) -> None:
        if self._alarm:
            self._alarm.close()
        self._slot.close()


class _Concurrent:
    concurrent = True

    def __init__(self, backend: Backend, options: Options, meter: Meter) -> None:
        self.jobs = options.jobs
        self._meter = meter
        self._run_id = secrets.token_hex(16)
        self._recipe = cache(partial(_pickled, backend))
        self._transport = self._open_transport(backend, options)
        self._queued: deque[tuple[object, PendingJob]] = deque()
        self._running: dict[int, tuple[object, PendingJob, Future[Any]]] = {}
        self._ended: SimpleQueue[int] = SimpleQueue()
        self._uncollected: defaultdict[object, deque[PendingJob]] = defaultdict(deque)
        self._local = local_runs[os.getpid(), self._run_id] = OraclePool(backend)

    def submit(self, caller: object, pending: PendingJob) -> None:
        self._queued.append((caller, pending))
        self._start_queued()

    def collect(self, caller: object) -> PendingJob:
        while not self._uncollected[caller]:
            self._meter.checkpoint()
            with suppress(Empty):
                self._take_result(self._ended.get(timeout=_POLL_SECONDS))
        return self._uncollected[caller].popleft()

    def close(self) -> None:
        self._local.close()
        for _, _, future in self._running.values():
            future.cancel()
        self._transport.close()
        local_runs.pop((os.getpid(), self._run_id), None)

    def _start_queued(self) -> None:
        while self._queued and len(self._running) < self.jobs:
            caller, pending = self._queued.popleft()
            free = (worker for worker in range(self.jobs) if worker not in self._running)
            self._start(next(free) if pending.worker is None else pending.worker, caller, pending)

    def _start(
        self, worker: int, caller: object, pending: PendingJob, recipe: bytes | None = None
    ) -> None:
        future = self._transport.submit(worker, pending.job, self._meter.seconds_left, recipe)
        self._running[worker] = caller, pending, future
        ended = self._ended  # Not `self`: the future must not keep the run alive.
        future.add_done_callback(lambda _: ended.put(worker))

    def _take_result(self, worker: int) -> None:
        caller, pending, future = self._running.pop(worker)
        if isinstance(error := future.exception(), RecipeMissing):
            self._start(worker, caller, pending, self._recipe())
            return
        if error is None:
            pending.result, seconds = future.result()
            self._meter.seconds_in_calls += seconds
        pending.error = error
        self._uncollected[caller].append(pending)
        self._start_queued()

    def _open_transport(self, backend: Backend, options: Options) -> Transport:
        if options.executor is None and backend.threaded:
            return Threads(self._run_id)
        if options.executor is None:
            return Processes(self._run_id, self._recipe(), options.jobs)
        if is_dask(options.executor):
            return OnDask(self._run_id, self._recipe(), options.executor)
        return OnExecutor(self._run_id, options.executor)


def _pickled(backend: Backend) -> bytes:
    """The test and the universe in one pickle, so that elements keep their identity."""
    from witenum_oracles.black_box.process import pickled

    try:
        return pickled(backend, "the problem")
    except TypeError as error:
        if backend.is_black_box and not backend.runs_user_code:
            raise InputError(str(error)) from error  # `call_timeout` needs a process in any case.
        raise InputError(f"{error}, or pass a ThreadPoolExecutor if it is thread-safe") from error
