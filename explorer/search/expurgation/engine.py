"""Expurgate one code; and, as an engine, sampled codes with a few logical qubits to spare."""

import random
from collections.abc import Iterable
from dataclasses import replace

from explorer.codes import StabilizerCode, Target
from explorer.runtime.budget import Budget
from explorer.search import difficulty, symmetry
from explorer.search.outcome import Outcome, Steps

MAX_EXTRA = 8  # logical qubits given up
_MAX_CHECKS = 64  # of the code whose light operators are listed
_FEWEST_QUBITS, _LEAST_DISTANCE = 16, 4
_MOST_EXCESS = 14  # of the code expurgated, so that its list stays short
# The engine's targets. Below these, sampling is the quicker; above, a generator cannot be steered
# past enough operators.
_EXCESS = (3.0, 9.5)
_EXTRAS = (2, 3, 4, 5)


def may_add(extra: int, target: Target) -> bool:
    """Whether a code with that many more logical qubits can be expurgated to the target."""
    sized = target.n >= _FEWEST_QUBITS and 0 < target.n - target.k - extra <= _MAX_CHECKS
    listable = difficulty.excess(target) + extra <= _MOST_EXCESS
    return 1 <= extra <= MAX_EXTRA and sized and listable and target.d >= _LEAST_DISTANCE


def applies(target: Target) -> bool:
    return (
        symmetry.is_plain(target)
        and may_add(_EXTRAS[0], target)
        and _EXCESS[0] < difficulty.excess(target) < _EXCESS[1]
    )


def expurgate(start: StabilizerCode, target: Target, budget: Budget, rng: random.Random) -> Steps:
    """Propose one code if the generators can be found: first among the symmetric ones, if any."""
    from explorer.search.expurgation import hitting, listing

    if not listing.rounds(start.n, start.n - start.k, target.d):
        return
    light: list[int] = []
    yield from listing.fill(light, start, target.d, budget, rng)
    extra = start.k - target.k
    for basis in hitting.bases(start, extra) if len(light) < listing.MOST else ():
        rows, seconds = hitting.generators(light, basis, extra, start.n, rng)
        yield seconds
        if rows:
            code = StabilizerCode.from_rows(start.n, [*start.rows, *rows])
            how = {"generators added": extra, "light operators": len(light)}
            yield Outcome("found", "found by expurgation", code, how)
            return


def steps(target: Target, budget: Budget, seed: int) -> Steps:
    """Propose codes without end. Each start is sampled with a distance that is easy to have."""
    rng = random.Random(seed)
    extras = [extra for extra in _EXTRAS if applies(target) and may_add(extra, target)]
    while extras:
        parent = replace(target, k=target.k + rng.choice(extras), d=target.d - 1)
        while difficulty.excess(parent) > _EXCESS[0]:
            parent = replace(parent, d=parent.d - 1)
        for step in symmetry.steps(parent, budget.slice(threads=1), rng.getrandbits(31)):
            if isinstance(step, Outcome) and step.code:
                yield from expurgate(step.code, target, budget, rng)
                break
            yield step


def warm_up(lengths: Iterable[int]) -> None:
    from explorer.search.expurgation import listing
    from explorer.search.symmetry.paulis import span_of

    for span in set(map(span_of, lengths)):
        listing.compiled(span)
