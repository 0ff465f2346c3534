"""Results in words. Only what the checker verified is called certified."""

import textwrap
from collections.abc import Sequence
from typing import TYPE_CHECKING

from routeshop._audit import Audit
from routeshop._judged import Judged
from routeshop._words import Times
from routeshop._words import counted as counted
from routeshop_checker._internal import Problem

if TYPE_CHECKING:
    from routeshop_solver._internal import Result

_WIDTH = 110


def heading(label: str, problem: Problem, word: str = "machine") -> str:
    jobs, machines = counted(problem.job_count, "job"), counted(len(problem.machines), word)
    day = problem.day if problem.features else None
    counts = [] if day is None else [(len(day.teams), "team"), (len(day.rules), "constraint")]
    counts.append((len(problem.instance.depots or ()), "own depot"))
    more = [counted(count, noun) for count, noun in counts if count]
    return f"{problem.instance.name or label}: {', '.join([jobs, machines, *more])}"


def solved(result: "Result", given: Judged) -> list[str]:
    solution, makespan, times = result.solution, result.solution.makespan, given.times
    if given.verdict.no_schedule:
        return [given.standing]
    if makespan is None:
        return [
            "unknown: no schedule was found, and no proof that none exists",
            *(f"  tried: {attempt}" for attempt in result.tried or ["nothing, as the time was up"]),
            f"  certified lower bound: {times.day(result.certified_bound)}",
            "  a longer --time-limit may settle it",
        ]
    if result.verdict is not None and result.verdict.optimal:
        standing = "optimal, certified by the checker"
    elif solution.status == "optimal":
        standing = "optimal on the solver's word, not certified"
    else:
        standing = f"feasible, within {times.span(makespan - (solution.lower_bound or 0))} of the optimum"
    return [
        f"makespan {times.day(makespan)}: {standing}",
        f"  schedule: {solution.schedule_step}",
        *_bounds(result, times),
        *_travel(result, times, given.background.word),
    ]


def begun(path: str, given: Judged) -> str:
    """What --start-from had to work with."""
    if given.verdict.makespan is not None:
        return f"  started from {path}, of makespan {given.times.day(given.verdict.makespan)}"
    rules = ", ".join(dict.fromkeys(violation.rule for violation in given.verdict.violations))
    return f"  started from {path}, after mending {counted(given.violation_count, 'violation')} ({rules})"


def certified(result: "Result", given: Judged, best_files: Sequence[str]) -> list[str]:
    """How far the user's schedule is from the optimum, which lies between the bounds and the best schedule known."""
    times, makespan, best = given.times, given.verdict.makespan or 0, result.best_makespan or 0
    gap, shorter = times.span(makespan - result.certified_bound), []
    if given.verdict.optimal:
        standing = "optimal"
    elif best == result.certified_bound:
        standing = f"{gap} above the optimum of {times.span(best)}"
    else:
        standing = f"within {gap} of the optimum"
    if best < makespan:
        where = f"it goes to {best_files[0]}" if best_files else "--best FILE writes it"
        shorter = [f"  a shorter schedule exists, of makespan {times.day(best)}", f"    {where}, for check to verify"]
    line = f"makespan {times.day(makespan)}: {standing}, certified by the checker"
    return [line, *shorter, *_bounds(result, times), *_travel(result, times, given.background.word)]


def judged(given: Judged) -> list[str]:
    verdict, times = given.verdict, given.times
    lines = [
        given.standing,
        *(f"  {violation.rule}: {violation.message}" for violation in verdict.violations),
        *(f"  {rule}: and {count:,} more" for rule, count in verdict.omitted.items()),
    ]
    if verdict.violations or verdict.no_schedule:
        return lines
    if not verdict.optimal:
        lines.append(f"  certified lower bound: {times.day(verdict.certified_bound)}")
    if verdict.travel:
        lines.append(f"  travel {times.span(verdict.travel)}")
    if verdict.valid and not verdict.optimal and given.solution.certificate is None:
        lines.append("  the file holds no proof; to find one, run routeshop certify with the same files")
    return lines


def confirmed(audit: Audit) -> list[str]:
    return (
        [] if audit.verified is None else ["verified: the proved checker agrees" if audit.verified else "not verified"]
    )


def explained(explanation: Sequence[str]) -> list[str]:
    wrapper = textwrap.TextWrapper(_WIDTH, "  - ", "    ", break_on_hyphens=False, break_long_words=False)
    return [*explanation[:1], *(line for paragraph in explanation[1:] for line in wrapper.wrap(paragraph))]


def _bounds(result: "Result", times: Times) -> list[str]:
    claimed = result.solution.lower_bound or 0
    bound = f"  lower bound {times.span(claimed)}: {result.solution.bound_step}"
    if result.certified_bound >= claimed:
        return [bound]
    checked = times.span(result.certified_bound)
    return [bound, f"  certified lower bound: {checked}; anything above it is only the solver's word"]


def _travel(result: "Result", times: Times, word: str) -> list[str]:
    """Less travel at the same makespan may well be possible, so this is a comparison and no claim."""
    if result.verdict is None or not result.verdict.travel:
        return []
    line = f"  travel {times.span(result.verdict.travel)}"
    if result.own_tours is None:
        return [line]
    tours = "shortest tours" if result.own_tours_proved else "best tours found"
    return [f"{line}; the {word}s' own {tours} add up to {times.span(result.own_tours)}"]
