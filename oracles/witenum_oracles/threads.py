"""Running a solver that can't pause in a thread, so that a time-out or Ctrl-C can still act."""

import atexit
import math
from collections.abc import Callable, Generator
from threading import Event, Semaphore, Thread
from typing import Any, Generic

from witenum_oracles.protocols import Checkpoint
from witenum_oracles.work import Result

_POLL_SECONDS = 0.02
# While they load or presolve, solvers ignore a request to stop. They are then left to end alone.
_SECONDS_TO_STOP = 0.3


class Background(Generic[Result]):
    """One call of `task`, which `stop` asks to end. `stop` may come early, so it is repeated."""

    result: Result

    def __init__(self, task: Callable[[], Result], stop: Callable[[], object]) -> None:
        self._task = task
        self._stop = stop
        self._done = Event()
        # The task is done, or has called `pause`.
        self._is_idle, self._resumed = Event(), Semaphore(0)
        self._error: BaseException | None = None

    def run(self, checkpoint: Checkpoint) -> Result:
        for _ in self.polls(checkpoint):
            pass
        return self.result

    def polls(self, checkpoint: Checkpoint) -> Generator[bool, None, None]:
        """Start the task, and yield often until it is done, and once after. Closing stops it.

        It yields True if the task has called `pause`, and the task then waits for the next poll.
        """
        thread = Thread(target=self._work, name="witenum solver", daemon=True)
        try:
            thread.start()  # It waits for the thread, so Ctrl-C can land in here.
            while not ((is_idle := self._is_idle.wait(_POLL_SECONDS)) and self._done.is_set()):
                yield is_idle
                checkpoint()
                if is_idle:
                    self._is_idle.clear()
                    self._resumed.release()
            yield False
        finally:
            if not thread.ident:
                self._done.set()
            if not self.finish(_SECONDS_TO_STOP):
                Thread(target=self.finish, daemon=True).start()
        if self._error:
            raise self._error

    def pause(self) -> None:
        """For the task's own thread."""
        self._is_idle.set()
        self._resumed.acquire()

    def finish(self, seconds: float = math.inf) -> bool:
        """Stop the task, and wait for it. Returns whether it has ended."""
        while seconds > 0 and not self._done.is_set():
            self._stop()
            self._resumed.release()
            self._done.wait(_POLL_SECONDS)
            seconds -= _POLL_SECONDS
        return self._done.is_set()

    def _work(self) -> None:
        _running.add(self)
        try:
            if not self._done.is_set():
                self.result = self._task()
        except BaseException as error:
            self._error = error
        finally:
            _running.discard(self)
            self._done.set()
            self._is_idle.set()


_running: set[Background[Any]] = set()


@atexit.register
def _finish_all() -> None:
    """A solver that is still running would crash the interpreter on its way out."""
    for background in list(_running):
        background.finish()
