"""The exhaustive solver. One search takes the paper's problem, and a slower one takes depots, teams and constraints."""

from routeshop_checker import Solution
from routeshop_fuzz._exhaustive.days import best_day
from routeshop_fuzz._exhaustive.results import Optimum, OutOfReachError, States
from routeshop_fuzz._exhaustive.shops import Search
from routeshop_fuzz._plain import Plain

__all__ = ["Optimum", "OutOfReachError", "as_solution", "check_reach", "has_schedule", "optimum"]

_MOST_JOBS, _MOST_OPERATIONS = 10, 100


def check_reach(jobs: int, machines: int) -> None:
    if jobs > _MOST_JOBS or jobs * machines > _MOST_OPERATIONS:
        raise OutOfReachError(f"exhaustive search takes at most {_MOST_JOBS} jobs and {_MOST_OPERATIONS} operations")


def optimum(plain: Plain, max_states: int) -> Optimum | None:
    """None if no schedule exists."""
    check_reach(len(plain.jobs), len(plain.machines))
    return best_day(plain, States(max_states)) if plain.is_day else Search(plain, max_states).optimum()


def has_schedule(plain: Plain, max_states: int) -> bool:
    if not plain.constraints:
        return True
    check_reach(len(plain.jobs), len(plain.machines))
    return best_day(plain, States(max_states), any_will_do=True) is not None


def as_solution(plain: Plain, best: Optimum | None) -> Solution:
    step = "exhaustive search"
    if best is None:
        return Solution(status="infeasible", conflict=list(range(len(plain.constraints))), bound_step=step)
    claims = {"status": "optimal", "makespan": best.makespan, "lower_bound": best.makespan}
    schedule = {"starts": best.starts, "breaks": best.breaks or None}
    return Solution.model_validate({**claims, **schedule, "bound_step": step, "schedule_step": step})
