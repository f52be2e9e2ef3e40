"""Search among light generators, by sampling codes that a finite group gives."""

from explorer.search.sparse.engine import (
    MAX_QUBITS,
    Sampling,
    applies,
    steps,
    warm_up,
    within_degree,
)

__all__ = ["MAX_QUBITS", "Sampling", "applies", "steps", "warm_up", "within_degree"]
