"""Where a sweep of the frontier spends its time.

An *aim* is one n, one weight and a least k. Its tasks take that k, or one up to about twice as
great. Each is as long as all before it at that aim, and an aim's share of the time depends on how
near its samplers have come, and on how many good codes its length has given.
"""

import math
from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

LEAST_WEIGHT = 4  # lighter checks seldom reach d = 3
# A *look*, an aim's first task, lasts this many seconds for each qubit and for so many more.
_LOOK_SECONDS, _LENGTH_OFFSET = 2e-4, 40
_LONGEST_TASK = 40  # looks
_EVERY_K_TO, _K_GROWTH = 8, 1.15  # past so many steps, each least k is this many times the last
# A code with d ≥ 3 has each qubit in about four checks, which limits its rate. This much is added.
_DEGREE, _RATE_MARGIN = 4, 0.15
_ODD_WEIGHT_SHARE, _LEAST_WEIGHT_SHARE = 0.25, 0.3  # of the time, against an even weight
# An aim's share by its least gap in distance. Even weights only are common, so gaps come in pairs.
_GAP_SHARES = (1.0, 1.0, 0.8, 0.3, 0.2, 0.1, 0.03)
NO_CODE = len(_GAP_SHARES) - 1  # the gap if no code had a wanted k
_SHORT_QUBITS, _SHORT_SHARE = 40, 0.3  # the least share where the orbit sampler has a good chance
_DOUBT = 0.15  # the least share after one look, which proves little; it falls as the looks grow
_MOST_FRUIT = 12  # codes at a length that add to its share
_SUCCESS_DISCOUNT = 0.5  # an aim that gives a code counts as having had this much of its time


@dataclass
class Aim:
    n: int
    weight: int
    ks: range
    gap: int  # as its latest task found it; before the first, as expected
    looks: float = 0.0  # the time spent

    @property
    def _task_looks(self) -> float:
        return min(_LONGEST_TASK, max(1, self.looks))

    @property
    def task_seconds(self) -> float:
        return self._task_looks * _LOOK_SECONDS * (self.n + _LENGTH_OFFSET)

    def turn(self, fruit: int) -> float:
        """`fruit` is how many good codes are known at this length: a few lengths have most."""
        by_weight = _ODD_WEIGHT_SHARE if self.weight % 2 else 1
        by_weight = _LEAST_WEIGHT_SHARE if self.weight <= LEAST_WEIGHT else by_weight
        doubt = _DOUBT / self.looks if self.looks else 0
        by_gap = max(_GAP_SHARES[self.gap], doubt, _SHORT_SHARE * (self.n <= _SHORT_QUBITS))
        by_length = 1 + min(fruit, _MOST_FRUIT, self.looks / 2)
        return (self.looks + self._task_looks) / (by_weight * by_gap * by_length)

    def hear(self, gap: object, success: bool) -> None:
        """Take in the result of one task."""
        self.looks = (self.looks + self._task_looks) * (_SUCCESS_DISCOUNT if success else 1)
        self.gap = 0 if success else _known_gap(gap)


def _known_gap(gap: object) -> int:
    return gap if isinstance(gap, int) and 0 <= gap < NO_CODE else NO_CODE


def aims(lengths: range, sizes: range | None, heaviest: int, css: bool) -> Iterator[Aim]:
    """The shortest and lightest first, since what they find raises what the others want.

    The quick samplers' CSS codes have even n, and nearly always even k.
    """
    for n in lengths:
        wanted = range(max(1, sizes[0]), min(n, sizes[-1] + 1)) if sizes else range(1, n)
        for weight in range(min(LEAST_WEIGHT, heaviest), min(n, heaviest) + 1):
            most = 2 + n * (1 - _DEGREE / weight + _RATE_MARGIN)
            for ks in _bands(wanted, most, 2 if css else 1):
                yield Aim(n, weight, ks, NO_CODE if css and n % 2 else 0)


def _bands(wanted: range, most: float, step: int) -> Iterator[range]:
    least = wanted.start
    while least in wanted and (least == wanted.start or least <= most):
        yield range(least, min(wanted.stop, 2 * (least + step)))
        grown = least if least < step * _EVERY_K_TO else int(least * _K_GROWTH)
        least = (-(-grown // step) + 1) * step


def write_notes(every: list[Aim], earlier: Mapping[int, Any]) -> dict[int, Any]:
    """The notes on these aims, with the `earlier` ones on other weights and k of their lengths."""
    notes: dict[int, dict[str, list[float]]] = {}
    for aim in (aim for aim in every if aim.looks):
        if aim.n not in notes:
            notes[aim.n] = dict(old) if isinstance(old := earlier.get(aim.n), dict) else {}
        notes[aim.n][_key(aim)] = [aim.looks, aim.gap]
    return notes


def read_notes(every: list[Aim], notes: Mapping[int, Any]) -> None:
    for aim in every:
        with suppress(LookupError, TypeError, ValueError):
            looks, gap = notes[aim.n][_key(aim)]
            if 0 <= looks < math.inf:
                aim.looks, aim.gap = looks, _known_gap(gap)


def _key(aim: Aim) -> str:
    return f"weight {aim.weight}, k from {aim.ks.start}"
