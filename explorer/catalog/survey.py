"""What follows from a catalog's codes, read without their generators."""

from explorer.catalog.catalog import Catalog
from explorer.search.propagation import Closure, Fact

_WITNESS_WEIGHT = (
    "length(witness) - length(replace(replace(replace(witness, 'X', ''), 'Y', ''), 'Z', ''))"
)
# The checks on a row's numbers that `rows.read_record` makes; a row that fails them is no source.
_SOUND = (
    "typeof(n) = 'integer' AND typeof(k) = 'integer' AND typeof(d_lower) = 'integer' "
    "AND k BETWEEN 0 AND n AND d_lower BETWEEN 1 AND min(n, d_upper) "
    f"AND d_upper = {_WITNESS_WEIGHT}"
)


def stored_facts(catalog: Catalog, css: bool = False) -> list[Fact]:
    """Each code's proved parameters, labelled with its id, in order of id."""
    columns = "n, k, d_lower, degenerate IS 0, id"
    found = catalog.values(f"SELECT {columns} FROM codes WHERE css >= ? AND {_SOUND}", [css])
    facts = (Fact(n, k, d, bool(pure), id) for n, k, d, pure, id in found)
    return sorted(facts, key=lambda fact: fact.label)


def stored_closure(catalog: Catalog, css: bool = False) -> Closure:
    return Closure(stored_facts(catalog, css))
