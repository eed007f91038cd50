"""The worker's side: each run's oracles in this process, found by the run's id."""

import os
import pickle
import secrets
import threading
import time
from collections.abc import Callable
from typing import Any

from witenum.engine.meter import Stopped
from witenum.engine.workers.jobs import Job, OracleSlot
from witenum_oracles.protocols import Backend, Checkpoint

# A process of the user's executor is never told that a run is over, so it keeps the latest few.
_MOST_REMOTE_RUNS = 2


class RecipeMissing(Exception):
    """This process hasn't seen the run yet; send the job again with the recipe."""


class OraclePool:
    """An oracle for each job that runs at once."""

    def __init__(self, backend: Backend) -> None:
        self._backend = backend
        self._slots: list[OracleSlot] = []
        self._lock = threading.Lock()
        self.closed = False

    def run(self, job: Job, checkpoint: Checkpoint) -> Any:
        with self._lock:
            slot = next((each for each in self._slots if each.token == job.resumes), None)
            if slot:
                self._slots.remove(slot)
        slot = slot or OracleSlot(self._backend, checkpoint, secrets.randbits(31))
        slot.checkpoint = checkpoint
        try:
            return job.run(slot)
        finally:
            with self._lock:
                if self.closed:
                    slot.close()
                else:
                    self._slots.append(slot)

    def close(self) -> None:
        with self._lock:
            self.closed = True
            while self._slots:
                self._slots.pop().close()


# The runs of this very process, whose threads need no pickle, by process and run; and the others.
local_runs: dict[tuple[int, str], OraclePool] = {}
_remote_runs: dict[str, OraclePool] = {}
_lock = threading.Lock()


def work(
    run_id: str,
    recipe: bytes | None,
    job: Job,
    seconds_left: float,
    canceled: Callable[[], bool] = bool,
) -> tuple[Any, float]:
    """The job's result, and the seconds that it took."""
    local = local_runs.get((os.getpid(), run_id))
    pool = local or _remote_pool(run_id, recipe)
    started = time.monotonic()

    def checkpoint() -> None:
        if time.monotonic() > started + seconds_left or canceled() or (local and local.closed):
            raise Stopped("timeout")

    try:
        return pool.run(job, checkpoint), time.monotonic() - started
    except Exception as error:
        from witenum_oracles.black_box.process import portable

        # To an executor, an error that can't be pickled would look like the worker's death.
        raise error if local else portable(error, pickle) from error.__cause__


def _remote_pool(run_id: str, recipe: bytes | None) -> OraclePool:
    with _lock:
        if run_id not in _remote_runs:
            if recipe is None:
                raise RecipeMissing
            _remote_runs[run_id] = OraclePool(pickle.loads(recipe))
            if len(_remote_runs) > _MOST_REMOTE_RUNS:
                _remote_runs.pop(next(iter(_remote_runs))).close()
        return _remote_runs[run_id]
