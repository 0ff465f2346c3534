"""The search for days. It is over when a schedule is certified, it is proved that there is none, or time is up.

The cheapest steps come first, as many days need no other. Then the searches for schedules and the two provers take
turns of growing effort, or the clause prover has a core of its own.
"""

from dataclasses import replace
from functools import partial

from routeshop_solver._clauses import Prover, prove
from routeshop_solver._days.steps import anneal_day, send_out
from routeshop_solver._days.tabu import TabuSearch, search_tabu
from routeshop_solver._general.bounds import bound_by_round_trips, bound_by_tours, tours_may_help
from routeshop_solver._rounds import RoundsProver
from routeshop_solver._run.budget import Budget
from routeshop_solver._run.step import Step, suits
from routeshop_solver._run.task import Task
from routeshop_solver._run.threads import attempt, beside, on_every_core
from routeshop_solver._run.turns import EFFORTS, Resumed, turn
from routeshop_solver._shop import Shop

STEPS: dict[str, Step] = {"draft": send_out, "annealing a day": anneal_day, "tabu search": search_tabu}
_TINY = 30
"""Operations. On so few the clause prover needs no help."""
_GLANCE = 0.04
"""An effort that is small even if it has to be interpreted."""
_TOURS_AT = 9
"""The effort after which a machine's shortest tour is tried as a bound. It knows no constraint, but scales further."""


def search(task: Task, budget: Budget, method: str) -> None:
    incumbent = task.incumbent
    bound_by_round_trips(task)
    with task.optional():
        send_out(task)
    budget = budget.until(lambda: incumbent.certified)
    if method == "z3":
        task.note_tried("Z3")
        attempt(partial(prove, only_z3=True), task, budget)
    elif budget.left > 0:
        _take_turns(task, budget)


def _take_turns(task: Task, budget: Budget) -> None:
    rounds, clauses = Resumed("bounds by rounds", RoundsProver(task)), Resumed("the clause prover", Prover(task))
    improve = partial(_improve, Resumed("tabu search", TabuSearch(task)))
    rounds.take_turn(task, budget, _GLANCE)
    if Shop.of(task).size <= _TINY:
        improve(replace(task, workers=1), budget, _GLANCE)
        rounds.take_turn(task, budget, 1)
        clauses.take_turn(task, budget, 10)
    improve(replace(task, workers=1), budget, 1)
    if task.workers > 1 and not clauses.is_done:
        with beside(clauses.as_step(), task, budget) as prover:
            for effort in EFFORTS:
                _bound(rounds, task, budget, effort)
                improve(replace(task, workers=task.workers - prover.is_alive()), budget, 3 * effort)
        return
    for effort in EFFORTS:
        before = task.incumbent.progress.makespan
        _bound(rounds, task, budget, effort)
        clauses.take_turn(task, budget, effort)
        improve(task, budget, 3 * effort)
        if task.incumbent.progress.makespan == before:
            clauses.take_turn(task, budget, 4 * effort)


def _bound(rounds: Resumed, task: Task, budget: Budget, effort: int) -> None:
    rounds.take_turn(task, budget, 3 * effort)
    if effort == _TOURS_AT and budget.left > 0 and suits(bound_by_tours, task.problem) and tours_may_help(task):
        attempt(bound_by_tours, task, budget.part(0.3))


def _improve(tabu: Resumed, task: Task, budget: Budget, effort: float) -> None:
    """The tabu search is done from the beginning on a shop that does not suit it."""
    searching = budget.until(lambda: task.incumbent.closed)
    tabu.take_turn(task, searching, effort)
    if tabu.is_done:
        on_every_core(partial(anneal_day, effort=effort), task, turn(searching, effort))
