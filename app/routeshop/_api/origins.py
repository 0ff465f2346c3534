"""What an instance's files said beyond its fields: where they lie, and how they count time."""

import os
import weakref
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING

from routeshop._api.arguments import problem_of, solution_of
from routeshop._formats.clock import Clock, check_unit
from routeshop._formats.documents import rename_machines
from routeshop._judged import Background, Judged
from routeshop._words import Times
from routeshop_checker import InputError, Instance, Solution
from routeshop_checker._internal import Problem

if TYPE_CHECKING:
    from routeshop_solver._internal import Reason, Result


@dataclass(frozen=True)
class Origin:
    sources: Sequence[str] = ()
    times: Times = field(default_factory=Times)
    background: Background = field(default_factory=Background)


_origins: dict[int, Origin] = {}  # by the instance's id, and for as long as it lives
_searches: dict[int, tuple[Instance, object, "Reason | None", tuple[str, ...]]] = {}  # likewise, by the solution's id


def remember(
    instance: Instance,
    sources: Sequence[str],
    clock: Clock | None = None,
    unit: str | None = None,
    background: Background | None = None,
) -> None:
    paths = [os.path.abspath(source) for source in sources]
    _origins[id(instance)] = Origin(paths, Times.of(clock, unit), background or Background())
    weakref.finalize(instance, _origins.pop, id(instance), None)


def remember_search(problem: Problem, result: "Result") -> None:
    """A solution has no field for the solver's advice, or for what it tried."""
    if result.reason is not None or result.tried:
        _searches[id(result.solution)] = problem.instance, result.solution.certificate, result.reason, result.tried
        weakref.finalize(result.solution, _searches.pop, id(result.solution), None)


def judged_of(instance: Instance, solution: Solution, times: Times) -> Judged:
    """With all that is remembered of the two, as far as it still holds."""
    problem, background = problem_of(instance), origin_of(instance).background
    if background.past is not None and len(background.past.positions) != len(problem.machines):
        background = replace(background, past=None)
    judged = Judged.of(problem, rename_machines(solution_of(solution), problem.machines), times, background)
    solved, certificate, reason, tried = _searches.get(id(solution), (None, None, None, ()))
    is_same = solved == problem.instance and certificate is solution.certificate
    return replace(judged, reason=reason, tried=tried) if is_same else judged


def origin_of(instance: Instance | None) -> Origin:
    return _origins.get(id(instance), Origin())


def times_of(instance: Instance | None, start: str | None, unit: str | None) -> Times:
    """The keywords `start` and `unit`, completed by what the instance was read with."""
    check_unit(unit)
    known = origin_of(instance).times
    if unit and known.unit and unit != known.unit:
        raise InputError(f"unit: the instance was read in steps of 1 {known.unit}, not of 1 {unit}")
    unit = unit or known.unit
    return Times.of(known.clock if start is None else Clock.of(start, unit), unit)
