"""The files that a command writes of one solution. A minute's search must not end in one that cannot be written."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import combinations

from routeshop._commands.console import warn
from routeshop._commands.exits import explain, worst
from routeshop._commands.outcome import Outcome, deliver
from routeshop._judged import Judged
from routeshop._output.files import check_distinct, check_target, is_standard_output
from routeshop._output.kinds import (
    PICTURE_KINDS,
    SOLUTION_KINDS,
    Content,
    check_size,
    kind_of,
    picture_file,
    solution_file,
)
from routeshop_checker import InputError
from routeshop_checker._internal import Problem


@dataclass(frozen=True)
class Outputs:
    solutions: Sequence[str] = ()
    pictures: Sequence[str] = ()
    best: Sequence[str] = ()

    @property
    def paths(self) -> list[str]:
        return [*self.solutions, *self.best, *self.pictures]

    @property
    def need_starts(self) -> bool:
        return bool(self.pictures) or any(kind_of(path, SOLUTION_KINDS) != "json" for path in self.solutions)

    def check(self, inputs: Sequence[str]) -> None:
        for path in (*self.solutions, *self.best):
            kind_of(path, SOLUTION_KINDS)
        for path in self.pictures:
            kind_of(path, PICTURE_KINDS)
        check_targets(self.paths, inputs)

    def check_size(self, problem: Problem) -> None:
        for path in (*self.solutions, *self.best):
            check_size(path, problem)

    def write(self, judged: Judged, outcome: Outcome, best: Callable[[str], Content] | None = None) -> Outcome:
        """The outcome with a line for each file. One that fails does not cost the others, but sets the status."""
        files = [(path, partial(solution_file, path, judged)) for path in self.solutions]
        files += [(path, partial(best, path)) for path in self.best if best]
        files += [(path, partial(picture_file, path, judged)) for path in self.pictures]
        lines, notes, status = list(outcome.summary), list(outcome.notes), outcome.status
        for path, content_of in files:
            try:
                content = content_of()
                lines += [] if content.chunks is None else deliver(path, content.chunks)
                notes += [f"{path}: {note}" for note in content.notes]
            except Exception as error:
                failure, message = explain(error)
                warn(f"routeshop: {message}")
                status = worst([status, failure])
        return replace(outcome, status=status, summary=lines, notes=notes)


def check_targets(paths: Sequence[str], inputs: Sequence[str] = ()) -> None:
    for path in paths:
        check_target(path, inputs)
    for first, second in combinations(paths, 2):
        check_distinct(first, second)
    if len(shared := [path for path in paths if is_standard_output(path)]) > 1:
        raise InputError(f"{shared[1]}: two outputs would go to standard output; choose a file for one of them")
