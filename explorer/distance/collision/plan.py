"""Which two lists of patterns cover the words of one weight, and how to match them cheaply.

Sites are ordered orbit by orbit. A word of weight w is split into a *tail* and a *head*.

**Roots.** A symmetry moves any one symbol of the word's earliest orbit of sites to the first site
of that orbit, and there to the least symbol of its own orbit. So the tail may be made to begin with
one of those *roots*. With no symmetry, nothing is asked of it, and no symbol is set aside as root.

**Parts.** Cut the sites into p parts. Of m > p(h − 1) symbols, some h lie in one part. So with m
symbols left beside the root, a head of h may be made to lie in one of ⌊(m − 1)/(h − 1)⌋ parts,
which leaves p^(1−h) of the heads. The tail is whatever remains.

**Classes.** Patterns with one syndrome agree on the top bits of its linear hash, their *key*. So
the lists are matched one key at a time, in a table that fits the memory cap or a cache. To list a
class directly, each pattern's last symbols (its *suffix*) are looked up by the key that the rest
needs.

**Orbits of classes** use the symmetry in place of roots; see `classes`. The parts must then be
unions of orbits of sites.
"""

from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

from explorer.distance import patterns
from explorer.distance.problem import CYCLE

ENTRY_BYTES = 32  # hash, label and link, and up to two slots of chain start and filter
SUFFIX_BYTES = 16  # hash and label
TABLE_SHARE = 0.25  # of the memory cap; each side's suffixes get half of the rest
HEADROOM = 1.25  # table entries for each one expected; a class that overflows takes several passes
_MAX_KEY_BITS = 22
_MAX_SUFFIX = 3
_MAX_SUFFIX_BYTES = 1 << 29  # listing them cannot be stopped, so it is kept under a second
_CLASSES_PER_THREAD = 8
_WORTH_THREADS = 3e6  # cycles
# Measured cycles: of a prefix, of storing a suffix, of a class, and for tables up to each number
# of entries (two caches, then memory), of an insertion and of a probe.
_PREFIX_CYCLES, _SUFFIX_CYCLES, _CLASS_CYCLES = 70, 60, 6e4
_TABLE_CYCLES = ((4e4, 30, 10), (3e5, 45, 22), (float("inf"), 110, 50))


class Side(NamedTuple):
    """The patterns of `size` symbols that lie in one part and, if `rooted`, begin with a root."""

    size: int
    rooted: bool
    parts: int
    total: float  # roughly how many there are
    suffix: int = 0
    cuts: tuple[int, ...] = ()  # the first site of each part, and n, if the parts are not equal


class Plan(NamedTuple):
    seconds: float
    tabled: Side
    probing: Side
    key_bits: int
    by_orbits: bool = False  # only one class of each orbit is matched


@lru_cache(maxsize=1 << 12)
def cheapest(
    n: int, letters: int, roots: tuple[int, ...], weight: int, memory: int, threads: int
) -> Plan:
    """`roots` are the sites of the roots, with repeats. The weight is at least 2."""
    longest, best = patterns.longest_label(n * letters), None
    options = sorted(
        (_least_seconds(tabled, probing), tabled, probing)
        for sides in _splits(n, letters, roots, weight)
        for tabled, probing in (sides, sides[::-1])
        if tabled.size <= longest and tabled.total <= 2 * probing.total
    )
    for least, tabled, probing in options:
        if best is not None and least > best.seconds:
            break
        plan = min(_classings(n, letters, tabled, probing, memory, threads))
        best = min(plan, best or plan)
    return best or min(_lopsided(n, letters, weight, memory, threads))


@lru_cache(maxsize=1 << 8)
def cheapest_by_orbits(
    letters: int, starts: tuple[int, ...], weight: int, bits: int, memory: int, threads: int
) -> Plan | None:
    """For all the classes, with keys of at least that many bits.

    `starts` has the first site of each orbit, and then n.
    """
    n = starts[-1]
    plans: list[Plan] = []
    for sides in _invariant_splits(letters, starts, weight):
        tabled, probing = sorted(sides, key=lambda side: side.total)
        if tabled.size <= patterns.longest_label(n * letters):
            plans += _classings(n, letters, tabled, probing, memory, threads, bits)
    return min(plans)._replace(by_orbits=True) if plans else None


def _invariant_splits(
    letters: int, starts: Sequence[int], weight: int
) -> Iterator[tuple[Side, Side]]:
    """As `_splits` with no roots, but each cut is moved to the nearest start of an orbit."""
    n = starts[-1]
    for tail, head in _splits(n, letters, (), weight):
        even = (n * part / head.parts for part in range(head.parts + 1))
        cuts = sorted({min(starts, key=lambda start: abs(start - place)) for place in even})
        total = sum(patterns.count(b - a, head.size, letters) for a, b in pairwise(cuts))
        yield tail, Side(head.size, False, len(cuts) - 1, total, cuts=tuple(cuts))


def _least_seconds(tabled: Side, probing: Side) -> float:
    """A floor under every plan for these sides, which spares working most of them out."""
    _, insert, probe = _TABLE_CYCLES[0]
    return (tabled.total * insert + probing.total * probe) * CYCLE


def _lopsided(n: int, letters: int, weight: int, memory: int, threads: int) -> Iterator[Plan]:
    """For when no half of the word fits in a label."""
    size = min(weight // 2, patterns.longest_label(n * letters))
    sides = (Side(s, False, 1, patterns.count(n, s, letters)) for s in (size, weight - size))
    return _classings(n, letters, next(sides), next(sides), memory, threads)


def _splits(n: int, letters: int, roots: Sequence[int], weight: int) -> Iterator[tuple[Side, Side]]:
    for rooted in (False, True)[: 1 + bool(roots)]:
        for head in range(max(1, weight // 2 - 1), min(weight - 1, (weight + 1) // 2) + 1):
            tail, beside = weight - head, weight - rooted
            parts = (beside - 1) // (head - 1) if head > 1 else 1
            heads = parts * patterns.count(-(-n // parts), head, letters)
            tails = patterns.count(n, tail, letters)
            if rooted:
                tails = sum(patterns.count(n - 1 - site, tail - 1, letters) for site in roots)
            yield Side(tail, rooted, 1, tails), Side(head, False, parts, heads)


def _classings(
    n: int, letters: int, tabled: Side, probing: Side, memory: int, threads: int, fewest: int = 0
) -> Iterator[Plan]:
    """A plan for each size of table, with keys of at least the `fewest` bits."""
    entries = max(16.0, TABLE_SHARE * memory / (threads * ENTRY_BYTES * HEADROOM))
    room = min((1 - TABLE_SHARE) * memory / 2, _MAX_SUFFIX_BYTES)
    buckets = room / (2 * SUFFIX_BYTES * max(tabled.parts, probing.parts))
    least = _CLASSES_PER_THREAD * threads if threads > 1 and probing.total > _WORTH_THREADS else 1
    for most, insert, probe in _TABLE_CYCLES:
        classes = max(least, tabled.total / min(most, entries))
        bits = max(fewest, min(_MAX_KEY_BITS, int(min(classes, buckets) - 1e-9).bit_length()))
        passes = max(1.0, tabled.total / 2**bits / entries)
        (a, first), (b, second) = (
            _with_suffix(n, letters, side, bits, room) for side in (tabled, probing)
        )
        listing = a + b + probing.total * probe + 2**bits * _CLASS_CYCLES
        cycles = tabled.total * insert + min(1e300, listing * passes)
        yield Plan(cycles * CYCLE, first, second, bits)
        if tabled.total <= most or entries <= most:
            return


def _with_suffix(n: int, letters: int, side: Side, bits: int, memory: float) -> tuple[float, Side]:
    """The cycles spent on prefixes and suffixes, and the side with the best length of suffix."""
    options = []
    sites = max((b - a for a, b in pairwise(side.cuts)), default=-(-n // side.parts))
    longest = min(side.size - 1, _MAX_SUFFIX)
    for suffix in range(min(1, longest), longest + 1):
        stored = side.parts * patterns.count(sites, suffix, letters)
        if suffix > 1 and SUFFIX_BYTES * (stored + (side.parts << bits)) > memory:
            break
        whole, prefixes = (
            patterns.count(sites, s, letters) for s in (side.size, side.size - suffix)
        )
        visits = side.total * prefixes / max(1.0, whole) * 2**bits
        options.append((visits * _PREFIX_CYCLES + stored * _SUFFIX_CYCLES, suffix))
    cycles, suffix = min(options)
    return cycles, side._replace(suffix=suffix)
