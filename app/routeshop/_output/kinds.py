"""An output's extension says what is written to it."""

import os
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Literal, NamedTuple, TypeVar

from routeshop._judged import Judged
from routeshop._memory import require_libraries
from routeshop._output.documents import solution_json
from routeshop._output.files import AnyPath
from routeshop_checker import InputError
from routeshop_checker._internal import Problem

Kind = TypeVar("Kind", bound=str)

# Without an extension, as in /dev/stdout, the first kind is meant.
INSTANCE_KINDS = {".json": "json"}
SOLUTION_KINDS = {".json": "json", ".csv": "csv", ".xlsx": "xlsx"}
PICTURE_KINDS: dict[str, Literal["svg", "png", "html"]] = {
    ".svg": "svg",
    ".png": "png",
    ".html": "html",
    ".htm": "html",
}
# Every workbook within these can be read back.
MOST_SHEETS, MOST_SHEET_ROWS = 500, 50_000


class Content(NamedTuple):
    """What goes into a file, and what the user should know about it. None: it is not to be written."""

    chunks: Iterable[bytes] | None
    notes: Sequence[str] = ()


def kind_of(path: AnyPath, kinds: dict[str, Kind]) -> Kind:
    extension = Path(path).suffix.lower() or next(iter(kinds))
    if extension not in kinds:
        hint = "; a picture is asked for with plot" if kinds is SOLUTION_KINDS and extension in PICTURE_KINDS else ""
        raise InputError(f"{path}: cannot write this as a {extension} file; use {' or '.join(kinds)}{hint}")
    return kinds[extension]


def check_size(path: AnyPath, problem: Problem) -> None:
    """Refuse, before any work is done, a workbook that would be too large to use."""
    machines = len(problem.machines)
    if kind_of(path, SOLUTION_KINDS) == "xlsx" and (
        machines > MOST_SHEETS or problem.job_count * machines > MOST_SHEET_ROWS
    ):
        raise InputError(
            f"{path}: the limit for a workbook is {MOST_SHEETS} machines and {MOST_SHEET_ROWS:,} operations; use .csv"
        )


def solution_file(path: AnyPath, judged: Judged) -> Content:
    """For a table, start times must cover the instance if there are any."""
    kind = kind_of(path, SOLUTION_KINDS)
    if kind == "csv" and judged.solution.starts is None:
        older = "; the file of that name is an older one" if os.path.isfile(path) else ""
        return Content(None, [f"not written, as there is no schedule, and only .json and .xlsx can say why{older}"])
    if kind == "csv":
        from routeshop._output.table import schedule_csv

        return Content(schedule_csv(judged))
    if kind == "xlsx":
        from routeshop._output.workbook import schedule_workbook

        return Content([schedule_workbook(judged)])
    return Content(solution_json(judged.solution))


def picture_file(path: AnyPath, judged: Judged) -> Content:
    require_libraries("a picture")

    from routeshop._plot.render import render

    picture, notes = render(judged, kind_of(path, PICTURE_KINDS))
    return Content([picture], notes)
