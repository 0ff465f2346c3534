"""Where each crew is now, and which breaks it has taken, if it followed its sheet."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from routeshop._day.hours import shifts_of
from routeshop._day.itinerary import Stop, drives, stops_of
from routeshop._replan.past import Planned
from routeshop_checker import Solution
from routeshop_checker._internal import ABSENT, Ints, Paths, Problem, working_days

Breaks = dict[int, tuple[int, int]]
"""A start and an end, by the position of the constraint."""


class Crew(NamedTuple):
    """`last` is its last operation that has begun, or else its depot at 0. `starts` are those planned, by job."""

    number: int
    position: Stop
    last: Stop
    taken: Breaks
    starts: dict[int | None, int]


def crews_at(
    now: int, planned: list[Planned], begun: set[Planned], solution: Solution, problem: Problem, paths: Paths
) -> Iterator[Crew]:
    of_crew: list[list[Planned]] = [[] for _ in problem.machines]
    for each in planned:
        of_crew[each.crew].append(each)
    days = working_days(problem, _still_in_turn(of_crew, problem, paths), paths)
    so_far = working_days(
        problem, _still_in_turn([[*filter(begun.__contains__, own)] for own in of_crew], problem, paths), paths
    )
    for crew, own in enumerate(of_crew):
        done = [Stop(each.vertex or 0, each.start, each.end) for each in own if each in begun]
        rules = problem.day.breaks_of.get(crew, [])
        day = so_far[crew] if days[crew].missed else days[crew]  # the rest of the plan gives way to a break
        missed = {miss.rule.position for miss in day.missed}
        breaks = dict(zip((rule.position for rule in rules if rule.position not in missed), day.breaks, strict=False))
        given = sorted((solution.breaks or {}).get(problem.machines[crew], ()))
        for rule, (start, end) in zip(rules, given, strict=False) if len(given) == len(rules) else ():
            fits = rule.begin <= start and end == start + rule.duration <= rule.end
            if fits and not any(visit.begin < end and start < visit.end for visit in done):
                breaks[rule.position] = start, end
        coming = [each for each in own if each not in begun]
        yield _crew_at(now, crew, done, coming, breaks, problem, paths)


def _still_in_turn(of_crew: list[list[Planned]], problem: Problem, paths: Paths) -> Ints:
    """The start times, without those that the crew cannot make any more."""
    starts = np.full(problem.table.times.shape, ABSENT)
    for crew, own in enumerate(of_crew):
        place, free = problem.depots.item(crew), 0
        for each in (each for each in own if each.job is not None):
            if free + paths.between(np.array([place]), np.array([each.vertex])).item() <= each.start:
                starts[each.job, crew], place, free = each.start, each.vertex or 0, each.end
    return starts


def _crew_at(
    now: int, crew: int, done: list[Stop], coming: list[Planned], breaks: Breaks, problem: Problem, paths: Paths
) -> Crew:
    """If the site of a cancelled job is not known, the crew has stayed where it was."""
    home = problem.depots.item(crew)
    last = done[-1] if done else Stop(home, 0, 0)
    ahead = [
        Stop(last.vertex if each.vertex is None else each.vertex, each.start, max(each.start, now))
        for each in coming[:1]
    ]
    stops = stops_of([*done, *ahead], home, shifts_of(problem.day, crew))
    vertices = np.array([stop.vertex for stop in stops])
    legs = drives(stops, paths.between(vertices[:-1], vertices[1:]).tolist(), sorted(breaks.values()))
    driven = [arrival for departure, arrival in legs if departure < now]
    arrival = max(driven, default=0)
    taken = {position: (start, end) for position, (start, end) in breaks.items() if start < max(now, arrival)}
    free = max(now, arrival, last.end, *(end for _, end in taken.values()))
    position = Stop(stops[len(driven)].vertex, max(arrival, last.begin), free)
    return Crew(crew, position, last, taken, {each.job: each.start for each in coming})
