"""Breaking into a user's test when the run's time is up, as Ctrl-C would.

Our own oracles call a checkpoint, but a test can't be asked to. The signal is SIGURG, which is
ignored by default and hardly used, so that SIGALRM stays free for the user.
"""

import signal
import threading
from collections.abc import Iterator
from contextlib import contextmanager

# A quick test is left to finish its call.
_SECONDS_OF_GRACE = 0.3

_expired: list["Alarm"] = []


class TimeIsUp(BaseException):
    """No `Exception`, so that neither the test nor `on_error` swallows it."""


class Alarm:
    def __init__(self, seconds: float) -> None:
        self._armed = False
        self._timer = threading.Timer(
            min(seconds + _SECONDS_OF_GRACE, threading.TIMEOUT_MAX), self._expire
        )
        self._timer.daemon = True
        self._timer.start()

    @contextmanager
    def armed(self) -> Iterator[None]:
        """Signals reach only the main thread; in any other, a call runs to its end."""
        self._armed = threading.current_thread() is threading.main_thread() and _install_handler()
        try:
            yield
        finally:
            self._armed = False

    def close(self) -> None:
        self._timer.cancel()

    def _expire(self) -> None:
        if self._armed and (main := threading.main_thread().ident):
            _expired.append(self)
            signal.pthread_kill(main, signal.SIGURG)


def _install_handler() -> bool:
    if not hasattr(signal, "SIGURG"):
        return False
    if signal.getsignal(signal.SIGURG) is signal.SIG_DFL:
        signal.signal(signal.SIGURG, _interrupt)
    return signal.getsignal(signal.SIGURG) is _interrupt


def _interrupt(*_: object) -> None:
    while _expired:
        if _expired.pop()._armed:
            raise TimeIsUp
