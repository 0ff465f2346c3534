"""The rows of one schedule table. Each goes to the checker as it stands, and nothing is judged here."""

import re
from collections.abc import Callable, Iterator
from itertools import islice
from operator import itemgetter

from routeshop._formats.durations import SKIPS
from routeshop._formats.names import Names
from routeshop._formats.numbers import is_digits
from routeshop._formats.rows import Row
from routeshop._formats.schedules.moments import Moments, stated
from routeshop._formats.tables import roles
from routeshop._formats.tables.body import Sieve, data_rows
from routeshop._formats.tables.columns import Claim, Columns
from routeshop._formats.tables.headers import Header, without_unit
from routeshop._words import counted
from routeshop_checker import InputError
from routeshop_checker._internal import SKIPPED, Problem, TableRow

_PLAIN = (roles.JOB, roles.MACHINE, roles.START, roles.END, roles.VERTEX)
ROLES = (*_PLAIN, roles.DAY)
CREW = ("crew", "machine")
"""What stands before the name of a sheet's machine, above the header."""

_BREAK = re.compile(
    r"(?i)(?:lunch|break|pause|drive|travel|back|home|leave|wait|no longer yours|\w+(?: [-0-9]+)?, shift|eased)\b"
)
_ESCAPED = re.compile(r"'+[\s=+\-@]")


def operations(columns: Columns, problem: Problem, moments: Moments) -> Iterator[TableRow]:
    """Each row, with its names spelt as in the instance wherever it has them."""
    jobs, start = columns.settle("job"), columns.settle("start")
    end, site = (columns.settle(role) if columns.has(role) else None for role in ("end", "vertex"))
    job_of, machine_of = _finder(columns, jobs, problem.table.names), _machine_finder(columns, problem)
    vertices, known = Names(problem.vertices), Names(problem.table.names)
    read = list(columns.roles)
    if columns.has("day"):
        columns.settle("day")
    sieve = Sieve(lambda row: row(jobs.at) in known.index, known.__contains__)
    plain = _plain_reader(columns, problem, known.index)
    takes = next((each.at for each in columns.headers if each.text == "Takes"), None)
    source, stale = columns.table.source, list[str]()
    for row in data_rows(columns, sieve):
        if moments.has_steps and (quick := plain(row)):
            yield quick
            continue
        is_break = not row(jobs.at) and any(map(_BREAK.match, row.filled))
        if is_break or (not row(start.at) and not any(row(at) for at in read)):
            sieve.aside.append((row, "no operation"))
            continue
        try:
            (job, job_name), (machine, machine_name) = job_of(row), machine_of(row)
            skipped = job is not None and machine is not None and problem.table.times.item(job, machine) == SKIPPED
            if skipped and columns.cell(row, start).casefold() in SKIPS:
                continue
            begins = moments.step(columns, row, start)
            ends = moments.step(columns, row, end, begins) if end and columns.cell(row, end) else None
            vertex = _spelled(columns, row, site, vertices)[1] if site and row(site.at) else None
        except InputError as error:
            moments.ledger.fault(error)
        else:
            time = None if job is None or machine is None else problem.table.times.item(job, machine)
            if takes is not None and ends is not None and row(takes) == str(time) != str(ends - begins):
                stale.append(row.where)  # the full time is booked, so this is no booking that is too short
                ends = None if source.options.starts_only else ends
            yield TableRow(job_name, machine_name, begins, ends, vertex, row.where)
    if stale:
        way_out = "Start counts" if source.options.starts_only else "certify -o goes by Start, and writes it anew"
        where = f"{counted(len(stale), 'row')} (first {stale[0]})"
        source.ledger.note(f"the end column is stale in {where}, as when only Start is edited; {way_out}")


def _plain_reader(columns: Columns, problem: Problem, jobs: dict[str, int]) -> Callable[[Row], TableRow | None]:
    """A row of exact names and digits in all five columns, as we write them by the million, needs no interpreting."""
    if columns.table.sheet is not None or not columns.has(*(role.name for role in _PLAIN)):
        return lambda _: None
    places = [columns.claims[role.name].headers[0].at for role in _PLAIN]
    cells, last, machines, vertices = itemgetter(*places), max(places), set(problem.machines), problem.index

    def read(row: Row) -> TableRow | None:
        if len(row.raw) <= last:
            return None
        job, machine, start, end, vertex = cells(row.raw)
        exact = job in jobs and machine in machines and vertex in vertices and "'" not in job + machine + vertex
        if exact and is_digits(start) and is_digits(end):
            return TableRow(job, machine, int(start), int(end), vertex, row.where)
        return None

    return read


def _spelled(columns: Columns, row: Row, column: Header, known: Names) -> tuple[int | None, str]:
    """The number and the spelling of a name. In CSV, an apostrophe may have kept it from being taken for a formula."""
    cell = row.raw[column.at] if column.at < len(row.raw) else ""
    if cell[:1] == "'" and _ESCAPED.match(cell) and (columns.table.sheet is None or cell not in known.index):
        cell = cell[1:]
    found = None if row.faults and column.at in row.faults else known.find(cell)
    if found is None and not (row.faults and column.at in row.faults):
        found = known.find(without_unit(cell))  # a machine was once named after its whole header
    return (None, columns.name(row, column)) if found is None else (found, known.names[found])


def _finder(columns: Columns, column: Header, names: list[str]) -> Callable[[Row], tuple[int | None, str]]:
    """By name; or by position, where the table has only numbers and the instance no such names."""
    known, labels = Names(names), set[str]()
    for row in islice(columns.table.rows, columns.first, None):
        if len(row.filled) > 1 and row(0) != "#" and row.raw != columns.header.raw:
            labels.add(label := row.name(column.at))
            if not re.fullmatch(r"[0-9]{1,9}", label) or label in known:
                return lambda row: _spelled(columns, row, column, known)
    first = min(1, *map(int, labels), 1)
    if labels:
        note = f"the numbers in the column {column} were read as positions in the instance, from {first}"
        columns.table.source.ledger.note(note)
    positions = Names([str(first + position) for position in range(len(names))])

    def by_position(row: Row) -> tuple[int | None, str]:
        found, name = _spelled(columns, row, column, positions)
        return found, name if found is None else names[found]

    return by_position


def _machine_finder(columns: Columns, problem: Problem) -> Callable[[Row], tuple[int | None, str]]:
    if columns.has("machine"):
        _prefer_crews(columns, Names(problem.machines))
        return _finder(columns, columns.settle("machine"), problem.machines)
    title, at = stated(columns, *CREW) or (Row(columns.header.where, [str(columns.table.sheet)]), 0)
    machine = _spelled(columns, title, Header.of(at, ""), Names(problem.machines))
    return lambda _: machine


def _prefer_crews(columns: Columns, machines: Names) -> None:
    """Of the columns `Trade` and `Crew`, the one that names machines says who of a team was chosen."""
    below, tests = columns.table.head[columns.first :], (*roles.MACHINE.clear, *roles.MACHINE.vague)
    rivals = [each for each in columns.headers if any(test(each) for test in tests)]
    named = {each: sum(row(each.at) in machines for row in below) for each in rivals}
    best = [each for each in rivals if named[each] == max(named.values())]
    if len(best) == 1 < len(rivals) and not columns.is_flagged("machine"):
        columns.claims["machine"] = Claim(best)
