"""The one way in for schedules of a problem with features, so that a step that forgets a constraint does no harm."""

from dataclasses import replace
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from routeshop_checker import Solution, Verdict
from routeshop_checker._internal import ABSENT, Intervals, Paths, Problem, judge, working_days

if TYPE_CHECKING:
    from routeshop_solver._run.incumbent import Ints, Schedule


class RejectedError(Exception):
    """The checker rejected the solver's own result."""

    def __init__(self, verdict: Verdict, what: str = "the solver's result") -> None:
        reasons = [f"{violation.rule}: {violation.message}" for violation in verdict.violations[:3]]
        reasons = reasons or [f"the bound {verdict.certified_bound} that it verified is above the makespan"]
        super().__init__(f"the checker rejected {what} ({'; '.join(reasons)})")
        self.verdict, self._what = verdict, what

    def __reduce__(self) -> tuple[type["RejectedError"], tuple[Verdict, str]]:
        return RejectedError, (self.verdict, self._what)


class Gate:
    """Has the checker judge schedules of one problem."""

    def __init__(self, problem: Problem) -> None:
        self._problem = problem

    @cached_property
    def _paths(self) -> Paths:
        """They remember these distances, so a road graph is not searched again for each schedule."""
        paths = Paths(self._problem)
        paths.among(np.unique([*self._problem.depots, *self._problem.jobs_at]))
        return paths

    def admit(self, schedule: "Schedule") -> "Schedule":
        """Raises unless it is feasible, with the makespan that it states."""
        starts, claim = schedule.starts().copy(), Solution.model_construct(makespan=schedule.makespan)
        verdict = judge(self._problem, claim, starts=np.where(starts < 0, ABSENT, starts), paths=self._paths).verdict
        if not verdict.valid:
            raise RejectedError(verdict, f"the schedule from {schedule.step}")
        return replace(schedule, starts=starts.copy)

    def breaks(self, starts: "Ints") -> list[Intervals]:
        """Each machine's, where the checker finds room for them. So they are the same as on the crews' sheets."""
        days = working_days(self._problem, np.where(starts < 0, ABSENT, starts), self._paths)
        return [list(day.breaks) for day in days]


def gate_for(problem: Problem) -> Gate | None:
    """The paper's problem has none. Its schedules may be huge, so only the last one is expanded and checked."""
    return Gate(problem) if problem.features else None
