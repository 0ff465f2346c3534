"""Line 4 of `alg:outline`: the pre-schedules of `numprescheds`, less those that cannot succeed or have a twin.

Each machine first gets an itinerary, which fixes A. The itineraries are then merged into T, choosing D on the way.
Machines are alike, so they take itineraries in order, and simultaneous arrivals are listed in order of machine.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import combinations, islice
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from routeshop_solver._run.budget import Budget, UndecidedError
from routeshop_solver._unit.exact.paper.critical import CriticalSearch
from routeshop_solver._unit.exact.paper.itineraries import Itinerary, itineraries
from routeshop_solver._unit.exact.paper.preschedule import PreSchedule, PreStay
from routeshop_solver._unit.exact.walks import Walks
from routeshop_solver._unit.plans.problem import UnitProblem

MOST_ITINERARIES = 200_000
MOST_PRE_STAYS = 400


def pre_schedules(
    problem: UnitProblem, tour_length: int, makespan: int, search: CriticalSearch, budget: Budget
) -> Iterator[PreSchedule]:
    """If any schedule ends by `makespan`, the routes of one comply with one of these."""
    walks = Walks(problem, tour_length, makespan)
    if problem.machines * walks.most_stays > MOST_PRE_STAYS:
        raise UndecidedError(f"a pre-schedule could have over {MOST_PRE_STAYS} pre-stays")
    candidates = list(islice(itineraries(problem, walks, budget), MOST_ITINERARIES + 1))
    for fleet in _fleets([], candidates, problem.machines, search, budget):
        yield from _Merger(problem, fleet, search, budget).pre_schedules()
    if len(candidates) > MOST_ITINERARIES:
        raise UndecidedError(f"a machine has over {MOST_ITINERARIES:,} itineraries")


def _fleets(
    chosen: list[Itinerary], candidates: list[Itinerary], machines: int, search: CriticalSearch, budget: Budget
) -> Iterator[list[Itinerary]]:
    """An itinerary for each machine, such that the stays whose times are known leave a critical schedule possible."""
    if len(chosen) == machines:
        yield chosen
        return

    def can_join(candidate: Itinerary) -> bool:
        budget.check()
        return all(
            search.is_possible(place, [times, *(one.known_times[place] for one in chosen if place in one.known_times)])
            for place, times in candidate.known_times.items()
        )

    candidates = list(filter(can_join, candidates))
    for index, candidate in enumerate(candidates):
        yield from _fleets([*chosen, candidate], candidates[index:], machines, search, budget)


@dataclass(frozen=True)
class _Gaps:
    """`most[i, j]` bounds arrival j minus arrival i: a relaxation of the integer program, for pruning."""

    most: NDArray[np.object_]

    def within(self, first: int, second: int, most: int) -> "_Gaps | None":
        """These gaps with arrival `second` at most `most` after arrival `first`, or None if that cannot be."""
        if self.most[first, second] <= most:
            return self
        if most + self.most[second, first] < 0:
            return None
        return _Gaps(np.minimum(self.most, self.most[:, first, None] + (self.most[second] + most)))


class _Placed(NamedTuple):
    """A critical pre-stay, with its arrival if every displacement of 2m were exact. By `lem:brf` (i) that will do."""

    position: int
    node: int
    pre_stay: PreStay
    length: int
    displacement: int
    arrival: int


@dataclass(frozen=True)
class _Prefix:
    """The start of a pre-schedule, in which machine q has made `made[q]` stays."""

    gaps: _Gaps
    made: tuple[int, ...]
    sequence: tuple[PreStay, ...] = ()
    placed: tuple[_Placed, ...] = ()


class _Merger:
    """All ways to merge one itinerary per machine. Stay k of machine q is node `first_node[q] + k` of the gaps."""

    def __init__(self, problem: UnitProblem, fleet: list[Itinerary], search: CriticalSearch, budget: Budget) -> None:
        self.problem, self.fleet, self.search, self.budget = problem, fleet, search, budget
        self.first_node = [sum(len(one.places) for one in fleet[:machine]) for machine in range(len(fleet))]

    def pre_schedules(self) -> Iterator[PreSchedule]:
        pending = [_Prefix(self._own_gaps(), (0,) * len(self.fleet))]
        while pending:
            self.budget.check()
            prefix = pending.pop()
            under_way = [q for q, one in enumerate(self.fleet) if prefix.made[q] < len(one.places)]
            for machine in under_way:
                pending += self._with_next_stay(prefix, machine, under_way)
            if not under_way:
                lengths = {stay.position: stay.length for stay in prefix.placed}
                displacements = {stay.position: stay.displacement for stay in prefix.placed[1:]}
                yield PreSchedule(prefix.sequence, lengths, displacements)

    def _own_gaps(self) -> _Gaps:
        """What each itinerary says of its own stays, and through time 0 of the others'."""
        windows = [one.between(0, stay) for one in self.fleet for stay in range(len(one.places))]
        earliest, latest = np.array(windows, dtype=object).T
        most = latest - earliest[:, None]
        np.fill_diagonal(most, 0)
        for node, one in zip(self.first_node, self.fleet, strict=True):
            self.budget.check()
            for first, last in combinations(range(len(one.places)), 2):
                least, most[node + first, node + last] = one.between(first, last)
                most[node + last, node + first] = -least
        return _Gaps(most)

    def _with_next_stay(self, prefix: _Prefix, machine: int, under_way: list[int]) -> Iterator[_Prefix]:
        """The prefixes in which `machine` is the next to arrive."""
        stay = prefix.made[machine]
        node = self.first_node[machine] + stay
        gaps = prefix.gaps
        for other in under_way:
            tighter = gaps.within(self.first_node[other] + prefix.made[other], node, -1 if other < machine else 0)
            if tighter is None:
                return
            gaps = tighter
        pre_stay = PreStay(machine, self.fleet[machine].places[stay])
        made = (*prefix.made[:machine], stay + 1, *prefix.made[machine + 1 :])
        longer = _Prefix(gaps, made, (*prefix.sequence, pre_stay), prefix.placed)
        length = self.fleet[machine].lengths[stay]
        if length is None:
            yield longer
            return
        for displacement, arrival, tighter in self._displacements(longer, node):
            placed = _Placed(len(prefix.sequence), node, pre_stay, length, displacement, arrival)
            displaced = replace(longer, gaps=tighter, placed=(*prefix.placed, placed))
            if self._has_room(displaced, pre_stay.place):
                yield displaced

    def _displacements(self, prefix: _Prefix, node: int) -> Iterator[tuple[int, int, _Gaps]]:
        """Each possible value of D for the critical stay `node`, with its arrival and the gaps that follow."""
        if not prefix.placed:
            yield 0, 0, prefix.gaps
            return
        previous, apart = prefix.placed[-1], 2 * self.problem.machines
        least, most = -prefix.gaps.most[node, previous.node], prefix.gaps.most[previous.node, node]
        for displacement in range(min(max(least, 0), apart), min(most, apart) + 1):
            gaps = prefix.gaps.within(node, previous.node, -displacement)
            if gaps is not None and displacement < apart:
                gaps = gaps.within(previous.node, node, displacement)
            if gaps is not None:
                yield displacement, previous.arrival + displacement, gaps

    def _has_room(self, prefix: _Prefix, place: int) -> bool:
        """Whether the machines that have left `place` for good can have done its jobs."""
        if not self.problem.jobs[place]:
            return True
        present: dict[int, tuple[int, ...]] = {}
        for stay in prefix.placed:
            machine = stay.pre_stay.machine
            if stay.pre_stay.place == place and place not in self.fleet[machine].places[prefix.made[machine] :]:
                present[machine] = (*present.get(machine, ()), *range(stay.arrival, stay.arrival + stay.length))
        return self.search.is_possible(place, list(present.values()))
