"""The properties, and the judgement of one case. Their names are in saved failures, so they never change."""

import traceback
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path

from routeshop_checker import Instance
from routeshop_fuzz._failure import Failure
from routeshop_fuzz._properties import forgeries, near_misses, optima, ratios, relations
from routeshop_fuzz._properties.case import Case, InapplicableError, TimedOutError, ViolatedError, optimum_of
from routeshop_fuzz._properties.foreign import Foreign as Foreign
from routeshop_fuzz._properties.foreign import foreign_solver
from routeshop_fuzz._properties.kinds import kinds_of

FOREIGN = "solver"
"""Findings in another program are named "solver-crash", "solver-hang" and so on."""

PROPERTIES: dict[str, Callable[[Case], None]] = {
    "auto-optimum": partial(optima.exhaustive_optimum, method="auto"),
    "z3-optimum": partial(optima.exhaustive_optimum, method="z3"),
    "paper-optimum": partial(optima.exhaustive_optimum, method="paper"),
    "checker-agrees": near_misses.checker_agrees,
    "steps-alone": optima.steps_alone,
    "forgeries-fail": forgeries.forgeries_fail,
    "methods-agree": optima.methods_agree,
    "same-optimum": relations.same_optimum,
    "less-is-no-longer": relations.less_is_no_longer,
    "reversible": relations.reversible,
    "standard-bound": ratios.standard_bound_is_certified,
    "within-ratio": ratios.within_ratio,
}


@dataclass
class Judgement:
    """A property that does not apply is in none of the lists."""

    passed: list[str] = field(default_factory=list)
    timed_out: list[str] = field(default_factory=list)
    failures: list[Failure] = field(default_factory=list)
    kinds: list[str] = field(default_factory=list)


def judge(instance: Instance, seed: int, solver: Foreign | None, only: str | None = None) -> Judgement:
    """By all our properties, or `only` one of them, or else by what `solver` answers."""
    case, judgement = Case(instance, seed), Judgement()
    chosen = {FOREIGN: partial(foreign_solver, solver=solver)} if solver else PROPERTIES
    for name in [only] if only in chosen and only else chosen:
        try:
            chosen[name](case)
            judgement.passed.append(name)
        except InapplicableError:
            pass
        except TimedOutError:
            judgement.timed_out.append(name)
        except Exception as error:
            if solver and not isinstance(error, ViolatedError):
                raise  # not the other program's fault
            kind, message = _described(error)
            name = f"{FOREIGN}-{kind}" if solver else name
            judgement.failures.append(Failure(instance=instance, property=name, message=message, kind=kind, seed=seed))
    if only is None:
        judgement.kinds = kinds_of(case, _known_optimum(case, judgement))
    return judgement


def _described(error: Exception) -> tuple[str, str]:
    if isinstance(error, ViolatedError):
        return error.kind, str(error)
    frame = traceback.extract_tb(error.__traceback__)[-1]
    kind = f"{type(error).__name__} in {Path(frame.filename).name}, {frame.name}"
    return kind, f"{kind}: {error}"


def _known_optimum(case: Case, judgement: Judgement) -> int | None:
    if case.searched is not None:
        return case.searched.makespan
    if not judgement.failures:
        with suppress(TimedOutError):
            return optimum_of(case.solved())
    return None
