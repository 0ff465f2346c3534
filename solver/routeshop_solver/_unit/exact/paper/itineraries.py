"""One machine's share of a pre-schedule: its pre-stays in T, and their lengths in A.

Only shares of tidy schedules (see `walks`) are listed, in which a machine stays exactly n_v in a non-critical place.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

from routeshop_solver._run.budget import Budget
from routeshop_solver._unit.exact.paper.critical import Times
from routeshop_solver._unit.exact.paper.preschedule import is_critical
from routeshop_solver._unit.exact.walks import Walks
from routeshop_solver._unit.plans.problem import UnitProblem

Lengths = tuple[int | None, ...]
"""The length of each stay, or None in a non-critical place, where the integer program chooses it."""


@dataclass(frozen=True)
class Itinerary:
    problem: UnitProblem
    places: tuple[int, ...]
    lengths: Lengths

    def between(self, first: int, last: int) -> tuple[int, int]:
        """The least and the most time from one arrival to a later one. They differ if a big place is split."""
        least = most = sum(self.problem.distance.item(*move) for move in pairwise(self.places[first : last + 1]))
        big = set()
        for place, length in zip(self.places[first:last], self.lengths[first:last], strict=True):
            if length is None:
                big.add(place)
            else:
                least, most = least + length, most + length
        for place in big:
            stays = [k for k, at in enumerate(self.places) if at == place]
            inside = [_least_work(self.places, k) for k in stays if first <= k < last]
            outside = [_least_work(self.places, k) for k in stays if not first <= k < last]
            least += sum(inside) if outside else self.problem.jobs[place]
            most += self.problem.jobs[place] - sum(outside)
        return least, most

    @cached_property
    def known_times(self) -> dict[int, Times]:
        """When the machine is in each critical place, if that is the same in all pre-schedules."""
        times: dict[int, Times] = dict.fromkeys(self.problem.critical, ())
        for k, (place, length) in enumerate(zip(self.places, self.lengths, strict=True)):
            if length and place in times:
                earliest, latest = self.between(0, k)
                times[place] += tuple(range(earliest, earliest + length))
                if earliest < latest:
                    del times[place]
        return times


def itineraries(problem: UnitProblem, walks: Walks, budget: Budget) -> Iterator[Itinerary]:
    """All that end in time, with at most the stays and the idle time that `lem:vislength` allows."""
    for places, travel in _closed_walks(problem, walks, budget):
        idle = min(walks.allowance - travel, problem.machines - 1)
        for lengths in _lengths(problem, places, (), idle):
            budget.check()
            yield Itinerary(problem, places, lengths)


def _closed_walks(problem: UnitProblem, walks: Walks, budget: Budget) -> Iterator[tuple[tuple[int, ...], int]]:
    pending: list[tuple[tuple[int, ...], int, int]] = [((0,), walks.everywhere, 0)]
    while pending:
        budget.check()
        places, unvisited, travel = pending.pop()
        if len(places) > walks.most_stays:
            continue
        if not unvisited and places[-1] == 0:
            yield places, travel
        for place, left, longer in walks.steps(places[-1], unvisited, travel):
            if place == 0 or places.count(place) < problem.jobs[place]:
                pending.append(((*places, place), left, longer))


def _least_work(places: tuple[int, ...], stay: int) -> int:
    return int(0 < stay < len(places) - 1)


def _lengths(problem: UnitProblem, places: tuple[int, ...], chosen: Lengths, idle: int) -> Iterator[Lengths]:
    """Choose A stay by stay, so that each critical place gets n_v in all, and at most `idle` is spent beyond that."""
    stay = len(chosen)
    if stay == len(places):
        yield chosen
        return
    place = places[stay]
    if not is_critical(problem, place):
        yield from _lengths(problem, places, (*chosen, None), idle)
        return
    spent = sum(length or 0 for at, length in zip(places, chosen, strict=False) if at == place)
    left = max(0, problem.jobs[place] - spent)
    least = max(_least_work(places, stay), 0 if place in places[stay + 1 :] else left)
    for length in range(least, left + idle + 1 if problem.jobs[place] else 1):
        yield from _lengths(problem, places, (*chosen, length), idle - max(0, length - left))
