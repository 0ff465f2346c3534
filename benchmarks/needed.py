"""Prints, for each member of a solution's conflict, whether the other members have a checked schedule."""

import json
import sys
import threading

import routeshop


def has_schedule(instance: routeshop.Instance, kept: list[int], limit: float) -> bool | None:
    rest = routeshop.Instance(**instance.model_dump() | {"constraints": [instance.constraints[at] for at in kept]})
    found = threading.Event()
    solution = routeshop.solve(
        rest, time_limit=limit, stop=found, on_progress=lambda now: now.makespan is None or found.set()
    )
    return None if solution.status == "unknown" else routeshop.check(rest, solution).feasible


if __name__ == "__main__":
    given, conflict = routeshop.read_instance(sys.argv[1]), routeshop.read_solution(sys.argv[2]).conflict
    others = ([at for at in conflict if at != dropped] for dropped in conflict)
    print(json.dumps([has_schedule(given, kept, float(sys.argv[3])) for kept in others]))
