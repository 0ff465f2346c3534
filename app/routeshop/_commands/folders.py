"""A folder of instances: which files those are, where their solutions lie, and the table of results."""

import time
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from routeshop._commands.console import printable, warn
from routeshop._commands.exits import Exit, explain, worst
from routeshop._commands.inputs import side_files
from routeshop._commands.outcome import Outcome
from routeshop._formats.options import ReadOptions
from routeshop._words import counted
from routeshop_checker import InputError

_OTHER_EXTENSIONS = {".md", ".rst", ".pdf", ".py", ".svg", ".png", ".html", ".htm", ".tour", ".sol"}
_SOLUTION_EXTENSIONS = (".json", ".csv", ".xlsx")
_COLUMNS = ("instance", "result", "makespan", "lower_bound", "certified_bound", "seconds")
_FAILURES = {Exit.BAD_INPUT: "bad input", Exit.FAULT: "fault", Exit.INTERRUPTED: "interrupted"}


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

    def find_solution(self, instance: Path, solutions: Path) -> Path:
        markers = [".solution"] if solutions.samefile(self.path) else ["", ".solution"]
        names = [
            f"{self._key(instance)}{marker}{extension}" for marker in markers for extension in _SOLUTION_EXTENSIONS
        ]
        found = [name for name in names if (solutions / name).exists()]
        if not found:
            raise InputError(f"{instance}: no solution in {solutions}; looked for {', '.join(names)}")
        if len(found) > 1:
            raise InputError(f"{instance}: several solutions in {solutions}: {', '.join(found)}; keep one")
        return solutions / found[0]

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
    instances = [file for file in files if not _is_prose_or_picture(file)]
    if not instances:
        raise InputError(f"{path}: this folder holds no instance")
    skipped = [file for file in files if _is_prose_or_picture(file)]
    return Folder(Path(path), instances, skipped, Counter(file.stem.casefold() for file in instances))


def run(folder: Folder, treat: Callable[[Path], Outcome]) -> Outcome:
    """One instance's failure does not stop the others; Ctrl-C does."""
    rows: list[dict[str, Any]] = []
    account: list[str] = []
    remarks: list[str] = []
    notes = [f"skipped {', '.join(file.name for file in folder.skipped)}"] if folder.skipped else []
    for path in folder.instances:
        began = time.monotonic()
        outcome = _attempt(treat, path)
        seconds = round(time.monotonic() - began, 2)
        rows.append({"instance": path.name, "exit": outcome.status, **outcome.brief, "seconds": seconds})
        rows[-1].update(outcome.details)
        notes += [f"{path.name}: {note}" for note in (*outcome.cautions, *outcome.notes)]
        account += outcome.account
        remarks += [f"{path.name}: {remark}" for remark in outcome.remarks]
        if outcome.status == Exit.INTERRUPTED:
            notes.append(f"interrupted with {counted(len(folder.instances) - len(rows), 'instance')} to go")
            break
    status = worst(row["exit"] for row in rows)
    tally = ", ".join(f"{count} {result}" for result, count in Counter(row["result"] for row in rows).items())
    lines = [*_table(rows), f"{counted(len(rows), 'instance')}: {tally}", *remarks]
    return Outcome(status, {"exit": status, "results": rows}, lines, notes=notes, account=list(dict.fromkeys(account)))


def _is_prose_or_picture(file: Path) -> bool:
    return file.suffix.lower() in _OTHER_EXTENSIONS or file.stem.upper() in {"README", "LICENSE"}


def _attempt(treat: Callable[[Path], Outcome], path: Path) -> Outcome:
    try:
        return treat(path)
    except (Exception, KeyboardInterrupt) as error:
        status, message = explain(error)
        warn(f"routeshop: {message}")
        return Outcome(status, {}, [], {"result": _FAILURES[status]}, details={"error": message})


def _table(rows: Sequence[dict[str, Any]]) -> list[str]:
    columns = []
    for key in (key for key in _COLUMNS if any(key in row for row in rows)):
        cells = [key.replace("_", " "), *(_cell(row.get(key)) for row in rows)]
        align, width = str.ljust if key in {"instance", "result"} else str.rjust, max(map(len, cells))
        columns.append([align(cell, width) for cell in cells])
    return ["  ".join(line) for line in zip(*columns, strict=True)]


def _cell(value: object) -> str:
    return "-" if value is None else f"{value:.2f}" if isinstance(value, float) else printable(str(value))
