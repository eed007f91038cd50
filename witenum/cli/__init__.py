"""The `witenum` command: it parses, calls the library and prints."""

import os
import sys
from collections.abc import Sequence

from witenum.cli.commands import COMMANDS, Status
from witenum.cli.messages import say
from witenum.cli.parser import parse
from witenum.errors import InputError, OracleError


def main(argv: Sequence[str] | None = None) -> int:
    try:
        arguments = parse(argv)
        status = COMMANDS[arguments.command](arguments)
        sys.stdout.flush()
    except InputError as error:
        say(str(error))
        return Status.BAD_INPUT
    except OracleError as error:
        say(str(error))
        return Status.ORACLE_FAILED
    except KeyboardInterrupt:
        return Status.INTERRUPTED
    except BrokenPipeError:
        # The reader has all that it wants. Python would complain when it flushes at exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return Status.DONE
    except OSError as error:
        say(f"{error.filename or 'the output'} can't be written: {error.strerror}")
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return Status.BAD_INPUT
    return status
