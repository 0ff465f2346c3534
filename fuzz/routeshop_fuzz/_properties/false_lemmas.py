"""The clause rule must accept no lemma that the exhaustive solver's schedule breaks.

A forged proof fails at its first wrong step, so it seldom gets to the place of a subtle fault. Here the lemma says
"not this schedule", and so the checker starts from its exact start times. On the critical path nothing has time to
spare, and a hint that concludes 1 too much ends in a contradiction.
"""

import json
from itertools import combinations, pairwise, permutations
from random import Random
from typing import NamedTuple

from routeshop_checker._internal import certified_bound
from routeshop_fuzz._case import Case
from routeshop_fuzz._outcomes import InapplicableError, ViolatedError

_LEMMAS, _ROWS = 3, 4


class _Operation(NamedTuple):
    number: int
    job: int
    machine: int
    vertex: str
    start: int
    time: int


def false_lemmas_fail(case: Case) -> None:
    """Such a lemma stands between a true one and one without hints, so the checker's fault tells if it got past it."""
    if case.plain.is_day:
        raise InapplicableError
    best, random, paths = case.best, case.random(), case.paths
    forger = _Forger(case, random)
    if not forger.operations:
        raise InapplicableError
    jobs = [job.name for job in case.plain.jobs]
    for number in range(_LEMMAS):
        stops = list(range(len(jobs))) if number == 0 else random.sample(range(len(jobs)), random.randint(0, len(jobs)))
        false = forger.lemma(with_false_hint=number > 0)
        lemmas = [forger.true_lemma(), *([false, ":"] if number == 0 or random.random() < 0.85 else [])]
        clauses = {"jobs": jobs, "machines": case.plain.machines, "stops": stops, "lemmas": lemmas}
        certificate = {"format": "routeshop-certificate/2", "bound": best.makespan + 1, "clauses": clauses}
        fault = certified_bound(case.problem, certificate, paths).fault
        if fault is None or fault.startswith("clauses.lemmas.2:"):
            message = f"{json.dumps(certificate)} has too much accepted, as {best.starts} shows"
            raise ViolatedError("false lemma", message)


class _Forger:
    def __init__(self, case: Case, random: Random) -> None:
        self._distance, self._random = case.plain.distance, random
        self.operations = [
            _Operation(j * len(job.times) + q, j, q, job.vertex, start, time)
            for j, job in enumerate(case.plain.jobs)
            for q, (start, time) in enumerate(zip(case.best.starts[job.name], job.times, strict=True))
            if start is not None and time is not None
        ]
        self._orders = {
            (a.number, b.number): None
            for a, b in permutations(self.operations, 2)
            if (a.job == b.job or a.machine == b.machine) and self._gap(a, b) + self._gap(b, a) > 0
            if b.start - a.start >= self._gap(a, b)
        }
        """The pairs of rivals, in the order that they have in the schedule."""

    def true_lemma(self) -> str:
        """It needs no hint. Its first literal is false of the schedule, and must not be remembered."""
        a = self._random.choice(self.operations)
        return f"{a.number}>={a.start + 1} {a.number}>=0 :"

    def lemma(self, *, with_false_hint: bool) -> str:
        """The opposites of things that are true of the schedule, and hints whose conditions then hold."""
        random, rows = self._random, [self._row() for _ in range(_ROWS)]
        orders = [pair for row in rows for pair in combinations(row, 2) if pair in self._orders]
        literals = [f"{a.number}>={a.start + 1}" for a in self.operations]
        literals += [f"{a.number}<={a.start - 1}" for a in self.operations if a.start]
        hints = ["0", *(f"{a}<{b}" for a, b in orders)] + [hint for row in rows for hint in self._hints(row)]
        longer = max(rows[:2], key=len)
        overload = "O" + ",".join(map(str, longer))  # its condition is the contradiction itself
        if with_false_hint:
            literals = [literal for literal in literals if random.random() < 0.8]
            false = [
                *self._hints(rows[0][::-1], False),
                *(f"{b}<{a}" for a, b in orders[:2]),
                overload,
                random.choice("12"),
            ]
            hints = [*random.sample(hints, min(len(hints), 2)), random.choice(false), *hints[:4]]
        return " ".join(
            [*literals, *(f"{b}<{a}" for a, b in dict.fromkeys(orders)), ":", *hints, *[overload] * ("," in overload)]
        )

    def _row(self) -> list[int]:
        """Consecutive operations of one job or one machine, mostly all of them."""
        random, one = self._random, self._random.choice(self.operations)
        by_job = random.random() < 0.4
        row = [a for a in self.operations if (a.job == one.job if by_job else a.machine == one.machine)]
        row.sort(key=lambda a: (a.start, a.time))
        return [a.number for a in row[random.choice([0, 0, random.randrange(len(row))]) :]]

    def _hints(self, row: list[int], in_order: bool = True) -> list[str]:
        if len(row) < 2:
            return []
        listed = ",".join(map(str, row))
        hints = {
            f"C{listed}": [*pairwise(row), (row[0], row[-1])],
            f"A{listed}": [(row[0], a) for a in row[1:]],
            f"B{row[-1]},{listed.rpartition(',')[0]}": [(a, row[-1]) for a in row[:-1]],
        }
        return [hint for hint, needs in hints.items() if not in_order or all(pair in self._orders for pair in needs)]

    def _gap(self, a: _Operation, b: _Operation) -> int:
        return a.time + self._distance[a.vertex, b.vertex]
