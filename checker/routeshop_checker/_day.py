"""An instance's depots, teams and constraints, with numbers in place of the names of jobs and machines."""

from collections import defaultdict
from collections.abc import Container
from dataclasses import dataclass, field
from functools import cached_property
from itertools import accumulate, pairwise
from typing import TYPE_CHECKING, NamedTuple, assert_never

from routeshop_checker._constraints import Break, Constraint, Order, Shift, Window
from routeshop_checker._limits import MAX_NAMED

if TYPE_CHECKING:
    from routeshop_checker._instance import Instance

FEATURES = frozenset({"depots", "teams", "window", "order", "shift", "break"})
"""All that an instance can have beyond the paper's problem."""

NEVER = 4 * 10**18
"""The end of an interval that has none. No operation ends so late, and no machine comes home so late."""

Intervals = list[tuple[int, int]]


class WindowRule(NamedTuple):
    """`position` is the constraint's in the instance. `machines` has only those with a time for the job."""

    position: int
    job: int
    machines: list[int]
    within: Intervals


class OrderRule(NamedTuple):
    position: int
    first_job: int
    first_machines: list[int]
    then_job: int
    then_machines: list[int]
    lag: int


class ShiftRule(NamedTuple):
    position: int
    machines: list[int]
    within: Intervals


class BreakRule(NamedTuple):
    """The break starts at `begin` or later, and is over by `end`."""

    position: int
    machines: list[int]
    duration: int
    begin: int
    end: int


@dataclass(frozen=True)
class Day:
    """`depots` has a vertex's name for each machine, and `teams` the machines of each team, in rising order."""

    depots: list[str]
    has_own_depots: bool
    teams: dict[str, list[int]]
    windows: list[WindowRule] = field(default_factory=list)
    orders: list[OrderRule] = field(default_factory=list)
    shifts: list[ShiftRule] = field(default_factory=list)
    breaks: list[BreakRule] = field(default_factory=list)

    @cached_property
    def features(self) -> frozenset[str]:
        has = {
            "depots": self.has_own_depots,
            "teams": any(len(team) > 1 for team in self.teams.values()),
            "window": self.windows,
            "order": self.orders,
            "shift": self.shifts,
            "break": self.breaks,
        }
        return frozenset(feature for feature in FEATURES if has[feature])

    @cached_property
    def rules(self) -> dict[int, WindowRule | OrderRule | ShiftRule | BreakRule]:
        """Each constraint by its position, in rising order."""
        rules: list[WindowRule | OrderRule | ShiftRule | BreakRule]
        rules = [*self.windows, *self.orders, *self.shifts, *self.breaks]
        return {rule.position: rule for rule in sorted(rules, key=lambda rule: rule.position)}

    @cached_property
    def team_of(self) -> list[list[int]]:
        """For each machine, the machines of its team. One that is in no team is alone."""
        teams = {machine: team for team in self.teams.values() for machine in team}
        return [teams.get(machine, [machine]) for machine in range(len(self.depots))]

    @cached_property
    def shifts_of(self) -> dict[int, list[ShiftRule]]:
        """For each machine that has any. All of them hold."""
        found = defaultdict(list)
        for rule in self.shifts:
            for machine in rule.machines:
                found[machine].append(rule)
        return dict(found)

    @cached_property
    def breaks_of(self) -> dict[int, list[BreakRule]]:
        """For each machine that has any, in order of time."""
        found = defaultdict(list)
        for rule in sorted(self.breaks, key=lambda rule: (rule.begin, rule.end)):
            for machine in rule.machines:
                found[machine].append(rule)
        return dict(found)

    @cached_property
    def last_moment(self) -> int:
        """The last time that a constraint names."""
        spans = [*(rule.within for rule in self.windows), *(rule.within for rule in self.shifts)]
        moments = [moment for within in spans if within for moment in within[-1] if moment < NEVER]
        return max([0, *moments, *(rule.end for rule in self.breaks)])

    @cached_property
    def all_waits(self) -> int:
        """The sum of all lags and breaks."""
        return sum(rule.lag for rule in self.orders) + sum(rule.duration for rule in self.breaks)


def has_day(instance: "Instance") -> bool:
    return (instance.depots, instance.teams, instance.constraints) != (None, None, None)


def machine_names(instance: "Instance") -> list[str]:
    given = instance.machines
    return [f"M{number}" for number in range(1, given + 1)] if isinstance(given, int) else given


def lay_out(instance: "Instance", kept: Container[int] | None = None) -> Day:
    """With the constraints at the `kept` positions, or all. Raises ValueError for what makes an instance bad input."""
    names, depots = _Names(instance), instance.depots or {}
    for machine in depots:
        if machine not in names.machines:
            hint = ": it is a team, so give each of its machines a depot" if machine in names.teams else ""
            raise ValueError(f"depots[{machine!r}]: unknown machine {machine!r}{hint}")
    homes = [depots.get(machine, instance.depot) for machine in names.machines]
    day, named = Day(homes, any(home != instance.depot for home in homes), names.teams), 0
    for position, constraint in enumerate(instance.constraints or ()):
        if kept is None or position in kept:
            try:
                named += _add(day, position, constraint, names)
            except ValueError as error:
                raise ValueError(f"{_place(instance, position)}: {error}") from None
            if named > MAX_NAMED:
                raise ValueError(
                    f"{_place(instance, position)}: up to here the constraints name more than the limit of "
                    f"{MAX_NAMED:,} machines, each counted for every interval, and for an order in pairs"
                )
    for number, breaks in day.breaks_of.items():
        for early, late in pairwise(breaks):
            if late.begin < early.end:
                raise ValueError(
                    f"{_place(instance, late.position)}: this break of machine {machine_names(instance)[number]!r} "
                    f"may begin at {late.begin}, but {_place(instance, early.position)} may last until {early.end}; "
                    "the times between which a machine takes its breaks must not overlap"
                )
    return day


def _place(instance: "Instance", position: int) -> str:
    name = (instance.constraints or [])[position].name
    return f"constraints[{position}]" + (f" ({name})" if name else "")


def _add(day: Day, position: int, constraint: Constraint, names: "_Names") -> int:
    """Gives what the constraint counts towards MAX_NAMED."""
    size = len(names.group(None if isinstance(constraint, Order) else constraint.machine))
    match constraint:
        case Window():
            job, machines = names.operations(constraint.job, constraint.machine)
            day.windows.append(WindowRule(position, job, machines, _closed(constraint.within)))
            return size * max(1, len(constraint.within))
        case Order(first=first, then=then):
            sides = *names.operations(first.job, first.machine), *names.operations(then.job, then.machine)
            day.orders.append(rule := OrderRule(position, *sides, constraint.lag))
            if rule.first_job == rule.then_job and (both := set(rule.first_machines) & set(rule.then_machines)):
                machine = list(names.machines)[min(both)]
                raise ValueError(f"job {first.job!r} on machine {machine!r} is on both sides of the order")
            return len(names.group(first.machine)) * len(names.group(then.machine))
        case Shift():
            day.shifts.append(ShiftRule(position, names.group(constraint.machine), _closed(constraint.within)))
            return size * max(1, len(constraint.within))
        case Break():
            machines = names.group(constraint.machine)
            day.breaks.append(BreakRule(position, machines, constraint.duration, *constraint.between))
            return size
        case _:
            assert_never(constraint)


def _closed(within: list[tuple[int, int | None]]) -> Intervals:
    return [(begin, NEVER if end is None else end) for begin, end in within]


class _Names:
    """Finds jobs, machines and teams. Compact jobs are not expanded for it."""

    def __init__(self, instance: "Instance") -> None:
        self._jobs = instance.jobs
        self.machines = {name: number for number, name in enumerate(machine_names(instance))}
        self._everyone = list(self.machines.values())
        self.teams: dict[str, list[int]] = {}
        team_of: dict[str, str] = {}
        for team, members in (instance.teams or {}).items():
            if team in self.machines:
                raise ValueError(f"teams[{team!r}]: a machine has that name too, so a constraint could mean either")
            for member in members:
                if member not in self.machines:
                    raise ValueError(f"teams[{team!r}]: unknown machine {member!r}")
                if member in team_of:
                    raise ValueError(f"teams[{team!r}]: machine {member!r} is in the team {team_of[member]!r} already")
                team_of[member] = team
            self.teams[team] = sorted(self.machines[member] for member in members)

    def group(self, name: str | None) -> list[int]:
        if name is None:
            return self._everyone
        if name in self.machines:
            return [self.machines[name]]
        if name not in self.teams:
            raise ValueError(f"unknown machine or team {name!r}")
        return self.teams[name]

    def operations(self, job: str, group: str | None) -> tuple[int, list[int]]:
        """The job's number, and those of the machines that have a time for it."""
        number = self._number(job)
        times = None if isinstance(self._jobs, dict) else self._jobs[number].times
        machines = [machine for machine in self.group(group) if times is None or times[machine] is not None]
        if not machines:
            who = "no machine has a time" if group is None else f"{group!r} has no time"
            raise ValueError(f"it names no operation, as {who} for job {job!r}")
        return number, machines

    def _number(self, job: str) -> int:
        if isinstance(self._jobs, list):
            if job in self._firsts:
                return self._firsts[job]
            raise ValueError(f"unknown job {job!r}")
        vertex, mark, number = job.rpartition("#")
        is_plain = mark and number.isascii() and number.isdigit() and number[0] != "0" and len(number) < 20
        if is_plain and int(number) <= self._jobs.get(vertex, 0):
            return self._firsts[vertex] + int(number) - 1
        raise ValueError(f"unknown job {job!r}; jobs that are given as counts are named as in 'vertex#1'")

    @cached_property
    def _firsts(self) -> dict[str, int]:
        """The number of each job, or of the first job in each vertex."""
        if isinstance(self._jobs, list):
            return {job.name: number for number, job in enumerate(self._jobs)}
        return dict(zip(self._jobs, accumulate(self._jobs.values(), initial=0), strict=False))
