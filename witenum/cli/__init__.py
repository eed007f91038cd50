"""The `witenum` command: it parses, calls the library and prints.

This module imports next to nothing, so that Ctrl-C is handled from the start.
"""

import sys
from collections.abc import Sequence

from witenum.cli.signals import Signals
from witenum.cli.status import Status


def main(argv: Sequence[str] | None = None) -> int:
    signals = Signals()
    try:
        with signals.handled():
            from witenum.cli.streams import ready_streams

            with ready_streams():
                return _run(argv, signals)
    except KeyboardInterrupt:
        return signals.status or Status.INTERRUPTED


def _run(argv: Sequence[str] | None, signals: Signals) -> Status:
    from witenum.cli.streams import discard, say
    from witenum.errors import InputError, OracleError

    try:
        if sys.stdout is None:
            raise InputError("the output can't be written: it is closed")
        with signals.overriding_errors():
            from witenum.cli.parser import parse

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
    except BrokenPipeError:
        discard(sys.stdout)  # The reader has all that it wants.
        return Status.DONE
    except OSError as error:
        say(f"{error.filename or 'the output'} can't be written: {error.strerror}")
        if not error.filename:
            discard(sys.stdout)
        return Status.BAD_INPUT
    return status
