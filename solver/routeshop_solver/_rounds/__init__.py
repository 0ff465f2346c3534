"""Proves bounds by the rounds of one machine or one team. docs/rounds.md has the rule and the method."""

import math

from routeshop_solver._rounds.labels import Labels
from routeshop_solver._rounds.search import Search
from routeshop_solver._run.budget import Budget
from routeshop_solver._run.step import DAYS, Step, supports
from routeshop_solver._run.task import Task

_WORK_AN_EFFORT = 8_000_000
"""About a tenth of a second, compiled."""
_MOST_CELLS = 2 * 10**7
"""About the entries of the tables for one makespan. They are made without a look at the budget."""


class RoundsProver:
    """A search that goes on where it stopped. It reports certified bounds, or that there is no schedule."""

    def __init__(self, task: Task) -> None:
        self._task, self._labels = task, Labels(Budget.of(0))
        self.is_done = not _fits(task)
        """Whether it has nothing more to try."""
        self._working = iter(()) if self.is_done else Search(task, self._labels).raise_bounds()

    def run(self, budget: Budget, effort: float = math.inf) -> None:
        """Until the task is settled, the budget ends, or this much more work is done."""
        self._labels.budget, left = budget, effort * _WORK_AN_EFFORT
        while not self.is_done and left > 0 and budget.left > 0 and not self._task.incumbent.certified:
            work = next(self._working, None)
            self.is_done = work is None
            left -= work or 0


@supports(*DAYS)
def bound_by_rounds(task: Task, budget: Budget, effort: float = math.inf) -> None:
    """One run of a new prover."""
    RoundsProver(task).run(budget, effort)


def _fits(task: Task) -> bool:
    problem, day = task.problem, task.problem.day
    days = max((len(rule.within) for rule in day.shifts), default=1)
    intervals = max([days, *map(len, day.breaks_of.values()), *(len(rule.within) for rule in day.windows)])
    each_round = (problem.job_count + 30) * (problem.job_count + 30 + 20 * intervals)
    return len(problem.machines) * days * each_round + 1000 * len(day.orders) <= _MOST_CELLS


STEPS: dict[str, Step] = {"rounds": bound_by_rounds}
