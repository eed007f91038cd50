"""The `witenum` command: it parses, calls the library and prints."""

import os
import signal
import sys
import threading
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import NoReturn

from witenum.cli.messages import say
from witenum.cli.parser import parse
from witenum.cli.status import Status
from witenum.errors import InputError, OracleError


class _Terminated(KeyboardInterrupt):
    """SIGTERM, which a batch system sends first. All that cleans up after Ctrl-C does so for it."""


def main(argv: Sequence[str] | None = None) -> int:
    try:
        with _ending_on_sigterm():
            arguments = parse(argv)
            # Only now, so that help and completion don't wait for the engine.
            from witenum.cli.commands import COMMANDS

            status = COMMANDS[arguments.command](arguments)
            sys.stdout.flush()
    except InputError as error:
        say(str(error))
        return Status.BAD_INPUT
    except OracleError as error:
        # It may go on with the last output of the user's program.
        for line in str(error).split("\n"):
            say(line)
        return Status.ORACLE_FAILED
    except MemoryError:
        say("out of memory, so the result is incomplete")
        return Status.INCOMPLETE
    except KeyboardInterrupt as interrupt:
        return Status.TERMINATED if isinstance(interrupt, _Terminated) else Status.INTERRUPTED
    except BrokenPipeError:
        _drop_output()  # The reader has all that it wants.
        return Status.DONE
    except OSError as error:
        say(f"{error.filename or 'the output'} can't be written: {error.strerror}")
        if not error.filename:
            _drop_output()
        return Status.BAD_INPUT
    return status


@contextmanager
def _ending_on_sigterm() -> Iterator[None]:
    def terminate(*_: object) -> NoReturn:
        raise _Terminated

    in_main_thread = threading.current_thread() is threading.main_thread()
    if not in_main_thread or signal.getsignal(signal.SIGTERM) != signal.SIG_DFL:
        yield
        return
    signal.signal(signal.SIGTERM, terminate)
    try:
        yield
    finally:
        signal.signal(signal.SIGTERM, signal.SIG_DFL)


def _drop_output() -> None:
    """Python would complain again when it flushes at exit."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
