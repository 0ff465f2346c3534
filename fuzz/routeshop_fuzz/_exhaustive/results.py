"""How an exhaustive search ends."""

from dataclasses import dataclass, field

from routeshop_fuzz._plain import Span, Starts


class OutOfReachError(Exception):
    """The exhaustive search would take too long. That says nothing about the instance."""


@dataclass(frozen=True)
class Optimum:
    """`breaks` has only the machines that take one."""

    makespan: int
    starts: Starts
    breaks: dict[str, list[Span]] = field(default_factory=dict)

    def delayed(self, by: int) -> Starts:
        return {job: [None if start is None else start + by for start in row] for job, row in self.starts.items()}


class States:
    def __init__(self, most: int) -> None:
        self._most = self._left = most

    def count(self, states: int = 1) -> None:
        self._left -= states
        if self._left < 0:
            raise OutOfReachError(f"exhaustive search gave up after {self._most:,} states")
