"""What `solve` and `certify` share: their settings, the watch over the search, and the writing of its result."""

import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, nullcontext, suppress
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any

from routeshop._commands.exits import Exit
from routeshop._commands.inputs import Inputs
from routeshop._commands.outcome import Outcome
from routeshop._commands.outputs import Outputs
from routeshop._commands.process import finishing, no_collection
from routeshop._commands.progress import live_bounds
from routeshop._formats.options import ReadOptions
from routeshop._judged import Judged
from routeshop._memory import is_out_of_memory
from routeshop._output.documents import instance_json
from routeshop._output.kinds import Content
from routeshop._search import search_notes
from routeshop_checker import InputError

if TYPE_CHECKING:
    from routeshop_solver._internal import Result

_MANY_JOBS = 100_000


@dataclass(frozen=True, kw_only=True)
class Request:
    """`began` is when the time limit started to run, on the monotonic clock."""

    options: ReadOptions
    began: float
    time_limit: float
    outputs: Outputs
    as_json: bool
    require_optimal: bool
    seed: int
    workers: int | None
    explain: bool = False
    method: str = "auto"
    makespan_only: bool = False
    start_from: str | None = None

    @contextmanager
    def searching(self, source: str, inputs: Inputs) -> Iterator[dict[str, Any]]:
        """The solver's settings. If it fails, keep the instance as it was read: it may have come from a pipe."""
        problem = inputs.problem
        try:
            with (
                no_collection() if problem.job_count >= _MANY_JOBS else nullcontext(),
                live_bounds(source, inputs.times) as show,
            ):
                left = max(0.0, self.time_limit - (time.monotonic() - self.began))
                settings = {"seed": self.seed, "workers": self.workers, "explain": self.explain}
                yield {"time_limit": left, "on_progress": show, **settings}
        except Exception as error:
            if not isinstance(error, InputError) and not is_out_of_memory(error):
                with (
                    suppress(OSError),
                    tempfile.NamedTemporaryFile(prefix="routeshop-", suffix=".json", delete=False) as file,
                ):
                    file.writelines(instance_json(problem.instance))
                    error.add_note(f"The instance is kept for the report in {file.name}")
            raise

    def finish(
        self, judged: Judged, result: "Result", outcome: Outcome, best: Callable[[str], Content] | None = None
    ) -> Outcome:
        """Write every output, and add that to the outcome."""
        with finishing() as pressed:
            outcome = self.outputs.write(judged, replace(outcome, notes=[*outcome.notes, *search_notes(result)]), best)
        if result.interrupted or pressed.is_set():
            notes = [*outcome.notes, "interrupted; this is the best so far"]
            return replace(outcome, status=Exit.INTERRUPTED, notes=notes)
        return outcome
