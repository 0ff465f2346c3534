"""One solver on one instance, in a process of its own, so that an overrun or a lack of memory ends only that process.

The clock starts once the solver's libraries are loaded, and covers model building. For routeshop it also covers the
certificate and its own check. Every schedule is then judged by the checker, off the clock.
"""

import gc
import importlib
import json
import math
import os
import signal
import sys
import tempfile
import time
from collections.abc import Callable
from dataclasses import asdict, dataclass, replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

from benchmarks.common import run

if TYPE_CHECKING:
    from routeshop import Instance, Solution

PEERS = {"pyjobshop": "setups", "cp-sat": "circuits", "z3": "disjunctive"}
SOLVERS = ("routeshop", *PEERS)

_ENGINES = ("highspy", "pyvrp", "scipy.sparse.csgraph", "z3")
_TRIANGLE = {"depot": "a", "edges": [["a", "b", 25], ["a", "c", 27], ["b", "c", 10]]}
_WARM_UPS = (
    {**_TRIANGLE, "machines": 5, "jobs": {"b": 2, "c": 2}},
    {**_TRIANGLE, "machines": 2, "jobs": [{"name": name, "vertex": name, "times": [9, 4]} for name in "bc"]},
)


@dataclass(frozen=True)
class Outcome:
    """`makespan` and `certified` are the checker's; `bound` is the solver's word. `trouble` says what went wrong."""

    seconds: float
    makespan: int | None = None
    bound: int = 0
    certified: bool = False
    trouble: str = ""
    megabytes: float = 0.0


def attempt(
    solver: str, instance: dict[str, Any], limit: float, cores: int | None = None, megabytes: float = 4000
) -> Outcome:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "instance.json")
        path.write_text(json.dumps(instance), encoding="utf-8")
        command = [sys.executable, "-m", "benchmarks.attempt", solver, str(path), str(limit), str(cores or all_cores())]
        process = run(command, timeout=2 * limit + 120, megabytes=megabytes)
    if process.code == 0:
        return replace(Outcome(**json.loads(process.stdout.splitlines()[-1])), megabytes=process.peak_megabytes)
    if process.peak_megabytes > megabytes or "MemoryError" in process.stderr:
        trouble = "out of memory"
    elif process.code in (-signal.SIGALRM, -signal.SIGKILL):
        trouble = "overran"
    else:
        trouble = "crashed: " + (process.stderr.strip().splitlines() or [f"exit {process.code}"])[-1]
    return Outcome(limit, trouble=trouble, megabytes=process.peak_megabytes)


def all_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


Solver = Callable[["Instance", float], tuple["Solution | None", int]]


def _ours() -> Solver:
    import routeshop
    from routeshop_solver._general import annealing
    from routeshop_solver._run.budget import Budget

    for engine in _ENGINES:
        importlib.import_module(engine)
    annealing.load(Budget.of(math.inf))

    def solve(instance: "Instance", limit: float) -> tuple["Solution | None", int]:
        solution = routeshop.solve(instance, time_limit=limit)
        return solution, solution.lower_bound or 0

    return solve


def _peer(name: str, cores: int) -> Solver:
    from benchmarks.peers.shop import Shop
    from routeshop import Solution

    module = importlib.import_module(f"benchmarks.peers.{PEERS[name]}")

    def solve(instance: "Instance", limit: float) -> tuple["Solution | None", int]:
        deadline = time.perf_counter() + limit
        shop = Shop.of(instance)
        answer = module.solve(shop, deadline, cores)
        if answer.starts is None:
            return None, answer.lower_bound
        return Solution(starts=shop.rows(answer.starts)), answer.lower_bound

    return solve


def _measure(solver: str, path: Path, limit: float, cores: int) -> Outcome:
    if hasattr(os, "sched_setaffinity"):
        os.sched_setaffinity(0, sorted(os.sched_getaffinity(0))[:cores])
    from routeshop import Instance, check

    solve = _ours() if solver == "routeshop" else _peer(solver, cores)
    for warm_up in _WARM_UPS:
        solve(Instance.model_validate(warm_up), 0.5)
    instance = Instance.model_validate(json.loads(path.read_text(encoding="utf-8")))
    gc.collect()  # else the first full collection after the imports, 40 ms, may fall into any solver's time
    signal.setitimer(signal.ITIMER_REAL, 1.5 * limit + 2)  # unhandled, so it ends the process even inside an engine
    began = time.perf_counter()
    solution, bound = solve(instance, limit)
    seconds = time.perf_counter() - began
    signal.setitimer(signal.ITIMER_REAL, 0)
    if solution is None:
        return Outcome(seconds, bound=bound)
    verdict = check(instance, solution)
    if not verdict.valid:
        return Outcome(seconds, trouble=f"invalid: {verdict.violations[0].message}")
    late = seconds > limit + max(1, limit / 10)
    return Outcome(seconds, verdict.makespan, bound, verdict.optimal, "overran" if late else "")


if __name__ == "__main__":
    print(json.dumps(asdict(_measure(sys.argv[1], Path(sys.argv[2]), float(sys.argv[3]), int(sys.argv[4])))))
