"""The run store: every evaluation of a run, failures included, in one SQLite file.

meta         key, value (JSON)
quantities   name, role ("variable" or "output"), and field, its column in `evaluations`
evaluations  id, failure (empty if none), and a column for each quantity
"""

import json
import sqlite3
from collections.abc import Iterator, Mapping, Sequence
from contextlib import ExitStack, closing, contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from loftsman.arrays import Array
from loftsman.errors import InputError
from loftsman.files import atomic_path
from loftsman.formats import check_format, check_replaceable
from loftsman.optim.evaluators.outcome import Outcome

STORE_NAME = "store.sqlite"
FORMAT_VERSION = 1
MOST_QUANTITIES = 1_900  # SQLite allows 2,000 columns
_APPLICATION_ID = 0x4C4F4654  # "LOFT"
_ROWS_AT_ONCE, _CELLS_AT_ONCE = 20_000, 400_000

_SCHEMA = f"""
PRAGMA application_id = {_APPLICATION_ID};
PRAGMA user_version = {FORMAT_VERSION};
CREATE TABLE meta (key TEXT PRIMARY KEY, value TEXT NOT NULL);
CREATE TABLE quantities (name TEXT PRIMARY KEY, role TEXT NOT NULL, field TEXT NOT NULL);
CREATE TABLE evaluations (id INTEGER PRIMARY KEY, failure TEXT NOT NULL);
"""


@dataclass(frozen=True)
class Records:
    ids: Array
    variables: dict[str, Sequence[Any]]
    outcome: Outcome


class Store:
    def __init__(self, connection: sqlite3.Connection, place: str) -> None:
        self._connection, self._place = connection, place
        with _explained(self._place):
            self._check_format()
            rows = connection.execute("SELECT name, role, field FROM quantities ORDER BY rowid").fetchall()
            self._roles = {name: role for name, role, _ in rows}
            self._fields = {name: field for name, _, field in rows}
            (self.count,) = connection.execute("SELECT count(*) FROM evaluations").fetchone()

    @classmethod
    def temporary(cls) -> "Store":
        """A store that vanishes when it is closed. It spills to disk once it outgrows SQLite's cache."""
        connection = sqlite3.connect("")
        connection.executescript(_SCHEMA + "PRAGMA journal_mode = MEMORY; PRAGMA synchronous = OFF;")
        return cls(connection, "the temporary store")

    @classmethod
    def create(cls, path: Path, meta: Mapping[str, Any]) -> "Store":
        check_replaceable(path, FORMAT_VERSION)
        with atomic_path(path) as temporary, _explained(str(path)):
            connection = sqlite3.connect(temporary)
            try:
                connection.executescript(_SCHEMA)
                Store(connection, str(path)).write_meta(meta)
            finally:
                connection.close()
            # The log of an older store must not be replayed into this one.
            for suffix in ("-wal", "-shm", "-journal"):
                path.with_name(path.name + suffix).unlink(missing_ok=True)
        return cls.open(path, for_writing=True)

    @classmethod
    def open(cls, path: Path, *, for_writing: bool = False) -> "Store":
        if not path.is_file():
            raise InputError(f"{path}: there is no such store. Name the folder that a run wrote.")
        with _explained(str(path)), ExitStack() as on_failure:
            connection = on_failure.enter_context(closing(sqlite3.connect(path)))
            store = cls(connection, str(path))
            if for_writing:
                # A write-ahead log makes a commit per evaluation cheap, and survives a killed process.
                connection.executescript("PRAGMA journal_mode = WAL; PRAGMA synchronous = NORMAL;")
            on_failure.pop_all()
        return store

    def close(self) -> None:
        # Folds the log back in, to leave one file. If that fails, the log stays and is read next time.
        with suppress(sqlite3.Error):
            self._connection.executescript("PRAGMA busy_timeout = 0; PRAGMA journal_mode = DELETE;")
        self._connection.close()

    def read_meta(self) -> dict[str, Any]:
        with _explained(self._place):
            return {
                key: json.loads(text) for key, text in self._connection.execute("SELECT key, value FROM meta")
            }

    def write_meta(self, meta: Mapping[str, Any]) -> None:
        rows = [(key, json.dumps(value, ensure_ascii=False)) for key, value in meta.items()]
        with _explained(self._place), self._connection:
            self._connection.executemany("INSERT OR REPLACE INTO meta VALUES (?, ?)", rows)

    def has_success(self) -> bool:
        with _explained(self._place):
            return bool(
                self._connection.execute("SELECT 1 FROM evaluations WHERE failure = '' LIMIT 1").fetchall()
            )

    def append(
        self, designs: Mapping[str, Array], outputs: Mapping[str, Array], failures: list[str]
    ) -> Array:
        """Commit a batch, and return the ids that its designs were given."""
        ids = np.arange(self.count, self.count + len(failures))
        columns = {**designs, **outputs}
        with _explained(self._place), self._connection:
            self._connection.execute("BEGIN")
            for name in columns:
                if name not in self._fields:
                    self._add_quantity(name, "variable" if name in designs else "output")
            fields = "".join(f', "{self._fields[name]}"' for name in columns)
            self._connection.executemany(
                f"INSERT INTO evaluations (id, failure{fields}) VALUES (?, ?{', ?' * len(columns)})",
                zip(ids.tolist(), failures, *(column.tolist() for column in columns.values()), strict=True),
            )
        self.count += len(ids)
        return ids

    def read(self, ids: Array | None = None) -> Iterator[Records]:
        """The given evaluations, or all, in order of id and a chunk at a time."""
        fields = "".join(f', "{field}"' for field in self._fields.values())
        query = f"SELECT id, failure{fields} FROM evaluations"
        with _explained(self._place):
            if ids is None:
                cursor = self._connection.execute(f"{query} ORDER BY id")
            else:
                chosen = "WHERE id IN (SELECT value FROM json_each(?))"
                cursor = self._connection.execute(f"{query} {chosen} ORDER BY id", [json.dumps(ids.tolist())])
            while rows := cursor.fetchmany(min(_ROWS_AT_ONCE, _CELLS_AT_ONCE // (2 + len(self._fields)))):
                row_ids, failures, *columns = zip(*rows, strict=True)
                named = dict(zip(self._fields, columns, strict=True))
                variables = {
                    name: named.pop(name) for name, role in self._roles.items() if role == "variable"
                }
                outputs = {name: _output_array(values) for name, values in named.items()}
                yield Records(np.array(row_ids), variables, Outcome(outputs, list(failures)))

    def _add_quantity(self, name: str, role: str) -> None:
        if len(self._fields) >= MOST_QUANTITIES:
            raise InputError(
                f"A study may have {MOST_QUANTITIES:,} variables and outputs. Return fewer outputs."
            )
        # SQLite ignores the case of column names, but engineers tell t from T.
        taken = {"id", "failure", "rowid", *(field.lower() for field in self._fields.values())}
        field = "".join(character if character.isalnum() else "_" for character in name) or "_"
        while field.lower() in taken:
            field += "_"
        self._connection.execute(f'ALTER TABLE evaluations ADD COLUMN "{field}"')
        self._connection.execute("INSERT INTO quantities VALUES (?, ?, ?)", (name, role, field))
        self._roles[name], self._fields[name] = role, field

    def _check_format(self) -> None:
        (application,) = self._connection.execute("PRAGMA application_id").fetchone()
        (version,) = self._connection.execute("PRAGMA user_version").fetchone()
        if application != _APPLICATION_ID:
            raise InputError(f"{self._place} is not a Loftsman store. Name the folder that a run wrote.")
        check_format({"format": version}, FORMAT_VERSION, self._place)


@contextmanager
def _explained(place: str) -> Iterator[None]:
    try:
        yield
    except sqlite3.OperationalError as error:
        raise InputError(
            f"{place}: {error}. The evaluations stored so far are safe. Check the free space and the "
            "folder's permissions, then go on with --resume."
        ) from error
    except (sqlite3.DatabaseError, json.JSONDecodeError, UnicodeDecodeError) as error:
        raise InputError(f"{place} is damaged ({error}). Restore it from a copy, or run afresh.") from error


def _output_array(values: Sequence[Any]) -> Array:
    # SQLite holds NaN as NULL, which numpy turns back into NaN.
    return np.array(values, dtype=object if str in set(map(type, values)) else float)
