"""The two halves of the standard bound, with their certificates."""

from routeshop_solver._certificate import certificate
from routeshop_solver._general.tours import Groups, Places, groups_of, seek_tours
from routeshop_solver._run.budget import Budget
from routeshop_solver._run.task import Task
from routeshop_solver._shop import Shop


def bound_by_round_trips(task: Task, _budget: Budget | None = None) -> None:
    """A job's length plus its round trip, or a machine's load plus the round trip to its farthest job."""
    shop = Shop.of(task)
    there_and_back = shop.distance[0, shop.place] + shop.distance[shop.place, 0]
    times, trips = shop.times.clip(min=0), there_and_back[:, None] * (shop.times >= 0)
    for axis, step in enumerate(["the busiest machine", "the longest job"]):
        bound = int((times.sum(axis=axis) + trips.max(axis=axis, initial=0)).max(initial=0))
        task.incumbent.raise_bound(bound, step, certificate(bound))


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
