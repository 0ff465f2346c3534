"""`replay`: judges saved failures again."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

from routeshop._commands.campaigns import emit_json, ending_politely
from routeshop._commands.console import say
from routeshop._commands.exits import Exit, worst
from routeshop._formats import documents
from routeshop._formats.options import ReadOptions
from routeshop._formats.read import naming
from routeshop._formats.source import Source
from routeshop_checker import InputError
from routeshop_checker._internal import compile_problem, validated
from routeshop_fuzz import _internal as fuzzer

_MAX_OPERATIONS = 100_000
_STATUS = {"fixed": Exit.DONE, "still failing": Exit.NEGATIVE, "undecided": Exit.UNDECIDED}
_UNDECIDED = "the property timed out, or does not apply to the instance"


@dataclass(frozen=True)
class Request:
    """Another program is judged under the saved options, with `options` on top. No `shrink_seconds`, no shrinking."""

    command: str | None
    lines: bool
    options: dict[str, Any]
    shrink_seconds: float | None


def replay_all(paths: list[str], request: Request, as_json: bool) -> Exit:
    fuzzer.check_seconds("--shrink-time", request.shrink_seconds or 0)
    solver = fuzzer.foreign(request.command, fuzzer.Terms.of(request.options), request.lines)
    files = [
        str(file) for path in paths for file in (sorted(Path(path).rglob("*.json")) if Path(path).is_dir() else [path])
    ]
    cases = [_load(file, request) for file in files]
    entries = []
    with ending_politely(), fuzzer.pool_for(solver, workers=1) as pool:
        for file, (saved, terms) in zip(files, cases, strict=True):
            replayed = fuzzer.replay(pool, saved, solver and solver.held_to(terms), request.shrink_seconds)
            entry, details = _outcome(file, saved, replayed)
            entries.append(entry)
            if not as_json:
                say("\n".join([f"{replayed.result}: {file}", *details]))
    if as_json:
        emit_json({"failures": entries})
    elif not files:
        say("there are no saved failures")
    return worst(_STATUS[entry["result"]] for entry in entries)


def _load(file: str, request: Request) -> tuple[fuzzer.Failure, fuzzer.Terms]:
    with naming(file):
        failure = validated(fuzzer.Failure, documents.parse(Source.open(file, ReadOptions())))
        if request.command is None and failure.property.startswith(fuzzer.FOREIGN):
            raise InputError("this failure is another program's, so replaying it needs --solver COMMAND")
        if not request.lines and (failure.earlier_lines or failure.kind == "out-of-step"):
            raise InputError("this failure shows only in a long-lived program, so replaying it needs --solver-lines")
        problem = compile_problem(failure.instance)
        if problem.job_count * len(problem.machines) > _MAX_OPERATIONS:
            raise InputError(f"instance: it is over the limit of {_MAX_OPERATIONS} operations for a fuzz case")
        return failure, fuzzer.Terms.of(failure.options, request.options)


def _outcome(file: str, saved: fuzzer.Failure, replayed: fuzzer.Replayed) -> tuple[dict[str, Any], list[str]]:
    """For JSON, and in lines. A failure that shrinking has made smaller is saved beside the old one."""
    entry = {"file": file, "property": saved.property, "result": replayed.result}
    if (failure := replayed.failure) is None:
        message = _UNDECIDED if replayed.result == "undecided" else ""
        return entry | {"message": message}, [f"  {message}"] if message else []
    entry["message"], details = failure.message, fuzzer.described(failure)
    if failure.shrinking is not None:
        entry["shrinking"] = failure.shrinking
        if (failure.instance, failure.earlier_lines) == (saved.instance, saved.earlier_lines):
            return entry, [*details, "  no smaller instance was found"]
        entry["shrunk"] = str(Path(file).with_name(failure.file_name()))
        failure.save(entry["shrunk"])
        details += [f"  {fuzzer.json_line(failure.instance)}", f"  saved as {entry['shrunk']}"]
    return entry, details
