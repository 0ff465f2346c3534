"""What each step earns for any times and for days: the same instances, with one step at a time turned off.

It runs on one worker, and the limit counts CPU seconds, so that other load on the machine does not change the result.
"""

import argparse
import math
import sys
import time
from collections.abc import Iterator
from contextlib import nullcontext
from importlib import import_module
from statistics import mean
from types import SimpleNamespace
from unittest import mock

import numpy as np

from benchmarks.common import Case, cases, print_table
from benchmarks.roads import roads
from routeshop import Instance
from routeshop._generate import generate
from routeshop_checker._internal import Problem
from routeshop_solver._internal import fill_cache, solve
from routeshop_solver._run import budget as _budget
from routeshop_solver._run.step import DAYS, supports

_STEPS = {
    "_general": ("spread_out", "replan", "anneal_routes", "widen_beam", "Prover.run"),
    "_days": ("send_out", "anneal_day", "RoundsProver", "Prover"),
}
STEPS = tuple(step for steps in _STEPS.values() for step in steps)
_DAYS = ("day", "teams", "week")
SETS = ("roads", "general", "openshop", "fresh", "crowded", *_DAYS)
_SHAPES = {
    "fresh": ((9, 7, 7), (12, 10, 12), (20, 10, 15), (25, 6, 16), (60, 20, 10), (200, 40, 30), (5, 40, 4), (30, 30, 2)),
    "crowded": ((100, 100, 12), (400, 300, 12), (1500, 200, 12)),
}
"""Jobs, machines and vertices of the fresh draws."""


def drawn(name: str, seed: int) -> Iterator[Case]:
    """Points in a square, with each direction up to a third slower than the straight line. No optimum is known."""
    random = np.random.default_rng(seed)
    for jobs, machines, vertices in _SHAPES[name]:
        points = random.uniform(0, 100, (vertices, 2))
        times = np.hypot(*(points[:, None] - points).T) * random.uniform(1, 4 / 3, (vertices, vertices))
        sites, durations = 1 + np.arange(jobs) % (vertices - 1), random.integers(10, 61, (jobs, machines)).tolist()
        listed = [{"name": f"J{job}", "vertex": str(sites[job]), "times": durations[job]} for job in range(jobs)]
        network = {"vertices": list(map(str, range(vertices))), "travel_times": np.ceil(times).astype(int).tolist()}
        yield Case(f"{jobs}x{machines}", {"depot": "0", **network, "machines": machines, "jobs": listed}, 0, 0)


def _cases(name: str, seed: int) -> list[Case]:
    if name in _DAYS:
        return [Case(f"{name}-{at}", generate(name, seed=seed + at).model_dump(), 0, 0) for at in range(4)]
    if name == "roads":
        return [road.case() for road in roads() if "trades" in road.jobs.stem]
    return list(drawn(name, seed)) if name in _SHAPES else cases(name, 24)


def _run(case: Case, family: str, without: str, limit: float) -> tuple[float, int, float]:
    """The makespan, which is infinite without a schedule, the certified bound and the CPU seconds."""
    idle, target = supports(*DAYS)(lambda *_, **__: mock.Mock()), f"routeshop_solver.{family}.methods.{without}"
    with nullcontext() if without == "nothing" else mock.patch(target, idle):
        began = time.process_time()
        result = solve(Problem(Instance(**case.instance)), time_limit=limit, workers=1)
    if result.failures:
        sys.exit(f"{case.name} without {without}: {result.failures}")
    found = result.solution.makespan or math.inf, result.certified_bound, time.process_time() - began
    print(case.name, "without", without, *found, file=sys.stderr, flush=True)
    return found


def _load_engines() -> None:
    """Else the first variant would pay for that."""
    for engine in ("highspy", "pyvrp", "scipy.sparse.csgraph", "z3"):
        import_module(engine)
    list(fill_cache())


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.general_steps", description=__doc__)
    parser.add_argument("--sets", nargs="+", choices=SETS, default=SETS)
    parser.add_argument("--without", nargs="*", choices=STEPS, default=STEPS)
    parser.add_argument("--limit", type=float, default=4, help="CPU seconds for each instance (default: 4)")
    parser.add_argument("--seed", type=int, default=0, help="of the fresh draws")
    options, rows = parser.parse_args(), []
    _load_engines()
    with mock.patch.object(_budget, "time", SimpleNamespace(monotonic=time.process_time)):
        for name in options.sets:
            found, family = _cases(name, options.seed), "_days" if name in _DAYS else "_general"
            steps = ["nothing", *(step for step in options.without if step in _STEPS[family])]
            runs = {step: [_run(case, family, step, options.limit) for case in found] for step in steps}
            lower = [max(case.lower, *(own[at][1] for own in runs.values())) for at, case in enumerate(found)]
            for step, own in runs.items():
                gap = mean(100 * (run[0] / bound - 1) for run, bound in zip(own, lower, strict=True))
                certified = sum(makespan == bound for makespan, bound, _ in own)
                rows.append((name, step, f"{certified}/{len(own)}", gap, sum(run[2] for run in own)))
    print_table(("set", "without", "certified", "mean gap %", "CPU s in all"), rows)


if __name__ == "__main__":
    main()
