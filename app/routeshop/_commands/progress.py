"""Both bounds as they move, for someone who watches a terminal."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING

from routeshop._commands.console import printable
from routeshop._words import Times

if TYPE_CHECKING:
    from routeshop_solver._internal import Progress


@contextmanager
def live_bounds(label: str, times: Times) -> Iterator[Callable[["Progress"], None] | None]:
    """A line on standard error that is gone afterwards. A file or a pipe gets none."""
    if sys.stderr is None or not sys.stderr.isatty():
        yield None
        return

    from rich import progress
    from rich.console import Console

    columns = (progress.TimeElapsedColumn(), progress.TextColumn("{task.description}", markup=False))
    with progress.Progress(*columns, console=Console(stderr=True), transient=True, redirect_stdout=False) as line:
        task = line.add_task(printable(label), total=None)

        def show(now: "Progress") -> None:
            makespan = "none yet" if now.makespan is None else times.day(now.makespan)
            bound = times.span(now.lower_bound)
            line.update(task, description=f"lower bound {bound}, makespan {makespan}  {printable(label)}")

        yield show
