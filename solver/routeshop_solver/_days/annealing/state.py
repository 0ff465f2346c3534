"""All that the annealing knows, as flat arrays, and its random numbers.

Each machine has a *route*: its operations in order. A move changes one or two routes from some position on. What it
would lead to is worked out in the `trial_` arrays, which are copied to their twins if the move is accepted.
"""

from dataclasses import dataclass

from routeshop_solver._engines.kernel import Cells
from routeshop_solver._shop.placing import Calendar

UNCHANGED = 2**40
NOWHERE = -1

# The entries of `State.n`.
(
    MACHINES,
    JOBS,
    SIZE,  # operations that are done
    WIDTH,  # of a row of routes
    NEIGHBOURS,  # in a row of `near`
    TYPICAL,  # time from one start of a machine to its next
    TARGET,  # in shift time
    TIGHTENS,  # 1 if the target is to fall below each makespan that is reached
    HAS_BEST,
    BEST_MAKESPAN,
    BEST_TRAVEL,
    RANDOM,
    WORK,
    PAUSE_AT,
    COUNTERS,
) = range(15)

# The entries of `State.weights`.
HEAT, LATENESS, OVERRUN, HOME, TRAVEL, WEIGHTS = range(6)

# Why a run ended.
PAUSED, IMPROVED, DEADLOCK = range(3)

_MODULUS, _MULTIPLIER = 2**31 - 1, 48271
"""Park and Miller's generator. Its products fit 64 bits, so Python and Numba agree on them."""


@dataclass(slots=True)
class State(Calendar):
    n: Cells
    weights: Cells
    night: Cells
    """By shift: how much of the time before it no machine may work in. Time less this is *shift time*."""
    near: Cells
    """A row for each job, with the jobs closest to it."""
    job_free: Cells
    order: Cells
    """The operations that are done, by start."""
    trial_order: Cells
    # By operation.
    job: Cells
    machine: Cells
    position: Cells
    """In its trial route, or NOWHERE if another machine of the team does the job."""
    turn: Cells
    """In a changed route: about when it can start, which decides who gets a job first."""
    start: Cells
    trial_start: Cells
    after: Cells
    """Four numbers: the machine's shift, next break, lateness and driving after it."""
    trial_after: Cells
    best_start: Cells
    # By machine.
    mates_from: Cells
    mates: Cells
    """The machines of its team."""
    route: Cells
    trial_route: Cells
    count: Cells
    trial_count: Cells
    changed_from: Cells
    """The first position at which its trial route is to be timed anew, or UNCHANGED."""
    placed: Cells
    home: Cells
    """In shift time."""
    lateness: Cells
    travel: Cells
    cost: Cells
    waiting_for: Cells
    """A stack of operations, each of which has to be placed before the one below it."""


KINDS = {"weights": "float64", "cost": "float64"}


def below(s: State, count: int) -> int:
    """A random number from 0 to `count - 1`, for a count below 2**31."""
    s.n[RANDOM] = s.n[RANDOM] * _MULTIPLIER % _MODULUS
    number: int = s.n[RANDOM] * count >> 31
    return number


def uniform(s: State) -> float:
    """Above 0 and below 1."""
    return below(s, _MODULUS + 1) / _MODULUS


def chance(s: State, probability: float) -> bool:
    return uniform(s) < probability
