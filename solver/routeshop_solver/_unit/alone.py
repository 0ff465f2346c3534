"""Each step by itself on a fresh task, which is how the fuzzer holds it against the exhaustive solver.

The ways of large networks and fleets are among them, forced on instances of any size.
"""

from functools import partial

from routeshop_solver._run.budget import Budget
from routeshop_solver._run.step import Step
from routeshop_solver._run.task import Task
from routeshop_solver._tours.shortest import shortest_tour
from routeshop_solver._tours.table import MAX_PLACES
from routeshop_solver._unit import steps
from routeshop_solver._unit.algorithm import TURNS
from routeshop_solver._unit.gap import Gap
from routeshop_solver._unit.graphs.attempt import Attempt, OnGraphs
from routeshop_solver._unit.schedules.constructions import CONSTRUCTIONS
from routeshop_solver._unit.schedules.rerouting import reroute

_MOST_MACHINES_FOR_THE_PAPER = 3


def _alone(step: Step, tabled: int, task: Task, budget: Budget) -> None:
    gap = Gap.of(task)
    gap.tour = shortest_tour(gap.problem.distance, budget, tabled=tabled)
    step(task, budget.until(gap.is_settled) if step is not _tour_bound else budget)


def _tour_bound(task: Task, budget: Budget) -> None:
    gap = Gap.of(task)
    if gap.tour.table is not None or gap.tour.proof is not None:
        gap.prove(gap.tour.lower + gap.problem.work, "the shortest tour", tours=gap.tour.proof)


def _construct(name: str, task: Task, budget: Budget) -> None:
    gap = Gap.of(task)
    if plans := CONSTRUCTIONS[name](gap.problem, gap.tour.order):
        gap.offer(plans, name)


def _spread(attempt: Attempt, budget: Budget) -> None:
    attempt.many = True
    steps.spread(attempt, budget)


def _paper(task: Task, budget: Budget) -> None:
    gap = Gap.of(task)
    if gap.problem.machines <= _MOST_MACHINES_FOR_THE_PAPER and not gap.problem.directed:
        steps.papers_algorithm(task, budget)


_WITH_THE_TABLE: dict[str, Step] = {
    "the table of subsets": _tour_bound,
    **{name: partial(_construct, name) for name in CONSTRUCTIONS},
    **{turn.name: turn.step for turn in TURNS if turn.step is not steps.clauses},
    "spreading prices": OnGraphs((_spread,)),
    "the LP over plans": OnGraphs((steps.branch_and_price,)),
    "the paper's algorithm": _paper,
}
_WITHOUT: dict[str, Step] = {
    "branch and cut": _tour_bound,
    "the graph of plans from a list of tours": OnGraphs((reroute, steps.branch_and_price)),
}
STEPS: dict[str, Step] = {
    **{name: partial(_alone, step, MAX_PLACES) for name, step in _WITH_THE_TABLE.items()},
    **{name: partial(_alone, step, 0) for name, step in _WITHOUT.items()},
}
