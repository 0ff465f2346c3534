"""Lines 4 to 8 of `alg:outline`, for one makespan L. The caller has the closure, the tour and the loop over L."""

from routeshop_solver._run.budget import Budget
from routeshop_solver._unit.exact.paper.critical import CriticalSchedule, CriticalSearch
from routeshop_solver._unit.exact.paper.enumeration import pre_schedules
from routeshop_solver._unit.exact.paper.program import Route, complying_routes
from routeshop_solver._unit.plans.problem import Plan, Run, UnitProblem, plan_of


def decide(problem: UnitProblem, tour_length: int, makespan: int, budget: Budget) -> list[Plan] | None:
    """Plans that end by `makespan`, or None if there are none. `tour_length` is a lower bound on the shortest tour."""
    if makespan < tour_length + problem.work:
        return None
    search = CriticalSearch(problem, budget)
    for pre_schedule in pre_schedules(problem, tour_length, makespan, search, budget):  # line 4
        routes = complying_routes(problem, pre_schedule, makespan, budget)  # line 5
        if routes is None:
            continue
        critical = search.compatible_with(routes)  # line 6
        if critical is not None:
            return completed(problem, routes, critical)  # lines 7 and 8: S, where the paper has S′
    return None


def completed(problem: UnitProblem, routes: list[Route], critical: CriticalSchedule) -> list[Plan]:
    """`lem:brf` (ii): beside its critical times, machine q takes as T_qv its first n_v times in each other place v.

    These are the edges of the graphs G_v, which `colouring.starts` colours once the schedule is to be written out.
    """
    plans = []
    for machine, route in enumerate(routes):
        pieces = [Run(place, start, 1) for place, starts in critical.items() for start in starts[machine]]
        left = [0 if place in critical else count for place, count in enumerate(problem.jobs)]
        for arrival, place, departure in route:
            length = min(left[place], departure - arrival)
            pieces.append(Run(place, arrival, length))
            left[place] -= length
        plans.append(plan_of(pieces))
    return plans
