"""One live line on standard error that shows how a search is going.

Rich renders the line, but its `Live` isn't used: that sends standard output through its own
console, which wraps results and turns their tabs into spaces, and in a notebook it needs widgets.
"""

from __future__ import annotations

import sys
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from datetime import timedelta
from threading import Event, Lock, RLock, Thread
from time import monotonic
from typing import TYPE_CHECKING, Any, Protocol

if TYPE_CHECKING:
    from rich.console import Console

_SECONDS_PER_FRAME = 0.2
_BAR_WIDTH = 16
# Until this much of a size has been seen to settle, its pace says too little about the time left.
_LEAST_SHARE_FOR_A_FORECAST = 0.01
_LONGEST_FORECAST = timedelta(days=999).total_seconds()

# There is one line, so a search that runs inside or beside another shows nothing.
_in_use = Lock()


class Progress(Protocol):
    found: int
    size: int | None
    share: float | None
    complete_up_to: int | None
    meter: Any


@contextmanager
def display(search: Progress) -> Iterator[None]:
    """Show the search on a terminal or in a notebook. It is polled, so it pays nothing."""
    from rich.console import Console

    console = Console(stderr=True, markup=False, highlight=False, emoji=False)
    seen = console.is_jupyter or (_says(sys.stderr, "isatty") and not console.is_dumb_terminal)
    if not (seen and _in_use.acquire(blocking=False)):
        yield
        return
    with ExitStack() as undo:
        undo.callback(_in_use.release)
        line = _Line(sys.stderr)
        for name in ("stdout", "stderr"):
            undo.enter_context(_erasing_before_writes(name, line))
        undo.callback(line.close)
        Thread(target=_refresh, args=(line, Frames(search, console)), daemon=True).start()
        yield


class Frames:
    """What the line says."""

    def __init__(self, search: Progress, console: Console) -> None:
        self._search = search
        self._console = console
        self._started = monotonic()
        # When the current size was first seen, and its share then: a journal may have settled some.
        self._baseline: tuple[int | None, float, float] | None = None

    def render(self, now: float) -> tuple[str, int]:
        """The line with its colors, and how wide it is."""
        from rich.progress_bar import ProgressBar
        from rich.text import Text

        search, console = self._search, self._console
        size, share, settled = search.size, search.share, search.complete_up_to
        text = Text.assemble(
            (_clock(now - self._started), "yellow"),
            ("  ", ""),
            (f"{search.found:,} found", "green"),
            f", {search.meter.calls:,} calls",
        )
        if size is not None:
            text.append(f", size {size}")
        if share is not None:
            text.append(" ")
            for piece in console.render(ProgressBar(1, share, width=_BAR_WIDTH)):
                text.append(piece.text, piece.style)
            text.append(f" {int(100 * share)}%")
            if (left := self._seconds_left(size, share, now)) is not None:
                text.append(f", about {_clock(left)} left", "cyan")
        if settled is not None:
            text.append(f", complete up to {settled}")
        text.truncate(max(console.width - 1, 0), overflow="crop")
        with console.capture() as captured:
            console.print(text, end="", soft_wrap=True)
        return captured.get(), text.cell_len

    def _seconds_left(self, size: int | None, share: float, now: float) -> float | None:
        if self._baseline is None or self._baseline[0] != size:
            self._baseline = size, now, share
        _, then, share_then = self._baseline
        if share - share_then < _LEAST_SHARE_FOR_A_FORECAST:
            return None
        return min((now - then) * max(1 - share, 0) / (share - share_then), _LONGEST_FORECAST)


class _Line:
    """The terminal's last line, which other output may take over at any time."""

    def __init__(self, stream: Any) -> None:
        self.closed = Event()
        self._stream = stream
        self._lock = RLock()
        self._width = 0
        self._taken = False

    def draw(self, text: str, width: int) -> None:
        with self._lock:
            if not (self._taken or self.closed.is_set()):
                padding = " " * (self._width - width)
                self._width = max(width, self._width)
                self._send(f"\r{text}{padding}")

    def write_above(self, stream: Any, data: Any) -> Any:
        with self._lock:
            self._erase()
            written = stream.write(data)
            if data and _says(stream, "isatty"):
                stream.flush()
                self._taken = data[-1:] not in ("\n", b"\n")
            return written

    def close(self) -> None:
        self.closed.set()
        with self._lock:
            self._erase()

    def _erase(self) -> None:
        if self._width:
            self._send(f"\r{' ' * self._width}\r")
            self._width = 0

    def _send(self, text: str) -> None:
        # A terminal that has gone away must not end a long search.
        with suppress(OSError, ValueError):
            self._stream.write(text)
            self._stream.flush()


class _ErasingStream:
    """Erases the line before each write; also for a pipe, whose reader may print at once."""

    def __init__(self, stream: Any, line: _Line) -> None:
        self._stream = stream
        self._line = line

    def write(self, data: Any) -> Any:
        return self._line.write_above(self._stream, data)

    def __getattr__(self, name: str) -> Any:
        value = getattr(self._stream, name)
        return _ErasingStream(value, self._line) if name == "buffer" else value


@contextmanager
def _erasing_before_writes(name: str, line: _Line) -> Iterator[None]:
    stream = getattr(sys, name)
    # A file never reaches the terminal, and to erase the line for it would only flicker.
    if stream is None or (_says(stream, "seekable") and not _says(stream, "isatty")):
        yield
        return
    erasing = _ErasingStream(stream, line)
    setattr(sys, name, erasing)
    try:
        yield
    finally:
        if getattr(sys, name) is erasing:
            setattr(sys, name, stream)


def _says(stream: Any, question: str) -> bool:
    """Scripts replace the standard streams with objects that have little but `write`."""
    return hasattr(stream, question) and bool(getattr(stream, question)())


def _refresh(line: _Line, frames: Frames) -> None:
    while not line.closed.wait(_SECONDS_PER_FRAME):
        line.draw(*frames.render(monotonic()))


def _clock(seconds: float) -> str:
    return str(timedelta(seconds=round(seconds)))
