"""Proves bounds, or that there is no schedule, by docs/clause-proofs.md. `search.py` has the algorithm."""

from collections.abc import Iterator
from functools import partial

from routeshop_solver._clauses.learner import KERNEL
from routeshop_solver._clauses.model import MOST_OPERATIONS, MOST_PAIRS, fits
from routeshop_solver._clauses.search import Search
from routeshop_solver._engines.kernel import Engine
from routeshop_solver._run.budget import Budget, OutOfTimeError
from routeshop_solver._run.step import DAYS, Step, supports
from routeshop_solver._run.task import Task

_WORK_AN_EFFORT = 20_000_000
"""About a tenth of a second, compiled."""


class Prover:
    """A search that goes on where it stopped. It reports certified bounds and better schedules to the task."""

    def __init__(self, task: Task, *, z3: bool = True, learner: bool = True, table: bool = True) -> None:
        self._task, self._engine, self._uses = task, Engine(KERNEL), {"z3": z3, "learner": learner}
        self._has_table = table
        self._search: Search | None = None
        self._steps: Iterator[None] = iter(())
        self.is_done = not fits(task.problem)
        """Whether it has nothing more to say: the instance is too large, or the optimum has been found and refuted."""

    def run(self, budget: Budget, effort: float = float("inf")) -> None:
        """Until the task is settled, the budget ends, or this much more work is done."""
        task = self._task
        if self.is_done or task.incumbent.certified or budget.left <= 0:
            return
        if self._search is None:
            self._search = Search(task, self._engine, budget, has_table=self._has_table)
            self._steps = self._search.steps(**self._uses)
        search = self._search
        search.budget, search.stop_at = budget, search.work + effort * _WORK_AN_EFFORT
        try:
            while budget.left > 0 and search.work < search.stop_at and not task.incumbent.certified:
                next(self._steps)
        except (StopIteration, OutOfTimeError):
            self.is_done = True


@supports(*DAYS)
def prove(task: Task, budget: Budget, effort: float = float("inf"), *, only_z3: bool = False) -> None:
    """One run of a new prover. With `only_z3` the learner only turns Z3's refutations into proofs."""
    prover = Prover(task, learner=not only_z3)
    if only_z3 and prover.is_done:
        task.notes.append(
            f"Z3 was not run: it takes at most {MOST_OPERATIONS:,} operations, and {MOST_PAIRS:,} pairs of them"
            " that share a job or a machine; use the method auto"
        )
    prover.run(budget, effort)


@supports(*DAYS)
def _learn(task: Task, budget: Budget, *, table: bool) -> None:
    Prover(task, z3=False, table=table).run(budget)


STEPS: dict[str, Step] = {
    "clauses": prove,
    "learned clauses": partial(_learn, table=True),
    "clauses on listed tours": partial(_learn, table=False),
}
"""For the fuzzer. On its tiny instances `prove` would seldom get past Z3, and never need a list of tours."""
