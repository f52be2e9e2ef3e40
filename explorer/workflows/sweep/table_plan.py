"""A sweep of the table: choose each cell's tasks, store what they find, and propagate it."""

import random
from collections import deque
from contextlib import suppress
from dataclasses import replace
from typing import Any

from explorer.bounds.linear_programming import Refutation, expected_seconds
from explorer.catalog import Catalog, Origin
from explorer.codes import StabilizerCode
from explorer.errors import OutOfTimeError
from explorer.hooks import loading
from explorer.runtime.budget import Budget
from explorer.search import propagation
from explorer.verifier import RejectedError, verify
from explorer.workflows import compile
from explorer.workflows.standing import keep_refutation
from explorer.workflows.sweep.cells import Cell, Table
from explorer.workflows.sweep.driver import Job
from explorer.workflows.sweep.tasks import Task, perform, read_find

# Seconds allowed for verifying: a worker's code, more for each second of its task; a derived code.
_VERIFY_FOUND, _VERIFY_PER_TASK_SECOND, _VERIFY_DERIVED = 5, 10, 10


class TablePlan:
    def __init__(self, table: Table, catalog: Catalog, seed: int | None, budget: Budget) -> None:
        self.table, self._catalog, self._budget = table, catalog, budget
        self._random = random.Random(seed)
        self._before = [cell.d for cell in table.inside()]
        self.latest = "starting"

    @property
    def improved(self) -> int:
        return sum(cell.d > d for cell, d in zip(self.table.inside(), self._before, strict=True))

    def begin(self) -> None:
        compile.for_sweep({n for n, _ in self.table.cells})
        self._propagate([cell for cell in self.table.cells.values() if cell.best])

    def save(self) -> None:
        """Its codes are all that it keeps."""

    def advance(self) -> bool:
        return any(cell.d < cell.ceiling for cell in self.table.cells.values() if cell.inside)

    def next_job(self) -> Job | None:
        cell = self.table.choose()
        return None if cell is None else (perform, self._assign(cell))

    def _assign(self, cell: Cell) -> Task:
        target = self.table.target(cell, cell.goal)
        seed, left = self._random.getrandbits(31), self._budget.remaining
        plugins = loading.handover(self._budget.elapsed + left)
        task = Task(target, cell.ceiling, seed, cell.task_seconds, left, plugins=plugins)
        cell.running += 1
        if (
            not cell.bounded
            and cell.spent >= expected_seconds(cell.n, cell.k, target.css)
            and cell.goal > cell.floor
        ):
            cell.bounded = True
            return replace(task, bound=True)
        cell.spent += task.seconds
        return task

    def collect(self, task: Task, result: dict[str, Any]) -> None:
        cell = self.table.cells[task.target.n, task.target.k]
        cell.running -= 1
        if "refuted" in result:
            refuted = replace(task.target, d=result["refuted"])
            keep_refutation(self._catalog, Refutation(refuted, dict(result["certificate"])))
            cell.narrow(ceiling=self._catalog.evidence(task.target).ceiling)
        elif "generators" in result:
            code, origin = read_find(result, cell.n, task.seed)
            seconds = _VERIFY_FOUND + _VERIFY_PER_TASK_SECOND * task.seconds
            if self._offer(cell, code, origin, seconds):
                self._propagate([cell])

    def _offer(self, cell: Cell, code: StabilizerCode, origin: Origin, seconds: float) -> bool:
        """Verify the code, and store it if it is better than the cell's, or as good and pure."""
        if cell.d >= cell.ceiling:
            return False
        budget = Budget(min(seconds, self._budget.remaining + 1), self._budget.threads)
        with suppress(RejectedError, OutOfTimeError):
            verified = verify(code, self.table.target(cell, max(1, cell.d)), budget=budget)
            if (verified.distance.d_lower, verified.degenerate is False) > (cell.d, cell.pure):
                cell.narrow(self._catalog.add(verified, origin))
                self.latest = f"latest [[{cell.n},{cell.k},{cell.d}]]"
                return True
        return False

    def _propagate(self, changed: list[Cell]) -> None:
        queue = deque(changed)
        while queue and not self._budget.expired:
            parent = queue.popleft()
            assert parent.best is not None
            for rule, n, k, d in propagation.consequences(
                parent.n, parent.k, parent.d, parent.pure
            ):
                if (heir := self.table.cells.get((n, k))) and d > heir.d and d >= heir.floor:
                    code = propagation.RULES[rule](parent.best.code)
                    origin = Origin("propagation", rule, parent=parent.best.id)
                    if self._offer(heir, code, origin, _VERIFY_DERIVED):
                        queue.append(heir)
