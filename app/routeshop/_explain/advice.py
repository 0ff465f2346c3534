"""The solver's advice, worded so that it is right when it is typed into the cell that it names."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

from routeshop._explain.wishes import Wishes, work_of
from routeshop._formats.clock import DAY
from routeshop._judged import Judged
from routeshop._words import printable
from routeshop_checker._internal import Break, Order, Shift, Side, Window, WindowRule

if TYPE_CHECKING:
    from routeshop_solver._internal import Advice

_MOST = 8


def advice_on(judged: Judged) -> Iterator[str]:
    """What is enough for the whole day comes first, and what takes away a break or a constraint last."""
    adviser = _Adviser(judged)
    advice = list(filter(adviser.is_sensible, judged.reason.advice if judged.reason else []))
    eased = {each.constraint for each in advice if each.change != "drop"}
    advice = [each for each in advice if each.change != "drop" or each.constraint not in eased]
    advice = sorted(advice, key=lambda each: (not each.is_enough, each.change == "drop", each.change == "shorten"))[
        :_MOST
    ]
    is_mixed = len({each.is_enough for each in advice}) > 1
    for number, each in enumerate(advice):
        partly = "; that alone may not be enough" * (is_mixed and not each.is_enough)
        yield f"Advice: {'or ' * bool(number)}{adviser.worded(each)}{partly}."
    if not advice:
        if judged.verdict.no_schedule:
            yield "Advice: ease one of the constraints above, add a crew, or take away some of the work that is named."
        return
    effect = "It resolves this conflict, but there may be others."
    if advice[0].is_enough:
        effect = f"With any one {'of the other changes' if is_mixed else 'change'}, the solver found a whole plan."
    yield f"Advice is no part of the proof. {effect}" + " A smaller change may do too." * bool(eased)


class _Adviser:
    def __init__(self, judged: Judged) -> None:
        self._problem, self._times, self._past = judged.problem, judged.times, judged.background.past
        self._all = judged.problem.instance.constraints or []
        self._wishes = Wishes(judged.problem, judged.times, judged.background.findings.kinds)

    def is_sensible(self, advice: "Advice") -> bool:
        """Nothing begins in the past, and a break is neither shortened to nothing nor put off until after work."""
        wish, now = self._all[advice.constraint], self._past.now if self._past else 0
        if isinstance(wish, Order):
            return True
        if isinstance(wish, Break):
            if advice.change == "end later":
                end, day = wish.between[1], self._problem.day
                crews = next(rule.machines for rule in day.breaks if rule.position == advice.constraint)
                shifts = (span for crew in crews for rule in day.shifts_of.get(crew, ()) for span in rule.within)
                return not any(begin < end <= last < end + advice.amount for begin, last in shifts)
            return {"shorten": wish.duration, "begin earlier": wish.between[0] - now + 1}.get(
                advice.change, 1
            ) > advice.amount
        if advice.change == "drop":  # an empty cell would leave the days as they are
            return self._wishes.kind(advice.constraint) != "shift by day"
        if advice.change == "repeat" and self._past:  # a day that was eased is not what the tables would repeat
            crews = next(rule.machines for rule in self._problem.day.shifts if rule.position == advice.constraint)
            if any(crew in crews for crew, _ in self._past.eased):
                return False
        if advice.change in ("begin earlier", "repeat") and self._past:
            begin = wish.within[-1 if advice.only is None else advice.only][0]
            return begin + advice.amount * (1 if advice.change == "repeat" else -1) >= now
        return True

    def worded(self, advice: "Advice") -> str:
        wish, span = self._all[advice.constraint], self._times.span
        what = f"{self._thing(advice.constraint)} {self._wishes.source(advice.constraint)}"
        if advice.change == "drop":
            return f"drop {what}"
        if isinstance(wish, Order):
            return f"shorten the wait in {what} by {span(advice.amount)}, to {span(wish.lag - advice.amount)}"
        if isinstance(wish, Break):
            return self._for_break(wish, advice, what)
        if isinstance(wish, Shift) and advice.change == "repeat":
            return self._further_day(wish, advice)
        return self._for_hours(wish, advice, what)

    def _for_break(self, wish: Break, advice: "Advice", what: str) -> str:
        """Two times alone are a break that fills them. A cell that holds several breaks must keep its old times."""
        cell, span, (begin, end) = self._times.in_a_cell, self._times.span, wish.between
        shift, duration = _signed(advice), wish.duration - advice.amount * (advice.change == "shorten")
        if shift and end - begin == duration and len(self._sharing(advice.constraint)) == 1:
            return f"move {what} to {cell(begin + shift)}-{cell(end + shift)}"
        how = f"let {what} {advice.change.replace(' ', f' {span(advice.amount)} ')}" if shift else f"shorten {what}"
        return f"{how}: write '{span(duration)} between {cell(begin + min(shift, 0))} and {cell(end + max(shift, 0))}'"

    def _for_hours(self, wish: Window | Shift, advice: "Advice", what: str) -> str:
        at, kind, shift = self._times.at, self._wishes.kind(advice.constraint), _signed(advice)
        begin, end = wish.within[advice.only or 0]
        old, rule = begin if shift < 0 or end is None else end, self._problem.day.rules[advice.constraint]
        if isinstance(rule, WindowRule) and kind in ("appointment", "start times") and end is not None:
            if kind == "appointment" and self._is_one_visit(rule):
                return f"move {what} to {at(begin + shift)}"
            if kind == "appointment":
                first, last = (self._times.in_a_cell(step) for step in (begin + min(shift, 0), end + max(shift, 0)))
                return f"give {what} more room: write {first}-{last}"
            old -= int(self._problem.table.times[rule.job, rule.machines].max()) * (shift > 0)  # the cell bounds starts
        if kind == "deadline":
            return f"move {what} from {at(old)} to {at(old + shift)}"
        said = f"let {what} {advice.change.replace(' ', f' {self._times.span(advice.amount)} ')}"
        if len(wish.within) > 1 and advice.only is None:
            return f"{said} each time, as at {at(max(old + shift, 0))} in place of {at(old)}"
        return f"{said}, at {at(max(old + shift, 0))}" + f" in place of {at(old)}" * (len(wish.within) > 1)

    def _further_day(self, wish: Shift, advice: "Advice") -> str:
        begin, end = (advice.amount + (step or 0) for step in wish.within[advice.only or 0])
        said = (
            f"let {printable(wish.machine or 'every crew')} work a further day, from {self._times.between(begin, end)}"
        )
        source, kind, clock = (
            self._wishes.source(advice.constraint),
            self._wishes.kind(advice.constraint),
            self._times.clock,
        )
        if kind == "daily shift" and clock:
            return f"{said}: give --days {clock.seconds(begin) // DAY + 1}"
        return f"{said}: add that day to the shift {source}" + ", or to the days in its row" * bool(kind)

    def _is_one_visit(self, rule: WindowRule) -> bool:
        """The work of several trades may have needed gaps, which a single time would not leave."""
        rules = [self._problem.day.rules[position] for position in self._sharing(rule.position)]
        teams = self._problem.day.team_of
        visits = {
            (each.job, teams[crew][0]) for each in rules if isinstance(each, WindowRule) for crew in each.machines
        }
        return len(visits) == len(rule.within) == 1

    def _sharing(self, position: int) -> list[int]:
        """The constraints that came from the same cell."""
        cell = self._wishes.cell(position)
        return [other for other in range(len(self._all)) if self._wishes.cell(other) == cell]

    def _thing(self, position: int) -> str:
        wish = self._all[position]
        if isinstance(wish, Order):
            return f"the order of {work_of(wish.first)} and {work_of(wish.then)}"
        if isinstance(wish, Window):
            return (
                f"the {self._wishes.kind(position) or 'hours'} for {work_of(Side(job=wish.job, machine=wish.machine))}"
            )
        return f"the {wish.kind}" + (f" of {printable(wish.machine)}" if wish.machine else "")


def _signed(advice: "Advice") -> int:
    return {"end later": advice.amount, "begin earlier": -advice.amount}.get(advice.change, 0)
