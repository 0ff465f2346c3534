"""`--method auto`: counting, then attempts of growing effort at the makespans still open, with Z3 behind them."""

import itertools
from contextlib import suppress

import numpy as np

from routeshop_solver._budget import Budget, UndecidedError
from routeshop_solver._tours.shortest import Tour
from routeshop_solver._unit import stays
from routeshop_solver._unit.counting import counting_bound
from routeshop_solver._unit.deciding import Attempt, Found
from routeshop_solver._unit.growing import Question
from routeshop_solver._unit.ledger import Ledger
from routeshop_solver._unit.tour_lists import TourLists
from routeshop_solver._unit.ways import TableWays

_FIRST_EFFORT_FOR_Z3 = 3
_LAST_EFFORT_FOR_PROOFS = 3
"""Once the optimum is known, a certificate for it is sought only up to this effort."""


def close_gap(ledger: Ledger, tour: Tour, budget: Budget) -> None:
    """Find an optimal schedule, if `tour` is a shortest one, and certify it. The ledger already holds a schedule."""
    problem, incumbent = ledger.problem, ledger.incumbent
    shortest = tour.length + problem.work
    if tour.table is not None and (counted := counting_bound(problem, TableWays(tour.table), shortest, ledger.upper)):
        ledger.prove(counted[0], "counting slots", None, {"rule": "count", "place": counted[1]})
    lists = TourLists(problem.distance, tour)
    rng, scarce = np.random.default_rng(0), sorted(problem.critical, key=lambda v: problem.jobs[v])
    for effort in itertools.count():
        low = max(shortest, incumbent.certified_bound, min(incumbent.lower_bound, ledger.upper - 1))
        if low >= ledger.upper or (incumbent.closed and effort > _LAST_EFFORT_FOR_PROOFS):
            return
        _climb(ledger, lists, low, effort, rng, scarce, budget)
        if effort >= _FIRST_EFFORT_FOR_Z3 and not incumbent.closed:
            with suppress(UndecidedError):
                ledger.ascend(stays.decide, tour.lower, "Z3's model of stays", budget.part(0.3, at_most=2**effort / 4))


def _climb(ledger: Ledger, lists: TourLists, low: int, effort: int, rng: np.random.Generator, scarce: list[int], budget: Budget) -> None:
    """The lower bound is usually the optimum, so start there, go up in growing strides, and then bisect."""
    problem, stride = ledger.problem, 0
    while low < ledger.upper:
        makespan = min(low + stride // 2, (low + ledger.upper - 1) // 2)
        stride = 2 * stride or 1
        step_budget = budget.part(at_most=2.0 * 3 ** min(effort, 60))
        try:
            tours = lists.within(makespan - problem.work, ledger.upper - 1 - problem.work, effort, step_budget)
            question = Question(problem, tours.ways, makespan)
            outcome = Attempt(question, effort, rng, scarce, provable=tours.complete).decide(step_budget)
        except UndecidedError:
            budget.check()
            low = makespan + 1
            continue
        if isinstance(outcome, Found):
            ledger.offer(outcome.plans, outcome.step)
        else:
            ledger.prove(makespan + 1, outcome.step, tours.proof, outcome.crowding)
            low = makespan + 1
