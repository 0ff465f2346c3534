"""The two halves of the standard bound, with their certificates."""

import numpy as np

from routeshop_checker._internal import NEVER
from routeshop_solver._certificate import certificate
from routeshop_solver._general.tours import Groups, Places, best_known, groups_of, seek_tours
from routeshop_solver._run.budget import Budget
from routeshop_solver._run.step import DAYS, supports
from routeshop_solver._run.task import Task
from routeshop_solver._shop import Shop
from routeshop_solver._tours.heuristics import length_of


@supports(*DAYS)
def bound_by_round_trips(task: Task, _budget: Budget | None = None) -> None:
    """A job's length plus its round trip, or a machine's load plus the round trip to its farthest job.

    A job that a team shares counts for none of its machines, and with its least time for the job.
    """
    shop = Shop.of(task)
    depots, can = shop.depot if shop.day.has_own_depots else np.zeros(1, np.int64), shop.times >= 0
    out, back = shop.distance[depots][:, shop.place].T, shop.distance[:, depots][shop.place]
    must = can & ~shop.optional
    loads, lengths = (shop.times.sum(axis=axis, where=must) for axis in (0, 1))
    for team in shop.day.teams.values():
        shared = shop.optional[:, team]
        lengths += shop.times[:, team].min(axis=1, initial=NEVER, where=shared) * shared.any(axis=1)
    nearest = [np.broadcast_to(way, can.shape).min(axis=1, initial=NEVER, where=can) for way in (out, back)]
    for step, ends in {
        "the busiest machine": loads + ((out + back) * must).max(axis=0, initial=0),
        "the longest job": (lengths + sum(nearest)) * can.any(axis=1),
    }.items():
        bound = int(ends.max(initial=0))
        task.incumbent.raise_bound(bound, step, certificate(bound))


def tours_may_help(task: Task) -> bool:
    """Whether some machine's load and the best tour known are above the certified bound."""
    shop = Shop.of(task)
    ends = (
        shop.loads[machines[0]] + length_of(shop.distance, tuple(tour))
        for machines, tour in best_known(task, groups_of(shop))
    )
    return max(ends) > task.incumbent.certified_bound


@supports("window", "order", "shift", "break")
def bound_by_tours(task: Task, budget: Budget) -> None:
    """A machine's load plus the shortest tour of its own jobs. The tours stay in the task, for the other steps."""
    shop = Shop.of(task)
    groups = groups_of(shop)
    _bound_by(task, shop, groups, list(groups), budget)


def revisit_tour(task: Task, budget: Budget) -> None:
    """If the tours had to share too little time, give the one that may raise the bound most another try."""
    shop = Shop.of(task)
    groups = groups_of(shop)
    known = {places: task.tours[places] for places in groups if places in task.tours}
    ends = {places: shop.loads[groups[places][0]] + tour.length for places, tour in known.items()}
    if len(groups) > 1 and ends and max(ends.values()) > task.incumbent.lower_bound:
        _bound_by(task, shop, groups, [max(ends, key=ends.__getitem__)], budget)


def _bound_by(task: Task, shop: Shop, groups: Groups, wanted: list[Places], budget: Budget) -> None:
    for places, tour in seek_tours(task, wanted, budget):
        if tour.table is not None or tour.proof is not None:
            busiest = groups[places][0]
            bound, names = shop.loads[busiest] + tour.lower, [task.network.names[place] for place in places]
            proof = certificate(bound, machine=task.problem.machines[busiest], places=names, tours=tour.proof)
            task.incumbent.raise_bound(bound, "a machine's load and tour", proof)
