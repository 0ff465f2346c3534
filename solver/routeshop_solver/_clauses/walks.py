"""The tables of shortest walks from and to each machine's depot, through sets of its stops."""

from dataclasses import dataclass

import numpy as np

from routeshop_solver._clauses.model import Model
from routeshop_solver._run.incumbent import Ints
from routeshop_solver._tours.table import subset_table

_ALL_STOPS, _ALL_OWN_STOPS, _SOME_STOPS = 15, 16, 10
"""Up to so many places are all tabled. A table of only some places is worth much less, so it is kept small."""

_MOST_CELLS = 24_000_000
"""In all tables. Further machines get no stops."""


@dataclass(frozen=True)
class Walks:
    """From `begins[machine, 0]` on, `cells` has a row for each set of the machine's `stops`: the shortest walk from its
    depot through them to each place. From `begins[machine, 1]` on come those back. The first row of all is zeros.
    """

    stops: list[list[int]]
    begins: Ints
    cells: Ints

    @classmethod
    def of(cls, model: Model, known: dict[tuple[int, ...], Ints], *, has_table: bool = True) -> "Walks":
        """In the paper's problem all machines share their stops, which an older checker can follow too.

        `known` keeps the tables for other problems on the same network.
        """
        shop, is_own = model.shop, bool(model.shop.day.features)
        parts, size = [np.zeros(len(shop.distance), dtype=np.int64)], len(shop.distance)
        tabled: dict[tuple[int, ...], tuple[int, int]] = {}
        chosen = [(0, *_stops(shop.distance, 0, model.site, _ALL_STOPS) * has_table)] * shop.machines
        for machine, depot in enumerate(shop.depot.tolist()):
            if is_own:
                sites = model.site[model.machine[: model.operations] == machine]
                chosen[machine] = (depot, *_stops(shop.distance, depot, sites, _ALL_OWN_STOPS) * has_table)
            if chosen[machine] not in tabled and size > _MOST_CELLS:
                chosen[machine] = (depot,)
            if (places := chosen[machine]) not in tabled:
                if places not in known:
                    known[places] = np.stack([_table(shop.distance, places), _table(shop.distance.T, places)])
                parts += list(known[places])
                tabled[places], size = (size, size + len(parts[-1])), size + 2 * len(parts[-1])
        begins = np.array([tabled[places] for places in chosen], dtype=np.int64)
        return cls([list(places[1:]) for places in chosen], begins, np.concatenate(parts))


def _stops(distance: Ints, depot: int, sites: Ints, most: int) -> list[int]:
    """All of the places, or a few that lie far from each other."""
    places = np.setdiff1d(sites, depot)
    if len(places) <= most:
        return list(places.tolist())
    chosen, apart = [depot], distance + distance.T
    for _ in range(_SOME_STOPS):
        chosen.append(int(places[apart[chosen][:, places].min(axis=0).argmax()]))
    return chosen[1:]


def _table(distance: Ints, places: tuple[int, ...]) -> Ints:
    targets = np.append(places, np.setdiff1d(np.arange(len(distance)), places))
    return subset_table(distance[np.ix_(targets[: len(places)], targets)])[:, np.argsort(targets)].ravel()
