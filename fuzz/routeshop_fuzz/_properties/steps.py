"""Steps of our solver, each by itself. In `auto` an early step settles a tiny case, and hides a faulty later one."""

from contextlib import suppress
from math import inf
from typing import NamedTuple

from routeshop_checker import Solution
from routeshop_checker._internal import Problem, judge
from routeshop_fuzz._case import SECONDS, Case, in_words
from routeshop_fuzz._kinds import rarity
from routeshop_fuzz._outcomes import InapplicableError, TimedOutError, ViolatedError
from routeshop_fuzz._properties.proofs import fault_in
from routeshop_solver._internal import Budget, Incumbent, Task, UndecidedError, can_start, steps

_SHARE, _SHARE_OF_DAYS = 0.08, 0.15
SHARES = {
    "annealing": 0.01,
    "clauses": 0.01,
    "crowding near the depot": 0.01,
    "spreading prices": 0.01,
    "clauses on listed tours": 0.02,
    "the model of stays": 0.02,
    "learned clauses": 0.03,
    "less travel": 0.03,
    "local search": 0.03,
    "replanning": 0.03,
    "the graph of plans": 0.03,
    "the LP over plans": 0.05,
    "the graph of plans from a list of tours": 0.3,
    "branch and cut": 0.7,
}
"""The share of cases on which a step runs, if it is not the usual one.

Slow steps get less. The last two get more, since `auto` never proves or lists the tours of a tiny case.
"""


class Run(NamedTuple):
    step: str
    reported: Incumbent
    in_time: bool


def run_step(problem: Problem, step: str, seed: int) -> Run:
    task, budget = Task.of(problem, seed=seed), Budget.of(SECONDS)
    if not can_start(step):
        return Run(step, task.incumbent, False)
    with suppress(UndecidedError):
        steps(problem)[step](task, budget)
    for failure in task.failures:
        raise failure
    return Run(step, task.incumbent, budget.left > 0)


def _share(case: Case, step: str) -> float:
    return _SHARE_OF_DAYS if case.plain.is_day else SHARES.get(step, _SHARE) * rarity(case)


def own_runs(case: Case) -> list[Run]:
    """The case's seed draws each step by itself, so a saved failure keeps its steps when others come and go."""
    if "steps" not in case.memo:
        drawn = [step for step in steps(case.problem) if case.draws(step, _share(case, step))]
        case.memo["steps"] = [run_step(case.problem, step, case.seed % 1000) for step in drawn]
    runs: list[Run] = case.memo["steps"]
    return runs


def steps_alone(case: Case) -> None:
    best = case.least
    if not own_runs(case):
        raise InapplicableError
    for step, reported, _ in own_runs(case):
        if reported.lower_bound > best:
            raise ViolatedError(step, f"{step} gives the lower bound {reported.lower_bound}, but {in_words(best)}")
        if reported.refuted_by is not None and best < inf:
            raise ViolatedError(step, f"{step} says that no schedule exists, but {in_words(best)}")
        for certificate in (*reported.certificates, *reported.refutations):
            if (fault := fault_in(case, certificate)) is not None:
                raise ViolatedError(step, f"the checker rejects the certificate of {step}: {fault}")
        if (schedule := reported.schedule) is not None:
            starts = [[None if start < 0 else start for start in row] for row in schedule.starts().tolist()]
            verdict = judge(case.problem, Solution(starts=starts, makespan=schedule.makespan), paths=case.paths).verdict
            if not verdict.valid:
                raise ViolatedError(step, f"the checker rejects the result of {step}: {verdict.violations[0].message}")
            if schedule.makespan < best:
                raise ViolatedError(step, f"{step} ends at {schedule.makespan}, but {in_words(best)}")
    if not all(run.in_time for run in own_runs(case)):
        raise TimedOutError
