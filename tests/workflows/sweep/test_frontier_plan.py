import json

import pytest
from click.testing import CliRunner

from explorer import (
    Budget,
    Catalog,
    InputError,
    LimitError,
    Target,
    build_code,
    frontier,
    resolve_code,
)
from explorer.cli import main
from explorer.search.sparse.wish import Wish
from explorer.workflows.sweep import sweep
from explorer.workflows.sweep.frontier_aims import Aim, write_notes
from explorer.workflows.sweep.frontier_plan import FrontierPlan
from explorer.workflows.sweep.proofs import prove
from explorer.workflows.sweep.tasks import LightTask, sample_light
from tests.twins import brute_distance


@pytest.fixture
def catalog(tmp_path):
    with Catalog(tmp_path / "codes.db") as opened:
        yield opened


def plan_for(catalog, lengths, **limits):
    return FrontierPlan(lengths, None, Target(1, 0, **limits), [], catalog, 0, Budget(600, 1))


def offer(plan, code, d):
    """As a worker that says this code has distance d."""
    task = LightTask(Wish(code.n, code.max_weight, {code.k: d}), None, code.n, 0, 1, 1)
    found = {"generators": list(code.generators), "origin": ["engine", "sparse", {}], "d": d}
    plan.collect(task, {"finds": [found], "seconds": 100})
    work, task = plan.next_job()
    if work is prove:
        plan.collect(task, work(task))


def points(catalog):
    return [(r.n, r.k, r.d, r.max_weight) for r in frontier(catalog=catalog).codes]


@pytest.mark.parametrize("css", [True, False])
def test_the_plan_stores_only_proved_codes_within_the_limits(catalog, css):
    plan = plan_for(catalog, range(10, 15), css=css, max_weight=6, max_degree=6)
    for _ in range(12):
        work, task = plan.next_job()
        plan.collect(task, work(task))
        plan.advance()
    records = frontier(catalog=catalog).codes
    assert records
    for record in records:
        assert record.d == brute_distance(record.code) >= 3
        assert 10 <= record.n <= 14
        assert max(record.code.max_weight, record.code.max_degree) <= 6
        assert record.code.css or not css


def test_a_workers_distance_is_not_believed(catalog):
    plan = plan_for(catalog, range(4, 10), max_weight=4)
    offer(plan, resolve_code("XXXX,ZZZZ"), 3)
    offer(plan, resolve_code("steane"), 4)
    assert points(catalog) == [(7, 1, 3, 4)]


def test_a_heavy_or_dominated_code_is_not_stored(catalog):
    plan = plan_for(catalog, range(4, 10), max_weight=4)
    offer(plan, resolve_code("shor"), 3)
    assert points(catalog) == []
    offer(plan, resolve_code("steane"), 3)
    offer(plan, build_code("surface", {"distance": 3}).code, 3)
    assert catalog.sql("select count(*) from codes").rows == [(1,)]


def test_a_task_samples_several_k_at_once():
    wish = Wish(24, 6, dict.fromkeys(range(1, 9), 3), css=True)
    finds = sample_light(LightTask(wish, None, 24, 0, 0.2, 600))["finds"]
    codes = [resolve_code(",".join(found["generators"])) for found in finds]
    assert len({code.k for code in codes}) == len(codes) > 1
    assert set(wish.distances.values()) == {3}


def test_a_sweep_ends_when_no_aim_can_improve(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    arguments = "sweep --n 5 --max-weight 4 --threads 1 --time-limit 300 --json --db new.db"
    answer = json.loads(CliRunner().invoke(main, arguments.split()).stdout)
    assert [[code[key] for key in "nkdw"] for code in answer["frontier"]["codes"]] == [[5, 1, 3, 4]]
    assert answer["improved"] == 1


def test_ranges_with_nothing_to_sweep_are_refused():
    with pytest.raises(InputError, match="k from 1"):
        sweep(range(10, 12), 0, max_weight=6)
    with pytest.raises(LimitError, match="n = 256"):
        sweep(range(250, 258), max_weight=6)


def test_merging_the_frontier_leaves_dominated_codes_behind(tmp_path):
    theirs, ours = (str(tmp_path / name) for name in ("theirs.db", "ours.db"))
    for code in ("steane", "shor", "XXXX,ZZZZ"):
        CliRunner().invoke(main, ["catalog", "add", code, "--db", theirs])
    result = CliRunner().invoke(main, ["catalog", "merge", theirs, "--frontier", "--db", ours])
    assert result.exit_code == 0
    with Catalog(ours) as merged:
        assert merged.sql("select n from codes order by n").rows == [(4,), (7,)]


def test_effort_survives_a_restart_and_bad_notes_are_passed_over(catalog):
    def first_aims(count):
        plan = plan_for(catalog, range(20, 22), css=True, max_weight=6)
        jobs = [plan.next_job()[1] for _ in range(count)]
        tasks = [task for task in jobs if isinstance(task, LightTask)]
        for task in tasks:
            plan.collect(task, {"gap": None})
        plan.save()
        return {(task.wish.n, task.wish.weight, min(task.wish.distances)) for task in tasks}

    first = first_aims(4)
    assert first and not first & first_aims(4)
    ((name,),) = catalog.sql("select distinct sweep from sweep_notes").rows
    catalog.keep_notes(name, {20: {"weight 6, k from 1": [-1, "x"]}, 21: "nonsense"})
    assert first_aims(4) == first


def test_a_narrower_sweep_keeps_the_notes_on_the_rest():
    narrow = [Aim(20, 4, range(1, 6), gap=1, looks=2)]
    notes = write_notes(narrow, {20: {"weight 6, k from 4": [8, 1]}})
    assert notes == {20: {"weight 6, k from 4": [8, 1], "weight 4, k from 1": [2, 1]}}
