"""On a day, no hint of the clause rule may contradict a feasible schedule.

The lemma says "not this schedule", so the checker starts from its exact times, and follows one hint. Most hints are
well formed. The others name a wrong machine, constraint or moment, and must be refused or harmless.
"""

import json
from itertools import permutations
from random import Random
from typing import NamedTuple

from routeshop_checker import Solution
from routeshop_checker._internal import Break, Order, Shift, Window, certified_bound
from routeshop_fuzz._case import Case
from routeshop_fuzz._exhaustive import Optimum
from routeshop_fuzz._literal import makespan_of
from routeshop_fuzz._outcomes import ViolatedError
from routeshop_fuzz._plain import Plain
from routeshop_fuzz._properties.nearby import nearby
from routeshop_fuzz._properties.witnesses import envelope, witness

_HINTS, _STRAY = 30, 0.2
_LONG_AGO = -(10**15)


class _Item(NamedTuple):
    """An operation, or with no job a break. One that is not done starts long before 0."""

    number: int
    job: str | None
    machine: str
    start: int


_Hint = tuple[str, list[_Item]]
"""With the items that it names."""


def false_hints_fail(case: Case) -> None:
    random = case.random()
    if case.plain.teams and random.random() < 0.3:  # crews are then often equal, or all but
        bare = case.plain.keeping([])
        case = Case(next(nearby(bare, random, 1), bare).instance(), 0)
    schedule = witness(case, random)
    forger = _Forger(case.plain, schedule, random)
    claim = envelope(schedule, random)

    def is_accepted(lemma: str) -> bool:
        certificate = claim | {"clauses": forger.keys | {"lemmas": [lemma, ":"]}}
        fault = certified_bound(case.problem, certificate, case.paths).fault
        return fault is None or fault.startswith("clauses.lemmas.1:")

    for hint, named in forger.hints():
        if not is_accepted(lemma := forger.lemma(hint, named)):
            continue
        # Q may rule a schedule out, if that stays feasible and allowed when the two machines exchange their work.
        twin = _exchanged(case.plain, schedule, named[0].machine, named[1].machine) if hint[0] == "Q" else None
        if twin is None or is_accepted(_Forger(case.plain, twin, random).lemma(hint, [])):
            proof = json.dumps(claim | {"clauses": forger.keys | {"lemmas": [lemma]}})
            raise ViolatedError(hint[0] if hint[0].isalpha() else "order", f"{proof} has a false lemma accepted")


def _exchanged(plain: Plain, schedule: Optimum, one: str, other: str) -> Optimum | None:
    source = [{one: other, other: one}.get(machine, machine) for machine in plain.machines]
    starts = {job: [row[plain.machines.index(name)] for name in source] for job, row in schedule.starts.items()}
    makespan = makespan_of(plain, Solution(starts=starts))
    if makespan is None or makespan > schedule.makespan:
        return None
    return Optimum(schedule.makespan, starts, schedule.breaks)  # Q does not look at breaks


class _Forger:
    def __init__(self, plain: Plain, schedule: Optimum, random: Random) -> None:
        self._plain, self._random, self._end, width = plain, random, schedule.makespan, len(plain.machines)
        self._operations = [
            _Item(number := j * width + q, job.name, machine, _LONG_AGO * (number + 1) if start is None else start)
            for j, job in enumerate(plain.jobs)
            for q, (machine, start) in enumerate(zip(plain.machines, schedule.starts[job.name], strict=True))
            if job.times[q] is not None
        ]
        self._breaks: list[_Item] = []
        pairs: list[list[int]] = []
        for machine, spans in schedule.breaks.items():
            own = [
                (rule.between, position)
                for position, rule in enumerate(plain.constraints)
                if isinstance(rule, Break) and machine in plain.named(rule.machine)
            ]
            for (_, position), (start, _) in zip(sorted(own), spans, strict=True):
                self._breaks.append(_Item(len(plain.jobs) * width + len(pairs), None, machine, start))
                pairs.append([position, plain.machines.index(machine)])
        stops = [[j for j in range(len(plain.jobs)) if random.random() < 0.9] for _ in plain.machines]
        names = {"jobs": [job.name for job in plain.jobs], "machines": plain.machines}
        self.keys = names | {"stops": [], "own_stops": stops, "breaks": pairs}

    def lemma(self, hint: str, named: list[_Item]) -> str:
        """The opposites of the start times, and of the differences between those named."""
        items = [*self._operations, *self._breaks]
        literals = [f"{a.number}>={a.start + 1} {a.number}<={a.start - 1}" for a in items]
        literals += [
            f"{b.number}-{a.number}>={b.start - a.start + 1}" for a, b in permutations(dict.fromkeys(named), 2)
        ]
        return " ".join([*literals, ":", hint])

    def hints(self) -> list[_Hint]:
        makers = [self._row, self._row, self._pair, *[self._rule] * bool(self._plain.constraints) * 5]
        makers += [self._drive] * bool(self._breaks) * 6 + [self._choice] * bool(self._plain.teams) * 3
        drawn = (make(self._random.choice(self._operations)) for make in self._random.choices(makers, k=_HINTS))
        return list(dict(drawn).items())

    def _like(self, items: list[_Item], machines: list[str], job: str | None = None) -> list[_Item]:
        """Those of these machines and this job, or now and then of any."""
        any_machine, any_job = self._random.random() < _STRAY, job is None or self._random.random() < _STRAY
        return [a for a in items if (any_machine or a.machine in machines) and (any_job or a.job == job)] or items

    def _rule(self, a: _Item) -> _Hint:
        random, plain = self._random, self._plain
        rule = plain.constraints[position := random.randrange(len(plain.constraints))]
        if isinstance(rule, Order):
            sides = [self._like(self._operations, plain.named(one.machine), one.job) for one in (rule.first, rule.then)]
            return _hint(f"P{position},", [random.choice(side) for side in sides])
        if isinstance(rule, Window | Shift):
            job = rule.job if isinstance(rule, Window) else None
            a = random.choice(self._like(self._operations, plain.named(rule.machine), job))
            return f"W{position},{a.number},{random.randint(0, len(rule.within))}", []
        return _hint("X", [a])

    def _drive(self, a: _Item) -> _Hint:
        random = self._random
        machine = random.choice(self._like(self._breaks, [a.machine])).machine
        own, pauses = self._like(self._operations, [machine]), self._like(self._breaks, [machine])
        first = random.randrange(len(pauses))
        run = pauses[first : random.randint(first + 1, len(pauses))]
        if random.random() < _STRAY:
            run = random.choices(pauses, k=2)
        earlier = max([a for a in own if a.start <= run[0].start] or own, key=lambda a: a.start)
        later = min([a for a in own if a.start > run[-1].start] or own, key=lambda a: a.start)
        if random.random() < 0.2:
            earlier, later = random.choices(own, k=2)
        if (letter := random.choice("DLMRS")) == "D":
            return _hint("D", [earlier, *run, later])
        a, side = (later, 0) if letter in "LM" else (earlier, 1)
        shifts = self._plain.shifts(machine if random.random() > _STRAY else random.choice(self._plain.machines))
        at_home = [side * self._end, *(span[side] or 0 for shift in shifts for span in shift.within)]
        moment = random.choice([min(at_home, key=lambda time: abs(time - run[-side].start)), random.choice(at_home)])
        moment += random.choice([-1, 1]) * (random.random() < _STRAY)
        return _hint(f"{letter}{moment},", [a, *run])

    def _choice(self, a: _Item) -> _Hint:
        random = self._random
        team = next((team for team in self._plain.teams.values() if a.machine in team), [a.machine])
        mates = [b for b in self._like(self._operations, team, a.job) if b.job == a.job or random.random() < 0.2]
        if (letter := random.choice("EUQQX")) == "E":
            return _hint("E", [b for b in mates if random.random() > _STRAY] or [a])
        return _hint(letter, [a] if letter == "X" else sorted([a, random.choice([b for b in mates if b != a] or [a])]))

    def _row(self, a: _Item) -> _Hint:
        """Things of one job or one machine that follow each other."""
        random, by_job = self._random, self._random.random() < 0.3
        items = [b for b in self._operations + self._breaks if (b.job == a.job if by_job else b.machine == a.machine)]
        items = sorted((b for b in items if b.start >= 0 or random.random() < 0.3), key=lambda b: b.start) or [a]
        row = items[random.choice([0, 0, random.randrange(len(items))]) :][: random.choice([2, 3, 9, 9])]
        letter = random.choice("ABOOCY")
        return _hint(letter, row[-1:] + row[:-1] if letter == "B" else row)

    def _pair(self, a: _Item) -> _Hint:
        b = self._random.choice(self._operations + self._breaks)
        difference = f"{b.number}-{a.number}>={b.start - a.start + self._random.randrange(2)}"
        return self._random.choice([f"{a.number}<{b.number}", difference]), []


def _hint(beginning: str, named: list[_Item]) -> _Hint:
    return beginning + ",".join(str(item.number) for item in named), named
