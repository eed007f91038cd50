"""A program as a monotone test. Its exit status is the answer, and no shell ever sees its words."""

import errno
import math
import os
import re
import selectors
import subprocess
from collections.abc import Sequence
from contextlib import ExitStack, suppress
from dataclasses import dataclass
from functools import partial
from itertools import compress
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Literal, TypeAlias

from witenum_oracles.black_box.children import end_group, ending, wait_until
from witenum_oracles.black_box.watchdog import Watchdog
from witenum_oracles.protocols import Ability, Answer, Backend, Checkpoint, Rates, Scope
from witenum_oracles.subsets import Subset, flags

# How a run ended: its exit status, minus the number of the signal that ended it, or a time-out.
Status: TypeAlias = int | Literal["timeout"]

ELEMENTS, FILE = "{}", "{file}"

# Only the end of the output is kept, so that a program that prints for ever can't fill memory.
_BYTES_KEPT = 16 << 20
_BYTES_PER_READ = 1 << 16
_CHARACTERS_SHOWN = 1_000


class ProgramError(Exception):
    """The program couldn't be run, or ended in a way that is no answer."""


@dataclass(frozen=True)
class Program:
    # What stands for each element on the command line.
    words: Sequence[str]
    argv: tuple[str, ...]
    yes: frozenset[Status]
    no: frozenset[Status]
    unknown: frozenset[Status]
    yes_output: re.Pattern[str] | None
    check_empty: bool
    # Whether any other ending is an unknown, and not a failure.
    errors_are_unknown: bool
    call_timeout: float | None

    def backend(self, rates: Rates, name: str = "command") -> Backend:
        abilities = Ability.INCLUSION | Ability.MINIMAL_SETS
        build = partial(_Oracle, self)
        return Backend(name, abilities, build, rates.at_any_size, threaded=True, is_black_box=True)


class _Oracle:
    def __init__(self, program: Program, scope: Scope, checkpoint: Checkpoint) -> None:
        self._program = program
        self._checkpoint = checkpoint
        self._watchdog = Watchdog()

    def contains(self, within: Subset) -> Answer:
        program = self._program
        if not within and not program.check_empty:
            return Answer(False)
        status, output = self._run(list(compress(program.words, flags(within))))
        if status in program.yes:
            ending, pattern = self._ending(status), program.yes_output
            if not pattern or pattern.search(output):
                return Answer(True, reason=f"{ending}. {_shown(output)}")
            unmatched = f"printed no match for yes_output (--yes-output) {pattern.pattern!r}"
            return Answer(False, reason=f"{ending}, but {unmatched}. {_shown(output)}")
        if status in program.no:
            return Answer(False)
        if status in program.unknown or program.errors_are_unknown:
            return Answer(None, reason=self._ending(status))
        raise ProgramError(
            f"{self._ending(status)}, which is no answer; if it should be one, add it to "
            f"yes, no or unknown (--yes, --no, --unknown). {_shown(output)}"
        )

    def close(self) -> None:
        self._watchdog.close()

    def _ending(self, status: Status) -> str:
        name = self._program.argv[0]
        if status == "timeout":
            return f"{name} reached its timeout of {self._program.call_timeout:g} s"
        return f"{name} {ending(status)}"

    def _run(self, words: list[str]) -> tuple[Status, str]:
        output, seconds = bytearray(), self._program.call_timeout or math.inf
        with ExitStack() as resources:
            resources.callback(self._watchdog.watch)
            folder = path = ""
            if any(FILE in word for word in self._program.argv):
                temporary = TemporaryDirectory(prefix="witenum-", dir=self._watchdog.folders)
                file = Path(resources.enter_context(temporary), "elements.txt")
                folder, path = file.parent.name, str(file)
                self._watchdog.watch(folder=folder)
                file.write_bytes(b"".join(os.fsencode(word) + b"\n" for word in words))
            process = _started(_filled(self._program.argv, words, path))
            resources.callback(_drain, process, output)
            # Also after a clean exit: what it left running could disturb the next call.
            resources.callback(end_group, process)
            self._watchdog.watch(process.pid, folder)
            ended = _watch(process, output, seconds, self._checkpoint)
        return process.returncode if ended else "timeout", output.decode(errors="replace")


def _filled(argv: Sequence[str], words: list[str], path: str) -> list[str]:
    return [
        new for old in argv for new in (words if old == ELEMENTS else [old.replace(FILE, path)])
    ]


def _started(arguments: list[str]) -> "subprocess.Popen[bytes]":
    try:
        return subprocess.Popen(
            arguments,
            bufsize=0,
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            start_new_session=True,
        )
    except OSError as error:
        if error.errno == errno.E2BIG:
            raise ProgramError(
                f"{len(arguments):,} arguments make too long a command line; put {FILE} in place "
                f"of {ELEMENTS}, and have the program read the elements from that file"
            ) from error
        raise ProgramError(f"{arguments[0]} can't be run: {_why(arguments[0], error)}") from error


def _why(program: str, error: OSError) -> str:
    is_file = Path(program).is_file()
    if error.errno == errno.ENOEXEC:
        return f"it has no first line like #!/bin/sh; add one, or run it as 'sh {program}'"
    if error.errno == errno.EACCES and is_file:
        return f"it isn't executable; run 'chmod +x {program}'"
    if error.errno == errno.ENOENT and is_file and os.sep not in program:
        return f"it isn't on the PATH; write ./{program}"
    if error.errno == errno.ENOENT and is_file:
        return "the interpreter on its #! line is missing; does that line end as on Windows?"
    return str(error.strerror)


def _watch(
    process: "subprocess.Popen[bytes]", output: bytearray, seconds: float, checkpoint: Checkpoint
) -> bool:
    """Gather the output, and say whether the process ended in time.

    The end of the output tells nothing: the process may close it early, or a child hold it open.
    """
    assert process.stdout
    os.set_blocking(process.stdout.fileno(), False)
    with selectors.DefaultSelector() as selector:
        selector.register(process.stdout, selectors.EVENT_READ)

        def has_ended(seconds: float) -> bool:
            if selector.select(seconds) and _read(process, output) == b"":
                with suppress(subprocess.TimeoutExpired):
                    process.wait(seconds)
            return process.poll() is not None

        return wait_until(has_ended, seconds, checkpoint)


def _read(process: "subprocess.Popen[bytes]", output: bytearray) -> bytes | None:
    """What was read: nothing at the end of the output, and None if there is nothing just now."""
    assert process.stdout
    chunk: bytes | None = process.stdout.read(_BYTES_PER_READ)
    output += chunk or b""
    del output[:-_BYTES_KEPT]
    return chunk


def _drain(process: "subprocess.Popen[bytes]", output: bytearray) -> None:
    assert process.stdout
    with process.stdout:
        os.set_blocking(process.stdout.fileno(), False)
        # A process that left the group may write on for ever.
        for _ in range(_BYTES_KEPT // _BYTES_PER_READ):
            if not _read(process, output):
                return


def _shown(output: str) -> str:
    output = output.strip()
    if len(output) > _CHARACTERS_SHOWN:
        output = "..." + output[-_CHARACTERS_SHOWN:]
    return f"Its last output:\n{output}" if output else "It printed nothing."
