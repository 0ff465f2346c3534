"""The shape of a proof by rounds, and what its names and numbers stand for."""

from dataclasses import dataclass
from typing import Annotated, Any

from pydantic import Field, StrictStr

from routeshop_checker._certificate.context import Context, ProofError
from routeshop_checker._certificate.shape import Natural, Shape, parsed
from routeshop_checker._day import OrderRule
from routeshop_checker._fields import Many
from routeshop_checker._limits import MAX_OPERATIONS
from routeshop_checker._meter import TooCostlyError
from routeshop_checker._problem import SKIPPED

WHAT = "the proof by rounds"
MOST_PRICE = 10**9


class Split(Shape):
    job: Natural
    crews: Many[Natural]
    by: Natural


class Leaf(Shape):
    prices: Many[Annotated[Natural, Field(le=MOST_PRICE)]]
    most: Many[Natural]
    neighbours: Many[Many[Natural]] | None = None


class _Written(Shape):
    machine: StrictStr
    jobs: Many[StrictStr]
    orders: Many[Natural] | None = None
    cases: Many[dict[str, Any]]


@dataclass(frozen=True)
class Proof:
    """`crews` and `jobs` hold the instance's numbers. The cases speak of positions in these two lists."""

    crews: list[int]
    jobs: list[int]
    orders: list[OrderRule]
    cases: list[Split | Leaf]


def read_proof(context: Context, data: dict[str, Any]) -> Proof:
    written, problem = parsed(_Written, data, "rounds"), context.problem
    if written.machine not in problem.machines:
        raise ProofError(f"rounds.machine: the instance has no machine {written.machine!r}")
    crews = problem.day.team_of[problem.machines.index(written.machine)]
    jobs = _jobs(context, written.jobs, crews)
    orders = []
    for position in written.orders or ():
        if not isinstance(rule := problem.day.rules.get(position), OrderRule):
            raise ProofError(f"rounds.orders: constraint {position} is no order that the proof may use")
        orders.append(rule)
    cases = [_case(case, f"rounds.cases.{at}", len(jobs), len(crews)) for at, case in enumerate(written.cases)]
    return Proof(crews, jobs, orders, cases)


def _jobs(context: Context, names: list[str], crews: list[int]) -> list[int]:
    problem, meter = context.problem, context.meter
    if problem.job_count * len(problem.machines) > MAX_OPERATIONS:
        raise TooCostlyError(f"a proof by rounds needs an instance of at most {MAX_OPERATIONS:,} operations")
    meter.spend(400 * problem.job_count + 2000 * len(names) * len(crews), WHAT)
    meter.hold(200 * problem.job_count + 400 * len(names) * len(crews), WHAT)
    left = {name: job for job, name in enumerate(problem.table.names)}
    jobs = []
    for name in names:
        if name not in left:
            fault = "is named twice" if name in problem.table.names else "is no job of the instance"
            raise ProofError(f"rounds.jobs: {name!r} {fault}")
        jobs.append(left.pop(name))
        if (problem.table.times[jobs[-1], crews] == SKIPPED).all():
            raise ProofError(f"rounds.jobs: none of the crews has a time for {name!r}")
    return jobs


def _case(data: dict[str, Any], place: str, jobs: int, crews: int) -> Split | Leaf:
    if "job" in data:
        split = parsed(Split, data, place)
        if split.job >= jobs or any(crew >= crews for crew in split.crews):
            raise ProofError(f"{place}: there are only {jobs} jobs and {crews} crews, counted from 0")
        return split
    leaf = parsed(Leaf, data, place)
    if len(leaf.prices) != jobs or (leaf.neighbours is not None and len(leaf.neighbours) != jobs):
        raise ProofError(f"{place}: its prices and neighbours must have one entry for each of the {jobs} jobs")
    if any(job >= jobs for near in leaf.neighbours or () for job in near):
        raise ProofError(f"{place}.neighbours: there are only {jobs} jobs, counted from 0")
    return leaf
