"""What kinds of case a campaign has judged, worked out without the solver."""

from contextlib import suppress
from itertools import groupby

from routeshop_fuzz._exhaustive import MAX_STATES, OutOfReachError, optimum
from routeshop_fuzz._plain import Plain
from routeshop_fuzz._properties.case import Case
from routeshop_fuzz._properties.ratios import standard_bound
from routeshop_fuzz._properties.relations import closure_of

_HUGE = 10**9


def kinds_of(case: Case, best: int | None) -> list[str]:
    """`best` is the optimum, where it is known."""
    plain = case.plain
    neighbours, distance, machines = plain.neighbours(), closure_of(plain), len(plain.machines)
    counts = {vertex: sum(job.vertex == vertex for job in plain.jobs) for vertex in neighbours}
    travels, times = [time for _, _, time in plain.edges], [time for job in plain.jobs for time in job.times]
    tree, unit = len(plain.edges) == len(neighbours) - 1 > 0, plain.is_unit
    one_machine = Plain(plain.depot, plain.edges, ["M1"], [job._replace(times=(1,)) for job in plain.jobs])
    kinds = {
        "unit times": unit,
        "other times": not unit,
        "past the oracle": not case.is_tiny,
        "critical vertex": unit and any(0 < count < machines for count in counts.values()),
        "positive slack": unit and best is not None and best > standard_bound(one_machine),
        "forced second visit": unit and _needs_second_visit(case),
        "depot with jobs": counts[plain.depot] > 0,
        "depot without jobs": counts[plain.depot] == 0,
        "path": tree and all(len(near) <= 2 for near in neighbours.values()),
        "tree": tree,
        "non-metric": any(time > distance[one, other] for one, other, time in plain.edges),
        "tied travel times": len(set(travels)) < len(travels),
        "jobless vertex": any(count == 0 for vertex, count in counts.items() if vertex != plain.depot),
        "co-located vertices": 0 in travels,
        "fewer jobs than machines": len(plain.jobs) < machines,
        "huge numbers": max([0, *travels, *filter(None, times)]) >= _HUGE,
        "time of zero": 0 in times,
        "skipped job": None in times,
    }
    return [kind for kind, holds in kinds.items() if holds]


def _needs_second_visit(case: Case) -> bool:
    """Only if the optimal schedule at hand has one is it worth asking whether all do."""
    best, plain = case.searched, case.plain
    if best is None:
        return False
    orders = (sorted(plain.jobs, key=lambda job: best.starts[job.name][q] or 0) for q in range(len(plain.machines)))
    visits = ([at for at, _ in groupby(job.vertex for job in order) if at != plain.depot] for order in orders)
    if any(len(set(stays)) < len(stays) for stays in visits):
        with suppress(OutOfReachError):
            return optimum(case.instance, max_states=MAX_STATES // 5, single_visits=True).makespan > best.makespan
    return False
