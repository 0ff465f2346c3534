"""Wishes as the cells state them. Times become steps only once all tables are read and the clock is known."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from routeshop._formats.dates import Day
from routeshop._formats.ledger import Ledger
from routeshop._formats.rows import Row, column_letters
from routeshop._formats.spans import Span
from routeshop._formats.tables.table import Table


class Origin(NamedTuple):
    """`name` is for a constraint, as `Jobs!D4`. `where` is for a message in the `ledger`."""

    name: str
    where: str
    ledger: Ledger

    @classmethod
    def of(cls, table: Table, row: Row, columns: Sequence[int]) -> "Origin":
        if table.sheet is None or table.is_turned:
            return cls(f"{table.sheet or table.source.name}, {row.where}", row.where, table.source.ledger)
        number = row.where.rpartition(" ")[2]
        cells = [f"{column_letters(at)}{number}" for at in sorted(columns)]
        if len(cells) > 1 and max(columns) - min(columns) == len(cells) - 1:
            cells = [f"{cells[0]}:{cells[-1]}"]
        name = f"{table.sheet}!{','.join(cells)}"
        return cls(name, name, table.source.ledger)


@dataclass(frozen=True)
class Hours:
    spans: tuple[Span, ...]
    origin: Origin
    is_daily: bool = False
    """Also a span with one end, such as `until 17:00`, holds anew on each day."""
    days: tuple[tuple[Day, Day], ...] = ()
    """The days of the row, for the spans that name none."""
    counted_in: str | None = None
    """The spans hold plain numbers of this unit, or of "steps", and no clock times."""
    also: tuple["Hours", ...] = ()
    """Further hours in the same row, which hold as well."""


class Visit(NamedTuple):
    """When these jobs may be worked on, by one trade or by all."""

    jobs: list[str]
    trade: str | None
    hours: Hours
    bounds_start: bool = False


class Pause(NamedTuple):
    """Without a length it fills its hours. Without hours it may lie anywhere in the shift."""

    hours: Hours | None
    length: int | None
    origin: Origin
    shifts: Sequence[Hours] = ()
    """Those of its own row."""


@dataclass
class Wishes:
    """Shifts and breaks are listed by crew, and under None for all."""

    visits: list[Visit] = field(default_factory=list)
    orders: list[dict[str, Any]] = field(default_factory=list)
    shifts: dict[str | None, list[Hours]] = field(default_factory=dict)
    breaks: dict[str | None, list[Pause]] = field(default_factory=dict)
    start: int | None = None
    days: int | None = None
    first_day: Day | None = None
    title_day: Day | None = None
    """These four are what a line of the tables says of the clock."""

    @property
    def all_shifts(self) -> list[Hours]:
        return [hours for some in self.shifts.values() for hours in some]

    @property
    def all_hours(self) -> list[Hours]:
        pauses = [pause.hours for some in self.breaks.values() for pause in some if pause.hours]
        found = [*self.all_shifts, *(visit.hours for visit in self.visits), *pauses]
        return [each for hours in found for each in (hours, *hours.also)]
