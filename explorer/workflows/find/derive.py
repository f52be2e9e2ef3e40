"""Reach a target from other codes by the propagation rules, and verify the result."""

import itertools
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace

from explorer.bounds import BoundsReport
from explorer.catalog import Catalog, CatalogError, Origin, Record
from explorer.catalog.choice import EVERY_CELL_UP_TO
from explorer.catalog.survey import stored_closure
from explorer.codes import Target
from explorer.runtime.budget import Budget
from explorer.search import difficulty, propagation, symmetry
from explorer.search.propagation import Closure, Derivation, Fact
from explorer.verifier import verify
from explorer.workflows.find.engines import accept
from explorer.workflows.find.schedule import Answer, Source, interleave

_TRIES = 24  # the most stored parents tried
_STEPS_KEPT = 12
# A stored code seldom has light generators, and looking for some takes about this long, over n².
_SHAPED_SHARE, _SHAPING_SECONDS = 0.05, 1e-5
_SETTLE_SECONDS = 1.0  # for the exact distance, once the parent has proved what was asked


def from_record(record: Record) -> Answer:
    """A stored code as a parent; `keep_code` finds its id again by its stabilizer group."""
    return Answer(f"code {record.id}", record.origin, record.verified)


def _follow(parent: Answer, rules: Sequence[str], target: Target, budget: Budget) -> Answer | None:
    """The codes on the way are kept only if they are few, and short enough to have a row each."""
    assert parent.verified is not None
    source, code = parent.verified, parent.verified.code
    title, steps = Fact(source.n, source.k, source.d_lower), propagation.rules_text(rules)
    reason = f"derived from {title} ({parent.reason}) by {steps}"
    plain = target.constraints.keys() <= {"css"}
    share = budget.slice(_SETTLE_SECONDS) if plain else budget
    if (verified := accept(propagation.follow(code, rules), target, share, source)) is None:
        return None
    if rules[1:] and (len(rules) > _STEPS_KEPT or max(source.n, target.n) > EVERY_CELL_UP_TO):
        return Answer(reason, origin_by(rules), verified, parent)
    share = budget.slice(_SETTLE_SECONDS)
    for count, rule in enumerate(rules[:-1], 1):
        step = verify(propagation.follow(code, rules[:count]), budget=share, parent=source)
        parent = Answer(reason, Origin("propagation", rule), step, parent)
    return Answer(reason, Origin("propagation", rules[-1]), verified, parent)


def origin_by(rules: Sequence[str], parent: int | None = None) -> Origin:
    steps = {"rules": propagation.rules_text(rules)}
    name, parameters = ("chain", steps) if rules[1:] else (rules[0], {})
    return Origin("propagation", name, parameters, parent=parent)


def _route(source: tuple[int, int, int], pure: bool, target: Target) -> list[str] | None:
    return propagation.route(source, pure, (target.n, target.k, target.d))


def catalog_source(target: Target, catalog: Catalog, budget: Budget) -> Source:
    """Stored codes that the rules turn into the target; then direct sums."""
    closure = stored_closure(catalog, target.css)
    cost = 1e-3 + target.shaped * _SHAPING_SECONDS * target.n**2

    def steps() -> Iterator[Answer | float]:
        for way in _ways(closure, target):
            with suppress(CatalogError):  # a damaged row is no parent
                parent = from_record(catalog.get(way.source.label))
                yield _follow(parent, way.rules, target, budget) or cost
        for pair in _summands(closure.facts, target):
            with suppress(CatalogError):
                a, b = (catalog.get(fact.label) for fact in pair)
                if verified := accept(propagation.direct_sum(a.code, b.code), target, budget):
                    origin = Origin("propagation", "direct-sum", {"with": list(b.generators)})
                    reason = f"the direct sum of codes {a.id} and {b.id}"
                    yield Answer(reason, origin, verified, from_record(a))
                yield cost

    return Source("propagation from the catalog", steps(), _SHAPED_SHARE if target.shaped else 1)


def _ways(closure: Closure, target: Target) -> list[Derivation]:
    """The way to the greatest distance, then the shortest ways to the one asked."""
    n, k = target.n, target.k
    ways = closure.derivations(n, k, limit=1) + closure.derivations(n, k, target.d, limit=_TRIES)
    return [
        way
        for way in dict.fromkeys(ways)
        if way.rules and way.d >= target.d and not (target.pure and "add-qubit" in way.rules)
    ]


def _summands(facts: Sequence[Fact], target: Target) -> list[tuple[Fact, Fact]]:
    """Pairs that add up to the target. Each part is proved again, so the most even come first."""
    cells = {(fact.n, fact.k): fact for fact in facts if fact.d >= target.d}
    pairs = ((a, cells.get((target.n - a.n, target.k - a.k))) for a in cells.values())
    return sorted(((a, b) for a, b in pairs if b), key=lambda p: abs(p[0].n - p[1].n))[:_TRIES]


def parent_source(
    target: Target, budget: Budget, search: Callable[[Target], list[Source]], name: str
) -> Source:
    """Look for the nearby codes that the target would follow from, with the `search` for each."""

    def steps(parent: Target, rules: list[str]) -> Iterator[Answer | float]:
        for step in interleave(search(parent), budget):
            yield (
                (_follow(step, rules, target, budget) or 1e-3) if isinstance(step, Answer) else step
            )

    def everywhere() -> Iterator[Answer | float]:
        sources = [
            Source(
                str(parent), steps(parent, rules), difficulty.promise(parent) ** 0.5 / len(rules)
            )
            for parent, rules in sorted(_parents(target), key=lambda pair: len(pair[1]))
        ]
        yield from interleave(sources, budget)

    return Source(name, everywhere())


def _parents(target: Target) -> Iterator[tuple[Target, list[str]]]:
    """Pure targets that the counting bounds allow, each with the rules that lead from it."""
    if not symmetry.applies(target) or not target.constraints.keys() <= {"css", "pure"}:
        return
    for shorter, fewer, longer in itertools.product(range(4), range(4), range(7)):
        n, k = target.n + shorter - longer, max(0, target.k - shorter) + fewer
        d = target.d + shorter
        if n > k and d <= BoundsReport(n, k, pure=True).d_upper:
            rules = _route((n, k, d), True, target)
            if rules and not (target.pure and longer):
                yield replace(target, n=n, k=k, d=d, pure=True), rules
