"""What each kind of sweep has tried at each length, so that the next one goes on from there.

Notes only steer a search. Nothing is concluded from them, and `merge` does not copy them.
"""

import json
from collections.abc import Mapping
from contextlib import suppress
from typing import Any

from explorer.catalog.rows import dump
from explorer.catalog.storage import Storage


class Notebook:
    def __init__(self, storage: Storage) -> None:
        self._storage = storage

    def read(self, sweep: str) -> dict[int, Any]:
        """The notes by n. Any that are not JSON are left out; the caller checks the rest."""
        query = "SELECT n, notes FROM sweep_notes WHERE sweep = ?"
        notes = {}
        for n, text in self._storage.read(lambda db: db.execute(query, [sweep]).fetchall()):
            with suppress(ValueError, TypeError, RecursionError):
                notes[n] = json.loads(dump(json.loads(text)))  # NaN could not be written back
        return notes

    def write(self, sweep: str, notes: Mapping[int, Any]) -> None:
        rows = [(sweep, n, dump(each)) for n, each in notes.items()]
        statement = "INSERT OR REPLACE INTO sweep_notes VALUES (?, ?, ?)"
        self._storage.write(lambda db: db.conn.executemany(statement, rows))
