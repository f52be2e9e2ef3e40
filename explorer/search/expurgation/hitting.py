"""Choose commuting logical operators such that each light one anticommutes with some of them.

A logical operator is a row of bits, one for each light operator that it detects. A sum of rows can
be made to have ones on any information set, and has them on about half of the rest. So each new
generator is the heaviest sum that a few information sets show, and the last must have only ones.
"""

import random
from collections.abc import Iterator, Sequence

import numpy as np

from explorer.algebra import gf2, symplectic
from explorer.codes import StabilizerCode
from explorer.distance import decompose
from explorer.distance.symmetry import Structure

_SETS = 6  # information sets for each generator
_SYMMETRIC_ROOM = 4  # dimensions of symmetric operators that are needed for each generator
_WORD_SECONDS, _ROW_SECONDS = 1e-9, 2e-5  # nominal


def bases(code: StabilizerCode, count: int) -> Iterator[list[int]]:
    """The logical operators that the code's symmetries fix, if they are enough; then all of them.

    A fixed generator detects whole orbits, and leaves the symmetries to shorten the proof.
    """
    logicals = [*code.logical_rows[0], *code.logical_rows[1]]
    problem, span = decompose.whole_part(code).problem, gf2.Span(code.rows)
    structure, fixed = Structure(problem), logicals
    for images in structure.deepened(structure.symmetry()).maps:
        changes = [*span.rows.values(), *(row ^ problem.image(row, images) for row in fixed)]
        kept = [gf2.combine(fixed, each >> len(span)) for each in gf2.dependencies(changes)]
        fixed = kept if len(kept) >= _SYMMETRIC_ROOM * count else fixed
    if len(fixed) < len(logicals):
        yield fixed
    yield logicals


def generators(
    light: Sequence[int], basis: Sequence[int], count: int, n: int, rng: random.Random
) -> tuple[list[int], float]:
    """`count` sums of the basis, or none if they leave an operator; and the nominal seconds."""
    letters = gf2.transpose([symplectic.swap(pauli, n) for pauli in light], 2 * n)
    rows = [(gf2.combine(letters, pauli), pauli) for pauli in basis]
    chosen, left, seconds = [], (1 << len(light)) - 1, 0.0
    for _ in range(count):
        if not rows:
            return [], seconds
        tries = [
            _heaviest([(hits & left, pauli) for hits, pauli in rows], rng) for _ in range(_SETS)
        ]
        seconds += _SETS * len(rows) * (_ROW_SECONDS + _WORD_SECONDS * len(rows) * len(light) / 64)
        hits, pauli = max(tries, key=lambda each: each[0].bit_count())
        chosen.append(pauli := pauli or rows[0][1])
        left &= ~hits
        rows = _commuting(rows, chosen, n)
    return ([] if left else chosen), seconds


def _heaviest(rows: list[tuple[int, int]], rng: random.Random) -> tuple[int, int]:
    """The sum with ones on a random information set, or the better that two more rows make it."""
    for i in range(len(rows)):
        hits, pauli = rows[i]
        later = hits >> (start := rng.randrange(hits.bit_length() or 1))
        bit = (later & -later) << start
        rows = [(h ^ hits, p ^ pauli) if h & bit else (h, p) for h, p in rows]
        rows[i] = hits, pauli
    hit_rows, paulis = zip(*[row for row in rows if row[0]], (0, 0), strict=True)
    words = gf2.to_words(hit_rows, gf2.word_count(max(hit_rows).bit_length()))
    every = np.bitwise_xor.reduce(words)
    scores = (np.bitwise_count(words ^ row ^ every).sum(axis=1) for row in words)
    _, a, b = max((int(row.max()), a, int(row.argmax())) for a, row in enumerate(scores))
    selection = (1 << len(paulis)) - 1 ^ 1 << a ^ 1 << b
    return gf2.combine(hit_rows, selection), gf2.combine(paulis, selection)


def _commuting(rows: list[tuple[int, int]], chosen: list[int], n: int) -> list[tuple[int, int]]:
    """A basis of the sums that commute with the last one chosen, less those already chosen."""
    clashing = [row for row in rows if symplectic.anticommute(row[1], chosen[-1], n)]
    fine = [row for row in rows if row not in clashing]
    fine += [(hits ^ clashing[0][0], pauli ^ clashing[0][1]) for hits, pauli in clashing[1:]]
    span = gf2.Span(chosen)
    return [row for row in fine if span.add(row[1])]
