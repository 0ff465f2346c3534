"""One crew's sheet. Only rows with a job are read back, so every other row leaves that column empty."""

from collections.abc import Iterator, Sequence

from routeshop._day.details import Details
from routeshop._day.schedule import Schedule
from routeshop._output.sheets import Row, Sheet, Value
from routeshop._words import Times, counted, joined, listed, printable
from routeshop_checker._internal import NEVER

Line = tuple[int, dict[str, Value], str]
"""A time to sort by, cells by their headers, and a style."""

_ALWAYS_THERE = ("Start", "End", "Job", "Site", "Takes", "Drive", "Way there")
_COLUMNS = ("Start", "End", "Job", "Site", "Takes", "Set out", "Drive", "Way there", "Change", "Details")
_MOST_PASSED = 6


class CrewSheet:
    def __init__(self, schedule: Schedule, row: int, details: Details) -> None:
        self._schedule, self._row, self._details, self._times = schedule, row, details, schedule.judged.times
        self._operations, self._route, self._home = schedule.operations[row], schedule.routes[row], schedule.homes[row]
        self._past = schedule.judged.background.past
        self.name = schedule.judged.problem.machines[schedule.columns[row]]

    @property
    def leaves(self) -> int:
        """The last moment to set out for the first job."""
        operations, route = self._operations, self._route
        if self._schedule.is_day:
            return int(min([*operations.start[:1], route.departure[0]]))
        return (
            int(operations.start[0] - (route.driving[0] if operations.vertex[0] else 0)) if len(operations.job) else 0
        )

    def write(self, sheet: Sheet) -> None:
        lines = list(self._by_day(sorted([*self._breaks(), *self._work()], key=lambda line: line[0])))
        header = [name for name in _COLUMNS if name in _ALWAYS_THERE or any(cells.get(name) for _, cells, _ in lines)]
        rows = [Row([cells.get(name) for name in header], style) for _, cells, style in lines]
        heading: list[Sequence[Value]] = [["Crew", self.name], _clock_row(self._times), *zip(self._outline())]
        sheet.write(heading, header, rows, [Row([text], "paragraph") for text in (*self._eased(), *self._given_up())])

    def _outline(self) -> Iterator[str]:
        schedule, row, times, count = self._schedule, self._row, self._times, len(self._operations.job)
        way = f"Leave {schedule.place(self._home)} by {times.at(self.leaves)}, back at {times.at(self._route.end)}."
        yield f"{counted(count, 'job')}. {way}" if count else "No jobs."
        shifts, trade = schedule.shifts[row], schedule.trades[row]
        about = [f"Trade: {printable(trade)}."] * bool(trade)
        about += [f"Shift: {self._shift(0)}."] if len(shifts) == 1 and shifts[0] != (0, NEVER) else []
        about += [f"Replanned at {times.at(self._past.now)}; changes are marked."] if self._past else []
        if about:
            yield " ".join(about)

    def _shift(self, number: int) -> str:
        begin, end = self._schedule.shifts[self._row][number]
        return self._times.between(begin, None if end == NEVER else end)

    def _by_day(self, lines: list[Line]) -> Iterator[Line]:
        """With a title above the lines of each shift, if there are several."""
        schedule, last = self._schedule, -1
        for line in lines:
            if len(schedule.shifts[self._row]) > 1 and (number := schedule.shift_at(self._row, line[0])) > last:
                day = self._times.calendar_day(schedule.shifts[self._row][number][0])
                yield line[0], {"Start": f"{day or f'Day {number + 1}'}, shift {self._shift(number)}"}, "day"
                last = number
            yield line

    def _breaks(self) -> Iterator[Line]:
        for start, end in self._schedule.breaks(self._row, at_home=True):
            place = self._route.place_at(start)
            where = "on the way" if place is None else f"at {self._schedule.place(place)}"
            where += ", after the return" * (start >= self._route.end)
            cells = {"Start": moment(start, self._times), "End": moment(end, self._times), "Takes": end - start}
            yield start, {**cells, "Site": f"Break {where}"}, "aside"

    def _work(self) -> Iterator[Line]:
        """An operation a line, with the drive that leads to it. One that leads home or to a break stands alone."""
        schedule, route, own, stay = self._schedule, self._route, self._operations, 0
        columns = (own.job, own.vertex, own.start, own.end)
        for job, vertex, start, end in zip(*(column.tolist() for column in columns), strict=True):
            drive: dict[str, Value] = {}
            while stay + 1 < len(route.vertex) and (route.vertex[stay] != vertex or route.departure[stay] < end):
                if drive:
                    yield self._only_drive(stay - 1)
                drive, stay = self._drive(stay), stay + 1
            if drive and any(route.departure[stay - 1] < pause < start for pause, _ in route.breaks):
                yield self._only_drive(stay - 1)
                drive = {}
            change, is_past = self._details.change(self._row, job, start, end), self._past and start < self._past.now
            cells = {
                "Start": moment(start, self._times),
                "End": moment(end, self._times),
                "Takes": end - start,
                **drive,
            }
            cells |= {"Job": schedule.jobs[job], "Site": schedule.roads.names[vertex]}
            cells["Details"] = "\n".join(self._details.of(self._row, job, start, end)) or None
            cells["Change"] = change or (
                ("done" if self._past and end <= self._past.now else "begun") if is_past else None
            )
            yield start, cells, "changed" if change else "past" if is_past else "body"
        yield from map(self._only_drive, range(stay, len(route.vertex) - 1))

    def _drive(self, leg: int, purpose: str = "") -> dict[str, Value]:
        route = self._route
        passed = listed([self._schedule.place(vertex) for vertex in route.via(leg)], _MOST_PASSED)
        cells: dict[str, Value] = {
            "Drive": route.driving.item(leg),
            "Way there": f"{purpose} {passed and 'via'} {passed}".strip(),
        }
        return cells | ({"Set out": moment(route.departure.item(leg), self._times)} if self._schedule.is_day else {})

    def _only_drive(self, leg: int) -> Line:
        goal = self._route.vertex.item(leg + 1)
        purpose = "back " * (goal == self._home) + f"to {self._schedule.place(goal)}"
        return self._route.departure.item(leg), self._drive(leg, purpose), "body"

    def _eased(self) -> list[str]:
        crew, eased = self._schedule.columns[self._row], self._past.eased if self._past else []
        return [f"Eased to fit what has happened: {line}." for own, line in eased if own == crew]

    def _given_up(self) -> Iterator[str]:
        """What the earlier plan had for this crew, and the new one has not."""
        schedule, crew = self._schedule, self._schedule.columns[self._row]
        own = {schedule.jobs[job] for job in self._operations.job.tolist()} if self._past else set()
        for each in self._past.planned if self._past else ():
            if each.crew == crew and each.name not in own:
                team = schedule.judged.problem.day.team_of[crew]
                heirs = [schedule.machines[other] for other in team if each.job in schedule.operations[other].job]
                fate = f"it goes to {joined(heirs)}" if heirs else "it is cancelled"
                yield f"No longer yours: {printable(each.name)}, which was at {self._times.at(each.start)}; {fate}."


def moment(step: int, times: Times) -> Value:
    return times.at(step) if times.clock else step


def _clock_row(times: Times) -> list[Value]:
    clock = times.clock
    return [
        *(["Day starts", times.at(0)] if clock else [None, None]),
        *(["Times in", times.unit] if times.unit else []),
        *(["Date", str(clock.date)] if clock and clock.date else []),
    ]
