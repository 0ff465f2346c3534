"""What kinds of case a campaign meets, worked out without the solver."""

from contextlib import suppress
from itertools import groupby

from routeshop_fuzz._bounds import shortest_tour
from routeshop_fuzz._case import Case
from routeshop_fuzz._exhaustive import OutOfReachError
from routeshop_fuzz._exhaustive.shops import Search

_HUGE = 10**9
_MOST_STATES = 2_000


def kinds_of(case: Case) -> list[str]:
    """Slack and second visits are told only where the optimum is known."""
    plain, best = case.plain, case.optimal
    neighbours, distance, machines = plain.neighbours, plain.distance, len(plain.machines)
    counts = {vertex: sum(job.vertex == vertex for job in plain.jobs) for vertex in neighbours}
    travels, times = [time for _, _, time in plain.edges], [time for job in plain.jobs for time in job.times]
    tree, unit = not plain.directed and len(plain.edges) == len(neighbours) - 1 > 0, plain.is_unit
    zeros = [distance.get((head, tail)) for (tail, head), time in distance.items() if time == 0 and tail != head]
    makespan = (best.makespan if best and unit and not plain.is_day else 0) or 0
    slack = makespan > 0 and makespan > len(plain.jobs) + shortest_tour(plain, {job.vertex for job in plain.jobs})
    kinds = {
        "unit times": unit,
        "other times": not unit,
        "past the oracle": not case.is_tiny,
        "critical vertex": unit and any(0 < count < machines for count in counts.values()),
        "positive slack": slack,
        "forced second visit": needs_second_visit(case),
        "depot with jobs": counts[plain.depot] > 0,
        "depot without jobs": counts[plain.depot] == 0,
        "path": tree and all(len(near) <= 2 for near in neighbours.values()),
        "tree": tree,
        "directed": plain.directed,
        "one-way zero": any(back != 0 for back in zeros),
        "non-metric": any(time > distance[one, other] for one, other, time in plain.edges),
        "tied travel times": len(set(travels)) < len(travels),
        "jobless vertex": any(count == 0 for vertex, count in counts.items() if vertex != plain.depot),
        "co-located vertices": 0 in zeros,
        "fewer jobs than machines": len(plain.jobs) < machines,
        "huge numbers": max([0, *travels, *filter(None, times)]) >= _HUGE,
        "time of zero": 0 in times,
        "skipped job": None in times,
    }
    return [kind for kind, holds in (kinds | _of_a_day(case)).items() if holds]


def _of_a_day(case: Case) -> dict[str, bool]:
    plain = case.plain
    columns = {name: tuple(job.times[q] for job in plain.jobs) for q, name in enumerate(plain.machines)}
    return {
        "own depot": any(vertex != plain.depot for vertex in plain.depots.values()),
        "team": bool(plain.teams),
        "crews with equal times": any(len(set(map(columns.get, team))) < len(team) for team in plain.teams.values()),
        **dict.fromkeys([rule.kind for rule in plain.constraints], True),
        "several days": any(len(shift.within) > 1 for name in plain.machines for shift in plain.shifts(name)),
        "orders without travel": bool(plain.constraints)
        and not plain.edges
        and all(rule.kind == "order" for rule in plain.constraints),
        "no schedule": case.optimal is not None and case.optimal.status == "infeasible",
    }


def rarity(case: Case) -> int:
    """Few cases are as small as can be, or need a second visit, and some faults of a method show only there."""
    if case.plain.is_unit and not case.plain.is_day and len(case.plain.jobs) * len(case.plain.machines) <= 3:
        return 10
    return 3 if needs_second_visit(case) else 1


def needs_second_visit(case: Case) -> bool:
    if "second visit" not in case.memo:
        case.memo["second visit"] = _needs_second_visit(case)
    return bool(case.memo["second visit"])


def _needs_second_visit(case: Case) -> bool:
    """Only if the optimal schedule at hand has one is it worth asking whether all do."""
    plain, best = case.plain, case.searched if case.plain.is_unit and not case.plain.is_day else None
    if best is None:
        return False
    orders = (sorted(plain.jobs, key=lambda job: best.starts[job.name][q] or 0) for q in range(len(plain.machines)))
    visits = ([at for at, _ in groupby(job.vertex for job in order) if at != plain.depot] for order in orders)
    if any(len(set(stays)) < len(stays) for stays in visits):
        with suppress(OutOfReachError):
            return Search(plain, _MOST_STATES, single_visits=True).within(best.makespan) is None
    return False
