"""Any processing times: a first schedule, the standard bound, and then searches and proofs of growing effort.

The search is over when the certified bound meets the makespan, or when time is up.
"""

from dataclasses import replace
from functools import partial

from routeshop_solver._clauses import Prover, prove
from routeshop_solver._general.beam import widest
from routeshop_solver._general.bounds import bound_by_round_trips, bound_by_tours, revisit_tour
from routeshop_solver._general.opening import send_convoy
from routeshop_solver._general.steps import anneal_routes, replan, spread_out, widen_beam
from routeshop_solver._run.budget import Budget
from routeshop_solver._run.step import Step
from routeshop_solver._run.task import Task
from routeshop_solver._run.threads import attempt, beside, on_every_core
from routeshop_solver._run.turns import EFFORTS, Resumed
from routeshop_solver._shop import Shop

STEPS: dict[str, Step] = {
    "convoy": send_convoy,
    "round trips": bound_by_round_trips,
    "tours": bound_by_tours,
    "spreading": spread_out,
    "replanning": replan,
    "beam search": widen_beam,
    "annealing": anneal_routes,
}
_TINY, _SMALL = 30, 110
"""Operations. On tiny instances the prover needs no help, and on small ones it finds schedules as well as any step."""
_MANY_MACHINES = 16


def search(task: Task, budget: Budget, method: str) -> None:
    incumbent, shop = task.incumbent, Shop.of(task)
    send_convoy(task)
    bound_by_round_trips(task)
    budget = budget.until(lambda: incumbent.certified)
    attempt(bound_by_tours, task, budget.part(0.3 if shop.machines > 1 else 0.9))
    attempt(revisit_tour, task, budget.part(0.35))
    if method == "z3":
        attempt(partial(prove, only_z3=True), task, budget)
        return
    _open(shop, task, budget)
    if budget.left <= 0:
        return
    prover = Resumed("the clause prover", Prover(task))
    if shop.size <= _TINY:
        prover.take_turn(task, budget, 10)
    if task.workers > 1 and not prover.is_done and (shop.size <= _SMALL or _needs_proof(shop)):
        _search_beside(prover, shop, task, budget)
    else:
        _search_in_turns(prover, shop, task, budget)


def _open(shop: Shop, task: Task, budget: Budget) -> None:
    """The steps that need no engine."""
    if shop.machines >= _MANY_MACHINES:
        attempt(spread_out, task, budget)
    if not _is_crowded(shop):
        attempt(replan, task, budget)


def _search_beside(prover: Resumed, shop: Shop, task: Task, budget: Budget) -> None:
    """The prover has a core of its own. Unless the instance is small, the first round may save setting it up."""
    others, searching = replace(task, workers=task.workers - 1), budget.until(lambda: task.incumbent.closed)
    if shop.size > _SMALL:
        _improve(shop, task, searching, 1)
    with beside(prover.as_step(), task, budget):
        for effort in EFFORTS[shop.size > _SMALL :]:
            _improve(shop, others, searching, effort)


def _search_in_turns(prover: Resumed, shop: Shop, task: Task, budget: Budget) -> None:
    """Unless the instance is small, the prover only follows rounds that found nothing better."""
    incumbent, searching = task.incumbent, budget.until(lambda: task.incumbent.closed)
    for effort in EFFORTS:
        before = incumbent.progress.makespan
        _improve(shop, task, searching, effort)
        if incumbent.closed:
            break
        if shop.size <= _SMALL:
            prover.take_turn(task, budget, 4 * effort)
        elif incumbent.progress.makespan == before:
            prover.take_turn(task, budget, effort)
    attempt(prover.as_step(), task, budget)


def _improve(shop: Shop, task: Task, budget: Budget, effort: int) -> None:
    if effort > 1 and shop.size > _SMALL and not _is_crowded(shop):
        attempt(partial(replan, effort=effort // 3), task, budget)
    on_every_core(partial(widen_beam if widest(shop) else anneal_routes, effort=effort), task, budget)


def _needs_proof(shop: Shop) -> bool:
    """Without travel, or with hardly more jobs than machines, no schedule may meet the standard bound."""
    return not shop.has_travel or 2 * shop.machines > len(shop.place)


def _is_crowded(shop: Shop) -> bool:
    """Then the jobs are so seldom free that planning a machine into the gaps is slow, and gives poor schedules."""
    return shop.machines >= _MANY_MACHINES and 2 * shop.machines > len(shop.place)
