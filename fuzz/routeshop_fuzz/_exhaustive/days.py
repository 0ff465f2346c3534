"""The optimum of a tiny day. For each choice of crews, all that a schedule must do is put as demands on differences.

The moments are the starts of the operations and of the breaks. A machine has a route if, of any two of its operations,
it can drive from one to the other in the time between them that is no break. That relation is transitive, so it puts
them all in a row. The start of the day, each night and the makespan are such visits too, in the machine's depot, except
that a break may reach into them.
"""

from collections.abc import Iterator
from itertools import combinations, combinations_with_replacement, pairwise, product
from math import inf
from typing import NamedTuple

from routeshop_checker._internal import Order, Window
from routeshop_fuzz._exhaustive.differences import END, ZERO, Demand, Gap, ever_earlier
from routeshop_fuzz._exhaustive.results import Optimum, States
from routeshop_fuzz._plain import Job, Plain, Starts


class _Visit(NamedTuple):
    """It begins and ends so long after its moment. A break has no vertex."""

    moment: int
    begin: int
    end: int
    vertex: str = ""


def best_day(plain: Plain, states: States, *, any_will_do: bool = False) -> Optimum | None:
    best = None
    for choice in product(*_choices(plain)):
        day = _Day(plain, choice)
        demands = list(day.demands())
        states.count(1 + len(demands) // 3)
        for times in ever_earlier(day.moments, demands, inf if best is None else best.makespan, states):
            best = day.schedule(times)
            if any_will_do:
                return best
    return best


def _choices(plain: Plain) -> Iterator[list[tuple[Job, str]]]:
    """Lists of operations, of which exactly one is done. A machine in no team is a team of its own."""
    loners = [[machine] for machine in plain.machines if not any(machine in team for team in plain.teams.values())]
    for job, team in product(plain.jobs, [*plain.teams.values(), *loners]):
        if able := [(job, machine) for machine in team if job.times[plain.machines.index(machine)] is not None]:
            yield able


def _after(first: _Visit, second: _Visit, wait: int = 0) -> Gap:
    return first.moment, second.moment, first.end + wait - second.begin


def _at(time: int, vertex: str = "") -> _Visit:
    return _Visit(ZERO, time, time, vertex)


def _apart(one: _Visit, other: _Visit) -> Demand:
    return [[_after(one, other)], [_after(other, one)]]


def _inside(visit: _Visit, begin: int, end: int | None) -> list[Gap]:
    return [_after(_at(begin), visit), *([] if end is None else [_after(visit, _at(end))])]


class _Day:
    def __init__(self, plain: Plain, done: tuple[tuple[Job, str], ...]) -> None:
        self._plain, self.moments = plain, END + 1
        self._operations = {
            (job.name, machine): self._new(job.times[plain.machines.index(machine)] or 0, job.vertex)
            for job, machine in done
        }
        self._breaks = {name: [self._new(rule.duration) for rule in plain.breaks(name)] for name in plain.machines}

    def _new(self, length: int, vertex: str = "") -> _Visit:
        self.moments += 1
        return _Visit(self.moments - 1, 0, length, vertex)

    def schedule(self, times: list[int]) -> Optimum:
        machines = self._plain.machines
        starts: Starts = {job.name: [None] * len(machines) for job in self._plain.jobs}
        for (job, machine), operation in self._operations.items():
            starts[job][machines.index(machine)] = times[operation.moment]
        breaks = {
            machine: [(times[pause.moment], times[pause.moment] + pause.end) for pause in pauses]
            for machine, pauses in self._breaks.items()
            if pauses
        }
        return Optimum(times[END], starts, breaks)

    def demands(self) -> Iterator[Demand]:
        for rule in self._plain.constraints:
            if isinstance(rule, Window):
                for operation in self._named(rule.job, rule.machine):
                    yield [_inside(operation, *span) for span in rule.within]
            elif isinstance(rule, Order):
                sides = [self._named(side.job, side.machine) for side in (rule.first, rule.then)]
                yield [[_after(first, then, rule.lag) for first, then in product(*sides)]]
        for machine in self._plain.machines:
            yield from self._of_machine(machine)
        for job in self._plain.jobs:
            yield from (_apart(one, other) for one, other in combinations(self._named(job.name, None), 2))

    def _named(self, job: str, name: str | None) -> list[_Visit]:
        keys = [(job, machine) for machine in self._plain.named(name)]
        return [self._operations[key] for key in keys if key in self._operations]

    def _of_machine(self, machine: str) -> Iterator[Demand]:
        pauses = self._breaks[machine]
        own = [operation for (_, doer), operation in self._operations.items() if doer == machine]
        for rule, pause in zip(self._plain.breaks(machine), pauses, strict=True):
            yield [_inside(pause, *rule.between)]
            yield from (_apart(pause, operation) for operation in own)
        yield from self._drives(machine, own, [])
        if pauses:  # the demands without them say less, but have fewer ways
            yield from self._drives(machine, own, pauses)

    def _drives(self, machine: str, own: list[_Visit], pauses: list[_Visit]) -> Iterator[Demand]:
        plain, home = self._plain, self._plain.home(machine)

        def drive(first: _Visit, second: _Visit) -> Demand:
            return _drive(first, second, plain.distance[first.vertex, second.vertex], pauses)

        for operation in own:
            yield drive(_at(0, home), operation)
            yield drive(operation, _Visit(END, 0, 0, home))
            for shift in plain.shifts(machine):
                # Between two intervals, before the first and after the last, it is either back or has not yet left.
                for (_, dusk), (dawn, _) in pairwise([(None, -1), *shift.within, (None, None)]):
                    if dusk is not None:
                        later = [] if dawn is None else drive(_at(dawn, home), operation)
                        yield drive(operation, _at(dusk, home)) + later
        yield from (drive(one, other) + drive(other, one) for one, other in combinations(own, 2))


def _drive(first: _Visit, second: _Visit, travel: int, pauses: list[_Visit]) -> Demand:
    """A way for each run of breaks that may interrupt the drive. It begins after the others, or ends before them."""
    if not travel:
        return [[_after(first, second)]]
    ways = []
    for begin, end in combinations_with_replacement(range(len(pauses) + 1), 2):
        length = travel + sum(pause.end for pause in pauses[begin:end])
        behind, ahead = [first, *pauses[:begin][-1:]], [second, *pauses[end:][:1]]
        ways.append([_after(one, other, length) for one, other in product(behind, ahead)])
    return ways
