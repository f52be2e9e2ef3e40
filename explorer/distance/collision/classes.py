"""Keys that the symmetries permute, so that one class of each orbit is enough.

Take a few checks whose span every symmetry preserves, and let a pattern's key begin with its values
on them. A symmetry then takes all patterns of one such value to patterns of one other value. If two
patterns with one syndrome make a word, their images make its image. So only one value in each orbit
needs matching, provided that the symmetries also preserve the two lists.
"""

import random
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np

from explorer.algebra import gf2, graphs
from explorer.distance.problem import Problem

MAX_BITS = 14  # more would make classes so small that listing them costs more than it saves
_SEEDS = 6  # vectors tried for each irreducible factor
_MAX_MAPS = 5
_GAIN = 0.9  # of the share of leaders, at most, for more checks to be worth having


class Classes(NamedTuple):
    bits: int
    values: Any  # of each symbol
    leaders: list[int]  # the least value of each orbit


def invariant_classes(problem: Problem, maps: Sequence[Sequence[int]]) -> Classes | None:
    """The classes with the smallest share of leaders, under all the maps or the two that move most.

    Here a check is its values on all the symbols, as bits, which a map permutes.
    """
    size = problem.n * problem.letters
    columns = [*map(gf2.from_words, problem.columns(problem.checks))]
    basis = gf2.independent(gf2.transpose(columns, len(problem.checks)))
    ranked = sorted(maps, key=lambda images: len(set(graphs.orbits(size, [images]))))[:_MAX_MAPS]
    groups = (ranked[:count] for count in {len(ranked), min(2, len(ranked))} if basis)
    return min(
        filter(None, (_under(basis, each, size) for each in groups)), key=_share, default=None
    )


def _under(basis: list[int], maps: Sequence[Sequence[int]], size: int) -> Classes | None:
    """Add small invariant spaces, the largest first, while that lowers the share of leaders."""
    best, chosen = None, gf2.Span()
    spaces = _small_spaces([_action(basis, images, size) for images in maps])
    for space in sorted(spaces, key=len, reverse=True):
        wider = gf2.Span([*chosen.rows.values(), *space])
        if len(chosen) < len(wider) <= MAX_BITS:
            found = _classes([gf2.combine(basis, row) for row in wider.rows.values()], maps, size)
            if best is None or _share(found) < _GAIN * _share(best):
                best, chosen = found, wider
    return best


def _share(classes: Classes) -> float:
    return len(classes.leaders) / 2**classes.bits


def _action(checks: Sequence[int], images: Sequence[int], size: int) -> list[int]:
    """Each check after the map, as a selection of the checks, whose span the map must preserve."""
    moved, _ = gf2.pack(gf2.unpack(checks, size)[:, list(images)])
    selections = gf2.express(checks, moved)
    assert None not in selections, "a symmetry does not preserve the checks"
    return [selection or 0 for selection in selections]


def _small_spaces(actions: Sequence[Sequence[int]]) -> Iterator[list[int]]:
    """Bases of small invariant spaces: orbits of vectors that a factor of one map kills."""
    from flint import nmod_mat

    rng, action = random.Random(0), actions[0]
    matrix = nmod_mat(gf2.unpack(action, len(action)).tolist(), 2)
    for factor, _ in matrix.minpoly().factor()[1]:
        if factor.degree() > MAX_BITS:
            continue
        images = [0] * len(action)
        for coefficient in map(int, reversed(factor.coeffs())):
            images = [gf2.combine(action, row) ^ coefficient << i for i, row in enumerate(images)]
        kernel = gf2.dependencies(images)
        seeds = (gf2.combine(kernel, rng.getrandbits(len(kernel))) for _ in range(_SEEDS))
        yield from sorted(filter(None, (_spin(seed, actions) for seed in seeds)), key=len)[:2]


def _spin(seed: int, actions: Sequence[Sequence[int]]) -> list[int]:
    """A basis of the least invariant space with the seed in it; empty if that is too large."""
    span = gf2.Span()
    found = [seed] if span.add(seed) else []
    for vector in found:
        found += filter(span.add, (gf2.combine(action, vector) for action in actions))
        if len(found) > MAX_BITS:
            return []
    return found


def _classes(checks: Sequence[int], maps: Sequence[Sequence[int]], size: int) -> Classes:
    """A pattern's image has, on check i, the value that the pattern has on check i's image."""
    moves = []
    for images in maps:
        move = np.zeros(1, np.int64)
        for column in gf2.transpose(_action(checks, images, size), len(checks)):
            move = np.concatenate([move, move ^ column])
        moves.append(move.tolist())
    leaders = sorted(set(graphs.orbits(1 << len(checks), moves)))
    return Classes(len(checks), np.array(gf2.transpose(checks, size), np.uint64), leaders)
