"""The overview of our own workbooks. It holds no operation and does not follow edits, so it can be out of date."""

from fractions import Fraction

import numpy as np

from routeshop._formats.clock import Clock, time_of_day
from routeshop._formats.names import Names, keyword, quoted
from routeshop._formats.numbers import is_digits
from routeshop._formats.tables.headers import without_unit
from routeshop._formats.tables.table import Table
from routeshop_checker._internal import SKIPPED, Paths, Problem

_HEADER = ["crew", "jobs", "leavesby", "backat"]


def note_if_stale(table: Table, problem: Problem, starts: dict[str, list[int | None]], clock: Clock | None) -> None:
    """Compare what a sheet says of each crew's day with the start times that the crews' sheets gave."""
    header = next((at for at, row in enumerate(table.head) if list(map(keyword, row.raw[:4])) == _HEADER), None)
    if header is None:
        return
    machines, paths, stale = Names(problem.machines), Paths(problem), {}
    for row in list(table.rows)[header + 1 :]:
        machine = machines.find(row.raw[0] if row.raw[0] in machines else without_unit(row.raw[0]))
        if machine is not None and machine not in stale:
            said = [int(row(1)) if is_digits(row(1)) else None, _step(row(2), clock), _step(row(3), clock)]
            stale[machine] = not _fits(said, problem, paths, [times[machine] for times in starts.values()], machine)
    if names := [problem.machines[machine] for machine in stale if stale[machine]]:
        table.source.ledger.note(
            f"the sheet {table.sheet!r} contradicts the sheets of {quoted(names)} in the number of jobs or the time of "
            "leaving or return; only the crews' sheets count, and certify -o writes the workbook anew"
        )


def _step(cell: str, clock: Clock | None) -> object:
    if clock is not None and (time := time_of_day(cell[:80])):
        return clock.step(time[0])
    return int(cell) if is_digits(cell.removeprefix("-")) else cell or None


def _fits(said: list[object], problem: Problem, paths: Paths, starts: list[int | None], machine: int) -> bool:
    """The number of the machine's jobs, the last moment for it to leave its depot, and the first to be back.

    Its breaks may lengthen the day at either end.
    """
    times, vertex = problem.table.times[:, machine].tolist(), problem.table.vertex
    jobs = [job for job, start in enumerate(starts) if start is not None and times[job] != SKIPPED]
    if not jobs:
        return said == [0, None, None]
    places, begins = vertex[np.array(jobs)], [starts[job] or 0 for job in jobs]
    depots = np.full_like(places, problem.depots[machine])
    out, home = paths.between(depots, places).tolist(), paths.between(places, depots).tolist()
    leaves = min(start - way for start, way in zip(begins, out, strict=True))
    back = max(start + times[job] + way for start, job, way in zip(begins, jobs, home, strict=True))
    (count, left, returned), rest = said, sum(rule.duration for rule in problem.day.breaks_of.get(machine, ()))
    if not (isinstance(left, int | Fraction) and isinstance(returned, int | Fraction)):
        return False
    return count == len(jobs) and 0 <= leaves - left <= rest and 0 <= returned - back <= rest
