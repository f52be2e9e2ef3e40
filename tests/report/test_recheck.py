import random

import pytest

from explorer.report import recheck
from tests.twins import brute_distance, random_code

FIVE = {
    "n": 5,
    "k": 1,
    "d": 3,
    "generators": ["XZZXI", "IXZZX", "-XIXZZ", "ZXIXZ"],
    "witness": "ZXZII",
}


@pytest.mark.parametrize("method", [recheck.MeetInTheMiddle, recheck.BrouwerZimmermann])
def test_each_search_finds_exactly_the_distance(method, monkeypatch):
    monkeypatch.setattr(recheck, "_BUCKET", 256)
    monkeypatch.setattr(recheck, "_BLOCK", 20)
    for seed in range(50):
        rng = random.Random(seed)
        n = rng.randint(1, 13)
        code = random_code(n, rng.randint(0, min(n, 2)), seed, rng.choice([3 * n, None]))
        ours, d = recheck.Code(n, code.generators), brute_distance(code)
        assert [any(method(ours, claim).steps()) for claim in (d, d + 1)] == [False, True], seed


@pytest.mark.parametrize("method", [recheck.MeetInTheMiddle, recheck.BrouwerZimmermann])
def test_light_stabilizers_and_long_syndromes_hide_nothing(method):
    idle = ["I" * q + "Z" + "I" * (74 - q) for q in range(70)]
    code = recheck.Code(75, [*idle, *("I" * 70 + row[-5:] for row in FIVE["generators"])])
    assert [any(method(code, claim).steps()) for claim in (3, 4)] == [False, True]


@pytest.mark.parametrize(
    ("change", "status", "reason"),
    [
        ({}, "confirmed", ""),
        ({"d": 2, "d_upper": 3}, "confirmed", ""),
        ({"k": 2}, "wrong", "its k is 1"),
        ({"generators": ["XIIII", "ZIIII"]}, "wrong", "commute"),
        ({"witness": "XXXII"}, "wrong", "witness"),
        ({"d": 4, "witness": "XZZXI"}, "wrong", "witness"),
        ({"d": 5, "witness": "XXXXX"}, "wrong", "lighter than 5"),
    ],
)
def test_verdicts(change, status, reason):
    verdict = recheck.recheck(FIVE | change)
    assert verdict.status == status and reason in verdict.reason


def test_nothing_is_confirmed_without_the_time():
    assert recheck.recheck(FIVE, 0).status == "out of reach"
