"""Where a sweep of the frontier spends its time.

An *aim* is one n, one weight and a least k. Its tasks take that k, or one up to about twice as
great. Each is as long as all before it at that aim, and an aim's share of the time depends on how
near its samplers have come.
"""

import math
from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

LEAST_WEIGHT = 4  # lighter checks seldom reach d = 3
_FIRST_TASK, _LONGEST_TASK = 0.04, 4.0  # seconds
_EVERY_K_TO, _K_GROWTH = 8, 1.2  # past so many steps, each least k is this many times the last
_HIGHEST_RATE = 0.6  # that is aimed at
_LENGTH_OFFSET = 60  # time goes in proportion to n plus this
# Shares of the time, against an even weight; and against an aim that has had a near miss, for one
# that has only had its k and one that has not even had that.
_ODD_WEIGHT_SHARE, _LEAST_WEIGHT_SHARE = 0.3, 0.15
_FAR_SHARE, _BARREN_SHARE = 0.25, 0.03
_NEAR_MISS = 0.5  # the promise that counts as one
_SHORT_QUBITS = 40  # up to here the orbit sampler, which reports no promise, has a good chance
_SUCCESS_DISCOUNT = 0.5  # an aim that gives a code counts as having had this much of its time


@dataclass
class Aim:
    n: int
    weight: int
    ks: range
    spent: float = 0.0
    promise: float = _NEAR_MISS  # the greatest of any task; before the first, what is expected
    tried: bool = False

    @property
    def task_seconds(self) -> float:
        return min(_LONGEST_TASK, max(_FIRST_TASK, self.spent))

    @property
    def turn(self) -> float:
        share = _ODD_WEIGHT_SHARE if self.weight % 2 else 1
        share = _LEAST_WEIGHT_SHARE if self.weight <= LEAST_WEIGHT else share
        if self.promise < _NEAR_MISS:
            share *= _FAR_SHARE if self.promise or self.n <= _SHORT_QUBITS else _BARREN_SHARE
        return (self.spent + self.task_seconds) / (share * (self.n + _LENGTH_OFFSET))

    def hear(self, promise: float, success: bool) -> None:
        promise = max(promise, _NEAR_MISS * success)
        self.promise, self.tried = max(promise, self.promise * self.tried), True
        self.spent *= _SUCCESS_DISCOUNT if success else 1


def aims(lengths: range, sizes: range | None, heaviest: int, css: bool) -> Iterator[Aim]:
    """The quick samplers' CSS codes have even n, and nearly always even k."""
    for n in lengths:
        wanted = range(max(1, sizes[0]), min(n, sizes[-1] + 1)) if sizes else range(1, n)
        for weight in range(min(LEAST_WEIGHT, heaviest), min(n, heaviest) + 1):
            for ks in _bands(wanted, n, 2 if css else 1):
                yield Aim(n, weight, ks, promise=0 if css and n % 2 else _NEAR_MISS)


def _bands(wanted: range, n: int, step: int) -> Iterator[range]:
    least = wanted.start
    while least in wanted and (least == wanted.start or least <= _HIGHEST_RATE * n):
        yield range(least, min(wanted.stop, 2 * least + 2 * step))
        grown = least if least < step * _EVERY_K_TO else int(least * _K_GROWTH)
        least = (grown // step + 1) * step


def write_notes(every: list[Aim]) -> dict[int, Any]:
    notes: dict[int, dict[str, list[float]]] = {}
    for aim in every:
        if aim.tried:
            notes.setdefault(aim.n, {})[_key(aim)] = [round(aim.spent, 3), aim.promise]
    return notes


def read_notes(every: list[Aim], notes: Mapping[int, Any]) -> None:
    for aim in every:
        with suppress(LookupError, TypeError, ValueError):
            spent, promise = map(float, notes[aim.n][_key(aim)])
            if 0 <= spent < math.inf and promise >= 0:
                aim.spent, aim.promise, aim.tried = spent, promise, True


def _key(aim: Aim) -> str:
    return f"weight {aim.weight}, k from {aim.ks.start}"
