"""`read_instance` and `read_solution`."""

from collections.abc import Callable, Mapping, Sequence
from typing import Literal

from routeshop._api.arguments import expect, path_of, problem_of, text_of, whole_of, within_memory
from routeshop._api.origins import origin_of, remember, times_of
from routeshop._formats.options import ReadOptions
from routeshop._formats.read import Loaded, LoadedSolution, load_instance, load_solution
from routeshop._judged import Background
from routeshop._output.files import AnyPath
from routeshop_checker import InputError, Instance, Solution
from routeshop_checker._internal import MAX_TIME

Headers = str | Sequence[str]
Roles = Headers | Mapping[str, Headers]


def read_instance(
    path: AnyPath,
    *,
    machines: int | None = None,
    jobs_per_vertex: int | None = None,
    jobs: AnyPath | None = None,
    depot: str | None = None,
    sites: AnyPath | None = None,
    crews: AnyPath | None = None,
    days: int | None = None,
    directed: bool = False,
    column: Roles | None = None,
    ignore_column: Headers | None = None,
    unit: Literal["s", "min", "h"] | None = None,
    start: str | None = None,
    keep: AnyPath | None = None,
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
    """Read an instance in any format. The options are those of the commands, and complete a bare network.

    `column` is `{"time": "minutes", "machine": ["Anna", "Ben"]}`, or `["time=minutes"]` as on the command line.
    `on_note` gets each line of the account and each note. Tables and pictures of the instance keep `start` and `unit`.
    """
    for name, count, least in (("machines", machines, 1), ("jobs_per_vertex", jobs_per_vertex, 0)):
        if count is not None and (type(count) is not int or count < least):
            raise InputError(f"{name}: must be an integer from {least} up, not {count!r}")
    switches = {"directed": directed, "round_up": round_up, "open_shop": open_shop, "transpose": transpose}
    for name, switch in (switches | {"job_shop": job_shop}).items():
        expect(name, switch, bool)
    options = ReadOptions(
        machines=machines,
        jobs_per_vertex=jobs_per_vertex,
        jobs=None if jobs is None else path_of("jobs", jobs),
        depot=None if depot is None else str(depot),
        sites=None if sites is None else path_of("sites", sites),
        crews=None if crews is None else path_of("crews", crews),
        days=days,
        directed=directed,
        column=_roles(column),
        ignore_column=_headers("ignore_column", ignore_column),
        unit=unit,
        start=start,
        keep=None if keep is None else path_of("keep", keep),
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
        loaded = load_instance(path_of("path", path), options)
    remember(
        loaded.instance,
        loaded.sources,
        loaded.options.clock,
        loaded.options.unit,
        Background(loaded.findings, loaded.past),
    )
    _tell(loaded, on_note)
    return loaded.instance


def read_solution(
    path: AnyPath,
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
    """Read JSON, or a table of operations. A table needs the instance, which gives the order of the machines.

    `start` and `unit` are by default those that the instance was read with.
    """
    problem = None if instance is None else problem_of(instance)
    known = origin_of(instance).times.clock
    options = ReadOptions(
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
        loaded = load_solution(path_of("path", path), problem, options)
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
