"""Ending a child, and removing its folder, when this process dies without a chance to do so.

A small process of its own reads what is to be cleaned up from a pipe. The pipe closes when this
process ends, however it ends, and the last line then counts.
"""

import os
import subprocess
import sys
import tempfile
import weakref
from collections.abc import Callable
from contextlib import suppress

# It is given only numbers, and names that `tempfile` made.
_SCRIPT = """
while read -r new_group new_folder; do group=$new_group folder=$new_folder; done
[ "${group:-0}" = 0 ] || kill -s KILL -- "-$group"
[ -z "$folder" ] || command -p rm -rf -- "$1/$folder"
"""

_watchdogs: "weakref.WeakSet[Watchdog]" = weakref.WeakSet()


class Watchdog:
    """For one child at a time. On Windows it does nothing."""

    def __init__(self) -> None:
        self.folders = tempfile.gettempdir()
        self._process: subprocess.Popen[bytes] | None = None
        self.close: Callable[[], object] = lambda: None
        if sys.platform != "win32":
            self._process = subprocess.Popen(
                ["/bin/sh", "-c", _SCRIPT, "witenum-watchdog", self.folders],
                bufsize=0,
                stdin=subprocess.PIPE,
                stdout=subprocess.DEVNULL,
                stderr=subprocess.DEVNULL,
                start_new_session=True,
            )
            # Also when it is dropped, and when Python exits.
            self.close = weakref.finalize(self, _dismiss, self._process, os.getpid())
            _watchdogs.add(self)

    def watch(self, group: int = 0, folder: str = "") -> None:
        """A process group, and the name of a folder in `folders`. They replace the earlier ones."""
        if self._process and self._process.stdin:
            with suppress(BrokenPipeError, ValueError):  # It was killed, or Python is exiting.
                self._process.stdin.write(f"{group} {folder}\n".encode())


def _dismiss(process: "subprocess.Popen[bytes]", owner: int) -> None:
    assert process.stdin
    process.stdin.close()
    if os.getpid() == owner:
        process.wait()


def _close_in_fork() -> None:
    """A forked process would keep the pipes open after this one's death."""
    for watchdog in list(_watchdogs):
        watchdog.close()


if sys.platform != "win32":
    os.register_at_fork(after_in_child=_close_in_fork)
