"""The exit statuses."""

from enum import IntEnum


class Status(IntEnum):
    DONE = 0
    NONE_FOUND = 1
    BAD_INPUT = 2
    INCOMPLETE = 3
    ORACLE_FAILED = 4
    INTERRUPTED = 130
    TERMINATED = 143
