"""The operations and breaks that a clause proof names, with their times and distances taken from the instance."""

from collections.abc import Sequence
from typing import Annotated, Any

import numpy as np
from pydantic import Field, StrictStr

from routeshop_checker._certificate.context import Context, ProofError
from routeshop_checker._certificate.shape import Natural, Shape
from routeshop_checker._day import BreakRule
from routeshop_checker._fields import Many
from routeshop_checker._limits import MAX_OPERATIONS
from routeshop_checker._meter import TooCostlyError
from routeshop_checker._problem import SKIPPED, Ints

WHAT = "the clause proof"
MOST_STOPS = 16

_Stops = Annotated[Many[Natural], Field(max_length=MOST_STOPS)]


class Tours(Shape):
    through: Annotated[Many[Natural], Field(min_length=1)]
    allowance: Natural
    proof: dict[str, Any]


class Proof(Shape):
    jobs: Many[StrictStr]
    machines: Many[StrictStr]
    stops: _Stops
    own_stops: Many[_Stops] | None = None
    breaks: Many[tuple[Natural, Natural]] = Field(default_factory=list)
    tours: Tours | None = None
    lemmas: Many[StrictStr]


class Shop:
    """Operation `job * machines + machine` lies in the job's `site`, a row of `distance`. The breaks come after them.

    Jobs and machines are counted as in the proof. `jobs` and `crews` give their numbers in the instance.
    """

    def __init__(self, context: Context, proof: Proof) -> None:
        self.problem = problem = context.problem
        meter = context.meter
        if problem.job_count * len(problem.machines) > MAX_OPERATIONS:
            raise TooCostlyError(f"a clause proof needs an instance of at most {MAX_OPERATIONS:,} operations")
        if isinstance(problem.instance.jobs, dict):  # their names have yet to be made
            meter.spend(400 * problem.job_count, WHAT)
            meter.hold(200 * problem.job_count, WHAT)
        self.jobs = jobs = _positions(proof.jobs, problem.table.names, "job")
        self.crews = crews = _positions(proof.machines, problem.machines, "machine")
        self.machines, self.size = len(crews), len(jobs) * len(crews)
        meter.spend(1000 * (self.size + len(proof.breaks)), WHAT)
        meter.hold(400 * (self.size + len(proof.breaks)), WHAT)
        self.duration: list[int] = problem.table.times[np.ix_(jobs, crews)].ravel().tolist()
        self.optional: list[bool] = [False] * self.size
        if "teams" in problem.features:
            self.optional = problem.optional[np.ix_(jobs, crews)].ravel().tolist()
        vertices = np.concatenate([[0], problem.table.vertex[jobs], problem.depots[crews]])
        self.vertices, sites = np.unique(vertices, return_inverse=True)
        self.distance = context.paths.among(self.vertices, meter)
        self.job_site, self.depot = sites[1 : 1 + len(jobs)], sites[1 + len(jobs) :]
        self.site: list[int] = self.job_site.repeat(self.machines).tolist()
        self.way_out: list[int] = self.distance[self.depot, self.job_site[:, None]].ravel().tolist()
        self.way_home: list[int] = self.distance[self.job_site[:, None], self.depot].ravel().tolist()
        self.breaks = {self.size + at: self._break(at, *pair) for at, pair in enumerate(proof.breaks)}
        """By number: the constraint and the machine."""
        if len(set(proof.breaks)) < len(proof.breaks):
            raise ProofError("clauses.breaks: one is named twice")
        self.duration += [rule.duration for rule, _ in self.breaks.values()]
        meter.spend(sum(20 * len(rule.machines) for rule, _ in self.breaks.values()), WHAT)
        for number, (rule, machine) in self.breaks.items():
            if crews.item(machine) not in rule.machines:
                raise ProofError(f"clauses.breaks.{number - self.size}: the constraint does not name this machine")

    def _break(self, at: int, position: int, machine: int) -> tuple[BreakRule, int]:
        if not isinstance(rule := self.problem.day.rules.get(position), BreakRule):
            raise ProofError(f"clauses.breaks.{at}: constraint {position} is no break that the proof may use")
        if machine >= self.machines:
            raise ProofError(f"clauses.breaks.{at}: {machine} is no position in the {self.machines} machines")
        return rule, machine

    def sites_of(self, jobs: list[int], key: str) -> Ints:
        if max(jobs, default=-1) >= len(self.job_site):
            raise ProofError(f"clauses.{key}: {max(jobs)} is no position in the {len(self.job_site)} jobs")
        return self.job_site[jobs]

    def together(self, sites: Ints) -> Ints:
        """For every site and each of these, whether they are at distance 0 both ways."""
        return np.asarray((self.distance[:, sites] == 0) & (self.distance[sites] == 0).T)

    def exists(self, number: int) -> bool:
        return number < len(self.duration) and self.duration[number] != SKIPPED

    def machine(self, number: int) -> int:
        return number % self.machines if number < self.size else self.breaks[number][1]

    def gap(self, early: int, late: int) -> int:
        """A break may be taken anywhere."""
        if early >= self.size or late >= self.size:
            return self.duration[early]
        return self.duration[early] + int(self.distance[self.site[early], self.site[late]])

    def share(self, numbers: Sequence[int]) -> bool:
        """Whether they are all different, and all of one job or all of one machine."""
        is_one_job = max(numbers) < self.size and len({number // self.machines for number in numbers}) == 1
        return len(set(numbers)) == len(numbers) and (is_one_job or len(set(map(self.machine, numbers))) == 1)

    def are_rivals(self, one: int, other: int) -> bool:
        takes_time = self.gap(one, other) + self.gap(other, one) > 0
        return takes_time and min(one, other) < self.size and self.share((one, other))


def _positions(names: list[str], known: list[str], kind: str) -> Ints:
    left = {name: position for position, name in enumerate(known)}
    try:
        return np.array([left.pop(name) for name in names], dtype=np.int64)
    except KeyError as error:
        (name,) = error.args
        fault = "is named twice" if name in known else f"is no {kind} of the instance"
        raise ProofError(f"clauses.{kind}s: {name!r} {fault}") from None
