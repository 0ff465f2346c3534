"""Constraints that cannot all hold, of which none can be left out.

Each refutation names the constraints that its trimmed proof uses. That is its unsatisfiable core.
"""

from routeshop_checker._internal import BreakRule, OrderRule, Paths, Problem, ShiftRule, WindowRule, certified_bound
from routeshop_solver._reasons.advice import advice_for, first_answer
from routeshop_solver._reasons.deletion import SatisfiableError, irreducible
from routeshop_solver._reasons.reason import Reason
from routeshop_solver._run.budget import Budget
from routeshop_solver._run.task import Task


def smallest_conflict(task: Task, budget: Budget, method: str, *, advise: bool) -> Reason:
    problem, incumbent, paths = task.problem, task.incumbent, Paths(task.problem)
    makespans: dict[frozenset[int], int] = {}

    def suffice(positions: list[int], budget: Budget) -> list[int] | None:
        same = incumbent.refutations[-1] | {"constraints": sorted(positions)}
        if "rounds" in same and certified_bound(problem, same, paths).no_schedule:  # it reads more than it needs
            incumbent.refute(incumbent.refuted_by or "", same)
            return positions
        answer = first_answer(task, problem.keeping(positions), budget, method)
        if answer.schedule is not None:
            makespans[frozenset(positions)] = answer.schedule.makespan
            raise SatisfiableError
        if not answer.refutations:
            return None
        proof = {"constraints": positions} | answer.refutations[-1]
        incumbent.refute(answer.refuted_by or "", proof)
        return list(proof["constraints"])

    def suspects() -> list[int]:
        return _by_suspicion(problem, list(incumbent.refutations[-1].get("constraints", problem.day.rules)))

    if task.facts:  # with all of them to build on, no wish is blamed for what only an undone past would need
        wishes = [position for position in suspects() if position not in task.facts]
        irreducible(wishes, lambda some, budget: suffice([*some, *task.facts], budget), budget.part(0.6))
    conflict, is_minimal = irreducible(suspects(), suffice, budget)
    if not is_minimal:
        task.notes.append("time ended before the conflict was shown to be minimal: fewer constraints may do")
    advice = advice_for(task, conflict, makespans, budget, method) if advise else []
    return Reason([], [], sorted(conflict), is_minimal, 0, advice)


def _by_suspicion(problem: Problem, positions: list[int]) -> list[int]:
    """Orders go first, as the rest then mostly concerns one crew. Without its shifts, a day is seldom impossible."""
    day = problem.day
    rank = [OrderRule, WindowRule, BreakRule, ShiftRule]
    return sorted(positions, key=lambda position: (rank.index(type(day.rules[position])), position))
