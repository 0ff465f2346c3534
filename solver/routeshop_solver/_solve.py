"""From an instance to a checked solution: metric network, search, routes, verdict."""

import time
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from routeshop_checker import InputError, Instance, Solution, Verdict
from routeshop_checker._check import check, check_bound, check_table
from routeshop_checker._layout import SKIPPED, JobTable, is_unit, job_table
from routeshop_checker._rules.findings import Findings
from routeshop_checker._rules.operations import ABSENT, read_starts
from routeshop_solver._budget import Budget
from routeshop_solver._certificate import certificate
from routeshop_solver._incumbent import Incumbent, Ints, Progress, Schedule
from routeshop_solver._network import Network, metric_network
from routeshop_solver._routes import routes
from routeshop_solver._supervisor import supervise

_SECONDS_A_MACHINE, _SECONDS_AN_OPERATION = 3e-4, 2e-7
"""What start times, routes and their check take once the search has ended."""


@dataclass(frozen=True)
class Result:
    """`verdict` is None where no schedule was built. For `certify`, `best_makespan` may beat the user's."""

    solution: Solution
    verdict: Verdict | None
    certified_bound: int
    interrupted: bool
    best_makespan: int | None


class RejectedError(Exception):
    """The checker rejected the solver's own result."""

    def __init__(self, instance: Instance, verdict: Verdict) -> None:
        reasons = [f"{violation.rule}: {violation.message}" for violation in verdict.violations[:3]]
        reasons = reasons or [f"the bound {verdict.certified_bound} that it verified is above the makespan"]
        super().__init__(f"the checker rejected the solver's result ({'; '.join(reasons)})")
        self.instance, self.verdict = instance, verdict


def solve(
    instance: Instance,
    *,
    method: str = "auto",
    time_limit: float = 60.0,
    makespan_only: bool = False,
    on_progress: Callable[[Progress], None] | None = None,
) -> Result:
    budget, unit = Budget.of(time_limit), is_unit(instance)
    if method == "paper" and not unit:
        raise InputError("the paper's algorithm needs every operation to take 1; use the method auto or z3")
    table = None if makespan_only and unit else job_table(instance)
    incumbent = Incumbent(on_progress)
    network, interrupted = _search(instance, table, method, incumbent, budget)
    assert incumbent.schedule is not None
    solution, verdict = _checked(instance, network, table, incumbent.schedule, incumbent)
    if makespan_only:
        solution.starts = solution.routes = None
    return Result(solution, None if table is None else verdict, verdict.certified_bound, interrupted, solution.makespan)


def certify(
    instance: Instance,
    solution: Solution,
    *,
    time_limit: float = 60.0,
    on_progress: Callable[[Progress], None] | None = None,
) -> Result:
    """Only the start times are taken from `solution`. Its routes, claims and certificate are replaced."""
    budget = Budget.of(time_limit)
    verdict = check(instance, Solution.model_construct(starts=solution.starts))
    if verdict.makespan is None or solution.starts is None:
        return Result(solution, verdict, verdict.certified_bound, False, None)
    table = job_table(instance)
    starts = np.maximum(read_starts(solution.starts, table, Findings()), SKIPPED)
    given = Schedule(verdict.makespan, starts.copy, "the given start times")
    incumbent = Incumbent(on_progress)
    incumbent.offer(given)
    network, interrupted = _search(instance, table, "auto", incumbent, budget)
    best = incumbent.schedule or given
    if best is not given:
        _checked(instance, network, table, best, incumbent)  # it is what shows that the given one is too long
    solution, verdict = _checked(instance, network, table, given, incumbent)
    return Result(solution, verdict, verdict.certified_bound, interrupted, best.makespan)


def _search(
    instance: Instance, table: JobTable | None, method: str, incumbent: Incumbent, budget: Budget
) -> tuple[Network, bool]:
    began = time.monotonic()
    network = metric_network(instance)
    # The checker has to find shortest paths of its own before the time is up, and on a road graph it is slower.
    slower = 6 if len(network.vertices) > 10 * len(network.names) else 2
    finishing = slower * (time.monotonic() - began)
    if table is not None:
        finishing += table.times.shape[1] * (_SECONDS_A_MACHINE + _SECONDS_AN_OPERATION * len(table.times))
    budget = budget.part(0.98, at_most=max(budget.left - finishing, budget.left / 10))

    def search() -> None:
        if is_unit(instance):
            from routeshop_solver._unit import methods
            from routeshop_solver._unit.ledger import Ledger

            methods.search(Ledger.of(instance, network, table, incumbent), method, budget)
        else:
            from routeshop_solver._general import search as general

            assert table is not None
            general.search(instance, network, table, incumbent, budget, method)

    return network, supervise(search, incumbent, budget)


def _checked(
    instance: Instance, network: Network, table: JobTable | None, schedule: Schedule, incumbent: Incumbent
) -> tuple[Solution, Verdict]:
    """The solution with the best certificate that the checker will verify. Without a table it has no start times."""
    solution = Solution.model_construct(
        makespan=schedule.makespan,
        lower_bound=incumbent.lower_bound,
        bound_step=incumbent.bound_step,
        schedule_step=schedule.step,
    )
    solution._instance = instance
    starts = None if table is None else schedule.starts()
    if table is not None and starts is not None:
        solution.routes = routes(instance, network, table, starts)
    for proof in [*reversed(incumbent.certificates), certificate(0)]:
        solution.certificate = proof
        verdict = _verdict(instance, table, starts, solution)
        if not verdict.valid or verdict.certified_bound > schedule.makespan:
            raise RejectedError(instance, verdict)
        if not verdict.notes:
            break
    if verdict.certified_bound > proof["bound"]:
        solution.certificate = certificate(verdict.certified_bound)
    if verdict.certified_bound > incumbent.lower_bound:
        solution.lower_bound, solution.bound_step = verdict.certified_bound, "a round trip"
    solution.status = "optimal" if solution.lower_bound == schedule.makespan else "feasible"
    if table is not None and starts is not None:
        solution.starts = _by_name(table, starts)
    return solution, verdict


def _verdict(instance: Instance, table: JobTable | None, starts: Ints | None, solution: Solution) -> Verdict:
    if table is None or starts is None:
        return check_bound(instance, solution)
    if table.times.min(initial=0) == SKIPPED:
        starts = np.where(table.times == SKIPPED, ABSENT, starts)
    return check_table(instance, table, starts, solution, Findings())


def _by_name(table: JobTable, starts: Ints) -> dict[str, list[int | None]]:
    if table.times.min(initial=0) == SKIPPED:
        starts = np.where(table.times == SKIPPED, None, starts.astype(object))  # type: ignore[call-overload]
    return dict(zip(table.names, starts.tolist(), strict=True))
