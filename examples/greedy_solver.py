"""A small heuristic that speaks both protocols of `routeshop fuzz --solver`. It needs only the standard library.

    routeshop fuzz --solver "python examples/greedy_solver.py {instance}" --accept-suboptimal
    routeshop fuzz --solver "python examples/greedy_solver.py" --solver-lines --any-times --directed --accept-suboptimal

It sends the machines round the same tour, each behind the last. That is always feasible and seldom optimal,
which the fuzzer shows if the last flag is left out.
"""

import json
import math
import sys
from itertools import product
from pathlib import Path
from typing import Any

Json = dict[str, Any]


def distances(instance: Json) -> dict[tuple[str, str], float]:
    vertices = {instance["depot"], *(vertex for edge in instance["edges"] for vertex in edge[:2])}
    distance = {(u, v): 0 if u == v else math.inf for u, v in product(vertices, repeat=2)}
    for u, v, time in instance["edges"]:
        distance[u, v] = min(distance[u, v], time)
        if not instance.get("directed"):
            distance[v, u] = distance[u, v]
    for via, u, v in product(vertices, repeat=3):
        distance[u, v] = min(distance[u, v], distance[u, via] + distance[via, v])
    return distance


def jobs_of(instance: Json) -> list[Json]:
    """As a list, also where they are counted by vertex."""
    if isinstance(jobs := instance["jobs"], list):
        return list(jobs)
    return [{"name": f"{at}#{number + 1}", "vertex": at} for at, count in jobs.items() for number in range(count)]


def solve(instance: Json) -> Json:
    distance, left, machines = distances(instance), jobs_of(instance), instance["machines"]
    here, free, starts = instance["depot"], [0] * machines, {}
    while left:
        job = min(left, key=lambda job: (distance[here, job["vertex"]], job["vertex"] != here, job["vertex"]))
        left.remove(job)
        travel, here, done = distance[here, job["vertex"]], job["vertex"], 0
        row: list[int | None] = []
        for machine, time in enumerate(job.get("times") or [1] * machines):
            start = max(free[machine] + int(travel), done)
            free[machine] = done = start + (time or 0)
            row.append(None if time is None else start)
        starts[job["name"]] = row
    return {"starts": starts}


if __name__ == "__main__":
    for text in [Path(sys.argv[1]).read_text(encoding="utf-8")] if sys.argv[1:] else sys.stdin:
        print(json.dumps(solve(json.loads(text))), flush=True)
