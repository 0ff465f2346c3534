"""The search for days. It is over when a schedule is certified, it is proved that there is none, or time is up.

The cheapest steps come first, as many days need no other. Then the searches for schedules and the two provers take
turns of growing effort, or the clause prover has a core of its own.
"""

from dataclasses import replace
from functools import partial

from routeshop_solver._clauses import Prover, prove
from routeshop_solver._days.steps import anneal_day, send_out
from routeshop_solver._general.bounds import bound_by_round_trips
from routeshop_solver._rounds import RoundsProver
from routeshop_solver._run.budget import Budget
from routeshop_solver._run.step import Step
from routeshop_solver._run.task import Task
from routeshop_solver._run.threads import attempt, beside, on_every_core
from routeshop_solver._run.turns import EFFORTS, Resumed, turn
from routeshop_solver._shop import Shop

STEPS: dict[str, Step] = {"draft": send_out, "annealing a day": anneal_day}
_TINY = 30
"""Operations. On so few the clause prover needs no help."""
_GLANCE = 0.04
"""An effort that is not worth loading Numba for."""


def search(task: Task, budget: Budget, method: str) -> None:
    incumbent = task.incumbent
    bound_by_round_trips(task)
    with task.optional():
        send_out(task)
    budget = budget.until(lambda: incumbent.certified)
    if method == "z3":
        task.note_tried("Z3")
        attempt(partial(prove, only_z3=True), task, budget)
        return
    if budget.left <= 0:
        return
    rounds, clauses = Resumed("bounds by rounds", RoundsProver(task)), Resumed("the clause prover", Prover(task))
    rounds.take_turn(task, budget, 1)
    if Shop.of(task).size <= _TINY:
        _improve(task, budget, _GLANCE)
        clauses.take_turn(task, budget, 10)
    _improve(replace(task, workers=1), budget, 1)
    if task.workers > 1 and not clauses.is_done:
        with beside(clauses.as_step(), task, budget) as prover:
            for effort in EFFORTS:
                rounds.take_turn(task, budget, 3 * effort)
                _improve(replace(task, workers=task.workers - prover.is_alive()), budget, 3 * effort)
        return
    for effort in EFFORTS:
        before = incumbent.progress.makespan
        rounds.take_turn(task, budget, 3 * effort)
        clauses.take_turn(task, budget, effort)
        _improve(task, budget, 2 * effort)
        if incumbent.progress.makespan == before:
            clauses.take_turn(task, budget, 4 * effort)


def _improve(task: Task, budget: Budget, effort: float) -> None:
    searching = turn(budget.until(lambda: task.incumbent.closed), effort)
    on_every_core(partial(anneal_day, effort=effort), task, searching)
