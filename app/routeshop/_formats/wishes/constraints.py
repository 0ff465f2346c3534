"""Wishes as the constraints of an instance."""

import math
from collections.abc import Iterator
from itertools import pairwise
from typing import Any

from routeshop._formats.clock import DAY, UNIT_SECONDS
from routeshop._formats.durations import UNIT_NAMES
from routeshop._formats.ledger import FlagError
from routeshop._formats.wishes.calendar import Calendar
from routeshop._formats.wishes.intervals import ALWAYS, Interval, merged, without
from routeshop._formats.wishes.model import Hours, Origin, Pause, Visit, Wishes
from routeshop._formats.wishes.shop import Shop
from routeshop_checker import InputError

Constraint = dict[str, Any]

_HOW = "write it as in 30 min between 11:30 and 13:30"
_LONG_BREAK = 90 * 60


def constraints_of(wishes: Wishes, shop: Shop, calendar: Calendar) -> list[Constraint]:
    found: list[Constraint] = []
    for visit in wishes.visits:
        with visit.hours.origin.ledger.collecting():
            found += [window for job in visit.jobs for window in _windows(visit, job, shop, calendar)]
    firsts = {repr((each["first"], each["then"], each["lag"])): each for each in reversed(wishes.orders)}
    found += reversed(firsts.values())
    for crew in shop.machines if wishes.shifts or wishes.breaks else ():
        shifts = wishes.shifts.get(crew) or wishes.shifts.get(None, [])
        if shifts:
            with shifts[0].origin.ledger.collecting():
                within = _steps(_on_duty(shifts, calendar), shifts[0].origin, calendar)
                name = ", ".join(dict.fromkeys(hours.origin.name for hours in shifts[:7]))
                has_days = any(span.days or hours.days for hours in shifts for span in hours.spans)
                shifts[0].origin.ledger.kinds[name] = "shift by day" if has_days else "daily shift"
                found.append({"kind": "shift", "machine": crew, "within": within, "name": name})
        if pauses := wishes.breaks.get(crew) or wishes.breaks.get(None, []):
            with pauses[0].origin.ledger.collecting():
                found += _breaks(crew, pauses, shifts, calendar)
    return found


def _windows(visit: Visit, job: str, shop: Shop, calendar: Calendar) -> Iterator[Constraint]:
    """A time that bounds the start becomes a window that is longer by the work."""
    origin, doer = visit.hours.origin, visit.trade and shop.doer(job, visit.trade)
    times = {name: time for name, time in shop.times[job].items() if not doer or doer in (name, shop.team_of(name))}
    if not times or (visit.trade and not doer):
        return
    lengths: dict[str | None, int] = {doer or None: 0}
    is_fixed, by_team = any(span.is_moment for span in visit.hours.spans), dict[str, int]()
    for name, time in times.items():
        by_team[shop.team_of(name)] = max(time, by_team.get(shop.team_of(name), 0))
    if is_fixed and len(by_team) > 1:
        lengths = {None: sum(by_team.values())}
        origin.ledger.warn(
            f"{origin.where}: the crews of {job!r} work one right after the other from this time on; "
            "if they need not, write 'from' before it"
        )
    elif is_fixed or visit.bounds_start:
        lengths = {doer or None: max(times.values())} if len(set(times.values())) == 1 else dict(times.items())
    origin.ledger.kinds[origin.name] = "appointment" if is_fixed else _kind(visit)
    for machine, length in lengths.items():
        intervals = calendar.intervals(
            visit.hours, length=length * UNIT_SECONDS[calendar.unit], bounds_start=visit.bounds_start
        )
        if not (within := _steps(intervals, origin, calendar)):
            origin.ledger.warn(f"{origin.where}: these times are over when the plan starts, or lie on none of its days")
        if within != [(0, None)]:
            yield {"kind": "window", "job": job, "machine": machine, "within": within, "name": origin.name}


def _kind(visit: Visit) -> str:
    if visit.bounds_start:
        return "start times"
    if visit.hours.is_daily:
        return "opening hours"
    return "deadline" if all(span.end and not span.begin for span in visit.hours.spans) else "time window"


def _on_duty(shifts: list[Hours], calendar: Calendar) -> list[Interval]:
    """A crew's rows add up, but for those that only say when it is off."""
    off = [hours for hours in shifts if all(span.is_closed and (span.days or hours.days) for span in hours.spans)]
    on = [each for hours in shifts if hours not in off for each in calendar.intervals(hours, is_shift=True)]
    duty = merged(on) if len(off) < len(shifts) else ALWAYS
    for hours in off:
        duty = without(duty, without(ALWAYS, calendar.intervals(hours, is_shift=True)))
    for hours in shifts:
        if any(span.begin and span.begin.is_loose and span.begin.seconds < 5 * 3600 for span in hours.spans):
            hours.origin.ledger.warn(
                f"{hours.origin.where}: the shift was read as beginning before 05:00; "
                "for the afternoon, write it as in 14:00"
            )
    return duty


def _breaks(crew: str, pauses: list[Pause], shifts: list[Hours], calendar: Calendar) -> list[Constraint]:
    """One for each day on which the crew works then."""
    found: dict[tuple[int, int, int], Origin] = {}
    for pause in pauses:
        origin, own = pause.origin, list(pause.shifts) or shifts
        duty = _on_duty(own, calendar) if own else [(calendar.start, calendar.start + calendar.days * DAY)]
        if pause.hours is None and not (own and all(end < math.inf for _, end in duty)):
            raise InputError(f"{origin.where}: the break has neither times nor a shift; {_HOW}")
        if pause.hours is None:
            origin.ledger.warn(f"a break that gives no times may be taken at the very end of the shift; {_HOW}")
        size = UNIT_SECONDS[calendar.unit]
        length = (pause.length or 0) * size
        for begin, end in calendar.intervals(pause.hours, length=length) if pause.hours else duty:
            if end - begin < length:
                raise InputError(f"{origin.where}: the break is longer than the times that it has to lie between")
            if not length and end - begin > _LONG_BREAK:
                origin.ledger.warn(f"{origin.where}: the break fills all of these times; for a shorter one, {_HOW}")
            if end > calendar.start and any(begin < off and on < end for on, off in duty):
                ((first, last),) = _steps([(begin, end)], origin, calendar)
                assert last is not None
                found.setdefault((first, last, min(pause.length or last, last - first)), origin)
    for early, late in pairwise(sorted(found)):
        if late[0] < early[1]:
            raise InputError(
                f"{found[late].where}: two breaks of {crew!r} may fall on the same time; give each times of its own"
            )
    return [
        {"kind": "break", "machine": crew, "duration": length, "between": (first, last), "name": origin.name}
        for (first, last, length), origin in sorted(found.items(), key=lambda item: item[0])
    ]


def _steps(intervals: list[Interval], origin: Origin, calendar: Calendar) -> list[tuple[int, int | None]]:
    """What lies before the start of the plan is cut off."""
    size = UNIT_SECONDS[calendar.unit]
    shifted = [
        (max(begin - calendar.start, 0), end - calendar.start) for begin, end in intervals if end >= calendar.start
    ]
    if any(time % size for each in shifted for time in each if time < math.inf):
        finer = "--unit min counts in minutes" if calendar.unit == "h" else "--unit s counts in seconds"
        raise FlagError(
            f"{origin.where}: this is no whole number of {UNIT_NAMES[calendar.unit]} after the start; {finer}"
        )
    return [(int(begin) // size, int(end) // size if end < math.inf else None) for begin, end in shifted]
