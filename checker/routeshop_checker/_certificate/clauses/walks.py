"""The shortest walks from and to a machine's depot through its stops."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np

from routeshop_checker._certificate.clauses.shop import WHAT, Proof, Shop
from routeshop_checker._certificate.context import ProofError
from routeshop_checker._certificate.tours.table import SubsetTable
from routeshop_checker._meter import Meter
from routeshop_checker._problem import Ints


class Walks:
    """With `distance` turned round, each walk from the depot stands for one to it."""

    def __init__(self, shop: Shop, distance: Ints, machine: int, table: "_Table") -> None:
        self._shop, self._distance, self._machine, self._table = shop, distance, machine, table

    def way(self, number: int) -> int:
        """From the depot to an operation. A break counts as far away as the machine's farthest operation."""
        return self._farthest if number >= self._shop.size else self._table.direct.item(self._shop.site[number])

    def through(self, numbers: Sequence[int], site: int) -> int:
        """From the depot through the stops at which these lie, and from the last of them straight to a site."""
        shop, table, stops = self._shop, self._table, 0
        for number in numbers:
            stops |= table.stops_at[shop.site[number]] if number < shop.size else 0
        if not stops:
            return table.direct.item(site)
        return int((table.subsets.path[stops] + self._distance[table.places, site]).min())

    @cached_property
    def _farthest(self) -> int:
        shop = self._shop
        return max(map(self.way, filter(shop.exists, range(self._machine, shop.size, shop.machines))), default=0)


class _Table:
    """Place 0 is the depot, and place `i + 1` is stop `i`."""

    def __init__(self, shop: Shop, distance: Ints, places: Ints, meter: Meter) -> None:
        meter.spend(50_000 + 200 * len(distance), WHAT)
        meter.hold(1_000 + 40 * len(distance), WHAT)
        self.places = places
        self.direct: Ints = distance[places[0]]
        self.stops_at: list[int] = (shop.together(places[1:]) @ (1 << np.arange(len(places) - 1))).tolist()
        self._distance, self._meter = distance, meter

    @cached_property
    def subsets(self) -> SubsetTable:
        return SubsetTable(self._distance[np.ix_(self.places, self.places)], self._meter)


class AllWalks(dict[int, tuple[Walks, Walks]]):
    """For each machine its walks out and home. Machines with the same depot and stops share their tables."""

    def __init__(self, shop: Shop, proof: Proof, meter: Meter) -> None:
        self._shop, self._meter = shop, meter
        self._tables: dict[tuple[int, ...], tuple[_Table, _Table]] = {}
        self.stops = [shop.sites_of(proof.stops, "stops")] * shop.machines
        if proof.own_stops is not None:
            if len(proof.own_stops) != shop.machines or proof.stops:
                raise ProofError("clauses.own_stops: it needs a list for each machine, and `stops` must then be empty")
            self.stops = [shop.sites_of(stops, "own_stops") for stops in proof.own_stops]

    def __missing__(self, machine: int) -> tuple[Walks, Walks]:
        shop, meter, places = self._shop, self._meter, np.append(self._shop.depot[machine], self.stops[machine])
        if (key := tuple(places.tolist())) not in self._tables:
            self._tables[key] = _Table(shop, shop.distance, places, meter), _Table(shop, shop.distance.T, places, meter)
        out, home = self._tables[key]
        self[machine] = Walks(shop, shop.distance, machine, out), Walks(shop, shop.distance.T, machine, home)
        return self[machine]
