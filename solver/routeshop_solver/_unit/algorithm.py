"""The search for unit times, from the first tour to the certificate. docs/method.md explains each step."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import NamedTuple

from routeshop_solver._run.budget import Budget
from routeshop_solver._run.task import Task
from routeshop_solver._run.threads import attempt, beside
from routeshop_solver._tours.shortest import Tour, shortest_tour
from routeshop_solver._unit import steps
from routeshop_solver._unit.bounds import crowding
from routeshop_solver._unit.gap import Gap
from routeshop_solver._unit.graphs.attempt import OnGraphs
from routeshop_solver._unit.schedules import rerouting
from routeshop_solver._unit.schedules.constructions import CONSTRUCTIONS, one_after_another


class Turn(NamedTuple):
    """A step runs once in each of its `rounds`, with the round's number as its `effort`, of which each further 1
    allows four times the work.
    """

    name: str
    step: Callable[..., None]
    rounds: range
    only_schedules: bool = False


_LAST = 10
"""Each round allows four times the work of the one before, so one that reached this would run for hours."""
TURNS = (
    Turn("counting slots", crowding.count_slots, range(1)),
    Turn("the graph of plans", OnGraphs((rerouting.reroute, steps.spread, steps.branch_and_price)), range(_LAST)),
    Turn("a sample of plans", rerouting.reroute_on_a_sample, range(1)),
    Turn("local search", steps.local_search, range(_LAST), only_schedules=True),
    Turn("crowding near the depot", crowding.refute, range(_LAST)),
    Turn("the model of stays", steps.model_of_stays, range(3, _LAST)),
    Turn("clauses", steps.clauses, range(3, _LAST)),
)


def search(task: Task, budget: Budget, method: str) -> None:
    """All three methods share lines 1 to 3 of the paper's `alg:outline`. Line 1 has made the task's network."""
    gap = Gap.of(task)
    _follow_a_tour(gap, method, budget)  # line 2
    if method == "z3":
        steps.model_of_stays(task, budget, None)
    elif method == "paper":
        steps.papers_algorithm(task, budget)  # lines 3 to 8
    # After `z3` or `paper` the gap is closed already, and only the certificate is missing.
    budget = budget.until(gap.is_settled)
    _play(task, TURNS, range(1), budget)
    if task.workers > 1 and budget.left > 0:
        _play_on_two_cores(task, range(1, _LAST), budget)
    else:
        _play(task, TURNS, range(1, _LAST), budget)


def _follow_a_tour(gap: Gap, method: str, budget: Budget) -> None:
    """Each better tour gives schedules, and each better bound on tours a bound. Only `auto` tries all constructions."""
    problem = gap.problem

    def report(tour: Tour) -> None:
        gap.tour = gap.task.tours[tuple(range(problem.places))] = tour
        if tour.table is not None or tour.proof is not None:
            step = "the shortest tour" if tour.lower == tour.length else "a bound on the tours"
            gap.prove(tour.lower + problem.work, step, tours=tour.proof)
        for step, construct in CONSTRUCTIONS.items():
            if (method == "auto" or construct is one_after_another) and (plans := construct(problem, tour.order)):
                gap.offer(plans, step)
                if gap.upper <= tour.length + problem.work or budget.left <= 0:
                    return

    gap.tour = shortest_tour(problem.distance, budget.part(0.95) if problem.critical else budget, report)


def _play(task: Task, turns: Sequence[Turn], rounds: range, budget: Budget) -> None:
    for effort in rounds:
        for turn in turns:
            if effort in turn.rounds:
                attempt(partial(turn.step, effort=effort), task, budget)


def _play_on_two_cores(task: Task, rounds: range, budget: Budget) -> None:
    """The step that only finds schedules is compiled and releases the GIL, so it gets a thread of its own."""
    own, others = ([turn for turn in TURNS if turn.only_schedules == wanted] for wanted in (True, False))
    with beside(lambda task, budget: _play(task, own, rounds, budget), task, budget):
        _play(task, others, rounds, budget)
