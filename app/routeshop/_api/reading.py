"""`read_instance` and `read_solution`."""

from collections.abc import Callable, Mapping, Sequence
from typing import Literal

import numpy as np

from routeshop._api.arguments import expect, problem_of, text_of, whole_of, within_memory
from routeshop._api.files import Files, Readable
from routeshop._api.origins import origin_of, remember, times_of
from routeshop._formats.options import ReadOptions
from routeshop._formats.read import Loaded, LoadedSolution, load_instance, load_solution
from routeshop._judged import Background
from routeshop_checker import InputError, Instance, Solution
from routeshop_checker._internal import MAX_TIME

Headers = str | Sequence[str]
Roles = Headers | Mapping[str, Headers]


def read_instance(
    path: Readable,
    *,
    machines: int | None = None,
    jobs_per_vertex: int | None = None,
    jobs: Readable | None = None,
    depot: str | None = None,
    sites: Readable | None = None,
    crews: Readable | None = None,
    days: int | None = None,
    directed: bool = False,
    column: Roles | None = None,
    ignore_column: Headers | None = None,
    unit: Literal["s", "min", "h"] | None = None,
    start: str | None = None,
    keep: Readable | None = None,
    now: str | int | None = None,
    round_up: bool = False,
    rescale: float | None = None,
    symmetrise: Literal["max", "min"] | None = None,
    decimal: Literal["point", "comma"] | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
    ignore_sheet: Headers | None = None,
    open_shop: bool = False,
    job_shop: bool = False,
    transpose: bool = False,
    on_note: Callable[[str], object] | None = None,
) -> Instance:
    """Read an instance in any format. Each input is a path, an open file or a DataFrame.

    Args:
        path: The instance, or a bare network that the other arguments complete.
        machines: The number of machines.
        jobs_per_vertex: So many jobs of time 1 in each vertex but the depot.
        jobs: A table of jobs.
        depot: The vertex that the machines leave from and return to.
        sites: A table of coordinates and opening hours.
        crews: A table of crews, with their trades, depots, shifts and breaks.
        days: Shifts, breaks and opening hours that give no day repeat on so many days.
        directed: Each row of an edge list is one-way.
        column: What a column holds, as `{"time": "minutes", "machine": ["Anna", "Ben"]}` or `["time=minutes"]`.
        ignore_column: Headers of columns to leave unread.
        ignore_sheet: Names of sheets to leave unread.
        unit: The length of a step. Durations are converted to it.
        start: The clock time of step 0, such as "08:00". Tables and pictures of the instance keep it, and the unit.
        keep: A schedule. What it began before `now` stays, with its crew, and nothing else starts before then.
        now: A clock time, or a step.
        round_up: Round fractional travel times up. Otherwise they are refused.
        rescale: Multiply all travel times by this.
        symmetrise: Take the longer or the shorter time where the two directions differ.
        decimal: The decimal mark, where a number such as 1,500 leaves it open.
        encoding: The code page of a file that is not Unicode.
        sheet: The sheet of a workbook, if several fit.
        open_shop: Read a job shop file without its order of machines.
        job_shop: Read a job shop file with that order.
        transpose: The rows of an open shop file are machines.
        on_note: Gets each line on what was read as what, what was left unused, and what looks wrong.
    """
    for name, count, least in (("machines", machines, 1), ("jobs_per_vertex", jobs_per_vertex, 0)):
        if count is not None and (isinstance(count, bool) or not isinstance(count, int | np.integer) or count < least):
            raise InputError(f"{name}: must be an integer from {least} up, not {count!r}")
    switches = {"directed": directed, "round_up": round_up, "open_shop": open_shop, "transpose": transpose}
    for name, switch in (switches | {"job_shop": job_shop}).items():
        expect(name, switch, bool)
    files = Files()
    source = files.name("path", path)
    options = ReadOptions(
        given=files.given,
        machines=None if machines is None else int(machines),
        jobs_per_vertex=None if jobs_per_vertex is None else int(jobs_per_vertex),
        jobs=files.name_if("jobs", jobs),
        depot=None if depot is None else str(depot),
        sites=files.name_if("sites", sites),
        crews=files.name_if("crews", crews),
        days=int(days) if isinstance(days, np.integer) else days,
        directed=directed,
        column=_roles(column),
        ignore_column=_headers("ignore_column", ignore_column),
        unit=unit,
        start=start,
        keep=files.name_if("keep", keep),
        now=now if now is None or isinstance(now, str) else whole_of("now", now, 0, MAX_TIME),
        round_up=round_up,
        rescale=rescale,
        symmetrise=symmetrise,
        decimal=decimal,
        encoding=text_of("encoding", encoding),
        sheet=text_of("sheet", sheet),
        ignore_sheet=_headers("ignore_sheet", ignore_sheet),
        open_shop=open_shop,
        job_shop=job_shop,
        transpose=transpose,
    )
    with within_memory():
        loaded = load_instance(source, options)
    remember(
        loaded.instance,
        [*(name for name in loaded.sources if name not in files.given), *files.paths],
        loaded.options.clock,
        loaded.options.unit,
        Background(loaded.findings, loaded.past),
    )
    _tell(loaded, on_note)
    return loaded.instance


def read_solution(
    path: Readable,
    instance: Instance | None = None,
    *,
    column: Roles | None = None,
    ignore_column: Headers | None = None,
    unit: Literal["s", "min", "h"] | None = None,
    start: str | None = None,
    decimal: Literal["point", "comma"] | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
    on_note: Callable[[str], object] | None = None,
) -> Solution:
    """Read a solution from JSON, or from a table of operations.

    Args:
        path: A path, an open file or a DataFrame.
        instance: A table needs it, for the order of the machines.
        column: What a column holds, as `{"time": "minutes", "machine": ["Anna", "Ben"]}` or `["time=minutes"]`.
        ignore_column: Headers of columns to leave unread.
        unit: The length of a step; by default that of the instance.
        start: The clock time of step 0; by default that of the instance.
        decimal: The decimal mark, where a number such as 1,500 leaves it open.
        encoding: The code page of a file that is not Unicode.
        sheet: The sheet of a workbook, if several fit.
        on_note: Gets each line on what was read as what, what was left unused, and what looks wrong.
    """
    problem = None if instance is None else problem_of(instance)
    known = origin_of(instance).times.clock
    files = Files()
    source = files.name("path", path)
    options = ReadOptions(
        given=files.given,
        column=_roles(column),
        unmatched=_roles(column),
        ignore_column=_headers("ignore_column", ignore_column),
        unit=times_of(instance, None, unit).unit,
        start=known.text(0) if start is None and known else start,
        date=known.date if known else None,
        decimal=decimal,
        encoding=text_of("encoding", encoding),
        sheet=text_of("sheet", sheet),
    )
    with within_memory():
        loaded = load_solution(source, problem, options)
    loaded.solution._instance = instance
    _tell(loaded, on_note)
    return loaded.solution


def _headers(name: str, given: Headers | None) -> list[str]:
    headers = [] if given is None else [given] if isinstance(given, str) else given
    if not isinstance(headers, list | tuple) or not all(isinstance(header, str) for header in headers):
        raise InputError(f"{name}: must be a string or a list of strings, not {given!r}")
    return list(headers)


def _roles(given: Roles | None) -> list[str]:
    if not isinstance(given, Mapping):
        return _headers("column", given)
    return [f"{role}={header}" for role, headers in given.items() for header in _headers("column", headers)]


def _tell(loaded: Loaded | LoadedSolution, on_note: Callable[[str], object] | None) -> None:
    if on_note is None:
        return
    if not callable(on_note):
        raise InputError(f"on_note: must be a function, not {type(on_note).__name__}")
    found = [*loaded.findings.meanings, *Background(loaded.findings).cautions] if isinstance(loaded, Loaded) else []
    for line in (*loaded.account, *found, *loaded.notes):
        on_note(line)
