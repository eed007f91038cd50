"""A Python function in a process of its own, so that a call can be ended at any moment.

Nothing less ends every hang: a thread can't be killed, and a signal handler never runs while
compiled code is busy. The process lives from call to call, and is replaced once it has ended.
"""

import math
import os
import pickle
import subprocess
import sys
import traceback
from contextlib import suppress
from multiprocessing import connection
from typing import Any

import cloudpickle

from witenum_oracles.black_box.children import end_group, ending, wait_until
from witenum_oracles.black_box.watchdog import Watchdog
from witenum_oracles.protocols import Checkpoint

_START = f"import sys; sys.path[:] = sys.argv[2:]; from {__name__} import serve; serve()"


class WorkerProcess:
    def __init__(self, pickled_function: bytes) -> None:
        self._function = pickled_function
        self._process: subprocess.Popen[bytes] | None = None

    @property
    def running(self) -> bool:
        return self._process is not None

    def start(self, checkpoint: Checkpoint) -> None:
        """Loading the function imports its modules, which is no part of a call's time."""
        if self._process:
            return
        self._watchdog = Watchdog()
        self._pipe, far_end = connection.Pipe()
        with far_end:
            self._process = subprocess.Popen(
                [sys.executable, "-c", _START, str(far_end.fileno()), *map(str, sys.path)],
                stdin=subprocess.DEVNULL,
                **_inheriting(far_end.fileno()),
            )
        try:
            self._watchdog.watch(self._process.pid)
            self._exchange((self._function, sys.argv), math.inf, checkpoint)
        except BaseException:
            self.close()
            raise

    def call(self, arguments: tuple[Any, ...], seconds: float, checkpoint: Checkpoint) -> Any:
        """Raises what the function raises, or `TimeoutError` or `ChildProcessError`.

        After those two of its own, the process is no longer `running`.
        """
        self.start(checkpoint)
        return self._exchange(arguments, seconds, checkpoint)

    def close(self) -> None:
        if self._process:
            end_group(self._process)
            self._watchdog.watch()
            self._watchdog.close()
            self._pipe.close()
            self._process = None

    def _exchange(self, message: Any, seconds: float, checkpoint: Checkpoint) -> Any:
        assert self._process
        process = self._process
        try:
            self._pipe.send(message)
            if not wait_until(self._pipe.poll, seconds, checkpoint):
                raise TimeoutError(f"it ran past call_timeout={seconds:g}; allow more seconds")
            result, error = self._pipe.recv()
        except (EOFError, ConnectionError):
            self.close()
            raise ChildProcessError(f"its process {ending(process.returncode)}") from None
        except BaseException:
            self.close()
            raise
        if error is not None:
            raise error
        return result


def pickled(value: Any, what: str) -> bytes:
    try:
        return bytes(cloudpickle.dumps(value))
    except Exception as error:
        raise TypeError(
            f"{what} can't be sent to another process ({error}); "
            f"open files, locks and solvers inside the test"
        ) from error


def serve() -> None:
    """The other process: run calls until the parent is gone."""
    end = getattr(connection, "PipeConnection", connection.Connection)
    with end(int(sys.argv[1])) as pipe, suppress(EOFError, ConnectionError):
        if sys.platform != "win32":  # What a test starts must not hide this process's death.
            os.set_inheritable(pipe.fileno(), False)
        pickled, sys.argv = pipe.recv()
        function, error = _outcome(pickle.loads, (pickled,))
        pipe.send_bytes(cloudpickle.dumps((None, error)))
        while True:
            pipe.send_bytes(cloudpickle.dumps(_outcome(function, pipe.recv())))


def portable(error: BaseException, pickler: Any = cloudpickle) -> BaseException:
    """The exception if it survives pickling, and else its text; with its traceback as a note."""
    try:
        copy: BaseException = pickle.loads(pickler.dumps(error))
    except Exception:
        copy = RuntimeError(f"{type(error).__name__}: {error}")
    vars(copy)["__notes__"] = ["".join(traceback.format_exception(error))]
    return copy


def _outcome(function: Any, arguments: tuple[Any, ...]) -> tuple[Any, Any]:
    try:
        return function(*arguments), None
    except Exception as error:
        return None, portable(error)
    finally:
        with suppress(OSError, AttributeError):  # It may be broken, or closed.
            sys.stdout.flush()


def _inheriting(handle: int) -> dict[str, Any]:
    if sys.platform == "win32":
        os.set_handle_inheritable(handle, True)
        return {"close_fds": False}
    return {"pass_fds": [handle], "start_new_session": True}
