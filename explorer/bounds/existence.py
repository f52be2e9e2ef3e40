"""Gilbert-Varshamov bounds: counting arguments that a code exists.

Each says that a code of distance at least d exists if the light errors, those of weight 1 to d − 1
that the argument has to count, number at most `room`.

Source of the Feng-Ma form: errorcorrectionzoo.org/c/block_quantum, under "Quantum GV bound", which
credits doi:10.1109/TIT.2004.838088. The other forms are argued where they are defined.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import islice

from explorer.codes.display import Shown


@dataclass(frozen=True, repr=False)
class Guarantee(Shown):
    """The counting argument called `name`, by which some code on `n` qubits reaches `d`.

    `room` is how many errors the argument can afford; `css` and `even` say which it counts.
    With `pure`, the code has no stabilizer lighter than its own distance. Having none lighter
    than the guaranteed d is not enough, since the distance may be greater.
    """

    name: str
    n: int
    room: int
    pure: bool = False
    css: bool = False
    even: bool = False  # only errors of even weight count

    def _shells(self) -> Iterator[int]:
        shell = 1
        for j in range(1, self.n + 1):
            shell = shell * ((1 if self.css else 3) * (self.n - j + 1)) // j
            yield 0 if self.even and j % 2 else shell

    def covers(self, pure: bool, css: bool) -> bool:
        """Whether its code is one of the kind asked for."""
        return self.pure >= pure and self.css >= css

    def errors(self, d: int) -> int:
        return sum(islice(self._shells(), min(d - 1, self.n)))

    @cached_property
    def d(self) -> int:
        room, d = self.room, 1
        for shell in self._shells():
            if (room := room - shell) < 0:
                break
            d += 1
        return d

    def _headline(self) -> str:
        return f"{self.name}: d ≥ {self.d}"


def guarantees(n: int, k: int) -> list[Guarantee]:
    """The forms, beyond the plain one, whose conditions (n, k) meets."""
    return list(_guarantees(n, k))


@lru_cache(maxsize=64)  # a cell of a table asks several times
def _guarantees(n: int, k: int) -> list[Guarantee]:
    forms = []
    if k:
        # A Pauli is a logical operator of a random code with probability logical / (4^n − 1).
        logical = (1 << n + k) - (1 << n - k)
        forms.append(Guarantee("logical operators only", n, ((1 << 2 * n) - 2) // logical))
    if n > k >= 2 and (n - k) % 2 == 0:
        # Feng and Ma's count of GF(4)-linear codes.
        forms.append(Guarantee("Feng-Ma", n, (4 << n - k) - 2))
    if n - 1 > k >= 2 and (n - k) % 2:
        forms.append(Guarantee("Feng-Ma, with a qubit added", n - 1, (2 << n - k) - 2))
    if k == 0 and n % 2 == 0:
        # A Pauli of even weight is in a random even state with probability 1 / (2^(n−1) + 1).
        forms.append(Guarantee("even states", n, 1 << n - 1, pure=True, even=True))
    # A random CSS code has this many X-type and Z-type words that count, each side's among 2^n − 1.
    sizes = (1 << (n - k) // 2) + (1 << (n - k + 1) // 2)
    words = sizes * ((1 << k) - 1) if k else sizes - 2
    forms.append(Guarantee("CSS", n, ((1 << n) - 2) // words, pure=k == 0, css=True))
    return forms
