"""Constraints in words, each with the cell that it came from."""

from collections import defaultdict
from collections.abc import Mapping
from typing import assert_never

from routeshop._words import Times, counted, joined, printable
from routeshop_checker._internal import Break, Constraint, Order, Problem, Shift, Side, Window


class Wishes:
    def __init__(self, problem: Problem, times: Times, kinds: Mapping[str, str] | None = None) -> None:
        self._kinds = kinds or {}
        self._all, self._teams, self._times = problem.instance.constraints or [], problem.instance.teams or {}, times

    def source(self, position: int) -> str:
        """`(Jobs!D4)`, or else the constraint's place in the instance."""
        return f"({printable(self._all[position].name or f'constraints[{position}]', 200)})"

    def cell(self, position: int) -> str:
        """The name, without what replanning has added to it."""
        return (self._all[position].name or f"constraints[{position}]").partition("; ")[0]

    def kind(self, position: int) -> str | None:
        """What the tables had in that cell, such as "appointment"."""
        return self._kinds.get(self.cell(position))

    def listed(self, positions: list[int], most: int) -> list[str]:
        """A sentence for each, or if they are too many, one for each kind."""
        if len(positions) <= most:
            return [
                f"{self._wish(self._all[position], self.kind(position))} {self.source(position)}."
                for position in positions
            ]
        kinds = defaultdict(list)
        for position in positions:
            kinds[self._all[position].kind].append(self.source(position)[1:-1])
        return [
            f"{counted(len(sources), kind.replace('window', 'time window'))}: {joined(list(dict.fromkeys(sources)))}."
            for kind, sources in kinds.items()
        ]

    def _wish(self, wish: Constraint, kind: str | None) -> str:
        span, at = self._times.span, self._times.at
        match wish:
            case Window(within=[(begin, int(end))]) if kind in ("appointment", "deadline"):
                work = work_of(Side(job=wish.job, machine=wish.machine), "The")
                if kind == "deadline":
                    return f"{work} must be finished by {at(end)}"
                return f"{work} has an appointment from {self._times.between(begin, end)}"
            case Window(machine=None):
                return f"{printable(wish.job)} can be done {self._when(wish)}"
            case Window(machine=str(crew), within=[]):
                return f"{printable(crew)} may not do {printable(wish.job)}"
            case Window():
                return f"{printable(wish.machine or '')} can do {printable(wish.job)} {self._when(wish)}"
            case Order():
                wait = f"{span(wish.lag)} after" if wish.lag else "once"
                return f"{work_of(wish.then, 'The')} may start only {wait} {work_of(wish.first)} has ended"
            case Shift():
                return f"{self._who(wish.machine)} works {self._when(wish)}, driving included"
            case Break(between=(begin, end)):
                fixed = begin + wish.duration == end
                when = f"from {self._times.between(begin, end)}" if fixed else f"between {at(begin)} and {at(end)}"
                return f"{self._who(wish.machine)} takes a break of {span(wish.duration)} {when}"
            case _:
                assert_never(wish)

    def _who(self, name: str | None) -> str:
        return "Every crew" if name is None else "Each crew of " * (name in self._teams) + printable(name)

    def _when(self, wish: Window | Shift) -> str:
        spans = [f"from {self._times.between(begin, end)}" for begin, end in wish.within]
        return f"only {joined(spans, 'or' if isinstance(wish, Window) else 'and')}" if spans else "at no time"


def work_of(side: Side, article: str = "the") -> str:
    job = printable(side.job)
    return job if side.machine is None else f"{article} work of {printable(side.machine)} at {job}"
