"""What `solve` and `certify` return."""

from dataclasses import dataclass

from routeshop_checker import Solution, Verdict
from routeshop_checker._internal import Proved
from routeshop_solver._reasons.reason import Reason


@dataclass(frozen=True)
class Result:
    """`verdict` is None where start times were not wanted. For `certify`, `best_makespan` may beat the user's."""

    solution: Solution
    verdict: Verdict | None
    proved: Proved
    interrupted: bool = False
    best_makespan: int | None = None
    failures: tuple[Exception, ...] = ()
    """The errors of steps that the search went on without."""
    own_tours: int | None = None
    """What the machines would travel in all if each took the shortest tour known through its own jobs."""
    own_tours_proved: bool = False
    notes: tuple[str, ...] = ()
    best: Solution | None = None
    """For `certify`: the best schedule found, with its certificate."""
    tried: tuple[str, ...] = ()
    """Where the status is `unknown`: what looked for a schedule, in words."""
    reason: Reason | None = None

    @property
    def certified_bound(self) -> int:
        return self.proved.bound
