"""Yes-or-no questions to Z3, in SMT-LIB text.

Z3 may ignore both its time-out and an interrupt, and its limit on memory counts for the whole process. So only a short
try at a small question runs in this process, and all else in a child that can be killed.
"""

from collections.abc import Iterator, Sequence

from routeshop_solver._engines.worker import Worker
from routeshop_solver._run.budget import Budget, UndecidedError

_MEGABYTES = 1500
_SMALL_TEXT, _SHORT_TRY = 100_000, 1_000_000
"""Characters, and Z3's units of work: each about a tenth of a second, which is also what it takes to start a child."""


def ask(text: str, names: Sequence[str], budget: Budget, *, work: int | None = None) -> list[int] | None:
    """The values of the named integers in a model of `text`, or None if Z3 proves that there is no model.

    `text` holds declarations and assertions only. With `work`, Z3 gives up after so many units of its `rlimit`.
    """
    budget.check()
    if len(text) <= _SMALL_TEXT:
        try:
            return _decide(text, names, {"rlimit": min(work or _SHORT_TRY, _SHORT_TRY)})
        except UndecidedError:
            budget.check()
            if work is not None and work <= _SHORT_TRY:
                raise
    limits = {"rlimit": min(work or 0, 2**32 - 1), "max_memory": _MEGABYTES}
    with Worker(_answers, (text, list(names), limits)) as worker:
        return next(worker.results(budget))


def _answers(text: str, names: Sequence[str], limits: dict[str, int]) -> Iterator[list[int] | None]:
    yield _decide(text, names, limits)


def _decide(text: str, names: Sequence[str], limits: dict[str, int]) -> list[int] | None:
    """Every question has its own context, so threads may ask at once."""
    import z3

    context = z3.Context()
    solver = z3.Tactic("smt", context).solver()  # the core alone: Z3's other solvers take longer to set up than to run
    try:
        solver.from_string(text)
        solver.set(ctrl_c=False, **limits)
        answer = solver.check()
        if answer == z3.unsat:
            return None
        if answer != z3.sat:
            raise UndecidedError(f"Z3 gave up: {solver.reason_unknown()}")
        model = solver.model()
        return [model.eval(z3.Int(name, context), model_completion=True).as_long() for name in names]
    except z3.Z3Exception as error:
        if any(cause in str(error) for cause in ("canceled", "resource", "memory")):
            raise UndecidedError(f"Z3 gave up: {error}") from error
        raise
