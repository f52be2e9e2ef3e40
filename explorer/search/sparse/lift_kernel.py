"""The kernel that draws lifts: CSS checks that are arrays of permutations from an abelian group.

Each entry of the arrays is one group element. The entries for which the checks commute are
the sums of multiples of a few `solutions`, so the kernel walks among them, one multiple at a time.
"""

from functools import cache
from typing import Any, NamedTuple

from numba import uint64

from explorer.runtime.jit import bundle, kernel, random_below, shared_load, step
from explorer.runtime.parallel import STOP
from explorer.search.sparse import css_screen
from explorer.search.sparse.css_screen import (
    CHECKS,
    HOPELESS,
    TWO_SIDES,
    Bench,
    Wanted,
    credit,
    shortfall,
)
from explorer.search.symmetry.grow import CANDIDATES, EFFORT
from explorer.search.symmetry.paulis import add, store, unit

MAX_ORDER = 64  # a set of the group's elements fills one word
_ENTRY = 1.5  # nominal nanoseconds to move one entry and look at it


class Lift(NamedTuple):
    """The first `x_rows` rows of `entries` are the X checks' array, and the rest the Z checks'."""

    x_rows: int
    girth: int  # whether to pass over arrays in which two checks of one type share two qubits
    table: Any
    multiples: Any  # `multiples[g, m]` is m times g, and its last column is −g
    solutions: Any
    entries: Any


@cache
def compiled(span: int) -> Any:
    """`search` for half the qubits in up to this many words."""
    lift = bundle(Lift, "int int int32[:,::1] int32[:,::1] int64[:,:,::1] table")
    zero = f"UniTuple(uint64,{2 * span})"
    return kernel(zero, lift, css_screen.WANTED, css_screen.BENCH, "ints")(search)


def search(zero: Any, lift: Lift, wanted: Wanted, bench: Bench, control: Any) -> bool:
    """Whether a wanted code was found; `entries` then hold it."""
    order, (rows, columns) = len(lift.table), lift.entries.shape
    while bench.tally[EFFORT] < wanted.effort and not shared_load(control, STOP):
        _move(lift, bench.state)
        bench.tally[CANDIDATES] += 1
        bench.tally[EFFORT] += _ENTRY * rows * columns
        if lift.girth and _has_square(lift):
            continue
        _write_checks(zero, lift, bench)
        x_count, z_count = order * lift.x_rows, order * (rows - lift.x_rows)
        gap = shortfall(zero, wanted, bench, order * columns // 2, x_count, z_count, TWO_SIDES)
        if gap == 0:
            return True
        if gap <= HOPELESS:
            credit(bench, gap)
    return False


@step
def _move(lift: Lift, state: Any) -> None:
    solution = lift.solutions[random_below(state, len(lift.solutions))]
    multiples, entries = lift.multiples[random_below(state, len(lift.table))], lift.entries
    for row in range(entries.shape[0]):
        for column in range(entries.shape[1]):
            shift = multiples[solution[row, column]]
            entries[row, column] = lift.table[entries[row, column], shift]


@step
def _has_square(lift: Lift) -> bool:
    """Whether two rows of one array have the same difference in two columns."""
    entries, last = lift.entries, lift.multiples.shape[1] - 1
    for row in range(entries.shape[0]):
        for other in range(0 if row < lift.x_rows else lift.x_rows, row):
            seen = uint64(0)
            for column in range(entries.shape[1]):
                negative = lift.multiples[entries[other, column], last]
                bit = uint64(1) << uint64(lift.table[entries[row, column], negative])
                if seen & bit:
                    return True
                seen |= bit
    return False


@step
def _write_checks(zero: Any, lift: Lift, bench: Bench) -> None:
    order, half = len(lift.table), lift.entries.shape[1] // 2
    for row in range(lift.entries.shape[0]):
        side = int(row >= lift.x_rows)
        for element in range(order):
            check = zero
            for column in range(2 * half):
                start = column % half * order + column // half * 32 * len(zero)
                place = lift.table[element, lift.entries[row, column]]
                check = add(check, unit(start + place, zero))
            store(bench.work[CHECKS + side], (row - side * lift.x_rows) * order + element, check)
