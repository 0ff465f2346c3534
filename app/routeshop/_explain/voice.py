"""How an explanation speaks of the times and names in a rule's facts."""

from routeshop._judged import Judged
from routeshop._words import printable


class Voice:
    """A certificate may count in multiples of a factor. What is said is always in the user's own steps."""

    def __init__(self, judged: Judged) -> None:
        self._times = judged.times
        self.factor = judged.proved.factor
        self.problem = judged.problem
        self.certificate = judged.solution.certificate or {}

    def depot(self, crew: str | None) -> str:
        """That of the crew. Without one, that of any."""
        instance = self.problem.instance
        if crew is None and instance.depots:
            return "a depot"
        return printable((instance.depots or {}).get(crew or "", instance.depot))

    def at(self, step: int) -> str:
        return self._times.at(step * self.factor)

    def span(self, steps: int) -> str:
        return self._times.span(steps * self.factor)

    def total(self, first: int, second: int) -> str:
        return f"{first * self.factor} + {second * self.factor} = {self.span(first + second)}"
