"""The standard streams. Trouble with standard error changes neither the results nor the status."""

import os
import sys
import warnings
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import TextIO

_CONTROLS = [*range(0x20), *range(0x7F, 0xA0), 0x2028, 0x2029]
_ESCAPES = {code: repr(chr(code))[1:-1] for code in _CONTROLS}


@contextmanager
def ready_streams() -> Iterator[None]:
    """Stand in for a closed standard error, and show the library's warnings as single lines."""
    # A file that is opened later must not get the number of a closed stream.
    while (descriptor := os.open(os.devnull, os.O_RDWR)) <= 2:
        os.set_inheritable(descriptor, True)
    os.close(descriptor)
    if sys.stderr is None:
        sys.stderr = open(2, "w", closefd=False)  # noqa: SIM115
    with warnings.catch_warnings():
        warnings.simplefilter("default", UserWarning)
        warnings.showwarning = lambda message, *_, **__: say(f"warning: {message}")
        yield


def say(message: str) -> None:
    """One line on standard error, whatever the file names and elements in it hold."""
    try:
        print(escaped(message), file=sys.stderr, flush=True)
    except OSError:
        discard(sys.stderr)


def discard(stream: TextIO) -> None:
    """Python would complain again when it flushes at exit, and change the exit status."""
    with suppress(OSError), open(os.devnull, "w") as nowhere:  # noqa: PTH123
        os.dup2(nowhere.fileno(), stream.fileno())


def escaped(text: str) -> str:
    """With control characters spelled out, so that it can't break a line or drive a terminal."""
    return text.translate(_ESCAPES)


def write_results(results: bytes) -> None:
    # Under PYTHONUNBUFFERED the stream is raw, and may take only a part.
    while results:
        results = results[sys.stdout.buffer.write(results) :]
    sys.stdout.buffer.flush()
