"""Every plan that the collision search may choose must find a word that is alone in its orbit."""

import random
import tracemalloc

import pytest

from explorer import Budget, StabilizerCode
from explorer.algebra import gf2, graphs, symplectic
from explorer.distance import decompose
from explorer.distance.collision import Collision, classes, plan
from explorer.distance.problem import Problem, Symmetry
from explorer.distance.symmetry import Structure
from tests.distance.unaided import lightest_words, random_problem, symmetric_problems
from tests.twins import planted_code


def any_plan(rng):
    def choose(n, letters, roots, weight, memory, threads):
        sides = rng.sample(rng.choice(list(plan._splits(n, letters, roots, weight))), 2)
        sides = [
            s._replace(suffix=rng.randint(min(1, s.size - 1), min(3, s.size - 1))) for s in sides
        ]
        return plan.Plan(rng.choice([0, 1]), *sides, rng.randint(0, 5))

    return choose


@pytest.mark.parametrize("seed", range(4))
def test_any_plan_agrees_with_brute_force(seed, monkeypatch):
    monkeypatch.setattr(plan, "cheapest", any_plan(random.Random(seed)))
    for problem in [*symmetric_problems(), *map(random_problem, range(40 * seed, 40 * seed + 40))]:
        answer, words = lightest_words(problem)
        search = Collision(problem, Structure(problem).symmetry())
        budget = Budget(threads=2, memory=20_000 if seed % 2 else None)
        if answer <= 8:
            assert search.find(1, answer - 1, budget) is None
            assert search.find(answer, answer, budget) in words


@pytest.mark.parametrize("seed", range(60))
def test_any_plan_finds_a_planted_orbit(seed, monkeypatch):
    """Qubits in cycles of unequal length, shuffled; a cycle may close with a local Clifford."""
    rng, weight = random.Random(seed), 2 + seed % 5
    cycles = rng.choice([(7, 7, 7, 7, 7, 1), (5, 15, 15, 3, 1), (9, 9, 9, 9)])
    n, twist = sum(cycles), seed % 2
    sites, images = iter(rng.sample(range(n), n)), {}
    for size in cycles:
        cycle = [next(sites) for _ in range(size)]
        for place, site in enumerate(cycle):
            turn = twist * (place == 0)
            images |= {3 * site + a: 3 * cycle[place - 1] + (a + turn) % 3 for a in range(3)}
    images, blank = [images[s] for s in range(3 * n)], Problem(n, 2, (), (), (), (), ())
    words = [blank.word_of([3 * q + rng.randrange(3) for q in rng.sample(range(n), weight)])]
    while (word := blank.image(words[-1], images)) != words[0]:
        words.append(word)
    basis = gf2.independent(words)
    tests = [1 << pivot for pivot in gf2.Span(basis).rows]
    problem = Problem(n, 2, gf2.nullspace(basis, 2 * n), (), (), basis, tests)
    orbits = graphs.orbits(3 * n, [images])
    monkeypatch.setattr(plan, "cheapest", any_plan(rng))
    found = Collision(problem, Symmetry(orbits)).find(1, weight, Budget(threads=1 + seed % 2))
    assert found in gf2.Span(basis) and 0 < symplectic.weight(found, n) <= weight


@pytest.mark.parametrize("memory", [1 << 20, 1 << 23])
def test_it_stays_inside_the_memory_cap(memory):
    problem = decompose.whole_part(planted_code(130, 70, 7, seed=1)).problem
    search = Collision(problem, Symmetry())
    search.find(1, 2, Budget())
    tracemalloc.start()
    try:
        assert search.find(6, 6, Budget(threads=2, memory=memory)) is None
        assert tracemalloc.get_traced_memory()[1] < memory
    finally:
        tracemalloc.stop()


def test_a_symmetry_shortens_the_lists():
    word = "XZZX" + "I" * 197
    code = StabilizerCode.from_paulis([word[i:] + word[:i] for i in range(len(word))])
    problem, budget = decompose.whole_part(code).problem, Budget(threads=1)
    plain, rooted = (
        Collision(problem, s)._plan(8, budget) for s in (Symmetry(), Structure(problem).symmetry())
    )
    assert (
        6 * (rooted.tabled.total + rooted.probing.total) < plain.tabled.total + plain.probing.total
    )


def planted_orbit(rng, cycles, weight, twist):
    """A problem whose words are the span of one light word's orbit, and the map that makes it."""
    n, images = sum(cycles), []
    for size in cycles:
        start = len(images)
        images += [
            *range(start + 3, start + 3 * size),
            *(start + (a + twist) % 3 for a in range(3)),
        ]
    blank = Problem(n, 2, (), (), (), (), ())
    words = [blank.word_of([3 * q + rng.randrange(3) for q in rng.sample(range(n), weight)])]
    while (word := blank.image(words[-1], images)) != words[0]:
        words.append(word)
    basis = gf2.independent(words)
    tests = [1 << pivot for pivot in gf2.Span(basis).rows]
    return Problem(n, 2, gf2.nullspace(basis, 2 * n), (), (), basis, tests), images


@pytest.mark.parametrize("seed", range(60))
def test_one_class_of_each_orbit_finds_a_planted_orbit(seed, monkeypatch):
    rng, weight = random.Random(seed), 2 + seed % 5
    cycles = rng.choice([(7, 7, 7, 7, 7, 1), (15, 15, 5, 3, 1), (21, 21), (12, 12, 12, 2)])
    problem, images = planted_orbit(rng, cycles, weight, seed % 2)
    search = Collision(problem, Symmetry(graphs.orbits(len(images), [images]), maps=[images]))
    monkeypatch.setattr(classes, "MAX_BITS", 7)
    assert search.seek_classes()
    assert 2 * len(search._classes.leaders) < 2**search._classes.bits

    def any_by_orbits(letters, starts, weight, bits, memory, threads):
        sides = rng.sample(rng.choice([*plan._invariant_splits(letters, starts, weight)]), 2)
        sides = [side._replace(suffix=min(side.size - 1, rng.randint(1, 2))) for side in sides]
        return plan.Plan(0, *sides, bits + rng.randint(0, 1), by_orbits=True)

    monkeypatch.setattr(plan, "cheapest_by_orbits", any_by_orbits)
    found = search.find(weight, weight, Budget(threads=1))
    assert found in gf2.Span(problem.logicals) and 0 < problem.weight(found) <= weight
