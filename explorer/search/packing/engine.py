"""Packing as a search engine, on every thread of the budget."""

import math
from importlib import import_module

from explorer.codes import Target
from explorer.runtime.budget import Budget
from explorer.search import difficulty, symmetry
from explorer.search.outcome import Steps
from explorer.search.trials import threaded_steps

MAX_CHECKS = 24  # the kernel keeps a byte for each syndrome
_DISTANCES = range(3, 7)
_FEWEST_QUBITS = 12
_LEAST_EXCESS = 3  # below this, sampling is the quicker
_LUCK = 1.4  # a symmetric packing may have this many times the lines of a random one


def random_length(r: int, d: int) -> float:
    """About how many lines a random packing has when no syndrome is left free.

    Each sum of d − 2 letters rules out one of the 2^r. They then cover those r ln 2 times over.
    """
    sums = 2**r * (r * math.log(2) if d > 3 else 1)
    return (sums * math.factorial(d - 2)) ** (1 / (d - 2)) / 3 + (d - 3) / 2


def applies(target: Target) -> bool:
    """Commuting takes about r²/4 linear conditions, which need as many lines to meet them."""
    n, r, d = target.n, target.n - target.k, target.d
    plain = symmetry.is_plain(target)
    if not (plain and d in _DISTANCES and 4 <= r <= MAX_CHECKS and n >= _FEWEST_QUBITS):
        return False
    reach = _LUCK * random_length(r, d)
    return max(n, r * r / 4) <= reach and difficulty.excess(target) >= _LEAST_EXCESS


def steps(target: Target, budget: Budget, seed: int) -> Steps:
    """Propose codes without end. It never refutes."""
    if not applies(target):
        return
    from explorer.search.packing.sampler import Sampler

    samplers = [Sampler(target, f"{seed}/{index}") for index in range(budget.threads)]
    yield from threaded_steps(samplers, budget, target, "packing")


def warm_up() -> None:
    import_module("explorer.search.packing.kernel")
