"""Choose some of a set of qubits so that the checks commute on those alone.

Each qubit adds a bit to the product of every two checks. The sets whose bits all cancel are the
words of a linear code, the *puncture code*. Keeping a word's qubits leaves the number of checks,
and no operator gets lighter. So a word of weight n in the puncture code of a pure [[N, N − r, d]]
code gives an [[n, n − r, d]] one; and the checks need not have commuted on all N.

Source: Rains, arXiv:quant-ph/9703048, under "Shortening quantum codes".
"""

import random
from collections import defaultdict
from collections.abc import Sequence

from explorer.algebra import gf2
from explorer.codes import StabilizerCode
from explorer.search.propagation.rules import subcode

Line = tuple[int, int]  # a qubit's X bits and its Z bits, over the checks

_STEPS_PER_DIMENSION, _MAX_STEPS = 60, 4000
_ROW_SECONDS, _STEP_SECONDS = 5e-6, 1.5e-6  # nominal


def lines_of(code: StabilizerCode) -> list[Line]:
    columns = gf2.transpose(gf2.independent(code.rows), 2 * code.n)
    return [*zip(columns[: code.n], columns[code.n :], strict=True)]


def from_lines(lines: Sequence[Line], checks: int) -> StabilizerCode:
    """The code with that many generators; where some are dependent, a subcode makes up for it."""
    rows = gf2.independent(gf2.transpose([line[side] for side in (0, 1) for line in lines], checks))
    return subcode(StabilizerCode.from_rows(len(lines), rows), checks - len(rows))


class Choice:
    """The puncture code of the lines. Those with one number in `orbits` are first tried together.

    `seconds` is the nominal work so far, and `dimension` the greatest that was seen.
    """

    def __init__(self, lines: Sequence[Line], checks: int, orbits: Sequence[int] = ()) -> None:
        self._lines, self._checks = lines, checks
        self._forms = [self._spread(x) * z ^ self._spread(z) * x for x, z in lines]
        together = defaultdict(list)
        for index, orbit in enumerate(orbits):
            together[orbit].append(index)
        self._groupings = [[*together.values()]] if 0 < len(together) < len(lines) else []
        self._groupings.append([[index] for index in range(len(lines))])
        self.seconds, self.dimension = _ROW_SECONDS * len(lines), 0

    def _spread(self, bits: int) -> int:
        """Times a vector, this is their outer product."""
        return gf2.from_ones(bit * self._checks for bit in gf2.ones(bits))

    def code(self, n: int, rng: random.Random) -> StabilizerCode | None:
        """The code on some n of the lines, if one try finds such a word."""
        for groups in self._groupings if n >= self._checks else ():
            groups = rng.sample(groups, len(groups))
            forms = [gf2.combine(self._forms, gf2.from_ones(group)) for group in groups]
            masks = [*map(gf2.from_ones, groups)]
            basis = [gf2.combine(masks, selection) for selection in gf2.dependencies(forms)]
            self.dimension = max(self.dimension, len(basis))
            self.seconds += 2 * _ROW_SECONDS * len(groups)
            if word := self._word_of_weight(basis, n, rng):
                return from_lines([self._lines[i] for i in gf2.ones(word)], self._checks)
        return None

    def _word_of_weight(self, basis: list[int], n: int, rng: random.Random) -> int:
        """Add one to three rows at a time, keeping what comes no further from the weight; or 0."""
        steps = min(_MAX_STEPS, _STEPS_PER_DIMENSION * len(basis), (4 << len(basis)) - 4)
        self.seconds += _STEP_SECONDS * steps
        word = gf2.combine(basis, (1 << len(basis)) - 1) if 2 * n > len(self._lines) else 0
        for step in range(steps):
            if (miss := abs(word.bit_count() - n)) == 0:
                return word
            other = word
            for row in rng.choices(basis, k=1 + step % 3):
                other ^= row
            word = other if abs(other.bit_count() - n) <= miss else word
        return word if word.bit_count() == n else 0
