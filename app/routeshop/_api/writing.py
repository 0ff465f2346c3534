"""`write_solution` and `plot`."""

import warnings

from routeshop._api.arguments import path_of, problem_of, solution_of, within_memory
from routeshop._api.origins import judged_of, origin_of, times_of
from routeshop._output.documents import solution_json
from routeshop._output.files import AnyPath, check_target, write_atomically
from routeshop._output.kinds import PICTURE_KINDS, SOLUTION_KINDS, check_size, kind_of, picture_file, solution_file
from routeshop_checker import InputError, Instance, Solution, Verdict


def write_solution(
    solution: Solution,
    path: AnyPath,
    *,
    instance: Instance | None = None,
    start: str | None = None,
    unit: str | None = None,
) -> None:
    """Write a solution, whole or not at all.

    Args:
        solution: Only .json keeps its routes and certificate.
        path: It ends in .json, .csv or .xlsx.
        instance: A table needs it, unless the solution is from `solve`, `certify` or `read_solution` with an instance.
        start: The clock time of step 0, such as "08:00"; by default the one that the instance was read with.
        unit: The length of a step, "s", "min" or "h"; by default likewise.
    """
    with within_memory():
        copy, target, instance = solution_of(solution), path_of("path", path), instance or solution._instance
        times = times_of(instance, start, unit)
        check_target(target, origin_of(instance).sources)
        if kind_of(target, SOLUTION_KINDS) == "json":
            write_atomically(target, solution_json(copy))
            return
        if instance is None:
            raise InputError(f"{target}: a table names machines and vertices, so it needs the option instance")
        says_why = copy.status in ("infeasible", "unknown") and kind_of(target, SOLUTION_KINDS) == "xlsx"
        if copy.starts is None and not says_why:
            raise InputError(f"{target}: the solution has no start times to write as a table")
        check_size(target, problem_of(instance))
        judged = judged_of(instance, solution, times)
        refuse_broken(judged.verdict, {"missing-operation", "unknown-operation"}, "write it as a table")
        write_atomically(target, solution_file(target, judged).chunks or ())


def plot(
    instance: Instance, solution: Solution, path: AnyPath, *, start: str | None = None, unit: str | None = None
) -> None:
    """Draw the schedule, its routes and its verdict.

    Args:
        instance: The problem that the solution is for.
        solution: An invalid one is drawn with its faults.
        path: It ends in .svg, .png or .html.
        start: The clock time of step 0, such as "08:00"; by default the one that the instance was read with.
        unit: The length of a step, "s", "min" or "h"; by default likewise.
    """
    target = path_of("path", path)
    kind_of(target, PICTURE_KINDS)
    check_target(target, origin_of(instance).sources)
    with within_memory():
        judged = judged_of(instance, solution, times_of(instance, start, unit))
        content = picture_file(target, judged)
    write_atomically(target, content.chunks or ())
    for note in content.notes:
        warnings.warn(note, stacklevel=2)


def refuse_broken(verdict: Verdict, rules: set[str] | None, purpose: str) -> None:
    for violation in verdict.violations:
        if rules is None or violation.rule in rules:
            raise InputError(f"solution: cannot {purpose}, as it breaks the rule {violation.rule}: {violation.message}")
