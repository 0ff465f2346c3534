"""What is to be refuted, how much of each plan is looked at, and the answer."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from routeshop_solver._run.incumbent import Ints

Node = dict[str, Any]
"""Of a certificate's tree."""


class TooLargeError(Exception):
    """A graph has outgrown the effort that it was given."""


@dataclass(frozen=True, eq=False)
class Question:
    """Is there a schedule that ends by `makespan`? Place 0 is the depot, and every other place has jobs."""

    distance: Ints
    jobs: Ints
    machines: int
    makespan: int

    @cached_property
    def allowance(self) -> int:
        """The time that a machine has for travel and waiting."""
        return self.makespan - int(self.jobs.sum())


@dataclass(frozen=True, eq=False)
class View:
    """A plan is followed from its start for `first` events and from its end for `last`, while they are `near`.

    Every operation in a `tracked` place is an event. In the other places, only the first and the last are.
    """

    question: Question
    tracked: list[int]
    near: tuple[int, ...]
    first: int
    last: int

    @classmethod
    def whole(cls, question: Question, tracked: list[int]) -> "View":
        return cls(question, tracked, tuple(np.flatnonzero(question.jobs).tolist()), int(question.jobs.sum()), 0)

    @cached_property
    def events(self) -> Ints:
        """How many a plan has in each place."""
        events = np.minimum(self.question.jobs, 2)
        events[self.tracked] = self.question.jobs[self.tracked]
        return events

    @cached_property
    def depths(self) -> tuple[int, int]:
        """`first` and `last`, shortened so that no event is followed from both sides, nor more than are near."""
        total, most = int(self.events.sum()), int(self.events[list(self.near)].sum()) + 1
        last = min(self.last, most, total // 2)
        return min(self.first, most, total - last), last

    @property
    def is_whole(self) -> bool:
        return self.depths[0] == self.events.sum() and len(self.near) == np.count_nonzero(self.events)


@dataclass(frozen=True)
class Proof:
    """No schedule ends before `bound`. `crowding` goes into a certificate that has places and no tours.

    It is None if checking would cost too much, and then the bound is the solver's word.
    """

    bound: int
    step: str
    crowding: dict[str, Any] | None


def plans_rule(tracked: Sequence[int], tree: list[Node]) -> dict[str, Any]:
    """A certificate's `crowding` that follows whole plans, by the table of subsets or the certificate's tours."""
    return {"rule": "plans", "tracked": list(tracked), "tree": tree}
