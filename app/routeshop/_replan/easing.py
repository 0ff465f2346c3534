"""What has happened cannot be changed, so a constraint that the past breaks gives way, and no further than it must.

One that names several crews is split first: it holds as it was for all work that has not begun.
"""

from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from routeshop._replan.past import Planned
from routeshop._words import Times, printable
from routeshop_checker._internal import (
    NEVER,
    Break,
    BreakRule,
    Constraint,
    Intervals,
    Order,
    OrderRule,
    Paths,
    Problem,
    Shift,
    Side,
    Window,
)


class Easing:
    """`warnings` has the crew and a sentence for each constraint that gave way."""

    def __init__(self, begun: list[Planned], problem: Problem, paths: Paths, times: Times) -> None:
        self._problem, self._paths, self._times = problem, paths, times
        self._given = problem.instance.constraints or []
        self._of_crew: dict[int, list[Planned]] = defaultdict(list)
        self._of_job: dict[int | None, dict[int, Planned]] = defaultdict(dict)
        for each in begun:
            self._of_crew[each.crew].append(each)
            self._of_job[each.job][each.crew] = each
        self._eased: dict[int, dict[int, Constraint]] = defaultdict(dict)  # by position and crew
        self.warnings: list[tuple[int, str]] = []
        for crew in sorted(self._of_crew):
            self._ease_shifts(crew, self._ease_breaks(crew))
        self._ease_windows()
        self._ease_orders()

    def constraints(self) -> list[Constraint]:
        """All, with the instance's own in place."""
        found = list(self._given)
        for position, eased in self._eased.items():
            rule = self._problem.day.rules[position]
            crews = rule.then_machines if isinstance(rule, OrderRule) else rule.machines
            found[position], *others = (eased.get(crew) or self._own(position, crew) for crew in crews)
            found += others
        return found

    def _own(self, position: int, crew: int) -> Constraint:
        wish, name = self._given[position], self._problem.machines[crew]
        own = {"then": Side(job=wish.then.job, machine=name)} if isinstance(wish, Order) else {"machine": name}
        return wish.model_copy(update={**own, "name": self._source(position)})

    def _source(self, position: int) -> str:
        return self._given[position].name or f"constraints[{position}]"

    def _give_way(self, position: int, crew: int, eased: Constraint, warning: str | None) -> None:
        name = self._source(position) + "; eased to fit what has happened" * bool(warning)
        self._eased[position][crew] = eased.model_copy(update={"name": name})
        if warning:
            self.warnings.append((crew, f"{warning} ({printable(self._source(position))})"))

    def _drive(self, origin: int | None, goal: int | None) -> int:
        return int(self._paths.between(np.array([origin]), np.array([goal])).item())

    def _ease_breaks(self, crew: int) -> list[BreakRule]:
        """Each from its earliest start on. One that is then over too late follows the work that was in its way."""
        name, between, rules, last_end = self._problem.machines[crew], self._times.between, [], 0
        for rule, start in self._earliest_breaks(crew):
            end, warning = max(rule.end, start + rule.duration), None
            if end > rule.end:
                warning = f"the break of {printable(name)} is now from {between(start, end)}, "
                warning += f"as work that has begun leaves no room for it from {between(rule.begin, rule.end)}"
            if warning or last_end > rule.begin:
                moved = Break(machine=name, duration=rule.duration, between=(start, end))
                self._give_way(rule.position, crew, moved, warning)
            rules.append(rule._replace(begin=start, end=end))
            last_end = end
        return rules

    def _earliest_breaks(self, crew: int) -> Iterator[tuple[BreakRule, int]]:
        """Each gap between two pieces of work takes as many as the drive leaves room for."""
        due, place, free = list(self._problem.day.breaks_of.get(crew, ())), self._problem.depots.item(crew), 0
        for each in [*self._of_crew[crew], None]:
            until = NEVER if each is None else each.start
            spare = until - free - (0 if each is None else self._drive(place, each.vertex))
            while due and due[0].duration <= min(spare, until - (start := max(free, due[0].begin))):
                rule = due.pop(0)
                free, spare = start + rule.duration, spare - rule.duration
                yield rule, start
            if each is not None:
                place, free = each.vertex or 0, each.end

    def _ease_shifts(self, crew: int, breaks: list[BreakRule]) -> None:
        name, home, away = self._problem.machines[crew], self._problem.depots.item(crew), []
        for each in self._of_crew[crew]:
            back = each.end + self._drive(each.vertex, home)
            for pause in breaks:
                back += pause.duration * (each.end <= pause.begin and pause.end - pause.duration < back)
            away.append((max(0, each.start - self._drive(home, each.vertex)), back))
        for rule in self._problem.day.shifts_of.get(crew, ()):
            if (within := _covering(rule.within, away, gap=1)) != rule.within:
                warning = f"for the work that has begun and the drives, the shift of {printable(name)} "
                eased = Shift(machine=name, within=_open_ended(within))
                self._give_way(rule.position, crew, eased, warning + self._change(rule.within, within))

    def _ease_windows(self) -> None:
        for rule in self._problem.day.windows:
            for crew, each in self._of_job[rule.job].items():
                within = _covering(rule.within, [(each.start, each.end)], gap=0)
                if crew in rule.machines and within != rule.within:
                    name = self._problem.machines[crew]
                    warning = f"{printable(name)} has begun {printable(each.name)}, so the time allowed for that "
                    eased = Window(job=each.name, machine=name, within=_open_ended(within))
                    self._give_way(rule.position, crew, eased, warning + self._change(rule.within, within))

    def _ease_orders(self) -> None:
        """Work that began too early is held to nothing, which a window without ends says."""
        problem = self._problem
        for rule in problem.day.orders:
            begun, teams = self._of_job[rule.first_job], problem.day.team_of
            is_ahead = any(begun.keys().isdisjoint(teams[crew]) for crew in rule.first_machines)
            ends = [each.end + rule.lag for crew, each in begun.items() if crew in rule.first_machines]
            for crew, each in self._of_job[rule.then_job].items():
                is_sure = all(set(teams[first]) <= set(rule.first_machines) for first in rule.first_machines)
                if crew in rule.then_machines and ((is_ahead and is_sure) or max(ends, default=0) > each.start):
                    name, first = problem.machines[crew], printable(problem.table.names[rule.first_job])
                    warning = f"{printable(name)} has begun {printable(each.name)} without waiting for {first}"
                    self._give_way(
                        rule.position, crew, Window(job=each.name, machine=name, within=[(0, None)]), warning
                    )

    def _change(self, old: Intervals, new: Intervals) -> str:
        at = self._times.at
        begin, end = next(each for each in new if each not in old)
        if not (inside := [each for each in old if begin <= each[0] and each[1] <= end]):
            return f"is now from {self._times.between(begin, end)}"
        first, last = inside[0][0], inside[-1][1]
        changes = [f"begins at {at(begin)} in place of {at(first)}"] * (begin < first)
        changes += [f"goes on past {at(inside[0][1])}"] * (len(inside) > 1)
        return " and ".join(changes + [f"ends at {at(end)} in place of {at(last)}"] * (end > last))


def _covering(within: Intervals, needed: Intervals, gap: int) -> Intervals:
    """For each that is `needed`, the nearest interval grows. Those that are then less than `gap` apart become one."""
    for first, last in needed:
        nearest = min(within, key=lambda each: max(each[0] - first, 0) + max(last - each[1], 0), default=(first, last))
        grown = min(nearest[0], first), max(nearest[1], last)
        met = [each for each in within if each[0] < grown[1] + gap and grown[0] < each[1] + gap]
        if grown not in within:
            grown = min(begin for begin, _ in [grown, *met]), max(end for _, end in [grown, *met])
            within = sorted([grown, *(each for each in within if each not in met and each != nearest)])
    return within


def _open_ended(within: Intervals) -> list[tuple[int, int | None]]:
    return [(begin, None if end == NEVER else end) for begin, end in within]
