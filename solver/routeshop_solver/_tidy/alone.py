"""Repairing and cutting travel as steps on a fresh task, so that the fuzzer can give them any start times."""

from random import Random

import numpy as np

from routeshop_solver._run.budget import Budget
from routeshop_solver._run.incumbent import Schedule
from routeshop_solver._run.step import DAYS, Step, supports
from routeshop_solver._run.task import Task
from routeshop_solver._shop import Shop, makespan_of
from routeshop_solver._tidy.days import tidy_day
from routeshop_solver._tidy.repair import start_from
from routeshop_solver._tidy.travel import shorten


@supports(*DAYS)
def _repair(task: Task, budget: Budget) -> None:
    """From start times of which many tie, and some are missing."""
    random, times = Random(task.seed), task.problem.table.times
    starts = random.choices(range(-1, random.choice([1, 4, 40])), k=times.size)
    start_from(task, budget, np.array(starts, dtype=np.int64).reshape(times.shape))


@supports(*DAYS)
def _shorten(task: Task, budget: Budget) -> None:
    """It promises to end no later, so that is the makespan claimed."""
    repairing = task.on(task.problem)
    _repair(repairing, budget)
    task.failures.extend(repairing.failures)
    if (given := repairing.incumbent.schedule) is not None:
        starts = (tidy_day if task.problem.features else shorten)(task, given.starts(), given.makespan, budget)
        makespan = min(given.makespan, makespan_of(Shop.of(task), starts))
        task.incumbent.offer(Schedule(makespan, starts.copy, "less travel"))


STEPS: dict[str, Step] = {"repair": _repair, "less travel": _shorten}
