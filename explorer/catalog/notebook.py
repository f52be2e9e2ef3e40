"""What each kind of sweep has tried at each length, so that the next one goes on from there.

Notes only steer a search. Nothing is concluded from them, and `merge` does not copy them.
"""

import json
from collections.abc import Mapping
from contextlib import suppress
from typing import Any

from explorer.catalog.database import Database
from explorer.catalog.rows import dump


def read(db: Database, sweep: str) -> dict[int, Any]:
    """The notes by n. Any that are not JSON are left out; the caller checks the rest."""
    notes = {}
    for n, text in db.execute("SELECT n, notes FROM sweep_notes WHERE sweep = ?", [sweep]):
        with suppress(ValueError, TypeError, RecursionError):
            notes[n] = json.loads(dump(json.loads(text)))  # NaN could not be written back
    return notes


def write(db: Database, sweep: str, notes: Mapping[int, Any]) -> None:
    rows = [(sweep, n, dump(each)) for n, each in notes.items()]
    db.conn.executemany("INSERT OR REPLACE INTO sweep_notes VALUES (?, ?, ?)", rows)
