"""The standard lower bound, and the published ratios of the optimum to it."""

from fractions import Fraction
from itertools import pairwise, permutations

from routeshop_fuzz._plain import Plain
from routeshop_fuzz._properties.case import Case, InapplicableError, ViolatedError, optimum_of
from routeshop_fuzz._properties.relations import closure_of


def standard_bound(plain: Plain) -> int:
    """A machine's load plus the shortest tour of its own jobs, or a job's length plus the round trip to it."""
    distance, depot, bounds = closure_of(plain), plain.depot, [0]
    for times in {tuple(job.times[machine] for job in plain.jobs) for machine in range(len(plain.machines))}:
        stops = {job.vertex for job, time in zip(plain.jobs, times, strict=True) if time is not None} - {depot}
        tours = (sum(distance[leg] for leg in pairwise([depot, *order, depot])) for order in permutations(stops))
        bounds.append(min(tours) + sum(filter(None, times)))
    for job in plain.jobs:
        if any(time is not None for time in job.times):
            bounds.append(sum(filter(None, job.times)) + 2 * distance[depot, job.vertex])
    return max(bounds)


def published_ratio(plain: Plain) -> Fraction | None:
    """6/5 for two machines on two vertices, a triangle or a tree; 4/3 for three on two. No machine may skip a job."""
    vertices, machines = len(plain.neighbours()), len(plain.machines)
    if any(None in job.times for job in plain.jobs):
        return None
    if machines == 2 and (vertices <= 3 or len(plain.edges) == vertices - 1):
        return Fraction(6, 5)
    return Fraction(4, 3) if machines == 3 and vertices <= 2 else None


def standard_bound_is_certified(case: Case) -> None:
    if not case.is_tiny:
        raise InapplicableError
    solution, bound = case.solved(), standard_bound(case.plain)
    optimum_of(solution)
    if (certified := (solution.certificate or {}).get("bound", 0)) < bound:
        raise ViolatedError("too weak", f"the certificate proves {certified}, but the standard bound is {bound}")


def within_ratio(case: Case) -> None:
    if (ratio := published_ratio(case.plain)) is None:
        raise InapplicableError
    best, bound = optimum_of(case.solved()), standard_bound(case.plain)
    if not bound <= best <= ratio * bound:
        raise ViolatedError(
            str(ratio), f"the optimum {best} is not between the standard bound {bound} and {ratio} of it"
        )
