import json
import shlex
import sys
import time

import psutil

from examples.greedy_solver import solve
from routeshop import Instance
from tests.reference import ROOT

ROUTESHOP = [sys.executable, "-m", "routeshop"]
GREEDY_LINES = shlex.join([sys.executable, str(ROOT / "examples" / "greedy_solver.py")])
GREEDY = GREEDY_LINES + " {instance}"

TWO_JOBS = Instance(depot="d", edges=[("d", "a", 3)], machines=2, jobs={"a": 2})
BEST = {"starts": [[3, 4], [4, 3]]}
LATE = {"starts": [[3, 4], [4, 9]]}


def greedy(instance):
    return solve(instance.model_dump())


def shop(edges, *jobs, **keys):
    listed = [{"name": f"J{k}", "vertex": vertex, "times": times} for k, (vertex, times) in enumerate(jobs)]
    return Instance(depot="d", edges=edges, machines=len(jobs[0][1]), jobs=listed, **keys)


def window(job, *within, machine=None):
    return {"kind": "window", "job": job, "machine": machine, "within": within}


def order(first, then, lag=0):
    return {"kind": "order", "first": {"job": first}, "then": {"job": then}, "lag": lag}


def shift(*within, machine=None):
    return {"kind": "shift", "machine": machine, "within": within}


def pause(duration, *between, machine=None):
    return {"kind": "break", "machine": machine, "duration": duration, "between": between}


def python(code):
    """Without the site packages, it starts in a few milliseconds."""
    return sys.executable, "-S", "-c", code


def prints(solution):
    return f"print({json.dumps(solution)!r}, flush=True)"


def wait_for(condition):
    deadline = time.monotonic() + 120
    while not (result := condition()):
        assert time.monotonic() < deadline
        time.sleep(0.05)
    return result


def has_ended(pid):
    try:
        return psutil.Process(pid).status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True
