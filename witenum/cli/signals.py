"""Ctrl-C and SIGTERM, which a batch system sends first. Both end a run in the same clean way."""

import signal
import sys
import threading
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager

from witenum.cli.status import Status

_STATUSES = {signal.SIGINT: Status.INTERRUPTED, signal.SIGTERM: Status.TERMINATED}
_SECONDS_TO_REPEAT = 0.05


class Signals:
    def __init__(self) -> None:
        # Set once one of them has come.
        self.status: Status | None = None

    @contextmanager
    def handled(self) -> Iterator[None]:
        with ExitStack() as undo:
            if threading.current_thread() is threading.main_thread():
                for number in _STATUSES:
                    # One that is ignored, as in a background job, stays so.
                    if signal.getsignal(number) in (signal.SIG_DFL, signal.default_int_handler):
                        undo.callback(signal.signal, number, signal.signal(number, self._interrupt))
                undo.callback(setattr, sys, "unraisablehook", sys.unraisablehook)
                self._report_unraisable, sys.unraisablehook = sys.unraisablehook, self._repeat
            yield

    @contextmanager
    def overriding_errors(self) -> Iterator[None]:
        """A library that is interrupted may raise something else, as when it is being loaded."""
        try:
            yield
        except Exception:
            if self.status is None:
                raise
            raise KeyboardInterrupt from None

    def _interrupt(self, number: int, frame: object) -> None:
        self._number = number
        self.status = _STATUSES[signal.Signals(number)]
        raise KeyboardInterrupt

    def _repeat(self, unraisable: "sys.UnraisableHookArgs") -> None:
        """Python drops an exception that is raised in a finalizer, or in a callback from C."""
        if self.status is None or unraisable.exc_type is not KeyboardInterrupt:
            self._report_unraisable(unraisable)
            return
        timer = threading.Timer(_SECONDS_TO_REPEAT, signal.raise_signal, [self._number])
        timer.daemon = True
        timer.start()
