"""A first order of operations for a day, with a crew for each. It keeps the orders, and may be late for the rest."""

from collections import defaultdict
from heapq import heapify, heappop, heappush
from random import Random

import numpy as np

from routeshop_solver._run.incumbent import Ints
from routeshop_solver._shop import Shop
from routeshop_solver._shop.calendar import arcs, windows
from routeshop_solver._tours.heuristics import nearest_neighbour


def draft(shop: Shop, random: Random) -> list[int]:
    return keeping_orders(shop, by_wanted_times(shop, random, None))


def by_wanted_times(shop: Shop, random: Random, given: Ints | None) -> list[int]:
    """Each team shares out its jobs along a tour, and an operation with windows goes to the nearest time in them.

    Where `given` has a start time for one of a team's crews, that crew and that time are taken instead.
    """
    rank = np.argsort(nearest_neighbour(shop.distance))[shop.place]
    along, within = np.argsort(rank, kind="stable"), windows(shop)
    wanted: dict[int, int] = {}
    for team in dict.fromkeys(map(tuple, shop.day.team_of)):
        jobs = np.roll(along, int(random.random() * len(along)) if shop.machines > 1 else 0)
        for machine, own in _shared(shop, team, jobs.tolist(), given, random).items():
            now, here = 0, shop.depot.item(machine)
            for job in own:
                operation = job * shop.machines + machine
                now, here = now + shop.way[here][shop.site[job]], shop.site[job]
                wanted[operation] = _nearest(now, shop.duration[operation], within.get(operation, []))
                if given is not None and given.item(operation) >= 0:
                    wanted[operation] = given.item(operation)
                now += shop.duration[operation]
    return shop.in_order(list(wanted), list(wanted.values()))


def _shared(
    shop: Shop, team: tuple[int, ...], jobs: list[int], given: Ints | None, random: Random
) -> dict[int, list[int]]:
    """One crew after another takes its share of the team's work."""
    times, crews = shop.times[:, team], random.sample(team, len(team))
    share = times.max(axis=1).clip(min=0).sum() / len(team)
    own: dict[int, list[int]] = defaultdict(list)
    load = dict.fromkeys(crews, 0)
    for job in jobs:
        able = [crew for crew in crews if shop.duration[job * shop.machines + crew] >= 0]
        if given is not None:
            able = [crew for crew in able if given.item(job, crew) >= 0] or able
        if able:
            crew = min(able, key=lambda crew: load[crew] if load[crew] >= share else -1)
            own[crew].append(job)
            load[crew] += shop.duration[job * shop.machines + crew]
    return own


def _nearest(start: int, time: int, within: list[tuple[int, int]]) -> int:
    """Of the starts in the windows, only the middle halves count, which leave room on both sides."""
    spans = [(begin, min(end - time, 4 * max(start, begin))) for begin, end in within]
    inner = [min(max(start, (3 * first + last) // 4), (first + 3 * last) // 4) for first, last in spans]
    return min(inner, key=lambda moment: abs(moment - start), default=start)


def keeping_orders(shop: Shop, order: list[int]) -> list[int]:
    """Each operation waits for those that have to come before it. Any that are left in a cycle come last."""
    before, rank = arcs(shop), {operation: number for number, operation in enumerate(order)}
    waits, after = dict.fromkeys(order, 0), defaultdict(list)
    for then in before.keys() & rank.keys():
        for first in {first for first, _ in before[then]} & rank.keys():
            waits[then] += 1
            after[first].append(then)
    ready, kept = [rank[operation] for operation in order if not waits[operation]], []
    heapify(ready)
    while ready:
        kept.append(order[heappop(ready)])
        for then in after[kept[-1]]:
            waits[then] -= 1
            if not waits[then]:
                heappush(ready, rank[then])
    return kept + [operation for operation in order if waits[operation]]
