"""How to read files. The commands make a flag of each option."""

import datetime
import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from routeshop._formats.clock import Clock

ROLES = (
    *("from", "to", "time", "back", "oneway", "job", "vertex", "count", "machine", "start", "end", "lat", "lon"),
    *("hours", "opens", "closes", "window", "earliest", "latest", "latest-start", "arrival", "appointment"),
    *("closed", "closed-from", "closed-until", "day", "after", "before", "step", "lag", "first", "then"),
    *("name", "team", "home", "shift", "shift-start", "shift-end", "break", "break-start", "break-end", "break-length"),
)
MOST_DAYS = 366
_ROLE_ALIASES = {"site": "vertex", "crew": "machine", "trade": "machine", "latitude": "lat", "longitude": "lon"}
_ROLE_ALIASES |= {"deadline": "latest", "depot": "home"}


@dataclass(frozen=True, kw_only=True)
class ReadOptions:
    # These complete a bare network.
    machines: int | None = None
    jobs_per_vertex: int | None = None  # in each vertex but the depot
    jobs: str | None = None  # the path of a table of jobs
    depot: str | None = None
    sites: str | None = None  # the path of a table of coordinates and opening hours
    crews: str | None = None  # the path of a table of crews
    days: int | None = None  # on so many days, the times that give no day repeat

    # These mend travel times, which are rescaled, then rounded, then symmetrised.
    round_up: bool = False
    rescale: float | None = None
    symmetrise: str | None = None  # "max" or "min"

    # These settle what a file leaves open, in whichever of a command's inputs does so.
    decimal: str | None = None  # "point" or "comma"
    encoding: str | None = None  # the code page of a file that is not Unicode
    sheet: str | None = None
    directed: bool = False
    column: Sequence[str] = ()  # each is ROLE=HEADER
    ignore_column: Sequence[str] = ()
    ignore_sheet: Sequence[str] = ()
    unit: str | None = None  # of a step: "s", "min" or "h"
    start: str | None = None  # the clock time of step 0

    # These fix the past of a day that is planned again.
    keep: str | None = None  # the path of the plan so far
    now: str | int | None = None  # a clock time, or a step

    # These are for shop files.
    open_shop: bool = False  # drop a job shop's order of machines
    job_shop: bool = False  # keep it, as constraints
    transpose: bool = False  # each row is a machine

    given: Mapping[str, bytes] = field(default_factory=dict, repr=False)  # files that are in memory, by name

    # These are no flags. A --column that fits no table is an error, but only once the last table has been read.
    schedule_follows: bool = False
    unmatched: Sequence[str] = ()
    date: datetime.date | None = None  # of the first day, if the tables gave it
    weekday: int | None = None  # likewise, from 0 for Monday
    starts_only: bool = False  # on a crew's sheet, an End that was not edited with its Start is passed over

    @property
    def mark(self) -> str | None:
        return {"point": ".", "comma": ","}.get(self.decimal or "")

    @property
    def clock(self) -> "Clock | None":
        from routeshop._formats.clock import Clock

        clock = Clock.of(self.start, self.unit)
        return clock and replace(clock, date=clock.date or self.date, days=self.days or 1, weekday=self.weekday)

    def headers_for(self, role: str) -> dict[str, str]:
        """The header that each --column of this role names, by the flag's value."""
        return {given: given.partition("=")[2] for given in self.column if role_of(given) == role}

    def faults(self) -> list[str]:
        """What is wrong with the options themselves."""
        factor = self.rescale
        positive = isinstance(factor, int | float) and 0 < factor < math.inf
        tests = {
            "give either --jobs or --jobs-per-vertex, not both": None in (self.jobs, self.jobs_per_vertex),
            "give either --directed or --symmetrise, not both": not (self.directed and self.symmetrise),
            "give either --open-shop or --job-shop, not both": not (self.open_shop and self.job_shop),
            f"--rescale: must be a positive number, not {factor!r}": factor is None or positive,
            f"--symmetrise: must be max or min, not {self.symmetrise!r}": self.symmetrise in (None, "max", "min"),
            f"--days: must be from 1 to {MOST_DAYS}, not {self.days!r}": self.days is None
            or (type(self.days) is int and 1 <= self.days <= MOST_DAYS),
            f"--decimal: must be point or comma, not {self.decimal!r}": self.decimal in (None, "point", "comma"),
        }
        return [message for message, holds in tests.items() if not holds] + [
            f"--column: must be ROLE=HEADER with one of the roles {', '.join(ROLES)}, not {given!r}"
            for given in self.column
            if role_of(given) not in ROLES or not given.partition("=")[2].strip()
        ]


def role_of(given: str) -> str:
    role = given.partition("=")[0].strip().lower()
    return _ROLE_ALIASES.get(role, role)
