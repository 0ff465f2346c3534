"""Constraints in words, each with the cell that it came from, and the solver's advice on them."""

from collections import defaultdict
from typing import TYPE_CHECKING, assert_never

from routeshop._words import Times, counted, joined, printable
from routeshop_checker._internal import Break, Constraint, Order, Problem, Shift, Side, Window

if TYPE_CHECKING:
    from routeshop_solver._internal import Advice


class Wishes:
    def __init__(self, problem: Problem, times: Times) -> None:
        self._all, self._teams, self._times = problem.instance.constraints or [], problem.instance.teams or {}, times

    def source(self, position: int) -> str:
        """`(Jobs!D4)`, or else the constraint's place in the instance."""
        return f"({printable(self._all[position].name or f'constraints[{position}]', 200)})"

    def listed(self, positions: list[int], most: int) -> list[str]:
        """A sentence for each, or if they are too many, one for each kind."""
        if len(positions) <= most:
            return [f"{self._wish(self._all[position])} {self.source(position)}." for position in positions]
        kinds = defaultdict(list)
        for position in positions:
            kinds[self._all[position].kind].append(self.source(position)[1:-1])
        return [
            f"{counted(len(sources), kind.replace('window', 'time window'))}: {joined(list(dict.fromkeys(sources)))}."
            for kind, sources in kinds.items()
        ]

    def advised(self, advice: "Advice") -> str:
        wish, amount, at = self._all[advice.constraint], self._times.span(advice.amount), self._times.at
        what = f"{self._thing(wish)} {self.source(advice.constraint)}"
        if advice.change == "drop":
            return f"drop {what}"
        if isinstance(wish, Order):
            return f"shorten the wait in {what} by {amount}, to {self._times.span(wish.lag - advice.amount)}"
        if isinstance(wish, Break) and advice.change == "shorten":
            return f"shorten {what} by {amount}, to {self._times.span(wish.duration - advice.amount)}"
        spans = [wish.between] if isinstance(wish, Break) else wish.within
        begin, end = spans[0] if len(spans) == 1 else (None, None)
        if advice.change == "end later":
            return f"let {what} end {amount} later" + ("" if end is None else f", at {at(end + advice.amount)}")
        return f"let {what} begin {amount} earlier" + ("" if begin is None else f", at {at(begin - advice.amount)}")

    def is_late(self, advice: "Advice", now: int) -> bool:
        """Whether it would let something begin in the past."""
        wish = self._all[advice.constraint]
        if advice.change != "begin earlier" or isinstance(wish, Order):
            return False
        return (wish.between if isinstance(wish, Break) else wish.within[-1])[0] - advice.amount < now

    def _wish(self, wish: Constraint) -> str:
        span, at = self._times.span, self._times.at
        match wish:
            case Window(machine=None):
                return f"{printable(wish.job)} can be done {self._when(wish)}"
            case Window(machine=str(crew), within=[]):
                return f"{printable(crew)} may not do {printable(wish.job)}"
            case Window():
                return f"{printable(wish.machine or '')} can do {printable(wish.job)} {self._when(wish)}"
            case Order():
                wait = f"{span(wish.lag)} after" if wish.lag else "once"
                return f"{_work(wish.then, 'The')} may start only {wait} {_work(wish.first)} has ended"
            case Shift():
                return f"{self._who(wish.machine)} works {self._when(wish)}, driving included"
            case Break(between=(begin, end)):
                fixed = begin + wish.duration == end
                when = f"from {at(begin)} to {at(end)}" if fixed else f"between {at(begin)} and {at(end)}"
                return f"{self._who(wish.machine)} takes a break of {span(wish.duration)} {when}"
            case _:
                assert_never(wish)

    def _thing(self, wish: Constraint) -> str:
        if isinstance(wish, Order):
            return f"the order of {_work(wish.first)} and {_work(wish.then)}"
        if isinstance(wish, Window):
            return f"the hours for {_work(Side(job=wish.job, machine=wish.machine))}"
        return f"the {wish.kind}" + (f" of {printable(wish.machine)}" if wish.machine else "")

    def _who(self, name: str | None) -> str:
        return "Every crew" if name is None else "Each crew of " * (name in self._teams) + printable(name)

    def _when(self, wish: Window | Shift) -> str:
        spans = [f"from {self._times.between(begin, end)}" for begin, end in wish.within]
        return f"only {joined(spans, 'or' if isinstance(wish, Window) else 'and')}" if spans else "at no time"


def _work(side: Side, article: str = "the") -> str:
    job = printable(side.job)
    return job if side.machine is None else f"{article} work of {printable(side.machine)} at {job}"
