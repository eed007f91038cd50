"""The journal's SQLite file: its format, its checksum and its errors."""

import errno
import hashlib
import os
import sqlite3
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import Any

from witenum.engine.journal.locking import connect_alone
from witenum.errors import InputError

FORMAT_VERSION = 2
_APPLICATION_ID = int.from_bytes(b"wtnm", "big")
_MODULUS = 2**128

# docs/long-runs.md describes these. A change here needs a new version, and a migration.
_TABLES = {
    "facts": "(name TEXT PRIMARY KEY, value NOT NULL)",
    "answers": "(oracle TEXT, within BLOB, holding BLOB, risk TEXT, verdict INTEGER, hint BLOB)",
    "witnesses": "(view TEXT, size INTEGER, cut TEXT, bundle INTEGER, count INTEGER, rows BLOB)",
    "bundles": "(view TEXT, size INTEGER, cut TEXT, bundle INTEGER, count TEXT)",
    "sizes": "(view TEXT, size INTEGER, count TEXT)",
}
_FORMAT_1 = [f"CREATE TABLE {name} {columns}" for name, columns in _TABLES.items()]
_CHECKSUM_TABLE = "CREATE TABLE checksum (total TEXT)"


class JournalFile:
    """It is locked for as long as it is open, and each change is in it whole or not at all.

    Each change also updates the sum of all rows' hashes, and opening the file checks that sum.
    """

    def __init__(
        self,
        path: str | os.PathLike[str],
        identity: Mapping[str, Sequence[str]],
        migrate: Callable[["JournalFile"], None],
        checkpoint: Callable[[], None],
    ) -> None:
        """`migrate` checks the rows of format 1, and brings them up to date."""
        # Absolute, so that SQLite doesn't take "" or ":memory:" for a file that isn't kept.
        self._path, self._name = Path(path).absolute(), os.fspath(path)
        self._facts: dict[str, Any] = {}
        self.checkpoint = checkpoint
        # What the open transaction adds to the checksum.
        self._added = 0
        with ExitStack() as resources, self._errors():
            self._connection = connect_alone(self._path, resources)
            self._claim(identity, migrate)
            self.close = resources.pop_all().close

    def read(self, query: str, *values: Any) -> Iterator[Any]:
        with self._errors():
            yield from self._connection.execute(query, values)

    def fact(self, name: str, default: Any = None) -> Any:
        return self._facts.get(name, default)

    def facts_from(self, prefix: str) -> list[tuple[str, Any]]:
        """Those whose names start with this, by the rest of their names."""
        facts = self._facts.items()
        return [
            (name.removeprefix(prefix), each) for name, each in facts if name.startswith(prefix)
        ]

    def drop_fact(self, name: str) -> None:
        if name in self._facts:
            with self.transaction():
                self._connection.execute("DELETE FROM facts WHERE name = ?", [name])
                self._added -= _hash("facts", (name, self._facts.pop(name)))

    def set_fact(self, name: str, value: Any) -> None:
        with self.transaction():
            self.drop_fact(name)
            self.insert("facts", name, value)
            self._facts[name] = value

    def insert(self, table: str, *values: Any) -> None:
        places = ", ".join("?" * len(values))
        with self.transaction():
            self._connection.execute(f"INSERT OR REPLACE INTO {table} VALUES ({places})", values)
            self._added += _hash(table, values)

    def update(self, statement: str, *values: Any) -> None:
        """For a migration only, after which the checksum is made anew."""
        self._connection.execute(statement, values)

    @contextmanager
    def transaction(self) -> Iterator[None]:
        if self._connection.in_transaction:
            yield
            return
        with self._errors(), self._connection:
            self._connection.execute("BEGIN EXCLUSIVE")
            self._added = 0
            yield
            if self._added:
                self._store_checksum(int(self._one("SELECT total FROM checksum")) + self._added)

    def damaged(self, sign: str) -> InputError:
        return self._error(f"is damaged ({sign}); use a copy from before, or a new file")

    def _claim(
        self, identity: Mapping[str, Sequence[str]], migrate: Callable[["JournalFile"], None]
    ) -> None:
        self._one("PRAGMA locking_mode = EXCLUSIVE")
        if self._one("PRAGMA application_id") != _APPLICATION_ID and self._path.stat().st_size:
            raise self._not_a_journal()
        with self.transaction():
            if self._one("PRAGMA application_id") != _APPLICATION_ID:
                self._create(identity)
            version = self._one("PRAGMA user_version")
            self._check(version)
            for name, spellings in identity.items():
                if not {self.fact(name), self.fact(f"bare {name}")} & set(spellings):
                    raise self._error(
                        f"was written for another {name}; use that one, or a new file"
                    )
            if version == 1:
                migrate(self)
                self._add_checksum()
            for name, (_, *bare) in identity.items():
                if bare and self.fact(f"bare {name}") is None:
                    self.set_fact(f"bare {name}", *bare)
        # A commit then survives the process without waiting for the disk. A power cut may lose the
        # last few, which are only asked again.
        self._one("PRAGMA journal_mode = WAL")
        self._one("PRAGMA synchronous = NORMAL")

    def _create(self, identity: Mapping[str, Sequence[str]]) -> None:
        self._one(f"PRAGMA application_id = {_APPLICATION_ID}")
        for statement in _FORMAT_1:
            self._one(statement)
        for name, spellings in identity.items():
            self.set_fact(name, spellings[0])
        self._add_checksum()

    def _check(self, version: int) -> None:
        if version not in (1, FORMAT_VERSION):
            raise self._error(f"has format version {version}; it needs a later witenum")
        schema = [sql for (sql,) in self.read("SELECT sql FROM sqlite_master") if sql is not None]
        if schema != (_FORMAT_1 if version == 1 else [*_FORMAT_1, _CHECKSUM_TABLE]):
            raise self.damaged("its tables have changed")
        if self._one("PRAGMA integrity_check(1)") != "ok":
            raise self.damaged("SQLite finds it inconsistent")
        if version > 1 and self._one("SELECT total FROM checksum") != str(self._sum() % _MODULUS):
            raise self.damaged("its checksum is wrong")
        self._facts = dict(self.read("SELECT * FROM facts"))

    def _add_checksum(self) -> None:
        self._one(f"PRAGMA user_version = {FORMAT_VERSION}")
        self._one(_CHECKSUM_TABLE)
        self._one("INSERT INTO checksum VALUES ('')")
        self._store_checksum(self._sum())
        self._added = 0

    def _store_checksum(self, total: int) -> None:
        self._connection.execute("UPDATE checksum SET total = ?", [str(total % _MODULUS)])

    def _sum(self) -> int:
        total = 0
        for table in _TABLES:
            for row in self.read(f"SELECT * FROM {table}"):
                total += _hash(table, row)
                self.checkpoint()
        return total

    def _one(self, statement: str) -> Any:
        rows = self._connection.execute(statement).fetchall()
        return rows[0][0] if rows else None

    @contextmanager
    def _errors(self) -> Iterator[None]:
        try:
            yield
        except (sqlite3.DatabaseError, OSError, UnicodeDecodeError) as error:
            raise self._explained(error) from None

    def _explained(self, error: Exception) -> InputError:
        # Python 3.10 has no error codes for SQLite.
        text, code = getattr(error, "strerror", None) or str(error), getattr(error, "errno", None)
        if isinstance(error, BlockingIOError) or "locked" in text:
            return self._error("is in use by another run; wait for it, or use a new file")
        if "not a database" in text:
            return self._not_a_journal()
        if code in (errno.EACCES, errno.EPERM, errno.EROFS) or "readonly" in text:
            return self._error("or its folder is read-only; allow writing, or use a copy")
        if code == errno.ENOSPC or "full" in text or "I/O" in text:
            advice = "make room on the disk and run again; what it holds is kept"
            return self._error(f"can't be written ({text}); {advice}")
        if isinstance(error, OSError) or "unable to open" in text:
            return self._error(f"can't be used: {text}")
        return self.damaged(ascii(text)[1:-1][:80])

    def _not_a_journal(self) -> InputError:
        return InputError(f"{self._name}: this is no witenum journal; name a new file")

    def _error(self, message: str) -> InputError:
        return InputError(f"{self._name}: the journal {message}")


def _hash(table: str, row: Sequence[Any]) -> int:
    """Stored journals depend on every byte of this."""
    state = hashlib.sha256(table.encode())
    for value in row:
        plain = int(value) if isinstance(value, bool) else value
        data = plain if isinstance(plain, bytes) else ascii(plain).encode()
        state.update(b"%c%d:%b" % (b"vb"[isinstance(plain, bytes)], len(data), data))
    return int.from_bytes(state.digest()[:16], "big")
