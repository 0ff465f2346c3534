"""Yes-or-no questions to Z3, in SMT-LIB text."""

import math
from collections.abc import Sequence

from routeshop_solver._budget import Budget, UndecidedError

_LONGEST_MILLISECONDS = 2**32 - 2  # Z3 keeps its time-out in 32 bits
_MEGABYTES = 1500


def ask(text: str, names: Sequence[str], budget: Budget) -> list[int] | None:
    """The values of the named integers in a model of `text`, or None if Z3 proves that there is no model.

    `text` holds declarations and assertions only. Every question has its own context, so threads may ask at once.
    """
    import z3

    budget.check()
    context = z3.Context()
    solver = z3.Tactic("smt", context).solver()  # the core alone: Z3's other solvers take longer to set up than to run
    try:
        with budget.interrupting(context.interrupt):
            solver.from_string(text)
            budget.check()
            milliseconds = math.ceil(min(budget.left * 1000 + 1, _LONGEST_MILLISECONDS))
            solver.set(ctrl_c=False, timeout=milliseconds, max_memory=_MEGABYTES)
            answer = solver.check()
            budget.check()
            if answer == z3.unsat:
                return None
            if answer != z3.sat:
                raise UndecidedError(f"Z3 gave up: {solver.reason_unknown()}")
            model = solver.model()
            return [model.eval(z3.Int(name, context), model_completion=True).as_long() for name in names]
    except z3.Z3Exception as error:
        budget.check()
        if any(cause in str(error) for cause in ("canceled", "timeout", "memory")):
            raise UndecidedError(f"Z3 gave up: {error}") from error
        raise
