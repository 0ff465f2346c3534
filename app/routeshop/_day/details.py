"""What a crew should know of an operation besides its time: the tables' texts, its hours, and whom it follows."""

from collections import defaultdict
from collections.abc import Iterator

from routeshop._day.hours import common
from routeshop._day.schedule import Schedule
from routeshop._words import printable
from routeshop_checker._internal import NEVER, Order, OrderRule, WindowRule

_LONGEST_TEXT = 2000
_OPEN = "opening hours"


class Details:
    def __init__(self, schedule: Schedule) -> None:
        self._schedule, judged = schedule, schedule.judged
        self._findings, self._times = judged.background.findings, judged.times
        self._constraints = judged.problem.instance.constraints or []
        self._windows: dict[int, list[WindowRule]] = defaultdict(list)
        self._orders: dict[int, list[OrderRule]] = defaultdict(list)
        for window in own_windows(schedule):
            self._windows[window.job].append(window)
        for order in judged.problem.day.orders:
            self._orders[order.then_job].append(order)

    def of(self, row: int, job: int, start: int, end: int) -> list[str]:
        return [*self._hours(row, job, start, end), *self._after(row, job), *self._texts(job)] if self._has_any else []

    def change(self, row: int, job: int, start: int, end: int) -> str:
        """Against the earlier plan, if the day was replanned. Nothing if the operation is as it was."""
        schedule, crew = self._schedule, self._schedule.columns[row]
        past, problem = schedule.judged.background.past, schedule.judged.problem
        if past is None:
            return ""
        earlier = past.earlier(schedule.jobs[job], crew, problem.day.team_of[crew])
        if earlier is None:
            return "new"
        if earlier.crew != crew:
            return f"taken over from {printable(problem.machines[earlier.crew])}"
        if earlier.start != start:
            return f"was {self._times.at(earlier.start)}"
        listed = past.listed_ends.get((earlier.name, problem.machines[crew]), end)
        return "" if listed == end else f"was to end {self._times.at(listed)}"

    @property
    def _has_any(self) -> bool:
        return bool(self._constraints or self._findings.job_texts or self._findings.site_texts)

    def _hours(self, row: int, job: int, start: int, end: int) -> Iterator[str]:
        """The interval that the operation lies in, unless the shift is no longer than that."""
        schedule, column = self._schedule, self._schedule.columns[row]
        rules = [rule for rule in self._windows[job] if column in rule.machines]
        hours, kinds = common(rule.within for rule in rules), self._findings.kinds
        is_own = any(kinds.get(self._constraints[rule.position].name or "", _OPEN) != _OPEN for rule in rules)
        dawn, dusk = schedule.shifts[row][schedule.shift_at(row, start)] if schedule.shifts[row] else (0, 0)
        for opens, closes in hours:
            if opens <= start and end <= closes and (dawn < opens or closes < dusk):
                what = "Appointment" if (opens, closes) == (start, end) else "Allowed" if is_own else "Open"
                yield f"{what} {self._times.between(opens, None if closes == NEVER else closes)}"
                return

    def _after(self, row: int, job: int) -> Iterator[str]:
        for rule in self._orders[job]:
            order = self._constraints[rule.position]
            if self._schedule.columns[row] in rule.then_machines and isinstance(order, Order):
                names = [order.first.machine, order.first.job if rule.first_job != job else None]
                wait = f"At least {self._times.span(rule.lag)} after" if rule.lag else "After"
                yield f"{wait} {' at '.join(map(printable, filter(None, names)))}"

    def _texts(self, job: int) -> Iterator[str]:
        schedule, found = self._schedule, self._findings
        site = schedule.roads.names[schedule.job_vertex[job]]
        texts = [*found.site_texts.get(site, {}).items(), *found.job_texts.get(schedule.jobs[job], {}).items()]
        for header, text in dict.fromkeys(texts):
            yield f"{printable(header)}: {printable(' '.join(text.split()), _LONGEST_TEXT)}"


def own_windows(schedule: Schedule) -> list[WindowRule]:
    """Without those that only keep the past of a replanned day."""
    windows, past = schedule.judged.problem.day.windows, schedule.judged.background.past
    return windows if past is None else [rule for rule in windows if rule.position not in past.fixed]
