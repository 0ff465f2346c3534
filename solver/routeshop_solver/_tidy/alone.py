"""Repairing and cutting travel as steps on a fresh task, so that the fuzzer can give them any start times."""

from random import Random

import numpy as np

from routeshop_solver._run.budget import Budget
from routeshop_solver._run.incumbent import Ints, Schedule
from routeshop_solver._run.step import Step
from routeshop_solver._run.task import Task
from routeshop_solver._shop import Shop, makespan_of
from routeshop_solver._tidy.repair import repair
from routeshop_solver._tidy.travel import shorten


def _repaired(task: Task) -> Ints:
    """From start times of which many tie, and some are missing."""
    random, times = Random(task.seed), task.problem.table.times
    starts = random.choices(range(-1, random.choice([1, 4, 40])), k=times.size)
    return repair(task, np.array(starts, dtype=np.int64).reshape(times.shape))


def _repair(task: Task, _budget: Budget) -> None:
    starts = _repaired(task)
    task.incumbent.offer(Schedule(makespan_of(Shop.of(task), starts), starts.copy, "repair"))


def _shorten(task: Task, budget: Budget) -> None:
    """It promises to end no later, so that is the makespan claimed."""
    given = _repaired(task)
    deadline = makespan_of(Shop.of(task), given)
    starts = shorten(task, given, deadline, budget)
    task.incumbent.offer(Schedule(min(deadline, makespan_of(Shop.of(task), starts)), starts.copy, "less travel"))


STEPS: dict[str, Step] = {"repair": _repair, "less travel": _shorten}
