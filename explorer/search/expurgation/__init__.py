"""Expurgation: list a code's light logical operators, then add generators that detect them all.

Source: the note in github.com/MarinAndreGirard/qubit-stabilizer-codes-2026.
"""

from explorer.search.expurgation.engine import applies, expurgate, may_add, steps, warm_up

__all__ = ["applies", "expurgate", "may_add", "steps", "warm_up"]
