"""Where jobs run: in loky's processes, or on an executor."""

import os
import sys
from collections.abc import Callable
from concurrent.futures import Executor, Future
from typing import Any, Protocol

from witenum.engine.workers import office
from witenum.engine.workers.jobs import Job

_FILES_A_PROCESS = 12


class Pool(Protocol):
    def submit(self, lane: int, job: Job, seconds_left: float, *, with_recipe: bool) -> Future[Any]:
        """Start a job, if possible where the lane's last job ran."""

    def replace(self, lane: int, error: BaseException) -> bool:
        """If the error means that the lane's worker died, and it can be replaced, do so."""

    def close(self) -> None: ...


class ProcessPool:
    """One single-process pool a lane, so that a death costs one job, and a listing stays put."""

    def __init__(self, token: str, recipe: bytes, lanes: int) -> None:
        self._token = token
        self._recipe = recipe
        self._lanes: dict[int, Any] = {}
        _allow_open_files(_FILES_A_PROCESS * lanes + 256)

    def submit(self, lane: int, job: Job, seconds_left: float, *, with_recipe: bool) -> Future[Any]:
        import loky

        if lane not in self._lanes:
            self._lanes[lane] = loky.ProcessPoolExecutor(
                1, initializer=_move_in, initargs=(self._token, self._recipe, os.getpid())
            )
        future: Future[Any]
        try:
            future = self._lanes[lane].submit(office.work, self._token, None, job, seconds_left)
        except loky.BrokenProcessPool as error:  # It died between two jobs.
            future = Future()
            future.set_exception(error)
        return future

    def replace(self, lane: int, error: BaseException) -> bool:
        import loky

        if died := isinstance(error, loky.BrokenProcessPool):
            self._lanes.pop(lane).shutdown(kill_workers=True)
        return died

    def close(self) -> None:
        while self._lanes:
            self._lanes.popitem()[1].shutdown(kill_workers=True)


class ExecutorPool:
    def __init__(
        self, token: str, recipe: Callable[[], bytes], executor: Executor, *, owned: bool
    ) -> None:
        self._token = token
        self._recipe = recipe
        self._executor = executor
        self._owned = owned

    def submit(self, lane: int, job: Job, seconds_left: float, *, with_recipe: bool) -> Future[Any]:
        recipe = self._recipe() if with_recipe else None
        return self._executor.submit(office.work, self._token, recipe, job, seconds_left)

    def replace(self, lane: int, error: BaseException) -> bool:
        return False

    def close(self) -> None:
        if self._owned:
            self._executor.shutdown()


def _move_in(token: str, recipe: bytes, parent: int) -> None:
    from loky import process_executor

    # Where psutil is installed, loky takes a large solver for a leak and restarts the worker.
    process_executor._USE_PSUTIL = False
    office.move_in(token, recipe, parent)


def _allow_open_files(needed: int) -> None:
    if sys.platform != "win32":
        import resource

        soft, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
        if 0 <= soft < needed:
            resource.setrlimit(
                resource.RLIMIT_NOFILE, (min(needed, hard) if hard >= 0 else needed, hard)
            )
