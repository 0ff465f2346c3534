"""A schedule as a workbook to print: an overview, and a sheet for each machine.

Start times stand only on the machines' sheets, so that an edit is made once. `_formats` reads those sheets back.
"""

import io
import re
from collections.abc import Iterator, Sequence

import numpy as np
from openpyxl import Workbook

from routeshop._day.routes import Operations, Route
from routeshop._day.schedule import Schedule
from routeshop._judged import Judged
from routeshop._output.sheets import Sheet, Value
from routeshop._words import Times, counted, listed

_OVERVIEW = "Overview"
_LONGEST_TITLE = 31
_NOT_IN_TITLES = re.compile(r"[\\/*?:\[\]\x00-\x1f\ud800-\udfff\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4}_)")
_MOST_PASSED = 6


def schedule_workbook(judged: Judged) -> bytes:
    """The solution must cover the instance. Crews take shortest paths, whatever routes it has."""
    schedule, times = Schedule.whole(judged), judged.times
    book = Workbook(write_only=True)
    book.properties.creator = "routeshop"
    crews = list(zip(schedule.row_of, schedule.operations, schedule.routes, strict=True))
    _overview(Sheet(book, _OVERVIEW), judged, crews)
    for title, (name, operations, route) in zip(_titles(list(schedule.row_of)), crews, strict=True):
        sheet = Sheet(book, title)
        sheet.write(
            [["Crew", name], _clock_row(times), [_outline(schedule, operations, route, times)]],
            ["Start", "End", "Job", "Site", "Takes", "Drive", "Way there"],
            list(_rows(schedule, operations, route, times)),
        )
    output = io.BytesIO()
    book.save(output)
    return output.getvalue()


def _overview(sheet: Sheet, judged: Judged, crews: Sequence[tuple[str, Operations, Route]]) -> None:
    times, rows = judged.times, []
    for name, operations, route in crews:
        leaves = _leaves(operations, route)
        moments = [_moment(step, times) if len(operations.job) else None for step in (leaves, route.end)]
        waiting = route.end - leaves - operations.work - route.travel
        rows.append([name, len(operations.job), *moments, operations.work, route.travel, max(waiting, 0)])
    unit = f" ({times.unit})" if times.unit else ""
    sheet.write(
        [
            [judged.problem.instance.name or "Schedule"],
            [f"When written: {judged.standing}."],
            ["Edit start times on the crews' sheets, then run routeshop check. This sheet does not follow edits."],
        ],
        ["Crew", "Jobs", "Leaves by", "Back at", *(name + unit for name in ("Work", "Drive", "Wait"))],
        rows,
    )


def _clock_row(times: Times) -> list[Value]:
    return [
        *(["Day starts", times.at(0)] if times.clock else [None, None]),
        *(["Times in", times.unit] if times.unit else []),
    ]


def _outline(schedule: Schedule, operations: Operations, route: Route, times: Times) -> str:
    if not len(operations.job):
        return "No jobs."
    leaves, back = times.at(_leaves(operations, route)), times.at(route.end)
    return f"{counted(len(operations.job), 'job')}. Leave {schedule.place(0)} by {leaves}, back at {back}."


def _leaves(operations: Operations, route: Route) -> int:
    """The last moment to set out for the first job."""
    if not len(operations.job):
        return 0
    return int(operations.start[0] - (route.arrival[1] - route.departure[0] if operations.vertex[0] else 0))


def _rows(schedule: Schedule, operations: Operations, route: Route, times: Times) -> Iterator[list[Value]]:
    """An operation a row, with the drive that leads to it, and at last the drive home."""

    def drive(leg: int, purpose: str = "") -> list[Value]:
        passed = listed([schedule.place(vertex) for vertex in route.via(leg)], _MOST_PASSED)
        return [int(route.arrival[leg + 1] - route.departure[leg]), f"{purpose} {passed and 'via'} {passed}".strip()]

    moves = np.diff(operations.vertex, prepend=0) != 0
    columns = (operations.job, operations.vertex, operations.start, operations.end, np.cumsum(moves) * moves)
    for job, vertex, start, end, stop in zip(*(column.tolist() for column in columns), strict=True):
        names = schedule.jobs[job], schedule.roads.names[vertex]
        yield [_moment(start, times), _moment(end, times), *names, end - start, *(drive(stop - 1) if stop else [])]
    if len(operations.job) and operations.vertex[-1]:
        yield [None, None, None, None, None, *drive(len(route.vertex) - 2, f"back to {schedule.place(0)}")]


def _moment(step: int, times: Times) -> Value:
    return times.at(step) if times.clock else step


def _titles(names: Sequence[str]) -> Iterator[str]:
    """Excel limits a title's length and letters, ignores its case, and keeps `History` for itself."""
    taken = {_OVERVIEW.casefold(), "history"}
    for name in names:
        title, copy = _cut(name, _LONGEST_TITLE), 1
        while title.casefold() in taken:
            copy += 1
            title = f"{_cut(name, _LONGEST_TITLE - 3 - len(str(copy)))} ({copy})"
        taken.add(title.casefold())
        yield title


def _cut(name: str, length: int) -> str:
    """Excel counts in units of UTF-16."""
    units = _NOT_IN_TITLES.sub(" ", name).encode("utf-16-le")[: 2 * length]
    return units.decode("utf-16-le", "ignore").strip("' ") or "Crew"
