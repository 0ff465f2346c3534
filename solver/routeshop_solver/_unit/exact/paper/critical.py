"""Line 6 of `alg:outline`: the brute force of `lem:enumscheds`, a place at a time, since places share no job."""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import chain, islice

from routeshop_solver._run.budget import Budget
from routeshop_solver._unit.exact.paper.program import Route
from routeshop_solver._unit.plans.problem import UnitProblem

Times = tuple[int, ...]

CriticalSchedule = dict[int, list[Times]]
"""S′: for each critical place and each machine, the start of each job."""

_MOST_REMEMBERED = 200_000


class CriticalSearch:
    """Finds start times for critical jobs, and remembers for which times of presence there are some."""

    def __init__(self, problem: UnitProblem, budget: Budget) -> None:
        self._problem = problem
        self._budget = budget
        self._possible: dict[tuple[int, tuple[Times, ...]], bool] = {}

    def compatible_with(self, routes: list[Route]) -> CriticalSchedule | None:
        """A critical schedule within the first 2m − 1 time units that each route spends in each place."""
        schedule = {}
        for place in self._problem.critical:
            units = (chain.from_iterable(range(a, b) for a, at, b in route if at == place) for route in routes)
            present = [tuple(islice(own, 2 * self._problem.machines - 1)) for own in units]
            starts = self._search(self._problem.jobs[place], present)
            if starts is None:
                return None
            schedule[place] = starts
        return schedule

    def is_possible(self, place: int, present: Sequence[Times]) -> bool:
        """Whether some of the machines, in `place` at these times, could do its jobs if there were no others."""
        jobs = self._problem.jobs[place]
        if len(present) <= jobs:
            return True  # König's theorem, as in a place that is not critical
        key = jobs, tuple(sorted(present))
        if key not in self._possible:
            if len(self._possible) >= _MOST_REMEMBERED:
                self._possible.clear()
            self._possible[key] = self._search(*key) is not None
        return self._possible[key]

    def _search(self, jobs: int, present: Sequence[Times]) -> list[Times] | None:
        if sum(min(jobs, machines) for machines in Counter(chain(*present)).values()) < jobs * len(present):
            return None
        return self._extended([], present, [set() for _ in range(jobs)])

    def _extended(self, starts: list[Times], present: Sequence[Times], busy: list[set[int]]) -> list[Times] | None:
        """Add a machine at a time to `starts`. `busy` has the times at which each job is taken."""
        if len(starts) == len(present):
            return starts
        for row in self._rows((), present[len(starts)], busy, in_order=not starts):
            taken = [times | {start} for times, start in zip(busy, row, strict=True)]
            if found := self._extended([*starts, row], present, taken):
                return found
        return None

    def _rows(self, row: Times, times: Times, busy: list[set[int]], *, in_order: bool) -> Iterator[Times]:
        """One machine's ways to do the remaining jobs. Jobs are alike, so the first machine does them in order."""
        self._budget.check()
        if len(row) == len(busy):
            yield row
            return
        for start in times:
            if start not in busy[len(row)] and start not in row and not (in_order and row and start < row[-1]):
                yield from self._rows((*row, start), times, busy, in_order=in_order)
