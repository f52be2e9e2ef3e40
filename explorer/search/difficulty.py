"""How likely sampling is to reach a target, judged from its parameters alone."""

import math

from explorer.codes import Target

_ORDER_PER_QUBIT = 4  # the order of a large symmetry group, over n
_STEEPNESS = 1.3  # the power with which a target's weight falls as its light orbits grow
_MAX_EXCESS = 200.0  # keeps the number of light operators within a float


def log_errors(target: Target) -> float:
    """log₂ of the number of errors lighter than d; of one type only, for a CSS code."""
    n, letters = target.n, 1 if target.css else 3
    weight = min(target.d - 1, n * letters // (letters + 1))
    # The heaviest shell is most of the sum.
    shell = math.lgamma(n + 1) - math.lgamma(weight + 1) - math.lgamma(n - weight + 1)
    return shell / math.log(2) + weight * math.log2(letters)


def excess(target: Target) -> float:
    """log₂ of the number of light operators that a random code of these parameters would have."""
    checks = (target.n - target.k) / (2 if target.css else 1)
    return max(-_MAX_EXCESS, min(_MAX_EXCESS, log_errors(target) - checks))


def promise(target: Target) -> float:
    """A weight in (0, 1] for sharing time among targets.

    It falls with the number of light operators that a random code would have, per qubit: a symmetry
    divides that number by its order, which is seldom more than a few times n.
    """
    return (1 + 2 ** excess(target) / (_ORDER_PER_QUBIT * target.n)) ** -_STEEPNESS
