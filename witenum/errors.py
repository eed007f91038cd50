"""The errors that witenum raises."""

from collections.abc import Iterable
from typing import Any


class Error(Exception):
    """The base of every error that witenum raises on purpose."""


class InputError(Error, ValueError):
    """A file, a problem or an option makes no sense. The message says why, and what to do."""


class OracleError(Error):
    """The oracle raised, or broke its promise.

    `sets` holds the sets that were asked about, and `__cause__` what the oracle raised. If the
    test isn't monotone, `masking` holds the elements that were found to turn a yes into a no.
    """

    def __init__(
        self, message: str, sets: Iterable[frozenset[Any]] = (), *, masking: Iterable[Any] = ()
    ) -> None:
        super().__init__(message)
        self.sets = tuple(sets)
        self.masking = tuple(masking)


class Incomplete(Error):
    """The answer isn't known, because the search stopped before its end."""
