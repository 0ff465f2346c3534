"""Linear programs on HiGHS that are changed and solved again many times."""

from highspy import Highs, HighsModelStatus

from routeshop_solver._run.budget import Budget, UndecidedError

_DUAL_SIMPLEX, _PRIMAL_SIMPLEX = 1, 4


def new_lp(*, primal: bool) -> Highs:
    """The last basis suits the `primal` simplex method after new columns, and the dual one after new rows."""
    highs = Highs()  # type: ignore[no-untyped-call]
    highs.setOptionValue("output_flag", False)
    highs.setOptionValue("presolve", "off")
    highs.setOptionValue("simplex_strategy", _PRIMAL_SIMPLEX if primal else _DUAL_SIMPLEX)
    return highs


def solve_lp(highs: Highs, budget: Budget) -> None:
    """To optimality, or not at all. HiGHS holds its time limit against the sum of all runs."""
    budget.check()
    highs.setOptionValue("time_limit", highs.getRunTime() + budget.left)
    highs.run()
    if highs.getModelStatus() != HighsModelStatus.kOptimal:
        budget.check()
        raise UndecidedError
