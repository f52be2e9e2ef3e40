"""Find symmetries that rotate long runs of neighbouring sites, whatever they do to the last few.

A symmetry acts linearly on the syndromes. So its action on the first sites, whose syndromes span
all, decides where every other symbol goes: to the symbol that has the image of its syndrome. That
needs the symbols' syndromes to differ, as they do in a pure code with d ≥ 3. The maps are only
candidates, which the caller checks.
"""

import math
from collections.abc import Callable, Iterator
from functools import reduce
from itertools import islice, product
from operator import xor

from explorer.algebra import gf2
from explorer.distance.problem import Problem

Rule = Callable[[int], int]  # the image of each symbol of the first sites

_RELATIONS = 4  # words on the first sites, whose images must pass before a rule is completed
_MAX_SECOND_ORDER, _MAX_SECONDS = 8, 4  # of the maps that multiply: their order, and how many
_SECONDS_PER_SITE_AND_CHECK = 5e-6
# What a local Clifford does to X, Z and Y: nothing, H, and the two of order 3.
_GATES = {1: ((0,),), 3: ((0, 1, 2), (1, 0, 2), (1, 2, 0), (2, 0, 1))}


def cost(problem: Problem) -> float:
    """Estimated seconds for `Cycles.maps`."""
    return _SECONDS_PER_SITE_AND_CHECK * problem.n * len(problem.checks)


class Cycles:
    def __init__(self, problem: Problem) -> None:
        self._n, self._letters = problem.n, problem.letters
        self._syndromes = [*map(gf2.from_words, problem.columns(problem.checks))]
        self._symbols = {syndrome: symbol for symbol, syndrome in enumerate(self._syndromes)}
        self._width, span = len(problem.checks), gf2.Span()
        self._basis = [s for s, syndrome in enumerate(self._syndromes) if span.add(syndrome)]
        units = [s for s in range(len(self._syndromes)) if s % self._letters < problem.planes]
        units = units[: len(span) + 2 * _RELATIONS]
        relations = gf2.dependencies([self._syndromes[s] for s in units])[:_RELATIONS]
        self._relations = [[units[i] for i in gf2.ones(each)] for each in relations]

    def maps(self) -> Iterator[list[int]]:
        """A rotation of the longest cycles, and the maps that multiply places within them."""
        if len(self._symbols) < len(self._syndromes):
            return
        for length, gate in product(range(self._n, 1, -1), _GATES[self._letters]):
            if images := self._complete(self._rotation(length, gate)):
                yield images
                seconds = map(self._complete, self._multipliers(self._first_cycle(images)))
                yield from islice(filter(None, seconds), _MAX_SECONDS)
                return

    def _first_cycle(self, images: list[int]) -> int:
        """Its length, which a basis within that cycle does not show."""
        length, symbol = 1, images[0]
        while symbol >= self._letters:
            length, symbol = length + 1, images[symbol]
        return length

    def _rotation(self, length: int, gate: tuple[int, ...]) -> Rule:
        def rule(symbol: int) -> int:
            site, letter = divmod(symbol, self._letters)
            if (site + 1) % length:
                return symbol + self._letters
            return (site + 1 - length) * self._letters + gate[letter]

        return rule

    def _multipliers(self, length: int) -> Iterator[Rule]:
        """Each may also rotate runs of whole cycles, and apply one gate to every site."""
        orders = range(1, _MAX_SECOND_ORDER + 1)
        units = (a for a in range(1, length) if math.gcd(a, length) == 1)
        short = [a for a in units if any(pow(a, order, length) == 1 for order in orders)]
        runs = orders[: self._n // length]
        for unit, run, gate in product(short, runs, _GATES[self._letters][:3]):
            if (unit, run, gate) != (1, 1, _GATES[self._letters][0]):
                yield self._multiplier(length, unit, run, gate)

    def _multiplier(self, length: int, unit: int, run: int, gate: tuple[int, ...]) -> Rule:
        def rule(symbol: int) -> int:
            cycle, place = divmod(symbol // self._letters, length)
            site = (cycle - cycle % run + (cycle + 1) % run) * length + place * unit % length
            return site * self._letters + gate[symbol % self._letters]

        return rule

    def _complete(self, rule: Rule) -> list[int] | None:
        """The permutation that follows the rule on a basis of the syndromes, if there is one."""
        syndromes, width = self._syndromes, self._width
        try:
            if any(reduce(xor, (syndromes[rule(s)] for s in word)) for word in self._relations):
                return None
            graph = gf2.Span(syndromes[s] << width | syndromes[rule(s)] for s in self._basis)
            images = [self._symbols[graph.reduce(syndrome << width)] for syndrome in syndromes]
        except LookupError:  # the rule leaves the sites, or no symbol has some image
            return None
        sites = {(s // self._letters, image // self._letters) for s, image in enumerate(images)}
        return images if len(set(images)) == len(images) and len(sites) == self._n else None
