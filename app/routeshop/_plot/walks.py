"""Routes without their times: machines that go the same way are drawn once."""

from collections import defaultdict
from dataclasses import dataclass
from itertools import pairwise

from routeshop._day.routes import MOST_LEGS, Route
from routeshop._day.schedule import Schedule

Legs = tuple[tuple[int, ...], ...]


@dataclass(frozen=True)
class Walk:
    """A leg lists its vertices from one stop to the next. Only the first `MOST_LEGS` are kept."""

    legs: Legs
    machines: list[str]

    @property
    def vertices(self) -> list[int]:
        return [vertex for leg in self.legs for vertex in leg]


def walks(schedule: Schedule) -> tuple[list[Walk], list[int]]:
    """The distinct walks, the commonest first, and which of them each machine follows."""
    legs = [_legs(route) for route in schedule.routes]
    followers = defaultdict(list)
    for machine, walk in zip(schedule.machines, legs, strict=True):
        followers[walk].append(machine)
    found = sorted((Walk(*item) for item in followers.items()), key=lambda walk: -len(walk.machines))
    number = {walk.legs: index for index, walk in enumerate(found)}
    return found, [number[walk] for walk in legs]


def _legs(route: Route) -> Legs:
    stops = route.vertex[: MOST_LEGS + 1].tolist()
    legs = ((tail, *route.via(leg), head) for leg, (tail, head) in enumerate(pairwise(stops)))
    return tuple(leg for leg in legs if len(set(leg)) > 1)
