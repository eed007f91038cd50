"""Waiting for another process, and ending it with all that it started."""

import os
import signal
import subprocess
import sys
from collections.abc import Callable
from contextlib import suppress
from time import monotonic

from witenum_oracles.protocols import Checkpoint

# Shorter waits notice a stop sooner, and wake more often.
_POLL_SECONDS = 0.05


def wait_until(ready: Callable[[float], bool], seconds: float, checkpoint: Checkpoint) -> bool:
    """Whether `ready`, which waits for at most the seconds that it is given, came true in time."""
    deadline = monotonic() + seconds
    while not ready(max(0, min(_POLL_SECONDS, deadline - monotonic()))):
        if monotonic() >= deadline:
            return False
        checkpoint()
    return True


def end_group(leader: "subprocess.Popen[bytes]") -> None:
    """Kill a process that was started in a new session, and the rest of its process group."""
    # macOS refuses to signal a group that holds only zombies.
    with suppress(ProcessLookupError, PermissionError):
        if sys.platform == "win32":
            leader.kill()
        else:
            os.killpg(leader.pid, signal.SIGKILL)
    leader.wait()


def ending(returncode: int) -> str:
    """How a process ended, as in "the program ..."."""
    if returncode >= 0:
        return f"exited with status {returncode}"
    names = {each.value: each.name for each in signal.Signals}
    return f"was ended by {names.get(-returncode, f'signal {-returncode}')}"
