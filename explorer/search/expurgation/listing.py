"""List nearly all of a code's light operators, by the sampler's screen of syndromes."""

import random
from collections.abc import Iterator
from functools import cache
from typing import Any

import numpy as np

from explorer.algebra import gf2, symplectic
from explorer.codes import StabilizerCode
from explorer.runtime.budget import Budget
from explorer.runtime.jit import kernel
from explorer.search.symmetry import grow, paulis, syndrome_screen
from explorer.search.symmetry.syndrome_screen import match_round, set_checks

MOST = 1 << 15  # operators; a longer list is given up
_SIGHTINGS = 9  # of each, on average; one that is missed most likely falls to a new generator
_MAX_ROUNDS = 30_000
_STEP_SECONDS = 0.02  # nominal
_OPERATOR_SECONDS = 1e-6


@cache
def compiled(span: int) -> Any:
    zero = f"UniTuple(uint64,{2 * span})"
    return kernel(zero, grow.GOAL, syndrome_screen.MATCHER, "rows rows words")(collect)


def collect(zero: Any, goal: grow.Goal, matcher: Any, rows: Any, out: Any, state: Any) -> int:
    """One round on the checks in `rows`. Returns how many operators it put in `out`."""
    if goal.rounds == 0:
        set_checks(matcher, rows, goal.r)
    return match_round(matcher, goal, rows, rows, out, paulis.SLOTS - 1, state, zero)


def rounds(n: int, r: int, d: int) -> int:
    """How many it takes to list the operators lighter than d; 0 if that is too many."""
    chance = syndrome_screen.chance(n, r, d - 1) if syndrome_screen.window_for(n, r) else 0
    return int(2 + _SIGHTINGS / chance) if chance * _MAX_ROUNDS > _SIGHTINGS else 0


def fill(
    light: list[int], code: StabilizerCode, d: int, budget: Budget, rng: random.Random
) -> Iterator[float]:
    """Add the logical operators lighter than d to the list, yielding nominal seconds."""
    n, r, span = code.n, code.n - code.k, paulis.span_of(code.n)
    rows, out = paulis.new_array(span), paulis.new_array(span)
    padded = [symplectic.embed(row, range(n), 64 * span) for row in gf2.independent(code.rows)]
    rows[:, :r] = gf2.to_words(padded, 2 * span).T
    matcher = syndrome_screen.new_matcher(n, syndrome_screen.window_for(n, r))
    zero, state = (np.uint64(0),) * (2 * span), np.array([rng.getrandbits(64)], np.uint64)
    seen: set[bytes] = set()
    size, spent, cost = f"V{16 * span}", 0.0, syndrome_screen.round_nanoseconds.py_func(n, r) * 1e-9
    for done in range(rounds(n, r, d)):
        goal = grow.Goal(n, r, d, d, 1, done, 0)
        count = compiled(span)(zero, goal, matcher, rows, out, state)
        seen.update(out.T[:count].copy().view(size).ravel().tolist())
        if (spent := spent + cost + _OPERATOR_SECONDS * count) > _STEP_SECONDS:
            budget.check()
            yield spent
            spent = 0.0
        if len(seen) >= MOST:
            break
    found = (paulis.to_int(np.frombuffer(words, np.uint64), n) for words in sorted(seen))
    light += (pauli for pauli in found if not code.spans(pauli))
    yield spent + _OPERATOR_SECONDS * r * len(seen)
