"""The files that a command writes of one solution. A minute's search must not end in one that cannot be written."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import combinations

from routeshop._commands.outcome import deliver
from routeshop._judged import Judged
from routeshop._output.files import check_distinct, check_target, is_standard_output
from routeshop._output.kinds import PICTURE_KINDS, SOLUTION_KINDS, check_size, kind_of, picture_file, solution_file
from routeshop_checker import InputError
from routeshop_checker._internal import Problem


@dataclass(frozen=True)
class Outputs:
    solutions: Sequence[str] = ()
    pictures: Sequence[str] = ()

    @property
    def paths(self) -> list[str]:
        return [*self.solutions, *self.pictures]

    @property
    def need_starts(self) -> bool:
        return bool(self.pictures) or any(kind_of(path, SOLUTION_KINDS) != "json" for path in self.solutions)

    def check(self, inputs: Sequence[str]) -> None:
        for path in self.solutions:
            kind_of(path, SOLUTION_KINDS)
        for path in self.pictures:
            kind_of(path, PICTURE_KINDS)
        check_targets(self.paths, inputs)

    def check_size(self, problem: Problem) -> None:
        for path in self.solutions:
            check_size(path, problem)

    def write(self, judged: Judged) -> tuple[list[str], list[str]]:
        """The lines and the notes for the summary. Solutions come first, so a failing picture cannot cost them."""
        lines, notes = [], []
        for paths, content_of in ((self.solutions, solution_file), (self.pictures, picture_file)):
            for path in paths:
                content = content_of(path, judged)
                lines += deliver(path, content.chunks)
                notes += [f"{path}: {note}" for note in content.notes]
        return lines, notes


def check_targets(paths: Sequence[str], inputs: Sequence[str] = ()) -> None:
    for path in paths:
        check_target(path, inputs)
    for first, second in combinations(paths, 2):
        check_distinct(first, second)
    if len(shared := [path for path in paths if is_standard_output(path)]) > 1:
        raise InputError(f"{shared[1]}: two outputs would go to standard output; choose a file for one of them")
