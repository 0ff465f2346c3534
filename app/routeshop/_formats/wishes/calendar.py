"""The clock of a plan, and each wish's times on it. All are in seconds from the first midnight."""

import math
from dataclasses import dataclass, replace

from routeshop._formats.clock import DAY, UNIT_SECONDS, Clock
from routeshop._formats.dates import WEEKDAYS
from routeshop._formats.ledger import FlagError, Ledger
from routeshop._formats.options import MOST_DAYS, ReadOptions
from routeshop._formats.spans import NOON, Span
from routeshop._formats.wishes.days import Days
from routeshop._formats.wishes.intervals import ALWAYS, Interval, merged, without
from routeshop._formats.wishes.model import Hours, Wishes

NO_CLOCK = "a time or a day needs the time at which the plan starts; give it as in --start 08:00, or give crews shifts"

_NO_TIMES = (
    "plain numbers are no times of day; write them as in 08:30, or end the header with (min) to count from the start"
)
_HOUR, _WEEK = 3600, 7
_USUAL_SHIFT = 8 * _HOUR


@dataclass
class Calendar:
    unit: str
    named: Days
    days: int
    start: int = 0
    has_clock: bool = False
    closing: int = 0
    """When the last shift of a day ends. If that is past midnight, an early time is the next morning's."""

    @property
    def clock(self) -> Clock | None:
        named = self.named
        return Clock(self.start, self.unit, named.date, self.days, named.weekday) if self.has_clock else None

    @classmethod
    def of(cls, wishes: Wishes, options: ReadOptions, unit: str, ledger: Ledger) -> "Calendar":
        given, days = options.clock, options.days or wishes.days
        calendar = cls(unit, Days.of(wishes, given.date if given else None, ledger), days or _WEEK)
        shifts = [
            (span, day, bool(span.days or hours.days))
            for hours in wishes.all_shifts
            for span in hours.spans
            for day in calendar._days_of(span, hours)
            if not span.is_closed and not hours.counted_in and day >= 0
        ]
        calendar._find_start([each[:2] for each in shifts], given.start if given else wishes.start)
        for hours in wishes.all_hours:
            if not (calendar.has_clock or hours.counted_in) or (calendar.has_clock and hours.counted_in == "steps"):
                cause = _NO_TIMES if calendar.has_clock else NO_CLOCK
                hours.origin.ledger.fault(FlagError(f"{hours.origin.where}: {cause}"))
        if days is None:
            calendar.days = min(max((day for _, day, is_named in shifts if is_named), default=0) + 1, MOST_DAYS)
            calendar._reach_later_jobs(wishes, repeats=not all(is_named for *_, is_named in shifts))
        if (clock := calendar.clock) and (wishes.all_hours or wishes.start is not None):
            weekday = calendar.named.weekday
            on = f" on {clock.date}" if clock.date else "" if weekday is None else f" on a {WEEKDAYS[weekday]}"
            source = ", with the earliest shift" * (given is None and wishes.start is None)
            several = f"; shifts, breaks and hours that give no day repeat on {clock.days} days" * (clock.days > 1)
            ledger.meanings.append(f"the plan starts at {clock.text(0)}{on}{source}{several}")
        return calendar

    def _find_start(self, shifts: list[tuple[Span, int]], given: int | None) -> None:
        """`All day` and `AM` begin at midnight, but say nothing of when work does."""
        begins = [
            day * DAY + span.begin.seconds
            for span, day in shifts
            if span.begin and (span.begin.seconds or (span.end and span.end.seconds % NOON))
        ]
        self.has_clock = given is not None or bool(begins)
        self.start = min(begins, default=0) % DAY if given is None else given
        ends = (span.end.seconds + DAY * bool(self._days_later(span, day)) for span, day in shifts if span.end)
        self.closing = max(ends, default=self.start + _USUAL_SHIFT)

    def _reach_later_jobs(self, wishes: Wishes, *, repeats: bool) -> None:
        """Without shifts, the plan has as many days as its jobs name. Shifts are not repeated unasked."""
        over = (self.days - 1) * DAY + max(DAY, self.closing)
        dated = [visit.hours for visit in wishes.visits if not visit.hours.is_daily and not visit.hours.counted_in]
        later = {
            found[0][0]: hours.origin for hours in dated if (found := self.intervals(hours)) and found[0][0] >= over
        }
        if not later:
            return
        days, origin = int(max(later) // DAY) + 1, later[max(later)]
        if repeats:
            way_out = f"give --days {days} to repeat them, or " * (days <= MOST_DAYS) + "take the job out"
            origin.ledger.fault(
                f"{origin.where}: this is on day {days} of the plan, but the shifts give no day; {way_out}"
            )
        elif not wishes.shifts:
            self.days = min(days, MOST_DAYS)

    def intervals(
        self, hours: Hours, *, is_shift: bool = False, length: int = 0, bounds_start: bool = False
    ) -> list[Interval]:
        """Where a time bounds the start, the work's `length` is added to it."""
        is_night = self.closing > DAY or any(span.end and span.end.seconds > DAY for span in hours.spans)
        found: dict[bool, list[Interval]] = {False: [], True: []}
        for span in hours.spans:
            days = self._days_of(span, hours, extra=int(is_night and not is_shift))
            meant = span if is_shift else self._by_daylight(span, hours)
            for day in days:
                begin, end = self._ends(meant, day, hours, fills=hours.is_daily or len(days) > 1)
                found[span.is_closed].append((begin, end + length * (bounds_start or span.is_moment)))
        opened = ALWAYS if all(span.is_closed for span in hours.spans) else found[False]
        is_fixed = bounds_start or any(span.is_moment for span in hours.spans)
        for other in hours.also:
            found[True] += without(ALWAYS, self.intervals(other, is_shift=is_shift))
        return without(merged(opened, touching=not is_fixed), found[True])

    def _days_of(self, span: Span, hours: Hours, extra: int = 0) -> list[int]:
        """A span holds on each day, and a deadline or an appointment on one. `extra` days lie around the plan's."""
        repeats = hours.is_daily or span.is_closed or not (span.is_moment or None in (span.begin, span.end))
        if ranges := span.days or hours.days:
            numbers = self.named.numbers(ranges, self.days + extra if hours.is_daily else max(self.days, _WEEK))
            return numbers if repeats or len(ranges) > 1 or ranges[0][0] != ranges[0][1] else numbers[:1]
        time = span.begin or span.end
        if time is None or hours.counted_in:
            return [0]
        if repeats:
            is_ahead = span.begin is None or span.begin.seconds < self.start
            return list(range(-extra, self.days + extra * is_ahead))
        is_nearer_to_the_end = self.start - time.seconds > max(0, time.seconds + DAY - self.closing)
        return [int(self.closing > DAY and is_nearer_to_the_end)]

    def _ends(self, span: Span, day: int, hours: Hours, *, fills: bool) -> Interval:
        """An open end that `fills` its day reaches only to midnight."""
        is_bounded = (
            (fills or span.is_closed) and not hours.counted_in and (span.begin or span.end or span.days or hours.days)
        )
        begin = span.begin.seconds if span.begin else 0 if is_bounded else -math.inf
        end = span.end.seconds if span.end else DAY if is_bounded else math.inf
        if hours.counted_in:
            size = UNIT_SECONDS.get(hours.counted_in, UNIT_SECONDS[self.unit])
            return self.start + begin * size, self.start + end * size
        return day * DAY + begin, (day + self._days_later(span, day)) * DAY + end

    def _days_later(self, span: Span, day: int) -> int:
        """From the day on which a span begins to that on which it ends."""
        if (last := span.last_day) is None:
            return 0
        later = self.named.number(last) - day
        return later % _WEEK if last.weekday is not None and not last.dates else later

    def _by_daylight(self, span: Span, hours: Hours) -> Span:
        """`2:30` and `1-5` are in the afternoon, where that hour of the night is over before the plan starts."""
        times = [time for time in (span.begin, span.end) if time]
        dawn = 8 * _HOUR if span.begin is None else 6 * _HOUR if span.end or not hours.is_daily else 0
        is_over = all(time.is_loose and time.seconds <= self.start for time in times)
        if self.closing > DAY or not (times and is_over and times[0].seconds < dawn):
            return span
        said = "-".join(dict.fromkeys(Clock(time.seconds + NOON).text(0) for time in times))
        hours.origin.ledger.warn(f"{hours.origin.where}: the time was read as in the afternoon, {said}")
        return replace(span, begin=span.begin and span.begin.in_afternoon, end=span.end and span.end.in_afternoon)
