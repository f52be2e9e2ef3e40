"""Look for light operators of a long code of high rate, by matching syndromes (Dumer's method).

Row operations give a few random *outer* qubits the unit vectors as their syndromes. The checks that
are left, the *window*, do not see those qubits. So two patterns of at most two letters, one from
each half of the other qubits, that agree in the window make an operator with some letters on the
outer qubits, which the rest of their syndrome spells. Passing proves nothing.

`explorer.distance.information_sets` has the method's source.
"""

import math
from functools import cache
from typing import Any, NamedTuple

import numpy as np
from numba import int64, uint64

from explorer.runtime.jit import EVEN_BITS, bundle, inline, popcount, raw, routine, shuffle
from explorer.search.symmetry.paulis import add, nonzero, remainder, store, unit

MAX_CHECKS = 64  # a syndrome fills one word
_PAIR_NANOSECONDS, _PIVOT_NANOSECONDS = 8, 0.4  # nominal: for one pattern; one column of one pivot


class Matcher(NamedTuple):
    """The screen's memory. It is not in use if `window` is 0."""

    window: int  # how many checks
    columns: Any  # the syndromes of X and Z on each qubit in turn
    order: Any  # of the qubits, the outer ones first
    symbols: Any  # the syndromes of X, Z and Y on each qubit in that order
    chains: Any  # for each value in the window, the last pattern that has it; they count from 1
    links: Any
    values: Any
    labels: Any


MATCHER = bundle(Matcher, "int words ints words int32s int32s words int32s")


def _patterns(sites: int) -> int:
    return 1 + 3 * sites + 9 * math.comb(sites, 2)


def window_for(n: int, r: int) -> int:
    """About as many values as patterns, and an even number of other checks; or else 0."""
    window = min(_patterns((n - r // 4) // 2).bit_length(), r // 2 + 1)
    window -= (r - window) % 2
    return window if r <= MAX_CHECKS else 0


def new_matcher(n: int, window: int) -> Matcher:
    entries = 1 + _patterns(n // 2) * bool(window)
    words, links = np.zeros(entries, np.uint64), np.zeros(entries, np.int32)
    columns, symbols = np.zeros(2 * n, np.uint64), np.zeros(3 * n, np.uint64)
    chains = np.zeros(1 << window, np.int32)
    return Matcher(window, columns, np.arange(n), symbols, chains, links, words, links.copy())


@cache
def chance(n: int, r: int, weight: int) -> float:
    """That one round meets a given operator of this weight."""
    outer = (r - window_for(n, r)) // 2
    half = (n - outer) // 2
    ways = sum(
        math.comb(half, a) * math.comb(n - outer - half, b) * math.comb(outer, weight - a - b)
        for a in range(3)
        for b in range(3)
        if a + b <= weight
    )
    return ways / math.comb(n, weight)


@inline
def round_nanoseconds(n: int, r: int) -> float:
    return _PAIR_NANOSECONDS * 9 * (n - r / 4) ** 2 / 8 + _PIVOT_NANOSECONDS * 2 * n * r


@routine
def set_checks(matcher: Matcher, rows: Any, r: int) -> None:
    """Take the syndromes from the first r of a Pauli array."""
    span = rows.shape[0] // 2
    for column in range(len(matcher.columns)):
        qubit, value = column >> 1, uint64(0)
        words = rows[(qubit >> 6) + span * (1 - (column & 1))]
        for i in range(r):
            value |= (words[i] >> uint64(qubit & 63) & uint64(1)) << uint64(i)
        matcher.columns[column] = value


@inline
def _pivot(columns: Any, column: int, row: int) -> None:
    """Make the column the unit vector of this row. It has a one in that row or a later one."""
    value, bit = columns[column], uint64(1) << uint64(row)
    if not value & bit:
        later = value >> uint64(row) << uint64(row)
        for i in range(len(columns)):
            columns[i] ^= bit if columns[i] & later & (uint64(0) - later) else uint64(0)
    others = columns[column] ^ bit
    for i in range(len(columns)):
        columns[i] ^= others if columns[i] & bit else uint64(0)


@routine
def _choose_outer(matcher: Matcher, most: int, state: Any) -> int:
    """Reorder the qubits and reduce the syndromes; returns the number of outer qubits."""
    columns, order, outer = matcher.columns, matcher.order, 0
    shuffle(order, len(order), state)
    for place in range(len(order) if most else 0):
        qubit = order[place]
        x, z = columns[2 * qubit] >> uint64(2 * outer), columns[2 * qubit + 1] >> uint64(2 * outer)
        if x and z and x != z:
            _pivot(columns, 2 * qubit, 2 * outer)
            _pivot(columns, 2 * qubit + 1, 2 * outer + 1)
            order[place], order[outer] = order[outer], qubit
            outer += 1
            if outer == most:
                break
    for place in range(len(order)):
        x, z = columns[2 * order[place]], columns[2 * order[place] + 1]
        matcher.symbols[3 * place], matcher.symbols[3 * place + 1] = x, z
        matcher.symbols[3 * place + 2] = x ^ z
    return outer


@inline
def _with_symbol(pauli: Any, order: Any, symbol: int) -> Any:
    """The Pauli times one letter; a symbol of −1 is none."""
    for plane in range(2):
        if symbol >= 0 and symbol % 3 != 1 - plane:
            pauli = add(pauli, unit(order[symbol // 3] + 32 * len(pauli) * plane, pauli))
    return pauli


@routine
def _operator(order: Any, syndrome: Any, first: int, second: int, zero: Any) -> Any:
    """The two labelled patterns, with the letters on outer qubits that cancel their syndrome."""
    pauli = zero
    for label in (first, second):
        pauli = _with_symbol(pauli, order, (label >> 10) - 1)
        pauli = _with_symbol(pauli, order, (label & 1023) - 1)
    for row in range(MAX_CHECKS):
        if syndrome >> uint64(row) & uint64(1):
            pauli = _with_symbol(pauli, order, row // 2 * 3 + row % 2)
    return pauli


@inline
def _letters(label: int) -> int:
    return (label >= 1024) + (label & 1023 > 0)


@routine
def _table_half(matcher: Matcher, low: int, high: int, shift: Any) -> None:
    """Chain the patterns of the symbols in this range. A label is two digits, 0 for no symbol."""
    symbols, chains, entry = raw(matcher.symbols), raw(matcher.chains), 0
    mask = uint64(len(matcher.chains) - 1)
    for key in range(len(matcher.chains)):
        chains[key] = 0
    for a in range(low - 1, high):
        first, present = symbols[a] if a >= low else uint64(0), a >= low
        for b in range(a // 3 * 3 + 3 if present else low, high + (not present)):
            value, entry = first ^ (symbols[b] if b < high else uint64(0)), entry + 1
            key = value >> shift & mask
            raw(matcher.values)[entry], raw(matcher.links)[entry] = value, chains[key]
            raw(matcher.labels)[entry] = (a + 1) * present << 10 | (b + 1) * (b < high)
            chains[key] = entry


@routine
def match_round(
    matcher: Matcher, goal: Any, rows: Any, pivots: Any, out: Any, room: int, state: Any, zero: Any
) -> int:
    """Put up to `room` operators lighter than `goal.dx` in the Pauli array `out`; returns how many.

    Unless the goal is a pure code, those that the reduced `rows` span are left out.
    """
    outer = _choose_outer(matcher, (goal.r - matcher.window) // 2, state)
    low, high, shift = 3 * (outer + (goal.n - outer) // 2), 3 * goal.n, uint64(2 * outer)
    _table_half(matcher, 3 * outer, low, shift)
    symbols, mask, found = raw(matcher.symbols), uint64(len(matcher.chains) - 1), 0
    values, links, excused = raw(matcher.values), raw(matcher.links), 0 if goal.pure else goal.r
    for a in range(low - 1, high):
        first, present = symbols[a] if a >= low else uint64(0), a >= low
        for b in range(a // 3 * 3 + 3 if present else low, high + (not present)):
            value = first ^ (symbols[b] if b < high else uint64(0))
            entry = raw(matcher.chains)[value >> shift & mask]
            while entry:
                rest = value ^ values[entry]
                letters = popcount((rest | rest >> uint64(1)) & uint64(EVEN_BITS))
                if letters < goal.dx and not rest >> shift:
                    label = (a + 1) * present << 10 | (b + 1) * (b < high)
                    other = int64(matcher.labels[entry])
                    if letters + _letters(label) + _letters(other) < goal.dx:
                        pauli = _operator(matcher.order, rest, label, other, zero)
                        store(out, found, pauli)
                        found += nonzero(remainder(pauli, rows, pivots, 0, excused))
                        if found == room:
                            return found
                entry = links[entry]
    return found
