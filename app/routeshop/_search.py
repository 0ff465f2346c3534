"""The way into the solver, for the commands and the Python API alike. It is loaded only here, and only when called."""

from typing import TYPE_CHECKING, Any

from routeshop._memory import require_libraries, require_room

if TYPE_CHECKING:
    from routeshop_checker import Solution
    from routeshop_checker._internal import Problem
    from routeshop_solver._internal import Result

MAX_SEED = 2**31 - 1
MAX_WORKERS = 256
_NOT_CHECKED = "; not written out, so not checked"


def run_solve(problem: "Problem", *, makespan_only: bool, **settings: Any) -> "Result":
    require_libraries("the solver")
    if not (makespan_only and problem.unit):
        require_room(problem)

    from routeshop_solver import _internal as solver

    result = solver.solve(problem, makespan_only=makespan_only, **settings)
    if result.verdict is None:
        result.solution.schedule_step = f"{result.solution.schedule_step}{_NOT_CHECKED}"
    return result


def run_certify(problem: "Problem", solution: "Solution", **settings: Any) -> "Result":
    require_libraries("the solver")
    require_room(problem)

    from routeshop_solver import _internal as solver

    return solver.certify(problem, solution, **settings)


def search_notes(result: "Result") -> list[str]:
    """A note for each optional step of the search that failed, and for what it could not do."""
    causes = dict.fromkeys(f"{type(error).__name__}: {error}" for error in result.failures)
    return [f"the search went on without a step that failed ({cause})" for cause in causes] + list(result.notes)
