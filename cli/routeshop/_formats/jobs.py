"""Jobs from a table: `vertex,count`, or `job,vertex` with optional times."""

import re
from difflib import get_close_matches
from typing import Any

from routeshop._formats import numbers
from routeshop._formats.source import Source
from routeshop._formats.tables import Columns, Names, Row, Table, keyword, read_table
from routeshop_checker import InputError

JOB_WORDS = "job jobname jobid task taskname taskid order auftrag tache | name | id"
VERTEX_WORDS = "vertex site location node place station vertexname sitename nodeid siteid ort standort lieu"

_WORDS = {
    "job": JOB_WORDS,
    "vertex": VERTEX_WORDS,
    "count": "count jobs jobcount numberofjobs numjobs njobs quantity qty demand tasks anzahl nombre | n number amount",
    "time": "time times duration processingtime dauer duree",
}
_SKIPS = {"", "-", "–", "null", "none", "skip", "n/a", "na"}
_EXPECTED = "a table of jobs with the header vertex,count, or job,vertex and optionally a column of times per machine"


def job_fields(source: Source, vertices: list[str], machines: int | list[str] | None) -> dict[str, Any]:
    """`jobs`, and `machines` where the columns of times name them."""
    known = Names(vertices)

    def vertex_of(columns: Columns, row: Row) -> str:
        name = columns.name(row, "vertex")
        if (found := known.find(name)) is None:
            hint = "".join(f"; did you mean {near!r}?" for near in get_close_matches(name, vertices[:2000], n=1))
            raise InputError(f"{row.where}: unknown vertex {name!r}{hint}")
        return vertices[found]

    def read(table: Table) -> dict[str, Any] | None:
        if columns := table.columns(_WORDS, "vertex", "count") or _headless(table, known, source):
            counts: dict[str, int] = {}
            for row in columns:
                if (vertex := vertex_of(columns, row)) in counts:
                    source.note(f"{vertex!r} is listed more than once, and its counts were added up")
                counts[vertex] = counts.get(vertex, 0) + columns.whole(row, columns.at["count"])
            if "time" in columns.at:
                raise InputError(f"{columns.header.where}: counted jobs all take 1; for other times, list job,vertex")
            return {"jobs": counts}
        if columns := table.columns(_WORDS, "job", "vertex"):
            return _listed(columns, [vertex_of(columns, row) for row in columns], machines, source)
        return None

    return read_table(source, read, _EXPECTED)


def _headless(table: Table, known: Names, source: Source) -> Columns | None:
    rows = table.rows
    counted = all(row.width == 2 and known.find(row(0)) is not None and numbers.looks_numeric(row(1)) for row in rows)
    if not counted or all(known.find(row(1)) is not None for row in rows):  # the latter might be job,vertex
        return None
    source.note("the table has no header, so its columns were read as vertex,count")
    return Columns(table, Row("", ["vertex", "count"]), rows, {"vertex": 0, "count": 1})


def _listed(columns: Columns, vertices: list[str], machines: int | list[str] | None, source: Source) -> dict[str, Any]:
    timed, machines = _time_columns(columns, machines, source)
    jobs: dict[str, dict[str, Any]] = {}
    for row, vertex in zip(columns, vertices, strict=True):
        if (name := columns.name(row, "job")) in jobs:
            raise InputError(f"{row.where}: the job {name!r} is listed twice")
        jobs[name] = {"name": name, "vertex": vertex}
        if timed:
            jobs[name]["times"] = [None if row(at).casefold() in _SKIPS else columns.whole(row, at) for at in timed]
            if not all(map(row, timed)):
                source.note("an empty cell was read as a machine that skips the job")
    return {"jobs": list(jobs.values())} | ({} if machines is None else {"machines": machines})


def _time_columns(
    columns: Columns, machines: int | list[str] | None, source: Source
) -> tuple[list[int], int | list[str] | None]:
    """The column for each machine, if there are times, and the machines."""
    header, rows = columns.header, list(columns)
    others = [at for at in range(header.width) if at not in (columns.at["job"], columns.at["vertex"]) and header(at)]
    numeric = [at for at in others if any(numbers.looks_numeric(row(at)) for row in rows)]
    count = len(machines) if isinstance(machines, list) else machines
    numbered = [at for at in others if re.fullmatch(r"(time|p)?(m|machine|crew|team|time|p|t)\d+", keyword(header(at)))]
    if "time" in columns.at and not numbered:
        if count is None:
            raise InputError(f"{header.where}: one column of times serves all machines; say how many with --machines")
        return [columns.at["time"]] * count, machines
    timed = numbered or numeric
    if isinstance(machines, list) and {header.name(at) for at in others} >= set(machines):
        timed = [next(at for at in others if header.name(at) == name) for name in machines]
    elif timed and count is not None and len(timed) != count:
        if numbered or len(timed) > 1:
            names = ", ".join(repr(header(at)) for at in timed)
            raise InputError(f"{header.where}: the columns {names} look like times, but there are {count} machines")
        timed = []
    elif timed and not isinstance(machines, list):
        machines = [header.name(at) for at in timed]
        machines = len(timed) if machines == [f"M{number + 1}" for number in range(len(timed))] else machines
    if timed and not numbered:
        source.note(f"the columns {', '.join(repr(header(at)) for at in timed)} were read as the machines' times")
    for at in sorted(set(numeric) - set(timed)):
        source.note(f"the column {header(at)!r} holds numbers, but was not read as times")
    return timed, machines
