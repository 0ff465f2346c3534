"""How an explanation speaks of the times and names in a rule's facts."""

from collections.abc import Sequence

from routeshop._judged import Judged
from routeshop._words import counted, printable

_MOST_NAMES = 8


class Voice:
    """A certificate may count in multiples of a factor. What is said is always in the user's own steps."""

    def __init__(self, judged: Judged) -> None:
        self._times = judged.times
        self.factor = judged.proved.factor
        self.depot = printable(judged.problem.vertices[0])
        self.problem = judged.problem
        self.certificate = judged.solution.certificate or {}

    def at(self, step: int) -> str:
        return self._times.at(step * self.factor)

    def span(self, steps: int) -> str:
        return self._times.span(steps * self.factor)

    def total(self, first: int, second: int) -> str:
        return f"{first * self.factor} + {second * self.factor} = {self.span(first + second)}"


def named(names: Sequence[str], noun: str) -> str:
    """`Mill`, or `3 sites (Mill, Dam and Weir)`."""
    if len(names) == 1:
        return printable(names[0])
    return f"{counted(len(names), noun)} ({joined([printable(name) for name in names])})"


def joined(parts: Sequence[str]) -> str:
    if len(parts) > _MOST_NAMES:
        parts = [*parts[: _MOST_NAMES - 2], f"{len(parts) - _MOST_NAMES + 2:,} more"]
    return " and ".join(filter(None, [", ".join(parts[:-1]), *parts[-1:]]))
