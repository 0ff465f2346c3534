"""Steps take turns of growing effort. Effort is counted work, and 1 is about a tenth of a second of compiled code."""

import math
from dataclasses import dataclass
from functools import partial
from typing import Protocol

from routeshop_solver._run.budget import Budget
from routeshop_solver._run.step import DAYS, Step, supports
from routeshop_solver._run.task import Task
from routeshop_solver._run.threads import attempt

EFFORTS = [3**number for number in range(25)]
_PATIENCE = 4
"""Seconds that a turn may take beyond five times what its effort should."""


def turn(budget: Budget, effort: float) -> Budget:
    """It ends only a step that is far too slow for its effort, as it is until Numba has compiled it."""
    return budget.part(at_most=_PATIENCE + effort / 2)


class _Resumable(Protocol):
    is_done: bool

    def run(self, budget: Budget, effort: float) -> None: ...


@dataclass(frozen=True)
class Resumed:
    """A search that goes on where its last turn ended. It is done from the beginning if the task does not suit it."""

    name: str
    search: _Resumable

    @property
    def is_done(self) -> bool:
        return self.search.is_done

    def as_step(self, effort: float = math.inf) -> Step:
        return partial(_resume, resumed=self, effort=effort)

    def take_turn(self, task: Task, budget: Budget, effort: float) -> None:
        attempt(self.as_step(effort), task, turn(budget, effort))


@supports(*DAYS)
def _resume(task: Task, budget: Budget, resumed: Resumed, effort: float) -> None:
    if not resumed.is_done:
        task.note_tried(resumed.name)
        resumed.search.run(budget, effort)
