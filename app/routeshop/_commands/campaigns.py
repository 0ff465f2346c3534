"""`fuzz`: runs a campaign, and shows its progress and its report."""

import signal
import sys
import threading
import time
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from routeshop._commands.console import emit, say, warn
from routeshop._commands.exits import Exit
from routeshop._output.documents import document
from routeshop._output.files import check_target, make_folder, write_atomically
from routeshop_fuzz import _internal as fuzzer

_SECONDS_BETWEEN_LINES = 15


def campaign(settings: fuzzer.Settings, junit: str | None, as_json: bool) -> Exit:
    if junit is not None:
        make_folder(Path(junit).parent)
        check_target(junit)
    (warn if as_json else say)(f"seed {settings.seed}")
    report, interrupted = fuzzer.Report(settings.seed), False
    try:
        with _progress() as show, ending_politely():
            fuzzer.run(settings, report, lambda _: show(report.progress()))
    except KeyboardInterrupt:
        interrupted = True
    if junit is not None:
        write_atomically(junit, [fuzzer.junit(report)])
    if as_json:
        emit_json(report.document())
    else:
        say(str(report))
    if interrupted:
        return Exit.INTERRUPTED
    return Exit.NEGATIVE if report.findings else Exit.DONE if report.judged else Exit.UNDECIDED


def emit_json(fields: Mapping[str, Any]) -> None:
    """It may quote a solver, and CI services obey `##[` anywhere in a line. The escape means the same to JSON."""
    emit(b"".join(document(fields)).replace(b"##", rb"\u0023\u0023"))


@contextmanager
def _progress() -> Iterator[Callable[[str], None]]:
    """A live line on a terminal, and a line now and then in a log."""
    if sys.stderr is not None and sys.stderr.isatty():
        from rich.console import Console

        with Console(stderr=True).status("starting") as status:
            yield status.update
        return
    due = time.monotonic() + _SECONDS_BETWEEN_LINES

    def show(line: str) -> None:
        nonlocal due
        if time.monotonic() > due:
            due = time.monotonic() + _SECONDS_BETWEEN_LINES
            warn(line)

    yield show


@contextmanager
def ending_politely() -> Iterator[None]:
    """CI cancels a job with SIGTERM. Treat that as Ctrl-C, so that findings are saved and no process is left."""
    if threading.current_thread() is not threading.main_thread():
        yield
        return
    before = signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        yield
    finally:
        signal.signal(signal.SIGTERM, before)
