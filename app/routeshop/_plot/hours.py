"""What a day adds to the chart: the times off shift, the names of the days, and a row for each job that closes."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

from routeshop._day.details import own_windows
from routeshop._day.hours import common, outside
from routeshop._day.schedule import Schedule
from routeshop._plot import measure
from routeshop._plot.axis import Axis
from routeshop._plot.shapes import CLOSED, INK, MUTED, WHITE, Box, Shape, Text
from routeshop._plot.timeline import Timeline
from routeshop._words import Times, printable
from routeshop_checker._internal import Intervals, Window

ROW, _TITLE = 15, 24
_MOST_ROWS = 30
_MOST_BANDS = 400


@dataclass(frozen=True)
class Opening:
    """A job, or one crew's part of it, that is `closed` at some time when a crew could come."""

    name: str
    site: int
    closed: Intervals
    work: list[tuple[int, int, str]]


class Hours:
    def __init__(self, schedule: Schedule, lines: Sequence[Timeline], times: Times) -> None:
        self._times, self._lines, past = times, lines, schedule.judged.background.past
        self.now = None if past is None else past.now
        self._end = end = max(0, *(bar.end for line in lines for bar in line.bars), self.now or 0)
        busy = [(bar.start, bar.end) for line in lines for bar in line.bars]
        self.nights = outside([*busy, *(shift for line in lines for shift in line.shifts)], 0, end)
        self._days = outside(self.nights, 0, end)
        openings = [each for each in _openings(schedule, end) if common([each.closed, self._days_within()])]
        self.openings, self._left_out = openings[:_MOST_ROWS], len(openings[_MOST_ROWS:])
        self.height = _TITLE + ROW * len(self.openings) if openings else 0

    @property
    def has_days(self) -> bool:
        return 1 < len(self._days) <= _MOST_BANDS

    @property
    def has_bands(self) -> bool:
        """Whether anything is grey but the nights, which are cut out."""
        off = (outside(line.shifts, 0, self._end) for line in self._lines)
        return bool(self.openings) or any(common([own, self._days_within()]) for own in off)

    def off_shift(self, row: int, axis: Axis, top: float, height: float) -> Iterator[Shape]:
        line = self._lines[row]
        for begin, end in outside(line.shifts, 0, self._end)[:_MOST_BANDS]:
            tip = f"{line.machine}: Off shift\n{self._times.between(begin, end)}"
            yield Box(axis(begin), top, axis(end) - axis(begin), height, CLOSED, tip=tip)

    def rows(self, axis: Axis, top: float, colours: Mapping[int, str]) -> Iterator[Shape]:
        for number, opening in enumerate(self.openings):
            y = top + _TITLE + ROW * number
            for begin, end in opening.closed[:_MOST_BANDS]:
                tip = f"{opening.name}: Closed\n{self._times.between(begin, end)}"
                yield Box(axis(begin), y + 1, axis(end) - axis(begin), ROW - 2, CLOSED, tip=tip)
            for start, end, crew in opening.work:
                tip = f"{crew}: Work\n{opening.name}\n{self._times.between(start, end)}"
                yield Box(
                    axis(start), y + 3, axis(end) - axis(start), ROW - 6, colours[opening.site], WHITE, 0.7, tip=tip
                )

    def names(self, right: float, top: float, room: float) -> Iterator[Shape]:
        if self.openings:
            more = f" ({self._left_out:,} more are not drawn)" * bool(self._left_out)
            yield Text(
                right + 13, top + _TITLE - 6, f"Opening hours and appointments{more}", 11, INK, bold=True, halo=True
            )
        for number, opening in enumerate(self.openings):
            y = top + _TITLE + ROW * (number + 1) - 4
            yield Text(right, y, measure.fitted(opening.name, room, 10), 10, MUTED, "end", tip=opening.name)

    def moments(self, axis: Axis, top: float, bottom: float) -> Iterator[Shape]:
        """The days' names below the chart, and the line between the past and the new plan."""
        for number, (begin, end) in enumerate(self._days if self.has_days else (), 1):
            name, room = self._times.calendar_day(begin) or f"Shift {number}", axis(end) - axis(begin)
            zoom = (measure.width(name, 11, True) + 6) / max(room, 1e-9)
            yield Text(axis(begin) + room / 2, bottom + 33, name, 11, INK, "middle", bold=True, zoom=zoom)
        if self.now is not None:
            x, label = axis(self.now), f"Replanned at {self._times.at(self.now)}"
            yield Box(x, top, 0, bottom - top + 22, INK, INK, 1, tip=label)
            yield Text(x, bottom + 33 + 14 * self.has_days, label, 11, INK, "middle", bold=True)

    def _days_within(self) -> Intervals:
        """Without their ends, which every closed night touches."""
        return [(begin + 1, end - 1) for begin, end in self._days if begin + 1 < end]


def _openings(schedule: Schedule, end: int) -> Iterator[Opening]:
    problem, grouped = schedule.judged.problem, defaultdict(list)
    for rule in own_windows(schedule):
        window = (problem.instance.constraints or [])[rule.position]
        grouped[rule.job, window.machine if isinstance(window, Window) else None].append(rule)
    work = defaultdict(list)
    for row, own in enumerate(schedule.operations if grouped else ()):
        for job, start, stop in zip(own.job.tolist(), own.start.tolist(), own.end.tolist(), strict=True):
            work[job].append((schedule.columns[row], (start, stop, schedule.machines[row])))
    for (job, crew), rules in grouped.items():
        if bars := [bar for column, bar in work[job] if column in rules[0].machines]:
            name = printable(schedule.jobs[job]) + (f" ({printable(crew)})" if crew else "")
            closed = outside(common(rule.within for rule in rules), 0, end)
            yield Opening(name, schedule.job_vertex.item(job), closed, bars)
