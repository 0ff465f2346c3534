"""What one machine could do if no other were in its way. The exhaustive solver prunes with it.

Jobs are numbers, a set of jobs has a bit for each, and the depot is the number after the last job.
"""

from functools import cache

from routeshop_fuzz._plain import Plain

Window = tuple[int, int, int, int]
"""A job, the least time before its start, its processing time, and the least time from its end until home."""


class Alone:
    def __init__(self, plain: Plain, times: tuple[int | None, ...]) -> None:
        vertices = [*(job.vertex for job in plain.jobs), plain.depot]
        self.travel = [[plain.distance[one, other] for other in vertices] for one in vertices]
        self.times = [time or 0 for time in times]
        self.jobs = sum(1 << job for job, time in enumerate(times) if time is not None)
        self.needs = cache(self._needs)
        self.windows = cache(self._windows)

    def _needs(self, at: int, left: int) -> int:
        """The least time in which it does the jobs `left` and gets home."""
        if not left:
            return self.travel[at][-1]
        travel, times = self.travel[at], self.times
        return min([travel[job] + times[job] + self.needs(job, left ^ 1 << job) for job in members(left)])

    def _windows(self, at: int, left: int, allowed: int) -> tuple[Window, ...]:
        """For each job left, over all orders that get home within the time `allowed`."""
        found: dict[int, Window] = {}
        for first in members(left):
            travel, rest = self.travel[at][first], left ^ 1 << first
            spent, after = travel + self.times[first], self.needs(first, rest)
            if spent + after <= allowed:
                own = (first, -self.times[first], self.times[first], after)
                for job, before, time, behind in (own, *self.windows(first, rest, allowed - spent)):
                    known = found.get(job, (job, allowed, time, allowed))
                    found[job] = job, min(known[1], spent + before), time, min(known[3], behind)
        return tuple(found.values())


@cache
def members(jobs: int) -> tuple[int, ...]:
    return tuple(job for job in range(jobs.bit_length()) if jobs >> job & 1)
