"""What a verified proof by rounds says, for an explanation in a planner's words."""

from dataclasses import dataclass

import numpy as np

from routeshop_checker._certificate.context import Context
from routeshop_checker._certificate.rounds.clock import ends_on_clock
from routeshop_checker._certificate.rounds.proof import Leaf, Proof, Split
from routeshop_checker._certificate.rounds.starts import Starts
from routeshop_checker._certificate.tours.table import SubsetTable
from routeshop_checker._day import NEVER
from routeshop_checker._meter import Unmetered
from routeshop_checker._problem import SKIPPED

_MOST_PLACES = 16


@dataclass(frozen=True)
class Shortfall:
    """The `machines` cannot do the `jobs` by `makespan`, or at all if that is None.

    They need at least `work`, `driving` and `breaks` in all, and their `rounds` have `available`, or no end.
    If these times fit, then windows, orders or the division into rounds are in the way.
    """

    makespan: int | None
    team: str | None
    machines: list[str]
    jobs: list[str]
    work: int
    driving: int
    breaks: int
    available: int | None
    rounds: int
    stranded: list[str]
    """The jobs that no crew can start at any time."""
    constraints: list[int]
    """The positions of those that the check read."""
    cases: int


def shortfall(context: Context, proof: Proof, starts: Starts, makespan: int | None, open_jobs: set[int]) -> Shortfall:
    """`open_jobs` are the positions of the jobs that are open in some round, before any split."""
    problem, day, crews = context.problem, context.problem.day, proof.crews
    leaves = [case for case in proof.cases if isinstance(case, Leaf)]
    used = {position for leaf in leaves for position, price in enumerate(leaf.prices) if price}
    used |= {case.job for case in proof.cases if isinstance(case, Split)}
    jobs = [proof.jobs[position] for position in sorted(used)]
    times = problem.table.times[np.ix_(jobs, crews)]
    spans = [(crew, span) for crew in crews for span in starts.spans[crew]]
    lengths = [end - begin for _, (begin, end) in spans]
    on_clock = [ends_on_clock(span, day.breaks_of.get(crew, [])) for crew, span in spans]
    breaks = {
        rule.position
        for crew, (begin, end) in spans
        for rule in day.breaks_of.get(crew, ())
        if rule.begin < end and begin < rule.end
    }
    return Shortfall(
        makespan=makespan,
        team=next((name for name, team in day.teams.items() if team == crews), None),
        machines=[problem.machines[crew] for crew in crews],
        jobs=[problem.table.names[job] for job in jobs],
        work=int(np.where(times == SKIPPED, NEVER, times).min(axis=1).sum()),
        driving=_least_driving(starts, jobs, crews),
        breaks=sum(max(0, length - home + leave) for length, (leave, home) in zip(lengths, on_clock, strict=True)),
        available=None if any(end == NEVER for _, (_, end) in spans) else sum(lengths),
        rounds=len(spans),
        stranded=[problem.table.names[proof.jobs[position]] for position in sorted(used - open_jobs)],
        constraints=sorted(starts.read | breaks),
        cases=len(leaves),
    )


def _least_driving(starts: Starts, jobs: list[int], crews: list[int]) -> int:
    """With all depots taken as one place, the rounds join into a closed walk through all jobs."""
    depots = sorted({starts.depot[crew] for crew in crews})
    sites = sorted({starts.site[job] for job in jobs} - set(depots))
    if not sites:
        return 0
    drive = starts.distance[np.ix_([depots[0], *sites], [depots[0], *sites])]
    drive[0, 1:] = starts.distance[np.ix_(depots, sites)].min(axis=0)
    drive[1:, 0] = starts.distance[np.ix_(sites, depots)].min(axis=1)
    if len(drive) <= _MOST_PLACES:
        return int(SubsetTable(np.minimum(drive, drive[:, :1] + drive[:1]), Unmetered()).shortest)
    np.fill_diagonal(drive, NEVER)
    return int(drive.min(axis=0).sum())
