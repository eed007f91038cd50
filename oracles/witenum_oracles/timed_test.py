"""A Python test in a process of its own, so that a call that hangs can be ended.

Nothing less ends every hang: a thread can't be killed, and a signal handler never runs while
compiled code is busy. The process lives from call to call, and is replaced after a time-out.
"""

import math
import pickle
import signal
import subprocess
import sys
import traceback
from collections.abc import Callable
from contextlib import suppress
from multiprocessing.connection import Connection, Pipe
from typing import Any

import cloudpickle

from witenum_oracles.children import end_group, ending, wait_until
from witenum_oracles.protocols import Answer, Checkpoint
from witenum_oracles.subsets import Subset

_START = f"import sys; sys.path[:] = sys.argv[2:]; from {__name__} import serve; serve()"
# A hung process whose asker has died ends itself, this long after the time-out.
_SECONDS_OF_GRACE = 5
_LONGEST_ALARM = 10**8


class TimedTest:
    def __init__(
        self,
        ask: Callable[[Subset, Subset], Answer],
        seconds: float,
        forgiving: bool,
        checkpoint: Checkpoint,
    ) -> None:
        self._ask = ask
        self._seconds = seconds
        self._forgiving = forgiving
        self._checkpoint = checkpoint
        self._process: subprocess.Popen[bytes] | None = None

    def ask(self, within: Subset, holding: Subset) -> Answer:
        try:
            process = self._process or self._start()
            reply = self._exchange(process, (within, holding), self._seconds)
        except BaseException:
            self.close()
            raise
        if isinstance(reply, Answer):
            return reply
        if self._forgiving and not self._process:
            return Answer(None)
        raise reply

    def close(self) -> None:
        if self._process:
            end_group(self._process)
            self._pipe.close()
            self._process = None

    def _start(self) -> "subprocess.Popen[bytes]":
        try:
            test = cloudpickle.dumps(self._ask)
        except Exception as error:
            raise TypeError(
                f"with call_timeout the test runs in another process, but it can't be pickled "
                f"({error}); build what can't be pickled inside the test"
            ) from error
        self._pipe, far_end = Pipe()
        with far_end:
            self._process = process = subprocess.Popen(
                [sys.executable, "-c", _START, str(far_end.fileno()), *map(str, sys.path)],
                stdin=subprocess.DEVNULL,
                pass_fds=[far_end.fileno()],
                start_new_session=True,
            )
        # Loading the test imports its modules, which is no part of a call's time.
        if failure := self._exchange(process, (test, self._seconds), math.inf):
            raise failure
        return process

    def _exchange(self, process: "subprocess.Popen[bytes]", message: Any, seconds: float) -> Any:
        """The reply. If there is none, the process is ended, and an exception is returned."""
        try:
            self._pipe.send(message)
            if wait_until(self._pipe.poll, seconds, self._checkpoint):
                return self._pipe.recv()
        except (EOFError, ConnectionError):
            self.close()
            return ChildProcessError(f"the test's process {ending(process.returncode)}")
        self.close()
        return TimeoutError(
            f"the test ran past call_timeout={seconds:g}; "
            f'allow more seconds, or go on without its answer with on_error="unknown"'
        )


def serve() -> None:
    """The other process: answer questions until the asker is gone."""
    with Connection(int(sys.argv[1])) as pipe, suppress(EOFError, ConnectionError):
        test, seconds = pipe.recv()
        try:
            ask = pickle.loads(test)
        except Exception as error:
            pipe.send(_portable(error))
            return
        pipe.send(None)
        while True:
            question = pipe.recv()
            signal.alarm(math.ceil(min(seconds + _SECONDS_OF_GRACE, _LONGEST_ALARM)))
            try:
                reply = ask(*question)
            except Exception as error:
                reply = _portable(error)
            signal.alarm(0)
            sys.stdout.flush()
            pipe.send_bytes(cloudpickle.dumps(reply))


def _portable(error: Exception) -> Exception:
    """The exception if it survives pickling, with its traceback as a note; else its text."""
    try:
        copy: Exception = pickle.loads(cloudpickle.dumps(error))
    except Exception:
        copy = RuntimeError(f"{type(error).__name__}: {error}")
    vars(copy)["__notes__"] = ["".join(traceback.format_exception(error))]
    return copy
