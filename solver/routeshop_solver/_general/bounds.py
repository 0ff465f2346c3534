"""The standard bound, with its certificate, and the tours that it comes from."""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from routeshop_solver._budget import Budget
from routeshop_solver._certificate import certificate
from routeshop_solver._general.shop import Shop
from routeshop_solver._incumbent import Incumbent
from routeshop_solver._tours.shortest import shortest_tour


def free_bound(shop: Shop, incumbent: Incumbent) -> None:
    """A job's length plus its round trip, or a machine's load plus the round trip to its farthest job."""
    times, trips = shop.times.clip(min=0), 2 * shop.distance[0, shop.place][:, None] * (shop.times >= 0)
    for axis, step in enumerate(["the busiest machine", "the longest job"]):
        bound = int((times.sum(axis=axis) + trips.max(axis=axis)).max())
        incumbent.raise_bound(bound, step, certificate(bound))


def tour_bounds(
    shop: Shop, places: Sequence[str], machines: Sequence[str], incumbent: Incumbent, budget: Budget
) -> list[list[int]]:
    """A machine's load plus the shortest tour of its own jobs. Gives each machine's jobs along a short tour."""
    groups = defaultdict(list)
    for machine in sorted(range(shop.machines), key=lambda machine: -shop.loads[machine]):
        groups[tuple(np.union1d(0, shop.place[shop.jobs_of(machine)]).tolist())].append(machine)
    rank, along = np.arange(len(places)), {}
    for done, (own, group) in enumerate(groups.items()):
        if budget.left > 0:
            tour = shortest_tour(shop.distance[np.ix_(own, own)], budget.part(max(1 / (len(groups) - done), 0.2)))
            rank[np.array(own)[list(tour.order)]] = np.arange(len(own))
            if tour.table is not None or tour.proof is not None:
                bound, names = shop.loads[group[0]] + tour.lower, [places[place] for place in own]
                proof = certificate(bound, machine=machines[group[0]], places=names, tours=tour.proof)
                incumbent.raise_bound(bound, "a machine's load and tour", proof)
        for machine in group:
            jobs = shop.jobs_of(machine)
            along[machine] = jobs[np.argsort(rank[shop.place[jobs]], kind="stable")].tolist()
    return [along[machine] for machine in range(shop.machines)]
