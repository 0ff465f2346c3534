"""A case under judgement, and what has been found out about its optimum."""

from contextlib import suppress
from dataclasses import dataclass, field
from functools import cached_property
from random import Random
from typing import TYPE_CHECKING, Any

from routeshop_checker import Instance, Solution
from routeshop_checker._internal import Paths, Problem
from routeshop_fuzz._exhaustive import Optimum, OutOfReachError, as_solution, optimum
from routeshop_fuzz._outcomes import InapplicableError, TimedOutError
from routeshop_fuzz._plain import Plain

if TYPE_CHECKING:
    from routeshop_solver._internal import Result

SECONDS = 3.0
"""For each call of our own solver."""

_MOST_OPERATIONS, _MOST_JOBS, _MOST_STATES = 30, 7, 20_000
"""What a campaign searches exhaustively. A state takes about 30 microseconds."""


@dataclass
class Case:
    """`seed` fixes whatever the properties choose at random."""

    instance: Instance
    seed: int
    optimal: Solution | None = None
    """From exhaustive search, or certified by the checker."""
    gap: float | None = None
    """Of another solver's answer, in per cent."""
    memo: dict[str, Any] = field(default_factory=dict)
    """What one property has worked out and another needs too."""
    _solutions: dict[str, Solution] = field(default_factory=dict)

    @cached_property
    def plain(self) -> Plain:
        return Plain.of(self.instance)

    @cached_property
    def problem(self) -> Problem:
        return Problem(self.instance)

    @cached_property
    def paths(self) -> Paths:
        """The checker's, kept between its verdicts on this case."""
        return Paths(self.problem)

    def random(self) -> Random:
        return Random(self.seed)

    def draws(self, name: str, share: float) -> bool:
        """Whether this case is among the share on which something costly is tried."""
        return Random(f"{self.seed}/{name}").random() < share

    @property
    def is_tiny(self) -> bool:
        jobs = self.problem.job_count
        return jobs <= _MOST_JOBS and jobs * len(self.problem.machines) <= _MOST_OPERATIONS

    @property
    def best(self) -> Optimum:
        if not self.is_tiny:
            raise InapplicableError
        if self.searched is None:
            raise TimedOutError
        return self.searched

    @cached_property
    def searched(self) -> Optimum | None:
        if self.is_tiny:
            with suppress(OutOfReachError):
                best = optimum(self.plain, _MOST_STATES)
                self.optimal = as_solution(self.plain, best)
                return best
        return None

    def solved(self, method: str = "auto", seconds: float = SECONDS) -> Solution:
        if method not in self._solutions:
            solution = self._solutions[method] = solved(self.instance, method, seconds)
            if not self.is_tiny and (solution.certificate or {}).get("bound") == solution.makespan:
                self.optimal = solution  # `solve` returns only a certificate that the checker has verified
        return self._solutions[method]

    def optimum_range(self, *, thorough: bool) -> tuple[int, int | None]:
        """Bounds on the optimum that rest on nobody's word. Only a `thorough` look runs our solver."""
        if self.optimal is None and self.searched is None and thorough:
            result = _result(self.problem, "auto", SECONDS)
            if result.certified_bound == result.solution.makespan:
                self.optimal = result.solution
            return result.certified_bound, result.solution.makespan
        if self.optimal is None or self.optimal.makespan is None:
            return 0, None
        return self.optimal.makespan, self.optimal.makespan


def solved(instance: Instance, method: str = "auto", seconds: float = SECONDS) -> Solution:
    """The solver goes on without an optional step that fails. Here that is a finding."""
    result = _result(Problem(instance), method, seconds)
    for failure in result.failures:
        raise failure
    return result.solution


def _result(problem: Problem, method: str, seconds: float) -> "Result":
    from routeshop_solver._internal import solve

    return solve(problem, method=method, time_limit=seconds, workers=1)


def optimum_of(solution: Solution) -> int:
    if solution.status != "optimal" or solution.makespan is None:
        raise TimedOutError
    return solution.makespan
