"""The worker's side: each run's recipe and desks in this process, found by the run's token."""

import os
import pickle
import secrets
import signal
import threading
import time
from collections.abc import Callable
from typing import Any

from witenum.engine.meter import Limit, Stopped
from witenum.engine.workers.jobs import Desk, Job
from witenum_oracles.protocols import Backend

# A borrowed process is never told that a run is over, so it keeps only the latest few.
_VISITING_RUNS = 2
_SECONDS_A_LOOK = 0.2


class RecipeMissing(Exception):
    """This process hasn't seen the run yet; send the job again with the recipe."""


class Office:
    def __init__(self, backend: Backend) -> None:
        self._backend = backend
        self._desks: list[Desk] = []
        self._lock = threading.Lock()
        self.closed = False

    def work(self, job: Job, checkpoint: Callable[[], None]) -> Any:
        with self._lock:
            desk = next((each for each in self._desks if each.bookmark == job.resumes), None)
            if desk:
                self._desks.remove(desk)
        desk = desk or Desk(self._backend, checkpoint, secrets.randbits(31))
        desk.checkpoint = checkpoint
        try:
            return job.run(desk)
        finally:
            with self._lock:
                if self.closed:
                    desk.close()
                else:
                    self._desks.append(desk)

    def close(self) -> None:
        with self._lock:
            self.closed = True
            while self._desks:
                self._desks.pop().close()


# The runs of this very process, whose threads need no pickle; and those of other processes.
home: dict[str, tuple[int, Office]] = {}
_visiting: dict[str, Office] = {}
_arrivals = threading.Lock()


def work(
    token: str,
    recipe: bytes | None,
    job: Job,
    seconds_left: float,
    abandoned: Callable[[], bool] = bool,
) -> Any:
    office = _office(token, recipe)
    deadline = time.monotonic() + seconds_left

    def checkpoint() -> None:
        if time.monotonic() > deadline or abandoned() or (office.closed and office is at_home):
            raise Stopped(Limit.TIME)

    at_home = _at_home(token)
    try:
        return office.work(job, checkpoint)
    except Exception as error:
        if at_home or _can_travel(error):
            raise
        raise RuntimeError(f"{type(error).__name__}: {error}") from None


def move_in(token: str, recipe: bytes, parent: int) -> None:
    """Set up a process that the run itself started."""
    # Ctrl-C reaches the whole process group, and the run ends its workers itself.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=_die_with, args=[parent], daemon=True).start()
    _recipes[token] = recipe


# Unpickled by the first job rather than on arrival, so that an error reaches the run.
_recipes: dict[str, bytes] = {}


def _at_home(token: str) -> Office | None:
    process, office = home.get(token, (0, None))
    return office if process == os.getpid() else None


def _office(token: str, recipe: bytes | None) -> Office:
    if office := _at_home(token):
        return office
    with _arrivals:
        if token not in _visiting:
            recipe = recipe or _recipes.get(token)
            if recipe is None:
                raise RecipeMissing
            _visiting[token] = Office(pickle.loads(recipe))
            if len(_visiting) > _VISITING_RUNS:
                _visiting.pop(next(iter(_visiting))).close()
        return _visiting[token]


def _can_travel(error: Exception) -> bool:
    """An error that can't be unpickled would look like the worker's death."""
    try:
        pickle.loads(pickle.dumps(error))
    except Exception:
        return False
    return True


def _die_with(parent: int) -> None:
    while os.getppid() == parent:
        time.sleep(_SECONDS_A_LOOK)
    os._exit(1)
