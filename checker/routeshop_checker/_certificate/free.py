"""The free rule: bounds that need no certificate."""

import numpy as np

from routeshop_checker._instance import Instance
from routeshop_checker._layout import SKIPPED, is_unit, job_count, job_table, jobs_per_vertex, machine_count
from routeshop_checker._paths import Paths


def free_bound(instance: Instance, paths: Paths) -> int:
    """A job's total time plus the round trip to it, or a machine's load plus the round trip to its farthest job."""
    if is_unit(instance):
        vertices = np.array([paths.index[name] for name in jobs_per_vertex(instance)], dtype=np.int64)
        if not len(vertices):
            return 0
        farthest = int(paths.between(np.zeros_like(vertices), vertices).max())
        return 2 * farthest + max(job_count(instance), machine_count(instance))
    table = job_table(instance)
    round_trip = 2 * paths.between(np.zeros_like(table.vertex), table.vertex)
    due = table.times != SKIPPED
    times, trips = table.times * due, round_trip[:, None] * due
    return int(max((times.sum(axis=axis) + trips.max(axis=axis)).max() for axis in (0, 1)))
