"""Which day the plan begins on, and so which of its days a date or a day of the week is."""

import datetime
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass

from routeshop._formats.dates import WEEKDAYS, Dates, Day
from routeshop._formats.ledger import Ledger
from routeshop._formats.options import MOST_DAYS
from routeshop._formats.wishes.model import Hours, Wishes
from routeshop_checker import InputError

_WAY_OUT = "give another as in --start '2026-03-02 08:00'"


@dataclass(frozen=True)
class Days:
    dates: Dates
    first: datetime.date | None
    weekday: int | None
    """That of the first day, if the tables name any day of the week."""

    @classmethod
    def of(cls, wishes: Wishes, given: datetime.date | None, ledger: Ledger) -> "Days":
        """A flag or a line says which is the first, or else the shifts or a title. Anything else gets a warning."""
        stated, title = ([day] if day else [] for day in (wishes.first_day, wishes.title_day))
        named, of_shifts = _days_in(wishes.all_hours), _days_in(wishes.all_shifts)
        dates = Dates.settle([*stated, *named], given)
        with suppress(InputError):
            dates = dates if given else Dates.settle([*stated, *named, *title])
        if dates.guess:
            ledger.warn(dates.guess)
        of_jobs = _days_in([visit.hours for visit in wishes.visits if not visit.hours.is_daily])
        told, found = (
            next(filter(None, ([dates.of[day] for day in days if day in dates.of] for days in ranks)), [])
            for ranks in ([stated, of_shifts, title], [of_jobs, named])
        )
        first = given or min(told or found, default=None)
        if first and not (given or told):
            day = next(day.text for day, date in dates.of.items() if date == first)
            ledger.warn(f"the plan was taken to begin on {day}, the earliest date in the tables; {_WAY_OUT}")
        if all(day.weekday is None for day in named):
            return cls(dates, first, None)
        if first and (dates.is_sure or any(day.weekday is not None for day in dates.of)):
            return cls(dates, first, first.weekday())
        weekdays = [
            [day.weekday for day in days if day.weekday is not None]
            for days in (stated, title, of_shifts, of_jobs, named)
        ]
        weekday = min(next(filter(None, weekdays)))
        if not any(weekdays[:3]):
            ledger.warn(f"the plan was taken to begin on a {WEEKDAYS[weekday]}; {_WAY_OUT}")
        return cls(dates, first, weekday)

    @property
    def date(self) -> datetime.date | None:
        return self.first if self.dates.is_sure else None

    def number(self, day: Day) -> int:
        """From 0. A day of the week is the next such."""
        if day.dates and self.first:
            return (self.dates.of[day] - self.first).days
        return (day.number or 0) if day.weekday is None else (day.weekday - (self.weekday or 0)) % 7

    def numbers(self, ranges: Sequence[tuple[Day, Day]], within: int) -> list[int]:
        """Days of the week come back `within` so many days. Of the days that are over, the last is enough."""
        found: set[int] = set()
        for first, last in ranges:
            begin, end = self.number(first), self.number(last)
            if first.dates or first.weekday is None:
                found.update(range(max(begin, min(end, -1)), min(end, max(begin, 0) + MOST_DAYS) + 1))
            else:
                found.update(day for day in range(within) if (day - begin) % 7 <= (end - begin) % 7)
        return sorted(found)


def _days_in(all_hours: list[Hours]) -> list[Day]:
    spans = [span for hours in all_hours for span in hours.spans]
    ranges = [each for hours in all_hours for each in hours.days] + [each for span in spans for each in span.days]
    return list(
        dict.fromkeys([*(day for each in ranges for day in each), *filter(None, (span.last_day for span in spans))])
    )
