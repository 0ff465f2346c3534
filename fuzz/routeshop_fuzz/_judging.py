"""The judgement of one case: by our own properties, or by what another solver answers."""

import traceback
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from typing import Any

from routeshop_checker import Instance
from routeshop_fuzz._alarm import Late, alarm
from routeshop_fuzz._case import Case
from routeshop_fuzz._failure import FOREIGN, Failure
from routeshop_fuzz._foreign.asking import judge_solver
from routeshop_fuzz._foreign.solver import Foreign, Terms
from routeshop_fuzz._kinds import kinds_of
from routeshop_fuzz._outcomes import InapplicableError, TimedOutError, ViolatedError

_HANG = 120.0
"""Seconds for one property, whose calls of our solver have far less between them."""


@dataclass
class Judgement:
    """A property that does not apply is in none of the lists. `gap` is that of another solver, in per cent."""

    passed: list[str] = field(default_factory=list)
    timed_out: list[str] = field(default_factory=list)
    failures: list[Failure] = field(default_factory=list)
    kinds: list[str] = field(default_factory=list)
    gap: float | None = None


def judge_case(instance: Instance, seed: int, solver: Foreign | None) -> Judgement:
    """For a campaign, which also counts the kinds of case."""
    case = Case(instance if solver is None else solver.terms.in_form(instance), seed)
    judgement = _by_properties(case) if solver is None else by_answer(case, solver.terms, _asking(solver, None))
    judgement.kinds = kinds_of(case)
    return judgement


def judge_again(failure: Failure, solver: Foreign | None, *, anew: bool = True) -> Judgement:
    """By the property that failed. `anew` starts a long-lived program again, and sends it the earlier lines."""
    if solver is None:
        return _by_properties(Case(failure.instance, failure.seed), only=failure.property)
    case = Case(solver.terms.in_form(failure.instance), failure.seed)
    return by_answer(case, solver.terms, _asking(solver, failure.earlier_lines or [] if anew else None))


def by_answer(case: Case, terms: Terms, judge: Callable[[Case], None]) -> Judgement:
    """Any exception but the three outcomes is a fault of ours, and is not blamed on the other solver."""
    try:
        judge(case)
    except TimedOutError:
        return Judgement(timed_out=[FOREIGN])
    except ViolatedError as error:
        case.optimum_range(thorough=False)
        return Judgement(failures=[_failure(case, f"{FOREIGN}-{error.kind}", error, terms.options)], gap=case.gap)
    return Judgement(passed=[FOREIGN], gap=case.gap)


def with_optimal(failure: Failure) -> Failure:
    """Past the oracle an optimal schedule is worth our solver's time only for a failure that is saved."""
    if failure.optimal is not None or not failure.property.startswith(FOREIGN):
        return failure
    case = Case(failure.instance, failure.seed)
    case.optimum_range(thorough=True)
    return failure.changed(optimal=case.optimal)


def _asking(solver: Foreign, earlier_lines: list[str] | None) -> Callable[[Case], None]:
    return partial(judge_solver, solver=solver, earlier_lines=earlier_lines)


def _by_properties(case: Case, only: str | None = None) -> Judgement:
    from routeshop_fuzz._properties import PROPERTIES, drawn

    judgement = Judgement()
    for name in [only] if only is not None and only in PROPERTIES else drawn(case):
        try:
            with suppress(InapplicableError), alarm(_HANG):
                PROPERTIES[name](case)
                judgement.passed.append(name)
        except TimedOutError:
            judgement.timed_out.append(name)
        except Late as late:
            hang = ViolatedError("hang", f"it did not end within {_HANG:g} s", errors=_trace(late))
            judgement.failures.append(_failure(case, name, hang, {}))
        except Exception as error:
            judgement.failures.append(_failure(case, name, _as_violation(error), {}))
    return judgement


def _as_violation(error: Exception) -> ViolatedError:
    if isinstance(error, ViolatedError):
        return error
    frame = traceback.extract_tb(error.__traceback__)[-1]
    kind = f"{type(error).__name__} in {Path(frame.filename).name}, {frame.name}"
    return ViolatedError(kind, f"{kind}: {error}", errors=_trace(error))


def _trace(error: BaseException) -> str:
    return "".join(traceback.format_exception(error, limit=-8)).strip()


def _failure(case: Case, name: str, error: ViolatedError, options: dict[str, Any]) -> Failure:
    message = str(error).encode(errors="backslashreplace").decode()
    keys = {"property": name, "message": message, "kind": error.kind, "seed": case.seed, "options": options}
    return Failure.model_validate({"instance": case.instance, "optimal": case.optimal, **keys, **error.evidence})
