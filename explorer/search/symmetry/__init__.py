"""Sample codes that have a prescribed symmetry.

A symmetry gathers a code's light operators into a few orbits, which are all absent far more often
than as many independent operators would be.

Source for the cyclic, constacyclic, conjucyclic and quasi-cyclic cases: Calderbank, Rains, Shor and
Sloane, arXiv:quant-ph/9608006, §5.
"""

from explorer.search.symmetry.engine import MAX_QUBITS, applies, is_plain, steps, warm_up

__all__ = ["MAX_QUBITS", "applies", "is_plain", "steps", "warm_up"]
