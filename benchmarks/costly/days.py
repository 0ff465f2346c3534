"""Each kind gives an instance whose depots, teams or constraints are costly to judge, and a solution."""

from collections.abc import Callable

from benchmarks.costly.certificates import Json, Pair
from benchmarks.costly.schedules import line


def one_job(machines: int, constraints: list[Json]) -> Pair:
    instance = {"depot": 0, "machines": machines, "jobs": {"0": 1}, "constraints": constraints}
    return instance, {"starts": [list(range(machines))]}


def breaks(machines: int, count: int) -> Pair:
    """They are also given, so that each is placed twice."""
    spans = [[10**6 + 2 * number, 10**6 + 2 * number + 1] for number in range(count)]
    instance, solution = one_job(machines, [{"kind": "break", "duration": 1, "between": span} for span in spans])
    return instance, solution | {"breaks": {f"M{number + 1}": spans for number in range(machines)}}


def intervals(kind: str, machines: int, constraints: int, count: int) -> Pair:
    """No operation lies in any of them."""
    within = [[10**6 + 3 * number, 10**6 + 3 * number + 1] for number in range(count)]
    job = {"job": "0#1"} if kind == "window" else {}
    return one_job(machines, [{"kind": kind, "within": within} | job] * constraints)


def orders(machines: int, count: int) -> Pair:
    order = {"kind": "order", "first": {"job": "0#1"}, "then": {"job": "0#2", "machine": "M1"}}
    instance, solution = one_job(machines, [order] * count)
    return instance | {"jobs": {"0": 2}}, {"starts": solution["starts"] * 2}


def no_room(jobs: int) -> Pair:
    lunch = {"kind": "break", "duration": 2, "between": [0, 2 * jobs - 1]}
    instance = {"depot": 0, "machines": 1, "jobs": {"0": jobs}, "constraints": [lunch]}
    return instance, {"starts": [[2 * job] for job in range(jobs)]}


def depots(vertices: int, machines: int) -> Pair:
    own = {f"M{number + 1}": number * vertices // machines for number in range(machines)}
    return line(vertices) | {"machines": machines, "depots": own}, {"makespan": 10**9, "certificate": {"bound": 0}}


def teams(machines: int, size: int, jobs: int) -> Pair:
    groups = {f"T{first}": [f"M{first + number + 1}" for number in range(size)] for first in range(0, machines, size)}
    return {"depot": 0, "machines": machines, "jobs": {"0": jobs}, "teams": groups}, {"starts": []}


KINDS: dict[str, Callable[[], Pair]] = {
    "day: breaks": lambda: breaks(900, 100),
    "day: breaks past the limit": lambda: one_job(100_000, breaks(1, 20)[0]["constraints"]),
    "day: no room for a break": lambda: no_room(10**6),
    "day: windows": lambda: intervals("window", 10_000, 200, 1),
    "day: shifts": lambda: intervals("shift", 1_000, 1, 2_000),
    "day: many shifts": lambda: intervals("shift", 1_000, 950, 1),
    "day: shifts of many machines": lambda: intervals("shift", 35_000, 1, 1),
    "day: orders": lambda: orders(10_000, 200),
    "day: depots": lambda: depots(3_000, 1_000),
    "day: depots past the limit": lambda: depots(5_000, 5_000),
    "day: many teams": lambda: teams(100_000, 2, 10),
    "day: one team": lambda: teams(100_000, 100_000, 300),
}
