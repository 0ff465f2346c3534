"""A schedule as a workbook to print: an overview, and a sheet for each machine.

Start times stand only on the machines' sheets, so that an edit is made once. `_formats` reads those sheets back.
"""

import io
import re
from collections.abc import Iterator, Sequence

from openpyxl import Workbook

from routeshop._audit import reasons
from routeshop._day.details import Details
from routeshop._day.schedule import Schedule
from routeshop._judged import Judged
from routeshop._output.crew_sheet import CrewSheet, moment
from routeshop._output.sheets import Row, Sheet, Value
from routeshop._words import printable

_OVERVIEW = "Overview"
_LONGEST_TITLE = 31
_NOT_IN_TITLES = re.compile(r"[\\/*?:\[\]\x00-\x1f\ud800-\udfff\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4}_)")
_LONGEST_LINE = 2000
_PRINTED = "only goes onto the crews' sheets"


def schedule_workbook(judged: Judged) -> bytes:
    """Start times must cover the instance. Without any, there is only the overview, which says why.

    Crews take shortest paths, whatever routes the solution has.
    """
    schedule = Schedule.whole(judged)
    book, details = Workbook(write_only=True), Details(schedule)
    book.properties.creator = "routeshop"
    crews = [CrewSheet(schedule, row, details) for row in range(len(schedule.columns))]
    _overview(Sheet(book, _OVERVIEW), schedule, crews)
    for title, crew in zip(_titles([crew.name for crew in crews]), crews, strict=True):
        crew.write(Sheet(book, title))
    output = io.BytesIO()
    book.save(output)
    return output.getvalue()


def _overview(sheet: Sheet, schedule: Schedule, crews: Sequence[CrewSheet]) -> None:
    judged, table = schedule.judged, [_totals(schedule, row, crew) for row, crew in enumerate(crews)]
    heading = [[judged.problem.instance.name or "Schedule"], [f"When written: {judged.standing}."]]
    if judged.background.past and judged.background.past.eased:
        heading.append(["What has happened broke some constraints, which were eased: see below."])
    elif _to_mind(judged):
        heading.append(["Parts of the tables were not used, or may not be meant as they were read: see below."])
    if crews:
        heading.append(
            ["Edit start times on the crews' sheets, then run routeshop certify. This sheet does not follow edits."]
        )
    sheet.write(
        heading, list(table[0]) if table else [], [Row(list(row.values())) for row in table], list(_remarks(judged))
    )


def _totals(schedule: Schedule, row: int, crew: CrewSheet) -> dict[str, Value]:
    operations, route, times = schedule.operations[row], schedule.routes[row], schedule.judged.times
    unit, works = f" ({times.unit})" if times.unit else "", len(operations.job) > 0
    waiting = schedule.waiting(row) - (0 if schedule.is_day else crew.leaves)
    totals: dict[str, Value] = {"Crew": crew.name, "Jobs": len(operations.job)}
    totals |= {"Leaves by": moment(crew.leaves, times), "Back at": moment(route.end, times)}
    totals |= {} if works else {"Leaves by": None, "Back at": None}
    totals |= {f"Work{unit}": operations.work, f"Drive{unit}": route.travel, f"Wait{unit}": max(waiting, 0)}
    if schedule.judged.problem.day.breaks:
        totals[f"Break{unit}"] = sum(end - start for start, end in schedule.breaks(row, at_home=True))
    if any(schedule.trades):
        totals["Trade"] = schedule.trades[row] or None
    if len(schedule.depots) > 1:
        totals["Depot"] = schedule.roads.names[schedule.homes[row]]
    return totals


def _to_mind(judged: Judged) -> list[str]:
    """Addresses and notes are no cause for alarm. One that looks like a wish has a warning of its own."""
    return [line for line in judged.background.cautions if line.startswith("warning") or _PRINTED not in line]


def _remarks(judged: Judged) -> Iterator[Row]:
    title, *why = reasons(judged, asked=False) or [""]
    sections = {
        title: why,
        "Mind this:": [line[:1].upper() + line[1:] for line in _to_mind(judged)],
        "Only printed for the crews:": [line for line in judged.background.findings.unused if _PRINTED in line],
        "The search tried:": list(judged.tried),
        "How the tables were read:": judged.background.findings.meanings,
    }
    for name, lines in sections.items():
        if lines:
            yield from (Row([None], "paragraph"), Row([name], "section"))
            yield from (Row([printable(line, _LONGEST_LINE)], "paragraph") for line in lines)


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
