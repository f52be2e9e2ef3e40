"""Hermitian self-orthogonal constacyclic codes over GF(4), from the factors of x^n − κ.

With 1, ω, ω² as X, Z, Y, a polynomial of degree below n is a packed Pauli operator. The code with
check polynomial h has the Hermitian dual ⟨h†⟩, where † conjugates and reverses the coefficients,
so it is self-orthogonal exactly when h h† divides x^n − κ.
"""

from collections.abc import Iterator
from functools import lru_cache, reduce
from itertools import combinations
from operator import floordiv
from typing import Any

from explorer.algebra import gf2

_Choices = list[tuple[Any, Any, int]]  # (f, f†, the most that their powers in h may add up to)


@lru_cache(maxsize=64)
def _factors(n: int, twisted: bool) -> tuple[Any, _Choices]:
    """x^n − κ and its irreducible factors in pairs. If f = f†, the second of the pair is None."""
    from flint import fq_default_ctx, fq_default_poly_ctx

    field = fq_default_ctx(2, 2)
    ring: Any = fq_default_poly_ctx(field)
    modulus = ring.gen() ** n - (field.gen() if twisted else field.one())
    choices: _Choices = []
    for f, multiplicity in sorted(modulus.factor()[1], key=lambda item: _packed(item[0], n + 1)):
        partner = ring([c * c for c in reversed(f.coeffs())]).monic()
        if partner == f:
            choices.append((f, None, multiplicity // 2))
        elif _packed(f, n + 1) < _packed(partner, n + 1):
            choices.append((f, partner, multiplicity))
    return modulus, choices


def _packed(polynomial: Any, n: int) -> int:
    digits = (enumerate(c.to_list()) for c in polynomial.coeffs())
    return gf2.from_ones(q + half * n for q, pair in enumerate(digits) for half, bit in pair if bit)


def self_orthogonal(n: int, dimension: int, twisted: bool, defect: int = 0) -> Iterator[int]:
    """The generator polynomial of each such [n, dimension] code; κ is ω if `twisted`, else 1.

    With a `defect`, h also has factors f = f† of that total degree, so that for odd n the code
    falls short of being self-orthogonal by that many dimensions.
    """
    modulus, choices = _factors(n, twisted)
    reach = [1]  # bit j of reach[i]: the first i pairs allow an h of degree j
    for f, _, most in choices:
        reach.append(0)
        for power in range(most + 1):
            reach[-1] |= reach[-2] << power * f.degree()

    def generators(count: int, g: Any, missing: int) -> Iterator[int]:
        if not reach[count] >> missing & 1:
            return
        if not missing:
            yield _packed(g % modulus, n)
            return
        f, partner, most = choices[count - 1]
        for power in range(min(most, missing // f.degree()) + 1):
            for own in range(power if partner is None else 0, power + 1):
                part = f**own if own == power else f**own * partner ** (power - own)
                yield from generators(count - 1, g // part, missing - power * f.degree())

    lone = [f for f, partner, _ in choices if partner is None and f.degree() <= defect]
    for count in range(defect + 1 if defect <= dimension else 0):
        for extra in combinations(lone, count):
            if sum(f.degree() for f in extra) == defect:
                rest = reduce(floordiv, extra, modulus)
                yield from generators(len(choices), rest, dimension - defect)
