"""Random instances with skipped operations, times of 0 and one-way roads, some of which take no time."""

import math
from random import Random

from routeshop_checker import Instance, Solution, check
from routeshop_checker._internal import Problem
from routeshop_solver._run.budget import Budget
from routeshop_solver._run.task import Task

UNLIMITED = Budget.of(math.inf)


def instance_of(edges, *jobs, directed=False):
    listed = [{"name": f"J{number}", "vertex": vertex, "times": times} for number, (vertex, times) in enumerate(jobs)]
    return Instance(depot="0", edges=edges, directed=directed, machines=len(jobs[0][1]), jobs=listed)


def drawn(seed, vertices, jobs, machines, times=(None, 0, 0, 0, *range(1, 12))):
    """Odd seeds give one-way roads, of which half of those that lead to a lower number take 0."""
    random, edges = Random(seed), []
    for tail in range(vertices):
        for head in range(tail):
            edges.append([str(head), str(tail), random.randrange(9)])
            if seed % 2:
                edges.append([str(tail), str(head), random.choice([0, random.randrange(9)])])
    listed = [(str(random.randrange(vertices)), random.choices(times, k=machines)) for _ in range(jobs)]
    return instance_of(edges, *listed, directed=bool(seed % 2))


def six_fifths(unit):
    """The optimum is 12 units, and the standard bound 10."""
    far = ("1", [2 * unit, 4 * unit])
    return instance_of([["0", "1", unit]], ("0", [4 * unit, 0]), far, far)


def task_of(instance, **options):
    return Task.of(Problem(instance), **options)


def judged(instance, starts):
    """The checker's verdict on start times that must be feasible."""
    verdict = check(
        instance, Solution(starts=[[None if start < 0 else start for start in row] for row in starts.tolist()])
    )
    assert verdict.valid, verdict.violations
    return verdict
