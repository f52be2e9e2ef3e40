import csv
import hashlib
import re
import shutil
import sqlite3
from contextlib import closing
from dataclasses import replace
from pathlib import Path

import pytest
import stim

from explorer import Catalog, Origin, Target, frontier, resolve_code, verify
from explorer.catalog import location
from explorer.catalog.audit import verify_catalog
from explorer.catalog.location import starter_path
from explorer.workflows.frontier import Point
from tests.reference import REFERENCE, best_known

FIRST = Path(__file__).parents[1] / "released" / "first"


def test_the_starter_catalog_is_small_and_a_sample_of_it_proves_out(tmp_path):
    """`make starter` proves all of it, which takes minutes."""
    path = shutil.copyfile(starter_path(), tmp_path / "starter.db")
    assert path.stat().st_size < 20_000_000
    with closing(sqlite3.connect(path)) as connection, connection:
        connection.execute("DELETE FROM codes WHERE n > 24 AND (id % 8 OR d > 12)")
    with Catalog(path) as catalog:
        assert verify_catalog(catalog).ok and catalog.list(min_n=100)
        assert catalog.list(name="steane")[0].d == 3


def test_the_starter_catalog_keeps_the_ids_and_codes_that_it_has_shipped():
    with Catalog(starter_path(), snapshot=True) as catalog:
        shipped = catalog.values("SELECT id, group_key FROM codes WHERE id <= 938 ORDER BY id")
    assert hashlib.sha256(repr(shipped).encode()).hexdigest()[:16] == "b1b6132cb2bfa533"


def test_the_starter_catalog_holds_the_published_frontier(reference):
    ours = [*map(Point.of, frontier(css=True, catalog=starter_path()))]
    with (REFERENCE / "light_checks.csv").open() as file:
        theirs = [Point(*(int(row[key]) for key in "nkdw")) for row in csv.DictReader(file)]
    dominating = [{code for code in ours if code.dominates(point)} for point in theirs]
    assert sum(map(bool, dominating)) >= 170
    assert sum(bool(codes - {point}) for codes, point in zip(dominating, theirs, strict=True)) >= 60


def test_the_starter_catalog_matches_the_table_up_to_30_qubits(reference):
    with Catalog(starter_path(), snapshot=True) as catalog:
        rows = catalog.sql("SELECT n, k, max(d) FROM codes GROUP BY n, k").rows
        refuted = {(p.target.n, p.target.k): p.target.d for p in catalog.impossibilities()}
    ours = {(n, k): d for n, k, d in rows}
    for cell, d in best_known().items():
        assert cell[0] > 30 or ours[cell] >= d
        assert refuted.get(cell, d + 1) > d


@pytest.fixture
def home(catalog, tmp_path, monkeypatch):
    """The path of the user's own catalog, whose starter is `catalog`."""
    path = tmp_path / "data" / "catalog.db"
    monkeypatch.delenv("QEXPLORE_DB")
    monkeypatch.setattr(location, "user_path", lambda: path)
    monkeypatch.setattr(location, "starter_path", lambda: catalog.path)
    return path


def test_only_the_default_catalog_starts_from_the_starter(catalog, home, tmp_path):
    with Catalog.reading() as unstarted:
        assert unstarted.list() == catalog.list()
    assert not home.parent.exists()
    with Catalog() as default, Catalog(tmp_path / "new.db") as new:
        assert (default.list(), new.list()) == (catalog.list(), [])


def test_a_newer_starter_reaches_an_existing_catalog(catalog, home):
    exact = verify(resolve_code("steane"))
    with Catalog() as mine:
        mine.add(resolve_code("shor"), name="mine")
        mine.add(replace(exact, distance=replace(exact.distance, d_lower=1)))
        before = mine.list()
    parent = catalog.add(resolve_code("XX,ZZ"))
    catalog.add(resolve_code("shor"), name="theirs")
    catalog.add(resolve_code("bit-flip"), Origin("test", parent=parent.id))
    catalog.add(exact)
    catalog.add_impossibility(Target(3, 1, 2), "a proof")
    with Catalog.reading() as mine:
        after = {record.id: record for record in mine.list()}
        assert [after[id] for id in (1, 2, 3)] == before[:3]
        assert after[4] == replace(before[3], d_lower=3)
        assert {id: record.n for id, record in after.items() if id > 4} == {5: 3, 7: 2}
        assert after[5].origin.parent == 7
        assert mine.impossibility(Target(3, 1, 2)) and verify_catalog(mine)
    settled = home.read_bytes()
    Catalog().close()
    assert home.read_bytes() == settled


def test_the_shipped_starter_reaches_a_catalog_of_the_first_release(tmp_path, monkeypatch):
    path = shutil.copyfile(FIRST / "catalog-v3.db", tmp_path / "catalog.db")
    monkeypatch.setattr(location, "user_path", lambda: path)
    with Catalog(path, snapshot=True) as old, Catalog(starter_path(), snapshot=True) as starter:
        before, shipped = old.list(), starter.rows("codes")
    with Catalog(path) as mine:
        assert mine.list(limit=len(before)) == before
        assert {row["group_key"] for row in shipped} <= {r["group_key"] for r in mine.rows("codes")}
        assert mine.get(500).generators == tuple(shipped[499]["generators"].split())


def test_the_gates_in_stored_origins_are_stims():
    with Catalog(starter_path(), snapshot=True) as catalog:
        origins = str([record.origin.parameters for record in catalog.list(origin="symmetry")])
    assert set(re.findall("C_[XYZ]+", origins)) == {"C_ZYX"} <= set(stim.gate_data())
