"""Prove the parameters of qubit stabilizer codes again. Needs Python 3.10 and numpy 2, and no more.

    python recheck.py codes.json [--time-limit SECONDS]

The file is a JSON list. Each code has n, k, d, its `generators` as strings over IXYZ, and a
`witness`: a logical operator (for k = 0, a stabilizer) of weight `d_upper`, or of weight d if that
is not given. The exit status is 0 if all are confirmed, 1 if one is wrong, 2 for a bad file and
4 if one was out of reach in the time, which is for each code.

That no logical operator is lighter than d is shown by the cheaper of two exhaustive searches.

Meeting in the middle. Let t = (d − 1) // 2. An operator of weight at most 2t is a product of two
errors of weight at most t. One of weight 2t + 1 has t + 1 letters in one half of the qubits, and
t others. It is logical exactly when the two factors have one syndrome and differ by no stabilizer.

Brouwer-Zimmermann. Reduce a basis of the operators that commute with the stabilizers, so that each
row has a pivot on one qubit. An operator is fixed by its letters on those qubits, and all with at
most w such letters are listed. The others have more than w there, and so on each further set of
pivot qubits, less those that it shares with earlier sets. That adds up to a bound on their weight.

This file shares no code with the program that found the codes.
"""

import argparse
import json
import math
import random
import sys
import time
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np

CONFIRMED, WRONG, UNREACHED = "confirmed", "wrong", "out of reach"
# Errors matched, and operators weighed, in a second on one AMD Zen 3 core. No proof rests on them.
_MATCHES, _WEIGHINGS = 2.5e7, 4e8
_BUCKET = 1 << 17  # errors sorted at a time
_BLOCK = 1 << 16  # operators weighed at a time
_LONGEST_LIST = 1 << 24  # words of 64 bits in one list of partial sums
Sites = list[list[int]]  # for each qubit, the vectors among which an operator may choose there


class Verdict(NamedTuple):
    status: str
    reason: str


class Code:
    """An operator is an integer: bit q is its X part on qubit q, and bit n + q its Z part."""

    def __init__(self, n: int, generators: Sequence[str]) -> None:
        self.n = n
        self.generators = [*map(self.operator, generators)]
        self.stabilizers = reduced(self.generators, range(2 * n))
        self.k = n - len(self.stabilizers)
        # Commuting is a dot product with the halves exchanged, so this is a null space.
        free = (bit for bit in range(2 * n) if bit not in self.stabilizers)
        self.normalizer = [
            self.swapped(
                1 << bit | sum(1 << p for p, s in self.stabilizers.items() if s >> bit & 1)
            )
            for bit in free
        ]

    def operator(self, text: str) -> int:
        letters = text.lstrip("+-").replace("_", "I")
        if len(letters) != self.n or set(letters) - set("IXYZ"):
            raise ValueError(f"an operator is not {self.n} letters of IXYZ")
        return sum((c in "XY") << q | (c in "YZ") << self.n + q for q, c in enumerate(letters))

    def swapped(self, operator: int) -> int:
        return operator >> self.n | operator % (1 << self.n) << self.n

    def weight(self, operator: int) -> int:
        return (operator >> self.n | operator % (1 << self.n)).bit_count()

    def clashes(self, operator: int, others: Sequence[int]) -> int:
        """Bit i is set if the operator anticommutes with the i-th of the others."""
        swapped = self.swapped(operator)
        return sum(((swapped & other).bit_count() & 1) << i for i, other in enumerate(others))

    def counts(self, operator: int) -> bool:
        """Whether it is a logical operator, or for k = 0 a stabilizer other than the identity."""
        if self.clashes(operator, self.generators):
            return False
        return bool(self.clashes(operator, self.normalizer) if self.k else operator)


def reduced(rows: Sequence[int], order: Sequence[int]) -> dict[int, int]:
    """A basis as pivot → row, in which no other row has that bit. Pivots are tried in order."""
    basis: dict[int, int] = {}
    for bit in order:
        if pivot := next((row for row in rows if row >> bit & 1), 0):
            rows = [row ^ pivot if row >> bit & 1 else row for row in rows]
            basis = {p: row ^ pivot if row >> bit & 1 else row for p, row in basis.items()}
            basis[bit] = pivot
    return basis


def sums(sites: Sites, weight: int, words: int) -> tuple[np.ndarray, np.ndarray]:
    """Each sum of one vector from each of `weight` sites, as a column of 64-bit words; and the
    last site of each, in rising order."""
    found, last = np.zeros((words, 1), np.uint64), np.array([-1])
    for _ in range(weight):
        parts, ends = [found[:, :0]], [last[:0]]
        for index, site in enumerate(sites):
            before = found[:, : np.searchsorted(last, index)]
            for vector in site:
                column = np.frombuffer(vector.to_bytes(8 * words, "little"), "<u8")
                parts.append(before ^ column[:, None])
            ends.append(np.full(len(site) * before.shape[1], index))
        found, last = np.concatenate(parts, axis=1), np.concatenate(ends)
    return found, last


def halves(sites: Sites, weight: int, words: int) -> tuple[np.ndarray, ...]:
    """The sums of `weight` sites, each once, as a head whose last site is before a tail's first.

    Gives the heads, their last sites, the tails and their first sites.
    """
    tails, from_end = sums(sites[::-1], weight // 2, words)
    return *sums(sites, weight - weight // 2, words), tails, len(sites) - 1 - from_end


def size(sites: int, weight: int) -> int:
    return math.comb(sites, weight) * 3**weight


class Errors:
    """The errors of one weight, to be listed by the low bits of their syndromes."""

    def __init__(self, sites: Sites, weight: int, words: int, buckets: int) -> None:
        heads, last, self.tails, self.first = halves(sites, weight, words)
        self.stride = len(sites) + 2
        places = (heads[0] % np.uint64(buckets)).astype(np.int64) * self.stride + last + 1
        self.heads = heads[:, np.argsort(places)]
        # The number of heads before each bucket and last site.
        self.before = np.cumsum(np.bincount(places + 1, minlength=buckets * self.stride + 1))
        self.tail_buckets = (self.tails[0] % np.uint64(buckets)).astype(np.int64)

    def pairs(self, bucket: int) -> tuple[np.ndarray, np.ndarray]:
        """The head of each error in the bucket, and how many of them each tail has."""
        rows = (self.tail_buckets ^ bucket) * self.stride
        starts = self.before[rows]
        counts = self.before[rows + self.first + 1] - starts
        return np.repeat(starts - np.cumsum(counts) + counts, counts) + np.arange(
            counts.sum()
        ), counts


class MeetInTheMiddle:
    name = "meeting in the middle"

    def __init__(self, code: Code, d: int) -> None:
        n, t = code.n, (d - 1) // 2
        self.code, self.t = code, t
        # Each kind of error: its qubits, and its weight.
        self.kinds = [(range(n), weight) for weight in range(t + 1)]
        if d % 2 == 0:
            self.kinds += [(range(n // 2), t + 1), (range(n // 2, n), t + 1)]
        self.total = sum(size(len(qubits), weight) for qubits, weight in self.kinds)
        self.longest = max(size(len(qubits), -(-weight // 2)) for qubits, weight in self.kinds)
        self.syndrome_words = (n - code.k) // 64 + 1
        # Two errors differ by a stabilizer exactly when they commute alike with all of these.
        self.tests = code.normalizer if code.k else [1 << bit for bit in range(2 * n)]
        self.words = self.syndrome_words + len(self.tests) // 64 + 1
        fits = self.longest * self.words <= _LONGEST_LIST
        self.seconds = self.total / _MATCHES if fits else math.inf

    def _sites(self) -> Sites:
        """Each one-qubit error's syndrome, under generators mixed to fill buckets evenly."""
        code, checks, rng = self.code, [*self.code.stabilizers.values()], random.Random(0)
        for _ in range(len(checks) ** 2 * (len(checks) > 1)):
            a, b = rng.sample(range(len(checks)), 2)
            checks[a] ^= checks[b]

        def signature(error: int) -> int:
            label = code.clashes(error, self.tests)
            return code.clashes(error, checks) | label << 64 * self.syndrome_words

        singles = ((signature(1 << q), signature(1 << code.n + q)) for q in range(code.n))
        return [[x, z, x ^ z] for x, z in singles]

    def steps(self) -> Iterator[bool]:
        """For each bucket, whether it shows a light logical operator."""
        bits = (self.total // max(_BUCKET, 4 * size(self.code.n, self.t // 2))).bit_length()
        buckets, sites = 1 << min(bits, self.code.n - self.code.k), self._sites()
        kinds = [Errors([sites[q] for q in on], w, self.words, buckets) for on, w in self.kinds]
        for bucket in range(buckets):
            pairs = [errors.pairs(bucket) for errors in kinds]
            # A key is the start of the syndrome, and then a bit that is set for weight t + 1.
            keys = [
                (errors.heads[0][heads] ^ np.repeat(errors.tails[0], counts)) << np.uint64(1)
                for errors, (heads, counts) in zip(kinds, pairs, strict=True)
            ]
            line = np.concatenate(keys)
            line[sum(map(len, keys[: self.t + 1])) :] |= np.uint64(1)
            line.sort()
            alike = line[:-1][line[1:] ^ line[:-1] <= 1]
            suspects = alike[alike % np.uint64(2) == 0]
            yield len(suspects) > 0 and self._differ(kinds, pairs, keys, suspects)

    def _differ(self, kinds: list[Errors], pairs: list, keys: list, suspects: np.ndarray) -> bool:
        """Whether two errors with a suspect key, not both heavy, make a logical operator."""
        found, heavy = [], []
        for index, (errors, (heads, counts), own) in enumerate(
            zip(kinds, pairs, keys, strict=True)
        ):
            chosen = np.flatnonzero(np.isin(own, suspects))
            tails = np.searchsorted(np.cumsum(counts), chosen, side="right")
            found.append(errors.heads[:, heads[chosen]] ^ errors.tails[:, tails])
            heavy += [index > self.t] * len(chosen)
        whole = np.concatenate(found, axis=1)
        # Light errors come first, so the first error with a syndrome is light if any is.
        _, firsts, group = np.unique(
            whole[: self.syndrome_words], axis=1, return_index=True, return_inverse=True
        )
        first = firsts[group.ravel()]
        return bool(((whole != whole[:, first]).any(axis=0) & ~np.array(heavy)[first]).any())


class BrouwerZimmermann:
    name = "Brouwer-Zimmermann"

    def __init__(self, code: Code, d: int) -> None:
        self.code, self.d, self.half = code, d, -(-code.n // 64)
        self.rounds: list[tuple[Sites, int]] = []
        bases = [*self._bases()]
        listed = [0] * len(bases)  # the most pivot letters of the operators listed from each

        def cost(index: int) -> int:
            """Of raising the bound by one through this basis."""
            sites, shared = bases[index]
            weights = range(listed[index] + 1, max(listed[index] + 1, shared) + 1)
            return sum(size(len(sites), weight) for weight in weights)

        total = longest = 0
        while sum(max(0, w + 1 - shared) for w, (_, shared) in zip(listed, bases, strict=True)) < d:
            index = min(range(len(bases)), key=cost)
            sites, listed[index] = bases[index][0], listed[index] + 1
            self.rounds.append((sites, listed[index]))
            total += size(len(sites), listed[index])
            longest = max(longest, size(len(sites), -(-listed[index] // 2)))
        fits = longest * 2 * self.half <= _LONGEST_LIST
        self.seconds = total * self.half / _WEIGHINGS if fits else math.inf

    def _bases(self) -> Iterator[tuple[Sites, int]]:
        """The rows by pivot qubit, and how many of those qubits an earlier basis used."""
        n, used = self.code.n, set[int]()
        while len(used) < n:
            qubits = sorted(range(n), key=used.__contains__)
            basis = reduced(self.code.normalizer, [bit for q in qubits for bit in (q, n + q)])
            rows = {q: [basis[bit] for bit in (q, n + q) if bit in basis] for q in qubits}
            sites = {q: [*r, r[0] ^ r[1]] if r[1:] else r for q, r in rows.items() if r}
            if sites.keys() <= used:
                return
            spread = [[v % (1 << n) | v >> n << 64 * self.half for v in s] for s in sites.values()]
            yield spread, len(used & sites.keys())
            used |= sites.keys()

    def steps(self) -> Iterator[bool]:
        """For each block of operators, whether it holds a light logical one."""
        for sites, weight in self.rounds:
            heads, last, tails, first = halves(sites, weight, 2 * self.half)
            for site in np.unique(first):
                before, after = heads[:, : np.searchsorted(last, site)], tails[:, first == site]
                short, long = sorted((before, after), key=lambda part: part.shape[1])
                step = _BLOCK // max(1, long.shape[1]) + 1
                for start in range(0, short.shape[1], step):
                    for offset in range(0, long.shape[1], _BLOCK):
                        some, others = short[:, start:][:, :step], long[:, offset:][:, :_BLOCK]
                        yield self._any_light(some[:, :, None] ^ others[:, None, :])

    def _any_light(self, block: np.ndarray) -> bool:
        half = self.half
        counts = np.bitwise_count(block[:half] | block[half:])
        weights = counts[0] if half == 1 else counts.sum(axis=0, dtype=np.uint32)
        if weights.min() >= self.d:
            return False
        for words in block[:, weights < self.d].T.astype("<u8"):
            x, z = (int.from_bytes(part.tobytes(), "little") for part in np.split(words, 2))
            if self.code.counts(x | z << self.code.n):
                return True
        return False


def recheck(entry: dict[str, Any], seconds: float = math.inf) -> Verdict:
    """Judge one code of the file. A search that is not expected to end in time is not begun."""
    n, k, d = entry["n"], entry["k"], entry["d"]
    if not (all(type(value) is int for value in (n, k, d)) and 1 <= d <= n):
        raise ValueError("n, k and d must be whole numbers, with d from 1 to n")
    code, deadline = Code(n, entry["generators"]), time.monotonic() + seconds
    if any(code.clashes(generator, code.generators) for generator in code.generators):
        return Verdict(WRONG, "its generators do not commute")
    if code.k != k:
        return Verdict(WRONG, f"its k is {code.k}")
    witness = code.operator(entry["witness"])
    if not (code.counts(witness) and d <= code.weight(witness) == entry.get("d_upper", d)):
        return Verdict(WRONG, "its witness is not a logical operator of the weight claimed")
    search: MeetInTheMiddle | BrouwerZimmermann = MeetInTheMiddle(code, d)
    if (other := BrouwerZimmermann(code, d)).seconds < search.seconds:
        search = other
    if search.seconds == math.inf:
        return Verdict(UNREACHED, "its search would need too much memory")
    if search.seconds > seconds:
        return Verdict(UNREACHED, f"its search would take about {search.seconds:.0f} s")
    for light in search.steps():
        if light:
            return Verdict(WRONG, f"it has a logical operator lighter than {d}")
        if time.monotonic() > deadline:
            return Verdict(UNREACHED, "its search ran out of time")
    return Verdict(CONFIRMED, search.name)


def main() -> int:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("file")
    parser.add_argument("--time-limit", type=float, default=600, metavar="SECONDS")
    options, statuses = parser.parse_args(), set()
    try:
        with open(options.file, "rb") as file:
            entries = json.load(file)
        for entry in entries:
            status, reason = recheck(entry, options.time_limit)
            statuses.add(status)
            bound = "" if entry.get("d_upper", entry["d"]) == entry["d"] else ">="
            print(
                f"[[{entry['n']},{entry['k']},{bound}{entry['d']}]] {status}: {reason}", flush=True
            )
    except (OSError, ValueError, TypeError, KeyError, AttributeError) as error:
        parser.error(f"{options.file} is not a list of codes: {type(error).__name__}: {error}")
    return 1 if WRONG in statuses else 4 if UNREACHED in statuses else 0


if __name__ == "__main__":
    sys.exit(main())
