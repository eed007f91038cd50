"""The journal's SQLite file: its format, its lock and its errors."""

import os
import sqlite3
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from witenum.errors import InputError

FORMAT_VERSION = 1
_APPLICATION_ID = int.from_bytes(b"wtnm", "big")

# docs/long-runs.md describes these. A change here needs a new version, and a migration.
_TABLES = (
    "facts (name TEXT PRIMARY KEY, value NOT NULL)",
    "answers (oracle TEXT, within BLOB, holding BLOB, risk TEXT, verdict INTEGER, hint BLOB)",
    "witnesses (view TEXT, size INTEGER, cut TEXT, bundle INTEGER, count INTEGER, rows BLOB)",
    "bundles (view TEXT, size INTEGER, cut TEXT, bundle INTEGER, count TEXT)",
    "sizes (view TEXT, size INTEGER, count TEXT)",
)


class JournalFile:
    """It is locked for as long as it is open, and each change is in it whole or not at all."""

    def __init__(self, path: str | os.PathLike[str], identity: Mapping[str, str]) -> None:
        # Absolute, so that SQLite doesn't take "" or ":memory:" for a file that isn't kept.
        self._path, self._name = Path(path).absolute(), os.fspath(path)
        with self._errors():
            self._connection = sqlite3.connect(
                self._path, timeout=0, isolation_level=None, check_same_thread=False
            )
        try:
            self._claim(identity)
        except BaseException:
            self.close()
            raise

    def read(self, query: str, *values: Any) -> Iterator[Any]:
        with self._errors():
            yield from self._connection.execute(query, values)

    def fact(self, name: str, default: Any = None) -> Any:
        [(value,)] = list(self.read("SELECT value FROM facts WHERE name = ?", name)) or [(default,)]
        return value

    def set_fact(self, name: str, value: Any) -> None:
        self.insert("facts", name, value)

    def insert(self, table: str, *values: Any) -> None:
        places = ", ".join("?" * len(values))
        with self._errors():
            self._connection.execute(f"INSERT OR REPLACE INTO {table} VALUES ({places})", values)

    @contextmanager
    def transaction(self) -> Iterator[None]:
        with self._errors(), self._connection:
            self._connection.execute("BEGIN EXCLUSIVE")
            yield

    def close(self) -> None:
        self._connection.close()

    def _claim(self, identity: Mapping[str, str]) -> None:
        with self._errors():
            self._pragma("locking_mode = EXCLUSIVE")
            ours = self._pragma("application_id") == _APPLICATION_ID
            if not ours and self._path.stat().st_size:
                raise self._not_a_journal()
            with self.transaction():
                if self._pragma("application_id") == _APPLICATION_ID:
                    self._compare(identity)
                else:
                    self._create(identity)
            # A commit then survives the process without waiting for the disk. A power cut may
            # lose the last few, which are only asked again.
            self._pragma("journal_mode = WAL")
            self._pragma("synchronous = NORMAL")

    def _create(self, identity: Mapping[str, str]) -> None:
        self._pragma(f"application_id = {_APPLICATION_ID}")
        self._pragma(f"user_version = {FORMAT_VERSION}")
        for table in _TABLES:
            self._connection.execute(f"CREATE TABLE {table}")
        for name, value in identity.items():
            self.set_fact(name, value)

    def _compare(self, identity: Mapping[str, str]) -> None:
        if (version := self._pragma("user_version")) != FORMAT_VERSION:
            raise self._error(f"has format version {version}; it needs a later witenum")
        for name, value in identity.items():
            if self.fact(name) != value:
                raise self._error(f"was written for another {name}; use that one, or a new file")

    def _pragma(self, text: str) -> Any:
        rows = self._connection.execute(f"PRAGMA {text}").fetchall()
        return rows[0][0] if rows else None

    @contextmanager
    def _errors(self) -> Iterator[None]:
        try:
            yield
        except sqlite3.DatabaseError as error:
            # Python 3.10 has no error codes.
            if "locked" in str(error):
                raise self._error(
                    "is in use by another run; wait for it, or use a new file"
                ) from None
            if "not a database" in str(error):
                raise self._not_a_journal() from None
            if "full" in str(error) or "I/O" in str(error):
                advice = "make room on the disk and run again; what it holds is kept"
                raise self._error(f"can't be written ({error}); {advice}") from None
            raise self._error(f"can't be used: {error}") from None

    def _not_a_journal(self) -> InputError:
        return InputError(f"{self._name}: this is no witenum journal; name a new file")

    def _error(self, message: str) -> InputError:
        return InputError(f"{self._name}: the journal {message}")
