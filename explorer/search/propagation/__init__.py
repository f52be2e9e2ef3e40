"""Make codes from codes."""

from explorer.search.propagation.closure import (
    Closure,
    Derivation,
    Fact,
    essential,
    strongest_first,
)
from explorer.search.propagation.rules import RULES, consequences, direct_sum, route, trivial_code

__all__ = [
    "RULES",
    "Closure",
    "Derivation",
    "Fact",
    "consequences",
    "direct_sum",
    "essential",
    "route",
    "strongest_first",
    "trivial_code",
]
