import random

import pytest
import stim

from explorer import Target, build_code, find_code
from explorer.algebra import gf2, symplectic
from explorer_families.construction_x import candidates, completed


@pytest.mark.parametrize("seed", range(20))
def test_any_operators_commute_on_the_fewest_more_qubits(seed):
    rng, n = random.Random(seed), 7
    rows = gf2.independent(rng.getrandbits(2 * n) for _ in range(rng.randint(1, 9)))
    products = [
        gf2.from_ones(i for i, b in enumerate(rows) if symplectic.anticommute(a, b, n))
        for a in rows
    ]
    code = completed(rows, n)
    assert (code.n, code.k) == (n + gf2.rank(products) // 2, code.n - len(rows))
    paulis = [stim.PauliString(generator) for generator in code.generators]
    assert all(a.commutes(b) for a in paulis for b in paulis)
    assert gf2.rref(symplectic.restrict(row, code.n, range(n)) for row in code.rows) == gf2.rref(
        rows
    )


@pytest.mark.parametrize(("n", "k", "d"), [(6, 0, 4), (14, 0, 6), (22, 14, 3), (30, 0, 12)])
def test_known_codes_are_found_and_built_again(n, k, d):
    record = find_code(n, k, d, family="construction-x").code
    assert record.d == d
    assert build_code("construction-x", record.origin.parameters).code == record.code


def test_every_candidate_has_the_targets_size():
    for n in range(6, 26):
        found = filter(None, candidates(Target(n, n - 6)))
        assert {(each.code.n, each.code.k) for each in found} <= {(n, n - 6)}
