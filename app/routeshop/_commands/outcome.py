"""What a command came to, and how that is shown."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any, NoReturn

import typer

from routeshop._commands.console import emit, printable, say, warn
from routeshop._commands.exits import Exit
from routeshop._output.documents import document
from routeshop._output.files import is_standard_output, write_atomically


@dataclass(frozen=True)
class Outcome:
    """--json prints `document`, and people get `summary`.

    In a folder, `brief` is the instance's row of the table, --json adds `details` to it, and `remarks` follow the
    table. `account` says what was read as what, and `cautions` stand under the verdict, the summary's second line.
    """

    status: Exit
    document: dict[str, Any]
    summary: Sequence[str]
    brief: dict[str, Any] = field(default_factory=dict)
    notes: Sequence[str] = ()
    details: dict[str, Any] = field(default_factory=dict)
    account: Sequence[str] = ()
    remarks: Sequence[str] = ()
    cautions: Sequence[str] = ()


def deliver(path: str, chunks: Iterable[bytes]) -> list[str]:
    """Write an output, and return what the summary says of it."""
    if is_standard_output(path):
        emit(*chunks)
        return []
    write_atomically(path, chunks)
    return [f"wrote {path}"]


def conclude(outcome: Outcome, *outputs: str | None, as_json: bool = False) -> NoReturn:
    """An output that has taken standard output moves the summary to standard error."""
    taken = any(output is not None and is_standard_output(output) for output in outputs)
    lines = [*(f"read: {line}" for line in outcome.account), *(f"note: {note}" for note in outcome.notes)]
    summary = [] if as_json else outcome.summary
    lines = [*summary[:2], *("  " * bool(summary) + line for line in outcome.cautions), *summary[2:], *lines]
    if as_json and not taken:
        emit(*document(outcome.document))
    if lines:
        (warn if as_json or taken else say)("\n".join(map(printable, lines)))
    raise typer.Exit(outcome.status)
