"""The clock and the days of a plan, and each wish's times on them. All are in seconds from the first midnight."""

import datetime
import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace

from routeshop._formats.clock import DAY, UNIT_SECONDS, Clock
from routeshop._formats.dates import WEEKDAYS, Dates, Day
from routeshop._formats.ledger import FlagError, Ledger
from routeshop._formats.options import MOST_DAYS, ReadOptions
from routeshop._formats.spans import NOON, Span
from routeshop._formats.wishes.model import Hours, Wishes
from routeshop_checker import InputError

Interval = tuple[float, float]
"""An end may be infinite."""

_HOUR = 3600


@dataclass
class Calendar:
    unit: str
    start: int = 0
    has_clock: bool = False
    days: int = 1
    first: datetime.date | None = None
    weekday: int = 0
    """That of the first day."""
    dates: Dates = field(default_factory=lambda: Dates({}))
    closing: float = 0
    """When the first day's last shift ends. Past midnight, an early time is the next morning's."""

    @property
    def clock(self) -> Clock | None:
        date = self.first if self.dates.is_sure else None
        return Clock(self.start, self.unit, date, self.days) if self.has_clock else None

    @classmethod
    def of(cls, wishes: Wishes, options: ReadOptions, unit: str, ledger: Ledger) -> "Calendar":
        calendar, given = cls(unit, days=options.days or wishes.days or 7), options.clock
        calendar._find_first_day(wishes, given.date if given else None, ledger)
        shifts = [
            (span, day)
            for hours in wishes.all_shifts
            for span, day in calendar._each(hours)
            if not span.is_closed and not hours.counted_in and day >= 0
        ]
        begins = [
            day * DAY + span.begin.seconds
            for span, day in shifts
            if span.begin and (span.begin.seconds or (span.end and span.end.seconds % NOON))
        ]
        starts = [given.start if given else None, wishes.start, min(begins) % DAY if begins else None]
        start = next((each for each in starts if each is not None), None)
        calendar.start, calendar.has_clock = start or 0, start is not None
        for hours in wishes.all_hours:
            if start is None and not hours.counted_in:
                way_out = "give it as in --start 08:00, or give the crews shifts"
                hours.origin.ledger.fault(
                    FlagError(
                        f"{hours.origin.where}: a time or a day needs the time at which the plan starts; {way_out}"
                    )
                )
            elif start is not None and hours.counted_in == "steps":
                way_out = "write them as in 08:30, or end the header with (min) if they count from the start"
                hours.origin.ledger.fault(
                    FlagError(f"{hours.origin.where}: plain numbers are no times of day; {way_out}")
                )
        ends = [
            span.end.seconds + DAY * bool(span.last_day and calendar._number(span.last_day) > day)
            for span, day in shifts
            if span.end
        ]
        calendar.closing = max(ends, default=calendar.start + 8 * _HOUR)
        if not (options.days or wishes.days):
            calendar._count_days(wishes, [day for span, day in shifts if span.days])
        if clock := calendar.clock:
            source = "" if given else ", with the earliest shift" * (wishes.start is None)
            named = any(day.weekday is not None for day in _days_in(wishes.all_hours))
            on = f" on {clock.date}" if clock.date else f" on a {WEEKDAYS[calendar.weekday]}" * named
            several = f"; shifts, breaks and hours that give no day repeat on {clock.days} days" * (clock.days > 1)
            if wishes.all_hours or wishes.start is not None:
                ledger.meanings.append(f"the plan starts at {clock.text(0)}{on}{source}{several}")
        return calendar

    def _find_first_day(self, wishes: Wishes, given: datetime.date | None, ledger: Ledger) -> None:
        """A flag or a line says which it is, or else the shifts, a title, or the earliest day that the jobs name."""
        named, title = _days_in(wishes.all_hours), [wishes.title_day] if wishes.title_day else []
        stated = [wishes.first_day] if wishes.first_day else []
        self.dates = Dates.settle([*stated, *named], given)
        if title and not given:
            try:
                self.dates = Dates.settle([*stated, *named, *title])
            except InputError:
                title = []
        if self.dates.guess:
            ledger.warn(self.dates.guess)
        of_jobs = _days_in([visit.hours for visit in wishes.visits if not visit.hours.is_daily])
        ranks = [stated, _days_in(wishes.all_shifts), title, of_jobs, named]
        dated = next(filter(None, ([self.dates.of[day] for day in days if day in self.dates.of] for days in ranks)), [])
        self.first = given or min(dated, default=None)
        way_out = "give another as in --start '2026-03-02 08:00'"
        if not given and len(set(dated)) > 1 and not any(day.dates for days in ranks[:3] for day in days):
            ledger.warn(f"the plan was taken to begin on {self.first}, the earliest date in the tables; {way_out}")
        if self.first and (self.dates.is_sure or any(day.weekday is not None for day in self.dates.of)):
            self.weekday = self.first.weekday()
            return
        ranks[1:3] = title, ranks[1]
        weekdays = [[day.weekday for day in days if day.weekday is not None] for days in ranks]
        self.weekday = min(next(filter(None, weekdays), [0]))
        if not any(weekdays[:3]) and len(set(weekdays[4])) > 1:
            ledger.warn(f"the plan was taken to begin on a {WEEKDAYS[self.weekday]}; {way_out}")

    def _count_days(self, wishes: Wishes, shift_days: list[int]) -> None:
        """As many as the shifts name. Without shifts, as many as the jobs need."""
        row_days = [day for hours in wishes.all_shifts if hours.days for _, day in self._each(hours)]
        self.days = min(max([0, *shift_days, *row_days]) + 1, MOST_DAYS)
        repeats = any(not (span.days or hours.days) for hours in wishes.all_shifts for span in hours.spans)
        begins = [
            (int(found[0][0] // DAY), visit.hours.origin)
            for visit in wishes.visits
            if not visit.hours.is_daily and not visit.hours.counted_in and (found := self.intervals(visit.hours))
            if found[0][0] >= max(self.days * DAY, (self.days - 1) * DAY + self.closing)
        ]
        last, origin = max(begins, key=lambda each: each[0], default=(0, None))
        if origin and repeats:
            way_out = (
                f"give --days {last + 1} to repeat them, or take the job out"
                if last < MOST_DAYS
                else "take the job out"
            )
            origin.ledger.fault(
                f"{origin.where}: this is on day {last + 1} of the plan, but the shifts give no day; {way_out}"
            )
        elif origin and not wishes.shifts:
            self.days = min(last + 1, MOST_DAYS)

    def _number(self, day: Day) -> int:
        """Of the plan's days, from 0. A day of the week is the next such."""
        if day.dates and self.first:
            return (self.dates.of[day] - self.first).days
        return day.number or 0 if day.weekday is None else (day.weekday - self.weekday) % 7

    def _numbers(self, days: Sequence[tuple[Day, Day]], within: int) -> list[int]:
        found: set[int] = set()
        for first, last in days:
            begin, end = self._number(first), self._number(last)
            if first.dates or first.weekday is None:
                found.update(range(max(begin, min(end, -1)), min(end, max(begin, 0) + MOST_DAYS) + 1))
            else:
                found.update(day for day in range(within) if (day - begin) % 7 <= (end - begin) % 7)
        return sorted(found)

    def _each(self, hours: Hours, extra: int = 0) -> Iterator[tuple[Span, int]]:
        """Each span with each day on which it holds. `extra` days follow the plan's last."""
        for span in hours.spans:
            repeats = hours.is_daily or span.is_closed or not (span.is_moment or None in (span.begin, span.end))
            if days := span.days or hours.days:
                numbers = self._numbers(days, self.days + extra if hours.is_daily else max(self.days, 7))
                is_one = len(days) == 1 and days[0][0] == days[0][1]
                yield from ((span, day) for day in (numbers[:1] if is_one and not repeats else numbers))
            elif repeats and not hours.counted_in:
                yield from ((span, day) for day in range(-extra, self.days + extra))
            else:
                time = span.begin or span.end
                yield (
                    span,
                    int(
                        bool(
                            time
                            and not hours.counted_in
                            and self.start - time.seconds > time.seconds + DAY - self.closing > -DAY
                            and self.closing > DAY
                        )
                    ),
                )

    def intervals(
        self, hours: Hours, *, is_shift: bool = False, length: int = 0, bounds_start: bool = False
    ) -> list[Interval]:
        """In rising order. Where a time bounds the start, the work's `length` is added to it."""
        is_night = self.closing > DAY or any(span.end and span.end.seconds > DAY for span in hours.spans)
        each = list(self._each(hours, extra=int(is_night and not is_shift)))
        opened: list[Interval] = []
        closed: list[Interval] = []
        for span, day in each:
            fills = hours.is_daily or sum(other is span for other, _ in each) > 1
            begin, end = self._ends(span if is_shift else self._by_day(span, hours), day, hours, fills=fills)
            (closed if span.is_closed else opened).append((begin, end + length * (bounds_start or span.is_moment)))
        if all(span.is_closed for span in hours.spans):
            opened = [(-math.inf, math.inf)]
        is_fixed = bounds_start or any(span.is_moment for span in hours.spans)
        return without(merged(opened, touching=not is_fixed), closed)

    def _ends(self, span: Span, day: int, hours: Hours, *, fills: bool) -> Interval:
        begin, end = (-math.inf, math.inf) if not fills or hours.counted_in else (0, DAY)
        begin, end = span.begin.seconds if span.begin else begin, span.end.seconds if span.end else end
        if hours.counted_in:
            size = UNIT_SECONDS.get(hours.counted_in, UNIT_SECONDS[self.unit])
            return self.start + begin * size, self.start + end * size
        later = 0 if span.last_day is None else self._number(span.last_day) - day
        is_weekday = span.last_day is not None and span.last_day.weekday is not None and not span.last_day.dates
        return day * DAY + begin, (day + (later % 7 if is_weekday else later)) * DAY + end

    def _by_day(self, span: Span, hours: Hours) -> Span:
        """`2:30` and `1-5` are in the afternoon, where that hour of the night is over before the plan starts."""
        times = [time for time in (span.begin, span.end) if time]
        latest = 8 * _HOUR if span.begin is None else 6 * _HOUR * (span.end is not None or not hours.is_daily)
        if (
            self.closing > DAY
            or not times
            or not all(time.is_loose and time.seconds <= self.start for time in times)
            or times[0].seconds >= latest
        ):
            return span
        said = Clock(times[0].seconds + NOON).text(0)
        hours.origin.ledger.warn(f"{hours.origin.where}: the time was read as in the afternoon, from or by {said}")
        return replace(span, begin=span.begin and span.begin.in_afternoon, end=span.end and span.end.in_afternoon)


def _days_in(all_hours: list[Hours]) -> list[Day]:
    ranges = [
        each for hours in all_hours for days in (hours.days, *(span.days for span in hours.spans)) for each in days
    ]
    last = [span.last_day for hours in all_hours for span in hours.spans if span.last_day]
    return list(dict.fromkeys([*(day for each in ranges for day in each), *last]))


def merged(intervals: list[Interval], *, touching: bool = True) -> list[Interval]:
    found: list[Interval] = []
    for begin, end in sorted(each for each in intervals if each[0] <= each[1]):
        if found and (begin < found[-1][1] or (touching and begin == found[-1][1])):
            found[-1] = found[-1][0], max(end, found[-1][1])
        else:
            found.append((begin, end))
    return found


def without(intervals: list[Interval], gaps: list[Interval]) -> list[Interval]:
    for shut, reopened in gaps:
        cut = [(begin, end) for begin, end in intervals if begin < reopened and shut < end]
        rest = [each for begin, end in cut for each in ((begin, shut), (reopened, end)) if each[0] < each[1]]
        intervals = sorted([*(each for each in intervals if each not in cut), *rest])
    return intervals
