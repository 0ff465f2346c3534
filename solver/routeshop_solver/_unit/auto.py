"""`--method auto`: counting, then attempts of growing effort at the makespans still open, with Z3 behind them."""

import itertools
from contextlib import suppress

import numpy as np

from routeshop_solver._budget import Budget, UndecidedError
from routeshop_solver._incumbent import Ints
from routeshop_solver._tours.shortest import Tour
from routeshop_solver._unit import first_fit, stays
from routeshop_solver._unit.counting import counting_bound
from routeshop_solver._unit.ledger import Ledger
from routeshop_solver._unit.ways import TableWays

_EFFORT_FOR_Z3 = 3
"""From here on the complete model has its turn after each round. Once that has answered, the search ends."""
_MOST_EFFORT = 6
_WIDE_GAP = 12
_SLOWER_FROM_A_LIST = 3
"""The checker, where it has a list of tours in place of the table."""


def close_gap(ledger: Ledger, tour: Tour, budget: Budget) -> None:
    """Find an optimal schedule, if `tour` is a shortest one, and certify it. The ledger already holds a schedule."""
    problem, incumbent = ledger.problem, ledger.incumbent
    shortest = tour.length + problem.work
    if tour.table is not None:
        if counted := counting_bound(problem, TableWays(tour.table), shortest, ledger.upper):
            ledger.prove(counted[0], "counting slots", None, {"rule": "count", "place": counted[1]})
        _fit_first(ledger, tour.table, max(shortest, incumbent.lower_bound), budget.part(0.5))
    climb = None
    for effort in itertools.count():
        low = max(shortest, incumbent.certified_bound, min(incumbent.lower_bound, ledger.upper - 1))
        if low >= ledger.upper or (incumbent.closed and effort > _EFFORT_FOR_Z3):
            return
        climb = climb or _Climb(ledger, tour)
        climb.run(low, min(effort, _MOST_EFFORT), budget)
        if effort >= _EFFORT_FOR_Z3:
            with suppress(UndecidedError):
                ledger.ascend(stays.decide, tour.lower, stays.STEP, budget.part(at_most=2 ** min(effort, 50) / 4))


def _fit_first(ledger: Ledger, table: Ints, low: int, budget: Budget) -> None:
    """Try the lower bound. A wide gap is then narrowed too, since the first attempts will take long and only refute."""
    makespan = low
    while makespan < ledger.upper and budget.left > 0:
        try:
            ledger.offer(first_fit.first_fit(ledger.problem, table, makespan, budget), first_fit.STEP)
        except UndecidedError:
            low = makespan + 1
        if ledger.upper - low < _WIDE_GAP:
            return
        makespan = (low + ledger.upper) // 2


class _Climb:
    def __init__(self, ledger: Ledger, tour: Tour) -> None:
        from routeshop_solver._unit.tour_lists import TourLists

        self._ledger, self._lists = ledger, TourLists(ledger.problem.distance, tour)
        self._scarce = sorted(ledger.problem.critical, key=lambda place: ledger.problem.jobs[place])
        self._rng = np.random.default_rng(0)

    def run(self, low: int, effort: int, budget: Budget) -> None:
        """The lower bound is usually the optimum, so start there, go up in growing strides, and then bisect."""
        ledger, stride = self._ledger, 0
        seconds = max(2, ledger.problem.machines / 5) * 3**effort
        pace = 2 + ledger.problem.machines // 16  # the more machines, the further counting can be off
        while low < ledger.upper:
            makespan = min(low + stride // 2, (low + ledger.upper - 1) // 2)
            stride = pace * stride or pace // 2
            with suppress(UndecidedError):
                self._attempt(makespan, effort, budget.part(at_most=seconds))
            budget.check()
            if ledger.upper > makespan:
                low = makespan + 1

    def _attempt(self, makespan: int, effort: int, budget: Budget) -> None:
        from routeshop_solver._unit.deciding import Attempt, Found
        from routeshop_solver._unit.growing import Question

        ledger, problem = self._ledger, self._ledger.problem
        tours = self._lists.within(makespan - problem.work, ledger.upper - 1 - problem.work, effort, budget)
        question = Question(problem, tours.ways, makespan, tours.complete)
        outcome = Attempt(question, effort, self._scarce, self._rng).decide(budget)
        if isinstance(outcome, Found):
            ledger.offer(outcome.plans, outcome.step)
        elif budget.reserve(outcome.seconds * (1 if tours.proof is None else _SLOWER_FROM_A_LIST)):
            ledger.prove(makespan + 1, outcome.step, tours.proof, outcome.crowding)
        else:  # the checker could not verify it within the time limit
            ledger.incumbent.raise_bound(makespan + 1, outcome.step)
