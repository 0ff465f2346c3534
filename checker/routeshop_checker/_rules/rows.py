"""A table can be wrong in ways that start times cannot show: a row too many, a stale end, another vertex."""

from collections import defaultdict
from collections.abc import Iterable
from typing import NamedTuple

from routeshop_checker._problem import SKIPPED, Problem
from routeshop_checker._rules.findings import Findings
from routeshop_checker._solution import ListedRow, Solution, oldest_format


class TableRow(NamedTuple):
    """A `ListedRow` that is cheap enough for millions."""

    job: str
    machine: str
    start: int
    end: int | None = None
    vertex: str | None = None
    where: str | None = None


class _Lookup:
    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        self._jobs = {name: number for number, name in enumerate(problem.table.names)}
        self.machines = {name: number for number, name in enumerate(problem.machines)}

    def __call__(self, row: TableRow | ListedRow) -> tuple[int, str] | None:
        """The time and the vertex of the row's operation, if the instance has its job and its machine."""
        job, machine, table = self._jobs.get(row.job), self.machines.get(row.machine), self._problem.table
        if job is None or machine is None:
            return None
        return table.times.item(job, machine), self._problem.vertices[table.vertex.item(job)]


def solution_from_rows(problem: Problem, rows: Iterable[TableRow]) -> Solution:
    """The start times, and the rows that say anything else. The order of the rows makes no difference."""
    lookup, kept = _Lookup(problem), []
    listed: dict[tuple[str, str], list[TableRow]] = defaultdict(list)
    for row in rows:
        listed[row.job, row.machine].append(row)
    starts: dict[str, list[int | None]] = {name: [None] * len(problem.machines) for name in problem.table.names}
    for row, *others in listed.values():
        if (found := lookup(row)) is not None:
            starts[row.job][lookup.machines[row.machine]] = min(each.start for each in (row, *others))
        if found is None or others or _is_stale(row, found[0]) or row.vertex not in (None, found[1]):
            kept += [row, *others]
    kept.sort(key=lambda row: row[:3])
    solution = Solution.model_construct(
        starts=starts, listed_rows=[ListedRow.model_construct(**row._asdict()) for row in kept] or None
    )
    solution.format = oldest_format(solution)
    return solution


def without_ends(rows: list[ListedRow] | None) -> list[ListedRow] | None:
    """For whoever writes the ends anew."""
    return rows and [row.model_copy(update={"end": None}) for row in rows]


def judge_extra_rows(rows: list[ListedRow], problem: Problem, findings: Findings) -> None:
    """A row that is no operation, or repeats one, makes the schedule infeasible."""
    lookup = _Lookup(problem)
    first = {(row.job, row.machine): number for number, row in reversed(list(enumerate(rows)))}
    extra = [row for number, row in enumerate(rows) if lookup(row) is None or first[row.job, row.machine] < number]
    for row in findings.first("unknown-operation", extra):
        if lookup(row) is None:
            kind, name = ("job", row.job) if row.machine in lookup.machines else ("machine", row.machine)
            message = f"{_where(row)}the instance has no {kind} {name!r}: remove or rename it"
        else:
            other = rows[first[row.job, row.machine]].where
            message = (
                f"{_named(row)} is listed a second time{f', after {other}' if other else ''}: remove one of the rows"
            )
        findings.add("unknown-operation", message, jobs=[row.job], machines=[row.machine], times=[row.start])


def judge_row_claims(rows: list[ListedRow], problem: Problem, findings: Findings) -> None:
    """A wrong end or vertex is a false claim about start times that may well be feasible."""
    lookup, at = _Lookup(problem), findings.at
    known = [(row, *found) for row in rows if (found := lookup(row)) is not None]
    stale = [(row, row.end, time) for row, time, _ in known if row.end is not None and _is_stale(row, time)]
    for row, end, time in findings.first("unknown-operation", stale):
        if row.start <= end < row.start + time:
            _report_short(row, end - row.start, time, findings)
            continue
        message = (
            f"{_named(row)} is said to end at {at(end)}, but starts at {at(row.start)} and takes "
            f"{findings.span(time)}: its end is {at(row.start + time)}. If the start was edited, the end column is "
            "stale: correct or delete it, or let certify write it anew"
        )
        findings.add("unknown-operation", message, jobs=[row.job], machines=[row.machine], times=[row.start])
    elsewhere = [(row, vertex) for row, _, vertex in known if row.vertex not in (None, vertex)]
    for row, vertex in findings.first("route-incompatible", elsewhere):
        message = f"{_named(row)} is said to be in vertex {row.vertex!r}, but the job is in {vertex!r}"
        findings.add("route-incompatible", message, jobs=[row.job], machines=[row.machine], times=[row.start])


def _report_short(row: ListedRow, booked: int, time: int, findings: Findings) -> None:
    at, span = findings.at, findings.span
    message = (
        f"{_named(row)} is booked for {span(booked)}, but takes {span(time)}: the booking is {span(time - booked)} "
        f"too short. It starts at {at(row.start)}, so book it until {at(row.start + time)}, or correct the job's time"
    )
    findings.add(
        "unknown-operation", message, jobs=[row.job], machines=[row.machine], times=[row.start], amount=time - booked
    )


def _is_stale(row: TableRow | ListedRow, time: int) -> bool:
    return time != SKIPPED and row.end not in (None, row.start + time)


def _where(row: ListedRow) -> str:
    return f"{row.where}: " if row.where else ""


def _named(row: ListedRow) -> str:
    return f"{_where(row)}job {row.job!r} on machine {row.machine!r}"
