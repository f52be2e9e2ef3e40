"""Every set of parameters that the propagation rules reach from some codes, by arithmetic alone.

From [[n,k,d]], a code of length N with K logical qubits costs one unit of distance for each qubit
removed. Shortening, which needs a pure code, removes a qubit and gains a logical one; so the cost
is max(0, n − N, K − k). K = 0 needs a pure code too, and N ≤ n. Each rule keeps a CSS code CSS,
so the closure of CSS codes is a table of CSS codes. No rule is known to keep generators light.
"""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from explorer.codes.display import Shown
from explorer.search.propagation.rules import route, rules_text


class Fact(NamedTuple):
    """There is an [[n,k]] code of distance at least d. `label` is the caller's name for it.

    `pure` says that no stabilizer is lighter than d, which always holds for k = 0.
    """

    n: int
    k: int
    d: int
    pure: bool = False
    label: Any = None

    def __str__(self) -> str:
        return f"[[{self.n},{self.k},{self.d}]]"


@dataclass(frozen=True, repr=False)
class Derivation(Shown):
    """The `rules`, in order, turn a known code into one of distance at least `d`.

    `source` has that code's n, k and d, and its `label`: in a catalog, its id.
    """

    source: Any  # a `Fact`, which is not public
    rules: tuple[str, ...]
    d: int

    def __str__(self) -> str:
        return f"{self.source} (code {self.source.label}) by {rules_text(self.rules)}"

    def _headline(self) -> str:
        return f"d ≥ {self.d} from {self}"


class Closure:
    """What follows from the facts added so far. A distance of 0 means that nothing does.

    Every distance is a lower bound: a derived code may be better than its rules promise.
    """

    def __init__(self, facts: Iterable[Fact] = ()) -> None:
        self.facts = list(facts)
        self._table = np.array([*map(_numbers, self.facts)], np.int32).reshape(-1, 4).T.copy()
        self._rows: dict[int, np.ndarray] = {}

    def add(self, fact: Fact) -> None:
        if (held := len(self.facts)) == self._table.shape[1]:
            self._table = np.pad(self._table, ((0, 0), (0, held + 1)))
        self._table[:, held] = _numbers(fact)
        self.facts.append(fact)
        self._rows.clear()

    def row(self, n: int) -> np.ndarray:
        """The best distance at length n for each k from 0 to n. Read it, but do not change it."""
        if n not in self._rows:
            self._rows[n] = self._row(n)
        return self._rows[n]

    def distance(self, n: int, k: int) -> int:
        return int(self.row(n)[k]) if 0 <= k <= n else 0

    def follows(self, n: int, k: int, d: int) -> bool:
        return self.distance(n, k) >= d

    def greatest_k(self, n: int, d: int) -> int | None:
        """The most logical qubits at length n and distance d or more; None if not even 0."""
        reached = np.flatnonzero(self.row(n) >= d)
        return int(reached[-1]) if reached.size else None

    def derivation(self, n: int, k: int, d: int | None = None) -> Derivation | None:
        """The first of `derivations`."""
        return next(iter(self.derivations(n, k, d, limit=1)), None)

    def derivations(self, n: int, k: int, d: int | None = None, *, limit: int) -> list[Derivation]:
        """Ways to distance d or more, by default to the best. Those with fewest rules are first."""
        reached = self._reached(n, k)
        usable = np.flatnonzero(reached >= max(1, self.distance(n, k) if d is None else d))
        lengths, sizes = self._table[:2, usable]
        gained = np.maximum(0, k - sizes)
        steps = abs(k - sizes) + abs(lengths - gained - n)
        found = []
        for index in usable[np.argsort(steps, kind="stable")[:limit]]:
            fact, promised = self.facts[index], int(reached[index])
            rules = route(fact[:3], bool(self._table[3, index]), (n, k, promised))
            assert rules is not None
            found.append(Derivation(fact, tuple(rules), promised))
        return found

    def improves(self, fact: Fact) -> bool:
        """Whether adding the fact would raise any distance above 1, or its own at all.

        A pure code can do so even if its own parameters follow, as more rules apply to it.
        """
        n, k, d, pure = _numbers(fact)
        corners = [(n, k, d)]
        if pure:
            corners += [(n, 0, d), *((n - cut, k + cut, d - cut) for cut in range(1, d - 1))]
        return any(self._reached(n, k).max(initial=0) < d for n, k, d in corners)

    def _reached(self, n: int, k: int) -> np.ndarray:
        """The distance that each fact promises at (n, k); 0 or less if it promises none."""
        lengths, sizes, distances, pure = self._table[:, : len(self.facts)]
        cost = np.maximum(0, np.maximum(lengths - n, k - sizes))
        allowed = (pure | (sizes >= k)) if k else (pure & (lengths >= n))
        return (distances - cost) * allowed * (0 <= k <= n)

    def _row(self, n: int) -> np.ndarray:
        """Each fact's promise is level up to some k. Past it, a pure one falls by 1 for each k."""
        lengths, sizes, distances, pure = self._table[:, : len(self.facts)]
        cut = np.maximum(0, lengths - n)
        level, last = distances - cut, np.minimum(n, sizes + cut * pure)
        flat, falling = np.zeros((2, n + 1), np.int32)
        np.maximum.at(flat, last, level)
        np.maximum.at(falling, last, (level + last) * pure)
        row = np.maximum(
            np.maximum.accumulate(flat[::-1])[::-1],
            np.maximum.accumulate(falling) - np.arange(n + 1),
        )
        row[0] = self._reached(n, 0).max(initial=0)
        return row


def strongest_first(facts: Iterable[Fact]) -> list[Fact]:
    """The facts in an order in which none follows from a later one, unless they are equal."""
    return sorted(facts, key=lambda fact: (-fact.d, fact.n - fact.k, -fact.n, not fact.pure))


def essential(facts: Iterable[Fact], given: Iterable[Fact] = ()) -> list[Fact]:
    """Those of the facts that the rest, and those `given`, cannot stand in for."""
    closure, kept = Closure(given), []
    for fact in strongest_first(facts):
        if closure.improves(fact):
            closure.add(fact)
            kept.append(fact)
    return kept


def _numbers(fact: Fact) -> tuple[int, int, int, int]:
    return fact.n, fact.k, fact.d, int(fact.pure or fact.k == 0)
