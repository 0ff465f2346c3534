"""The starts and ends in a schedule table: steps, or clock times."""

from dataclasses import dataclass, field

from routeshop._formats import numbers
from routeshop._formats.clock import DAY, Clock, time_of_day
from routeshop._formats.durations import UNIT_NAMES, UNIT_WORDS
from routeshop._formats.ledger import FlagError, Ledger
from routeshop._formats.names import keyword
from routeshop._formats.options import ReadOptions
from routeshop._formats.rows import Row
from routeshop._formats.tables.columns import Columns
from routeshop._formats.tables.headers import Header
from routeshop_checker import InputError

EARLY = 3 * 3600
"""A time without a day that is at most so many seconds before step 0 is too early. An earlier one is the next day's."""


@dataclass
class Moments:
    clock: Clock | None
    ledger: Ledger
    _first: dict[bool, str] = field(default_factory=dict)
    """Where a clock time was first seen, and where a step."""

    @property
    def has_steps(self) -> bool:
        return False in self._first

    def step(self, columns: Columns, row: Row, column: Header, after: int = 0) -> int:
        """An end comes `after` its start, which says on which day it is."""
        cell = columns.cell(row, column)
        time = None if numbers.is_digits(cell) else time_of_day(cell[:80])
        if time is None:
            step = self._plain(columns, row, column)
        else:
            step = self._on_clock(time, after, f"{columns.where(row, column)}: {cell!r}")
        if (time is not None) not in self._first:
            self._first[time is not None] = f"{columns.where(row, column)} has {cell!r}"
            if len(self._first) == 2:
                raise InputError(f"{self._first[False]}, but {self._first[True]}; write all times as steps or as HH:MM")
        return step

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
    for columns in sheets:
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
    return Clock(next(iter(starts)), next(iter(units), "min")) if starts else None
