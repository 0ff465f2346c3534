"""Our solver against the standard lower bound, and against the published ratios of the optimum to it."""

from routeshop_fuzz._bounds import published_ratio, standard_bound
from routeshop_fuzz._case import Case, optimum_of
from routeshop_fuzz._outcomes import InapplicableError, ViolatedError


def standard_bound_is_certified(case: Case) -> None:
    if not case.is_tiny or case.plain.is_day:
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
