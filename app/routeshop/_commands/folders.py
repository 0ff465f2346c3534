"""A folder of instances: which files those are, where their solutions lie, and the table of results."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from contextlib import closing, suppress
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import Any

from routeshop._commands.console import printable, warn
from routeshop._commands.errands import Plan, here, on_cluster
from routeshop._commands.exits import Exit, worst
from routeshop._commands.inputs import side_files
from routeshop._commands.outcome import Outcome, deliver
from routeshop._formats.options import ReadOptions
from routeshop._output.files import AnyPath, check_target
from routeshop._output.table import csv_cells
from routeshop._words import counted
from routeshop_checker import InputError

_OTHER_EXTENSIONS = {".md", ".rst", ".pdf", ".py", ".svg", ".png", ".html", ".htm", ".tour", ".sol"}
_SOLUTION_EXTENSIONS = (".json", ".csv", ".xlsx")
_COLUMNS = ("instance", "result", "makespan", "lower_bound", "certified_bound", "seconds")
_CSV_COLUMNS = (*_COLUMNS, "exit", "notes")
_HEADER = f"{','.join(_CSV_COLUMNS)}\n".encode("utf-8-sig")


@dataclass(frozen=True)
class Batch:
    """The flags that only a folder takes."""

    table: str | None = None
    scheduler: str | None = None

    def check(self, inputs: Iterable[AnyPath]) -> None:
        if self.table is not None:
            if Path(self.table).suffix.lower() not in ("", ".csv"):
                raise InputError(f"--table: the results are written as CSV, so {self.table} should end in .csv")
            check_target(self.table, inputs)


@dataclass(frozen=True)
class Folder:
    path: Path
    instances: list[Path]
    skipped: list[Path]
    stems: Counter[str]

    def solution_path(self, instance: Path, solutions: Path) -> Path:
        """Beside the instances, a solution's name says that it is none of them."""
        marker = ".solution" if solutions.samefile(self.path) else ""
        return solutions / f"{self._key(instance)}{marker}.json"

    def solutions_in(self, solutions: Path) -> list[Path]:
        return [solutions / name for instance in self.instances for name in self._names(instance, solutions)]

    def find_solution(self, instance: Path, solutions: Path) -> Path:
        names = self._names(instance, solutions)
        found = [name for name in names if (solutions / name).exists()]
        if not found:
            raise InputError(f"{instance}: no solution in {solutions}; looked for {', '.join(names)}")
        if len(found) > 1:
            raise InputError(f"{instance}: several solutions in {solutions}: {', '.join(found)}; keep one")
        return solutions / found[0]

    def _names(self, instance: Path, solutions: Path) -> list[str]:
        markers = [".solution"] if solutions.samefile(self.path) else ["", ".solution"]
        return [f"{self._key(instance)}{marker}{extension}" for marker in markers for extension in _SOLUTION_EXTENSIONS]

    def _key(self, instance: Path) -> str:
        return instance.stem if self.stems[instance.stem.casefold()] == 1 else instance.name


def scan(path: str, options: ReadOptions) -> Folder:
    if "-" in side_files(options):
        raise InputError("--jobs, --sites: standard input cannot serve a whole folder; give a file")
    try:
        files = sorted(file for file in Path(path).iterdir() if not file.name.startswith(".") and not file.is_dir())
    except OSError as error:
        raise InputError(f"{path}: cannot read: {error.strerror}") from error
    tables = {Path(table).resolve() for table in side_files(options)}
    files = [file for file in files if file.resolve() not in tables and not file.stem.endswith(".solution")]
    files = [file for file in files if not _is_earlier_table(file)]
    instances = [file for file in files if not _is_prose_or_picture(file)]
    if not instances:
        raise InputError(f"{path}: this folder holds no instance")
    skipped = [file for file in files if _is_prose_or_picture(file)]
    return Folder(Path(path), instances, skipped, Counter(file.stem.casefold() for file in instances))


def run(folder: Folder, plan: Plan, options: ReadOptions, batch: Batch) -> Outcome:
    """One instance's failure does not stop the others; Ctrl-C does."""
    done: dict[Path, Outcome] = {}
    notes = [f"skipped {', '.join(file.name for file in folder.skipped)}"] if folder.skipped else []
    work = here if batch.scheduler is None else partial(on_cluster, address=batch.scheduler)
    with suppress(KeyboardInterrupt), closing(work(folder.instances, plan, options)) as results:
        for path, outcome in results:
            done[path] = replace(outcome, document={})
            if "error" in outcome.details:
                warn(f"routeshop: {outcome.details['error']}")
            if outcome.status == Exit.INTERRUPTED:
                break
    outcomes = {path.name: done[path] for path in folder.instances if path in done}
    rows = [{"instance": name, "exit": each.status, **each.brief, **each.details} for name, each in outcomes.items()]
    left = len(folder.instances) - len(rows)
    status = Exit.INTERRUPTED if left else worst(each.status for each in outcomes.values())
    notes += [f"{name}: {note}" for name, each in outcomes.items() for note in (*each.cautions, *each.notes)]
    notes += [f"interrupted with {counted(left, 'instance')} to go"] * (status == Exit.INTERRUPTED)
    tally = ", ".join(f"{count} {result}" for result, count in Counter(row["result"] for row in rows).items())
    lines = [*_table(rows), f"{counted(len(rows), 'instance')}: {tally}"]
    lines += [f"{name}: {remark}" for name, each in outcomes.items() for remark in each.remarks]
    if batch.table is not None:
        try:
            lines += deliver(batch.table, _csv(outcomes))
        except InputError as error:
            warn(f"routeshop: {error}")
            status = worst([status, Exit.BAD_INPUT])
    account = list(dict.fromkeys(line for each in outcomes.values() for line in each.account))
    return Outcome(status, {"exit": status, "results": rows}, lines, notes=notes, account=account)


def _csv(outcomes: dict[str, Outcome]) -> Iterator[bytes]:
    yield _HEADER
    for name, each in outcomes.items():
        said = [each.details["error"]] if "error" in each.details else [*each.cautions, *each.notes]
        row = {"instance": name, "exit": int(each.status), "notes": "; ".join(said), **each.brief}
        texts = ("" if row.get(key) is None else str(row[key]) for key in _CSV_COLUMNS)
        yield (",".join(csv_cells(texts)) + "\n").encode("utf-8", "backslashreplace")


def _is_earlier_table(file: Path) -> bool:
    with suppress(OSError):
        if file.is_file():
            with file.open("rb") as stream:
                return stream.read(len(_HEADER)) == _HEADER
    return False


def _is_prose_or_picture(file: Path) -> bool:
    return file.suffix.lower() in _OTHER_EXTENSIONS or file.stem.upper() in {"README", "LICENSE"}


def _table(rows: Sequence[dict[str, Any]]) -> list[str]:
    columns = []
    for key in (key for key in _COLUMNS if any(key in row for row in rows)):
        cells = [key.replace("_", " "), *(_cell(row.get(key)) for row in rows)]
        align, width = str.ljust if key in {"instance", "result"} else str.rjust, max(map(len, cells))
        columns.append([align(cell, width) for cell in cells])
    return ["  ".join(line) for line in zip(*columns, strict=True)]


def _cell(value: object) -> str:
    return "-" if value is None else f"{value:.2f}" if isinstance(value, float) else printable(str(value))
