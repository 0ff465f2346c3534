"""Small days, each of which one feature makes longer or shorter."""

from itertools import pairwise
from random import Random

from routeshop_checker import Instance

SPECIMENS = {
    "depots": {"depots": {"A": "far", "B": "far"}},
    "teams": {"teams": {"T": ["A", "B"]}},
    "window": {"constraints": [{"kind": "window", "job": "J1", "within": [[40, 60]]}]},
    "order": {"constraints": [{"kind": "order", "first": {"job": "J1"}, "then": {"job": "J2"}, "lag": 20}]},
    "shift": {"constraints": [{"kind": "shift", "within": [[0, 16], [50, 90]]}]},
    "break": {"constraints": [{"kind": "break", "duration": 7, "between": [3, 12]}]},
}


def day(*constraints, **more):
    """Two crews and two jobs, along a road from the yard."""
    jobs = [{"name": "J1", "vertex": "near", "times": [3, 4]}, {"name": "J2", "vertex": "far", "times": [2, 5]}]
    given = {"depot": "yard", "edges": [("yard", "near", 4), ("near", "far", 2)], "machines": ["A", "B"], "jobs": jobs}
    return Instance(**given | ({"constraints": constraints} if constraints else {}) | more)


def one_crew(jobs, *constraints):
    """Each job is a name, a vertex and a time. The road is yard, 10, a, 10, b."""
    listed = [{"name": name, "vertex": vertex, "times": [time]} for name, vertex, time in jobs]
    edges = [("yard", "a", 10), ("a", "b", 10)]
    return Instance(depot="yard", edges=edges, machines=["A"], jobs=listed, constraints=constraints)


def window(job, *within):
    return {"kind": "window", "job": job, "within": within}


def job_shop(seed, jobs, machines, times=range(1, 30), kept=1.0, lags=(0,)):
    """Each job has its own sequence of the machines, of whose links only a share is `kept` as orders."""
    random, names, orders = Random(seed), [f"M{number}" for number in range(machines)], []
    for job in range(jobs):
        sides = [{"job": f"J{job}", "machine": machine} for machine in random.sample(names, machines)]
        links = [link for link in pairwise(sides) if not orders or random.random() < kept]
        orders += [{"kind": "order", "first": first, "then": then, "lag": random.choice(lags)} for first, then in links]
    listed = [{"name": f"J{job}", "vertex": "shop", "times": random.choices(times, k=machines)} for job in range(jobs)]
    return Instance(depot="yard", edges=[("yard", "shop", seed % 3)], machines=names, jobs=listed, constraints=orders)
