"""What is known of the past of a day that is planned again."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from routeshop._day.itinerary import Stop
from routeshop_checker import Solution


class Planned(NamedTuple):
    """An operation of the earlier plan. `job` is None if the instance no longer has it, and `vertex` if unknown."""

    start: int
    crew: int
    name: str
    job: int | None
    vertex: int | None
    time: int = 0

    @property
    def end(self) -> int:
        return self.start + self.time


@dataclass(frozen=True)
class Past:
    """`positions` has, for each crew, where it is at `now` or is driving to, from when, and when it is free to go on.

    `fixed` are the positions of the constraints that only say what has happened. `eased` has the crew and a
    sentence for each constraint that had to give way to that.
    """

    now: int
    solution: Solution
    planned: list[Planned]
    begun: set[Planned]
    positions: list[Stop]
    fixed: set[int]
    eased: list[tuple[int, str]]

    @cached_property
    def _by_job(self) -> dict[str, list[Planned]]:
        found: dict[str, list[Planned]] = {}
        for each in self.planned:
            found.setdefault(each.name, []).append(each)
        return found

    @cached_property
    def listed_ends(self) -> dict[tuple[str, str], int]:
        """By job and crew, where the earlier plan is a table whose end no longer fits."""
        return {(row.job, row.machine): row.end for row in self.solution.listed_rows or () if row.end is not None}

    def earlier(self, job: str, crew: int, team: list[int]) -> Planned | None:
        """What the earlier plan had in place of this operation."""
        found = (each for each in self._by_job.get(job, ()) if each.crew in team)
        return min(found, key=lambda each: each.crew != crew, default=None)
