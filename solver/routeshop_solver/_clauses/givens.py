"""The clauses that an instance gives, each with its hint from docs/clause-proofs.md.

A clause is kept as the learner keeps lemmas: as the facts that cannot all hold. Those that start times would meet by
themselves are left out.
"""

from collections.abc import Iterator
from itertools import combinations, pairwise, permutations
from typing import NamedTuple

import numpy as np

from routeshop_checker._internal import NEVER, Intervals
from routeshop_solver._clauses.equal import equal_machines
from routeshop_solver._clauses.model import ENDLESS, Model
from routeshop_solver._run.incumbent import Ints

Fact = tuple[int, int]


class Given(NamedTuple):
    """The hint is the letter, then `before`, the operations and breaks in `named`, and `after`."""

    letter: str
    before: tuple[int, ...]
    named: tuple[int, ...]
    after: tuple[int, ...]
    constraints: tuple[int, ...]
    facts: list[Fact]


class _Run(NamedTuple):
    """Breaks of one machine that may fall into one drive. They begin by `latest`, and end from `soonest` on."""

    breaks: tuple[int, ...]
    time: int
    latest: int
    soonest: int


def packed(givens: list[Given]) -> tuple[Ints, Ints]:
    """All their facts, a row each, and how many each clause has."""
    facts = np.array([fact for given in givens for fact in given.facts], dtype=np.int64).reshape(-1, 2)
    return facts, np.array([len(given.facts) for given in givens], dtype=np.int64)


def _from(number: int, time: int) -> Fact:
    return 2 * number, time


def _until(number: int, time: int) -> Fact:
    return 2 * number + 1, -time


class Givens:
    """`always` hold for any makespan. A *pair* `(a, b, gap, back)` is a variable: `b` starts at least `gap` after `a`,
    or else `a` at least `back` after `b`. The rivals come first, and then the differences that the clauses name.
    """

    def __init__(self, model: Model) -> None:
        self._model, self._day = model, model.shop.day
        (first, second), gap = model.rivals.T, model.gap
        self._rivals = np.column_stack([first, second, gap[first, second], gap[second, first]])
        self._differences: list[tuple[int, int, int, int]] = []
        self._runs: dict[int, list[_Run]] = {}
        self.always: list[Given] = []
        if self._day.features:
            self._prepare()
            self.always = [*self._windows(), *self._orders(), *self._teams(), *self._breaks()]
        self.packed = packed(self.always)
        self.pairs = np.vstack([self._rivals, np.array(self._differences, dtype=np.int64).reshape(-1, 4)])

    def by_makespan(self, makespan: int) -> list[Given]:
        """The further clauses for the schedules that end by then."""
        machines = self._runs if makespan < ENDLESS else ()
        return [given for machine in machines for given in self._homeward(machine, makespan, ())]

    def _prepare(self) -> None:
        model = self._model
        self._time, self._gap = model.duration.tolist(), model.gap.tolist()
        self._out, self._home = model.way_out.tolist(), model.way_home.tolist()
        self._number = model.table(np.arange(model.size)).tolist()
        self._own = [[number for number in column if number >= 0] for column in zip(*self._number, strict=True)]
        self._slots: dict[tuple[int, int, int], int] = {}
        for at, (a, b, gap, back) in enumerate(self._rivals.tolist(), model.size):
            self._slots[a, b, gap], self._slots[b, a, back] = 2 * at, 2 * at + 1
        self._runs = {machine: list(self._runs_of(machine)) for machine in {machine for _, machine in model.breaks}}

    def _apart(self, early: int, late: int, least: int) -> int:
        if (early, late, least) not in self._slots:
            self._slots[early, late, least] = 2 * (self._model.size + len(self._rivals) + len(self._differences))
            self._differences.append((early, late, least, 1 - least))
        return self._slots[early, late, least]

    def _closer(self, early: int, late: int, least: int) -> Fact:
        """That `late` starts less than so long after `early`."""
        slot = self._apart(early, late, least) ^ 1
        return slot, 1 - (slot & 1)

    def _before(self, early: int, late: int) -> Fact:
        slot = self._slots[early, late, self._gap[early][late]]
        return slot, 1 - (slot & 1)

    def _windows(self) -> Iterator[Given]:
        for window in self._day.windows:
            for machine in window.machines:
                yield from self._within(window.position, window.within, self._number[window.job][machine], 0, 0)
        for shift in self._day.shifts:
            for a in (a for machine in shift.machines for a in self._own[machine]):
                yield from self._within(shift.position, shift.within, a, self._out[a], self._home[a])

    def _within(self, position: int, within: Intervals, a: int, out: int, home: int) -> Iterator[Given]:
        for index, ((_, end), (begin, _)) in enumerate(pairwise([(0, -1), *within, (NEVER, 0)])):
            first = max(0, end - self._time[a] - home + 1)
            if end < NEVER and begin + out > max(first, self._out[a]):
                facts = [_from(a, first), _until(a, begin + out - 1)][: 1 + (begin < NEVER)]
                yield Given("W", (position,), (a,), (index,), (position,), facts)

    def _orders(self) -> Iterator[Given]:
        for rule in self._day.orders:
            for a in (self._number[rule.first_job][machine] for machine in rule.first_machines):
                for b in (self._number[rule.then_job][machine] for machine in rule.then_machines):
                    facts = [_from(b, 0), self._closer(a, b, self._time[a] + rule.lag)]
                    yield Given("P", (rule.position,), (a, b), (), (rule.position,), facts)

    def _teams(self) -> Iterator[Given]:
        for team in self._day.teams.values():
            for row in self._number:
                if len(choices := [row[machine] for machine in team if row[machine] >= 0]) > 1:
                    yield Given("E", (), tuple(choices), (), (), [_until(a, -1) for a in choices])
                    for a, b in combinations(choices, 2):
                        yield Given("U", (), (a, b), (), (), [_from(a, 0), _from(b, 0)])
                    for a in (a for a in choices if self._out[a]):
                        yield Given("X", (), (a,), (), (), [_from(a, 0), _until(a, self._out[a] - 1)])
        for first, second, constraints in equal_machines(self._model.shop):
            for at, (a, b) in enumerate(zip(self._own[first], self._own[second], strict=True)):
                facts = [_from(b, 0), *(_until(earlier, -1) for earlier in self._own[first][:at])]
                yield Given("Q", (), (a, b), (), constraints, facts)

    def _runs_of(self, machine: int) -> Iterator[_Run]:
        model, own = self._model, self._own[machine]
        breaks = [(at, rule) for at, (rule, whose) in enumerate(model.breaks, model.operations) if whose == machine]
        breaks = [(at, rule) for at, rule in breaks if rule.duration]
        longest = max(self._out[a] for a in own) + max(self._home[a] for a in own)
        for begin, (_, first) in enumerate(breaks):
            run = _Run((), 0, first.end - first.duration, 0)
            for at, last in breaks[begin:]:
                run = _Run((*run.breaks, at), run.time + last.duration, run.latest, last.begin + last.duration)
                if last.begin - first.end >= longest + run.time:
                    break
                yield run

    def _breaks(self) -> Iterator[Given]:
        for machine, runs in self._runs.items():
            yield from self._outward(machine, 0, ())
            for shift in self._day.shifts_of.get(machine, ()):
                for begin, end in shift.within:
                    yield from self._outward(machine, begin, (shift.position,)) if begin else ()
                    yield from self._homeward(machine, end, (shift.position,)) if end < NEVER else ()
            for run in runs:
                first, last = run.breaks[0], run.breaks[-1]
                for a, b in permutations(self._own[machine], 2):
                    if (way := self._gap[a][b] - self._time[a]) and way + run.time > run.soonest - run.latest:
                        apart = self._closer(a, b, self._gap[a][b] + run.time)
                        yield Given(
                            "D", (), (a, *run.breaks, b), (), (), [self._before(a, first), self._before(last, b), apart]
                        )
                for a in (a for a in self._own[machine] if self._home[a]):  # `by_makespan` adds no variable
                    self._apart(a, last, self._time[a] + self._home[a] + run.time - self._time[last])

    def _outward(self, machine: int, moment: int, constraints: tuple[int, ...]) -> Iterator[Given]:
        for run in self._runs[machine]:
            first, last = run.breaks[0], run.breaks[-1]
            for a in self._own[machine]:
                if self._out[a] and run.soonest < moment + (busy := run.time + self._out[a]):
                    hint, both = (
                        ((moment,), (a, *run.breaks), (), constraints),
                        [_from(a, moment), self._before(last, a)],
                    )
                    if run.latest >= moment:
                        yield Given("L", *hint, [*both, _from(first, moment), _until(a, moment + busy - 1)])
                    if self._model.earliest.item(first) < moment < run.latest + self._time[first]:
                        yield Given("M", *hint, [*both, _until(first, moment), self._closer(first, a, busy)])

    def _homeward(self, machine: int, moment: int, constraints: tuple[int, ...]) -> Iterator[Given]:
        for run in self._runs[machine]:
            first, last = run.breaks[0], run.breaks[-1]
            over = moment - self._time[last]
            for a in self._own[machine]:
                if self._home[a] and run.latest > moment - run.time - self._home[a]:
                    hint, busy = (
                        ((moment,), (a, *run.breaks), (), constraints),
                        self._time[a] + self._home[a] + run.time,
                    )
                    both = [_until(a, moment - self._time[a]), self._before(a, first)]
                    if run.soonest <= moment:
                        yield Given("R", *hint, [*both, _until(last, over), _from(a, max(0, moment - busy + 1))])
                    rule, _ = self._model.breaks[last - self._model.operations]
                    if rule.begin < moment < rule.end:
                        yield Given(
                            "S", *hint, [*both, _from(last, over), self._closer(a, last, busy - self._time[last])]
                        )
