"""The starts and ends in a schedule table: steps, or clock times."""

import datetime
from dataclasses import dataclass, field
from functools import cached_property
from itertools import islice

from routeshop._formats import numbers
from routeshop._formats.clock import DAY, Clock, time_of_day
from routeshop._formats.dates import Dates, Day, split_day
from routeshop._formats.durations import UNIT_NAMES, UNIT_WORDS
from routeshop._formats.ledger import FlagError, Ledger
from routeshop._formats.names import keyword
from routeshop._formats.options import ReadOptions
from routeshop._formats.rows import Row
from routeshop._formats.tables.columns import Claim, Columns
from routeshop._formats.tables.headers import Header
from routeshop_checker import InputError

EARLY = 3 * 3600
"""A time without a day that is at most so many seconds before step 0 is too early. An earlier one is the next day's."""


@dataclass
class Moments:
    clock: Clock | None
    ledger: Ledger
    sheets: list[Columns]
    _first: dict[bool, str] = field(default_factory=dict)
    """Where a clock time was first seen, and where a step."""

    @property
    def has_steps(self) -> bool:
        return False in self._first

    def step(self, columns: Columns, row: Row, column: Header, after: int = 0) -> int:
        """An end comes `after` its start, which says on which day it is."""
        cell = columns.cell(row, column)
        time = None if numbers.is_digits(cell) else self._time(columns, row, column)
        if time is None:
            step = self._plain(columns, row, column)
        else:
            step = self._on_clock(time, after, f"{columns.where(row, column)}: {cell!r}")
        if (time is not None) not in self._first:
            self._first[time is not None] = f"{columns.where(row, column)} has {cell!r}"
            if len(self._first) == 2:
                raise InputError(f"{self._first[False]}, but {self._first[True]}; write all times as steps or as HH:MM")
        return step

    def _time(self, columns: Columns, row: Row, column: Header) -> tuple[int, bool] | None:
        """The day stands in the cell, or for the start in a column of its own."""
        day, rest = (None, row(column.at)) if time_of_day(row(column.at)[:80]) else split_day(row(column.at))
        if (time := time_of_day(rest[:80])) is None:
            return None
        if day is None and not time[1] and columns.has("day") and column in columns.claims["start"].headers:
            day = _day_of(columns, row)
        if day is None or self.clock is None:
            return time
        if day.number is not None:
            return day.number * DAY + time[0], True
        dates, first = self._calendar
        if day.dates and first:
            return (dates.of[day] - first).days * DAY + time[0], True
        if first is None or day.weekday is None:
            way_out = "give the first day as in --start '2026-03-02 08:00'"
            raise FlagError(f"{columns.where(row, column)}: {day.text!r} is no known day of the plan; {way_out}")
        return (day.weekday - first.weekday()) % 7 * DAY + time[0], True

    @cached_property
    def _calendar(self) -> tuple[Dates, datetime.date | None]:
        """Unless the clock knows its date, the plan begins on the day of the first start."""
        assert self.clock is not None
        days, starts = list[Day](), []
        for columns in self.sheets:
            for row in islice(columns.table.rows, columns.first, None):
                day, rest = split_day(row(columns.claims["start"].headers[0].at))
                day = day or (_day_of(columns, row) if columns.has("day") else None)
                ends = [split_day(row(each.at))[0] for each in columns.claims.get("end", Claim([])).headers]
                days += filter(None, [day, *ends])
                if day and day.dates and (time := time_of_day(rest)):
                    starts.append((day, time[0]))
        dates = Dates.settle(days, self.clock.date)
        if dates.guess:
            self.ledger.note(dates.guess)
        since = self.clock.start - EARLY
        firsts = (dates.of[day] + datetime.timedelta((seconds - since) // DAY) for day, seconds in starts)
        first = self.clock.date or min(firsts, default=None)
        if first and not self.clock.date:
            self.ledger.note(f"the plan was taken to begin on {first}; give another as in --start '{first} 08:00'")
        return dates, first

    def _plain(self, columns: Columns, row: Row, column: Header) -> int:
        try:
            return columns.whole(row, column, signed=True)
        except InputError as error:
            if self.clock is None or not str(error).endswith("number"):
                raise
            raise InputError(f"{error}, and no clock time such as 08:30, or 01:10 +1d after midnight") from None

    def _on_clock(self, time: tuple[int, bool], after: int, subject: str) -> int:
        if self.clock is None:
            raise FlagError(f"{subject} is a clock time; give the time of step 0 with --start HH:MM")
        seconds, has_day = time
        if not has_day and seconds < (earliest := self.clock.seconds(after) - EARLY):
            seconds += -((seconds - earliest) // DAY) * DAY
            self.ledger.note(
                f"times without a day that lie well before {self.clock.text(0)} were read as after midnight"
            )
        elif not has_day and seconds < self.clock.start:
            self.ledger.note(f"a time just before {self.clock.text(0)} was read as too early; add +1d for the next day")
        if (step := self.clock.step(seconds)).denominator > 1:
            unit = UNIT_NAMES[self.clock.unit]
            raise InputError(f"{subject} is not a whole number of {unit} after {self.clock.text(0)}; see --unit")
        return int(step)

    def account(self) -> None:
        if self.clock is not None and True in self._first:
            self.ledger.read.append(f"clock times as {UNIT_NAMES[self.clock.unit]} after {self.clock.text(0)}")


def _day_of(columns: Columns, row: Row) -> Day | None:
    column = columns.claims["day"].headers[0]
    cell = row(column.at)
    day = split_day(f"day {cell}" if numbers.is_digits(cell) else cell)[0]
    if day is None and cell and row(columns.claims["job"].headers[0].at) and row.raw != columns.header.raw:
        raise InputError(f"{columns.where(row, column)}: {cell[:60]!r} is no day; write it as in 2026-03-02")
    return day


def stated(columns: Columns, *labels: str) -> tuple[Row, int] | None:
    """The cell to the right of a label such as `Crew`, above the header."""
    titles = columns.table.head[: columns.first - 1]
    places = ((row, at) for row in titles for at in range(min(len(row.raw), 12)) if keyword(row.raw[at]) in labels)
    return next(((row, at + 1) for row, at in places), None)


def clock_of(sheets: list[Columns], options: ReadOptions, ledger: Ledger) -> Clock | None:
    """Our workbooks state their clock above the header. The sheets and the flags must all agree."""
    given = options.clock
    starts = {given.start: ("--start", str(options.start))} if given else {}
    units = {options.unit: ("the instance or --unit", str(options.unit))} if options.unit else {}
    date = given.date if given else None
    for columns in sheets:
        if (found := stated(columns, "date")) and (day := split_day(found[0](found[1]))[0]) and day.dates and not date:
            settled = Dates.settle([day])
            date = settled.of[day] if settled.is_sure else None
        if found := stated(columns, "daystarts"):
            row, cell = found[0], found[0](found[1])
            time = time_of_day(cell[:80])
            if time is None or not 0 <= time[0] < DAY:
                raise InputError(f"{row.where}: the day must start at a time such as 08:00, not {cell[:60]!r}")
            starts.setdefault(time[0], (row.where, cell))
        if found := stated(columns, "timesin"):
            row, cell = found[0], found[0](found[1])
            if cell.lower() not in UNIT_WORDS:
                raise InputError(f"{row.where}: times must be in s, min or h, not {cell[:60]!r}")
            units.setdefault(UNIT_WORDS[cell.lower()], (row.where, cell))
    for what, said in (("the day starts at", list(starts.values())), ("times are in", list(units.values()))):
        if len(said) > 1:
            (here, this), (there, that) = said[:2]
            ledger.fault(f"{there} says that {what} {that}, but {here} says {this}; make them agree")
    return Clock(next(iter(starts)), next(iter(units), "min"), date, options.days or 1) if starts else None
