"""A schedule from a table with a row per operation: `job,machine,start`, and optionally `end` and `vertex`."""

import re
from collections.abc import Callable, Iterator

from routeshop._formats.jobs import JOB_WORDS, SKIPS, VERTEX_WORDS
from routeshop._formats.names import Names
from routeshop._formats.rows import Row
from routeshop._formats.source import Source
from routeshop._formats.tables import Columns, read_table
from routeshop_checker import InputError, Instance, Solution, Violation
from routeshop_checker._layout import SKIPPED, job_table, machine_names, vertex_names
from routeshop_checker._rules.findings import Findings

_WORDS = {
    "job": JOB_WORDS,
    "machine": "machine machinename machineid crew team inspector resource worker maschine equipe",
    "start": "start starttime starts begin begintime beginn debut | from | time",
    "end": "end endtime ends finish finishtime stop completion completiontime ende fin | to until",
    "vertex": VERTEX_WORDS,
}
_EXPECTED = "a solution: JSON, or a table with the header job,machine,start"
_ESCAPED = re.compile(r"'+[\s=+\-@]")


def schedule_from(source: Source, instance: Instance | None) -> tuple[Solution, list[Violation]]:
    """The solution, and what is wrong with the table beyond its start times."""
    columns = read_table(source, lambda table: table.columns(_WORDS, "job", "machine", "start"), _EXPECTED)
    if instance is None:
        raise InputError("a table names its machines, so it can only be read together with its instance")
    table, machines, vertices = job_table(instance), machine_names(instance), vertex_names(instance)
    job_of, machine_of = _finder(columns, "job", table.names, source), _finder(columns, "machine", machines, source)
    known_vertices, findings = Names(vertices), Findings()
    starts: dict[str, list[int | None]] = {name: [None] * len(machines) for name in table.names}
    for row in columns:
        job, machine = job_of(row), machine_of(row)
        skipped = job is not None and machine is not None and table.times.item(job, machine) == SKIPPED
        if skipped and row(columns.at["start"]).casefold() in SKIPS:
            continue
        start = columns.whole(row, columns.at["start"], signed=True)
        if job is None or machine is None:
            kind = "job" if job is None else "machine"
            message = f"{row.where}: the instance has no {kind} {columns.name(row, kind)!r}: remove or rename it"
            findings.add(
                "unknown-operation", message, jobs=[columns.name(row, "job")], machines=[columns.name(row, "machine")]
            )
            continue
        name, time, vertex = table.names[job], table.times.item(job, machine), table.vertex.item(job)
        faults = list(_end_faults(columns, row, start, time))
        if starts[name][machine] is None:
            starts[name][machine] = start
        else:
            faults.append("is listed a second time: remove one of the rows")
        operation = f"{row.where}: job {name!r} on machine {machines[machine]!r}"
        for fault in faults:
            findings.add(
                "unknown-operation", f"{operation} {fault}", jobs=[name], machines=[machines[machine]], times=[start]
            )
        if "vertex" in columns.at and row(columns.at["vertex"]):
            stated = _cell(columns, row, "vertex")
            if known_vertices.find(stated) != vertex:
                message = f"{operation} is said to be in vertex {stated!r}, but the job is in {vertices[vertex]!r}"
                findings.add("route-incompatible", message, jobs=[name], machines=[machines[machine]], times=[start])
    for rule, count in findings.omitted.items():
        source.note(f"{count} more rows break the rule {rule}")
    return Solution.model_construct(starts=starts), findings.violations


def _end_faults(columns: Columns, row: Row, start: int, time: int) -> Iterator[str]:
    if "end" in columns.at and row(columns.at["end"]) and time != SKIPPED:
        end = columns.whole(row, columns.at["end"], signed=True)
        if end != start + time:
            yield f"is said to end at {end}, but starts at {start} and takes {time}: its end is {start + time}"


def _cell(columns: Columns, row: Row, column: str) -> str:
    """A name as it was before an apostrophe kept a spreadsheet from taking it for a formula."""
    cell = row.raw[columns.at[column]] if columns.at[column] < len(row.raw) else ""
    return cell[1:] if _ESCAPED.match(cell) else cell


def _finder(columns: Columns, column: str, names: list[str], source: Source) -> Callable[[Row], int | None]:
    """By name; or by position, where the table has only numbers and the instance no such names."""
    known, at = Names(names), columns.at[column]
    labels = (row.name(at) for row in columns)
    if any(columns) and all(re.fullmatch(r"[0-9]{1,9}", label) and known.find(label) is None for label in labels):
        first = min(1, *(int(row.name(at)) for row in columns))
        source.note(f"the numbers in the column {column!r} were read as positions in the instance, from {first}")
        known = Names([str(first + position) for position in range(len(names))])
    return lambda row: known.find(_cell(columns, row, column))
