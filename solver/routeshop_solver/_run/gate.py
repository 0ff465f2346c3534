"""The one way in for schedules of a problem with features, so that a step that forgets a constraint does no harm."""

from collections.abc import Callable
from dataclasses import replace
from functools import cache, partial

import numpy as np

from routeshop_checker import Solution, Verdict
from routeshop_checker._internal import ABSENT, Paths, Problem, judge
from routeshop_solver._run.incumbent import Schedule


class RejectedError(Exception):
    """The checker rejected the solver's own result."""

    def __init__(self, verdict: Verdict, what: str = "the solver's result") -> None:
        reasons = [f"{violation.rule}: {violation.message}" for violation in verdict.violations[:3]]
        reasons = reasons or [f"the bound {verdict.certified_bound} that it verified is above the makespan"]
        super().__init__(f"the checker rejected {what} ({'; '.join(reasons)})")
        self.verdict, self._what = verdict, what

    def __reduce__(self) -> tuple[type["RejectedError"], tuple[Verdict, str]]:
        return RejectedError, (self.verdict, self._what)


def gate_for(problem: Problem) -> Callable[[Schedule], Schedule] | None:
    """The paper's problem has no gate. Its schedules may be huge, so only the last one is expanded and checked."""
    return partial(_admitted, problem, cache(partial(_paths_among_sites, problem))) if problem.features else None


def _paths_among_sites(problem: Problem) -> Paths:
    """They remember these distances, so a road graph is not searched again for each schedule."""
    paths = Paths(problem)
    paths.among(np.unique([*problem.depots, *problem.jobs_at]))
    return paths


def _admitted(problem: Problem, paths: Callable[[], Paths], schedule: Schedule) -> Schedule:
    starts, claim = schedule.starts().copy(), Solution.model_construct(makespan=schedule.makespan)
    verdict = judge(problem, claim, starts=np.where(starts < 0, ABSENT, starts), paths=paths()).verdict
    if not verdict.valid:
        raise RejectedError(verdict, f"the schedule from {schedule.step}")
    return replace(schedule, starts=starts.copy)
