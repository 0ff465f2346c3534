"""One machine after another takes the first plan that still fits. On small instances that beats building any graph."""

from collections import Counter
from functools import cache

from routeshop_solver._run.budget import Budget, UndecidedError
from routeshop_solver._run.incumbent import Ints
from routeshop_solver._unit.gap import Gap
from routeshop_solver._unit.plans.problem import Plan, Run, UnitProblem, plan_of

STEP = "first fit"

_MOST_PIECES = 100
"""Of one plan. Past this, first fit is seldom enough, and it would recurse too deep."""
_STEPS_A_PIECE = 4
_WIDE_GAP = 12


def fit_first(gap: Gap, effort: int, budget: Budget) -> None:
    """Try the lower bound. A wide gap is then narrowed too, since the next steps will take long and only refute."""
    makespan = low = gap.lowest
    while makespan < gap.upper and (ways := gap.known_tours.tabled) is not None:
        try:
            gap.offer(first_fit(gap.problem, ways.home, makespan, budget), STEP)
        except UndecidedError:
            budget.check()
            low = makespan + 1
        if gap.upper - low < _WIDE_GAP:
            return
        makespan = (low + gap.upper) // 2


def first_fit(problem: UnitProblem, table: Ints, makespan: int, budget: Budget) -> list[Plan]:
    """Plans that end by `makespan`, given the table of ways home. Giving up does not say that there are none."""
    pieces = sum(count if count < problem.machines else 1 for count in problem.jobs)
    if pieces > _MOST_PIECES:
        raise UndecidedError
    search = _Search(problem, table, makespan, _STEPS_A_PIECE * pieces * problem.machines)
    return [search.next_plan(budget) for _ in range(problem.machines)]


class _Search:
    """Depth first, the most spare time first. A critical place is done unit by unit, and any other at once."""

    def __init__(self, problem: UnitProblem, table: Ints, makespan: int, steps: int) -> None:
        self._problem, self._makespan, self._steps = problem, makespan, steps
        self._distance = problem.distance.tolist()
        self._home = cache(lambda unfinished: table[unfinished >> 1].tolist())
        self._load: list[Counter[int]] = [Counter() for _ in problem.jobs]
        self._too_late: dict[tuple[int, tuple[int, ...]], int] = {}  # slots only fill up, so it holds for all machines

    def next_plan(self, budget: Budget) -> Plan:
        budget.check()
        jobs = self._problem.jobs
        pieces = self._finish(0, 0, jobs, sum(1 << place for place, count in enumerate(jobs) if count))
        if pieces is None:
            raise UndecidedError
        for place, start, _ in pieces:
            self._load[place][start] += 1
        return plan_of(pieces)

    def _finish(self, here: int, now: int, left: tuple[int, ...], unfinished: int) -> list[Run] | None:
        if not unfinished:
            return []
        if now >= self._too_late.get((here, left), self._makespan):
            return None
        self._steps -= 1
        if self._steps < 0:
            raise UndecidedError
        jobs, home, latest = self._problem.jobs, self._home(unfinished), self._makespan - sum(left)
        choices = []
        for place, travel in enumerate(self._distance[here]):
            if left[place] and (start := now + travel) + home[place] <= latest:
                while self._load[place].get(start) == jobs[place]:
                    start += 1
                choices.append((start + home[place], start, place))
        for end, start, place in sorted(choices):
            if end > latest:
                break
            size = 1 if jobs[place] < self._problem.machines else jobs[place]
            after = (*left[:place], left[place] - size, *left[place + 1 :])
            rest = self._finish(place, start + size, after, unfinished & ~((not after[place]) << place))
            if rest is not None:
                return [*rest, Run(place, start, size)]
        self._too_late[here, left] = now
        return None
