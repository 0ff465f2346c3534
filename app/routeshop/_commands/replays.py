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
from routeshop_fuzz import _internal as fuzzer

_STATUS = {"fixed": Exit.DONE, "still failing": Exit.NEGATIVE, "undecided": Exit.UNDECIDED}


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
    files = fuzzer.saved_files(paths)
    cases = [_load(file, solver, request) for file in files]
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


def _load(file: str, solver: fuzzer.Foreign | None, request: Request) -> tuple[fuzzer.Failure, fuzzer.Terms]:
    with naming(file):
        failure = fuzzer.replayable(documents.parse(Source.open(file, ReadOptions())), solver)
        return failure, fuzzer.Terms.of(failure.options, request.options)


def _outcome(file: str, saved: fuzzer.Failure, replayed: fuzzer.Replayed) -> tuple[dict[str, Any], list[str]]:
    """For JSON, and in lines. A failure that shrinking has made smaller is saved beside the old one."""
    entry = {"file": file, "property": saved.property, "result": replayed.result}
    if (failure := replayed.failure) is None:
        message = fuzzer.UNDECIDED if replayed.result == "undecided" else ""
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
