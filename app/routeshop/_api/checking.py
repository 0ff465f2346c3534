"""`check`."""

from typing import Literal, overload

from routeshop._api.arguments import expect, within_memory
from routeshop._api.origins import judged_of, times_of
from routeshop._audit import Audit, audited
from routeshop_checker import Instance, Solution, Verdict


@overload
def check(
    instance: Instance,
    solution: Solution,
    *,
    explain: Literal[False] = False,
    verified: Literal[False] = False,
    start: str | None = None,
    unit: str | None = None,
) -> Verdict: ...
@overload
def check(
    instance: Instance,
    solution: Solution,
    *,
    explain: bool = False,
    verified: bool = False,
    start: str | None = None,
    unit: str | None = None,
) -> Audit: ...
def check(
    instance: Instance,
    solution: Solution,
    *,
    explain: bool = False,
    verified: bool = False,
    start: str | None = None,
    unit: str | None = None,
) -> Verdict:
    """Judge a schedule, its routes, its claims and its certificate. No solver code runs.

    Args:
        instance: The problem that the solution is for.
        solution: From anywhere. An invalid one raises nothing, and gets its `violations`.
        explain: Add an `explanation` of why nothing ends earlier, or why there is no schedule.
        verified: Add `verified`, which says whether the proved checker confirmed the verdict.
        start: The clock time of step 0, such as "08:00"; by default the one that the instance was read with.
        unit: The length of a step, "s", "min" or "h"; by default likewise.
    """
    expect("explain", explain, bool)
    expect("verified", verified, bool)
    with within_memory():
        judged = judged_of(instance, solution, times_of(instance, start, unit))
        return audited(judged, explain=explain, verified=verified) if explain or verified else judged.verdict
