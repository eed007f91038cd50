"""Opening a journal's file, so that no other run or program can use it meanwhile."""

import errno
import os
import sqlite3
import struct
import sys
from contextlib import ExitStack
from pathlib import Path


def connect_alone(path: Path, resources: ExitStack) -> sqlite3.Connection:
    """Raises `OSError` if it can't be written, and `BlockingIOError` if it is in use.

    SQLite's own lock is lost as soon as this process closes the file anywhere, as `shutil.copy`
    does. So on Linux a lock that belongs to one open file takes its place.
    """
    descriptor = os.open(path, os.O_RDWR | os.O_CREAT, 0o644)
    resources.callback(os.close, descriptor)
    uri = path.as_uri() + ("?vfs=unix-none" if _lock(descriptor, resources) else "")
    connection = sqlite3.connect(
        uri, uri=True, timeout=0, isolation_level=None, check_same_thread=False
    )
    resources.callback(connection.close)
    return connection


def _lock(descriptor: int, resources: ExitStack) -> bool:
    if sys.platform != "linux":
        return False
    import fcntl

    def set_lock(kind: int) -> None:
        # A `struct flock` for the whole file.
        fcntl.fcntl(descriptor, fcntl.F_OFD_SETLK, struct.pack("hhqqi0q", kind, 0, 0, 0, 0))

    try:
        set_lock(fcntl.F_WRLCK)
    except OSError as error:
        if error.errno in (errno.EAGAIN, errno.EACCES):
            raise BlockingIOError from None
        return False  # The file system has no such locks.
    # A process that was forked meanwhile has the file open too, and would keep it locked.
    resources.callback(set_lock, fcntl.F_UNLCK)
    return True
