"""A command's instance and solution, with all that the summary says about reading them."""

import os
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

from routeshop._commands.outcome import Outcome
from routeshop._commands.process import no_collection
from routeshop._commands.published import beside_verdict
from routeshop._formats.options import ReadOptions
from routeshop._formats.read import load_instance, load_solution, naming
from routeshop._judged import Background, Judged
from routeshop._replan.remarks import drives_in_vain
from routeshop._words import Times
from routeshop_checker import InputError, Solution, Verdict
from routeshop_checker._internal import Problem

if TYPE_CHECKING:
    from routeshop_solver._internal import Result

_FAILURE_MARK = b'"routeshop-failure/'
_LARGEST_FAILURE = 10**7


@dataclass(frozen=True)
class Inputs:
    problem: Problem
    options: ReadOptions
    times: Times
    account: list[str]
    notes: list[str]
    background: Background
    tour_scale: int | None = None

    @classmethod
    def read(cls, path: str, options: ReadOptions) -> "Inputs":
        with no_collection():
            loaded = load_instance(path, options)
        times = Times.of(loaded.options.clock, loaded.options.unit, unasked=options.unit is None)
        account, background = [*loaded.account, *loaded.findings.meanings], Background(loaded.findings, loaded.past)
        return cls(loaded.problem, loaded.options, times, account, loaded.notes, background, loaded.tour_scale)

    def with_solution(self, path: str, *, needs_starts: bool = False) -> tuple["Inputs", Solution]:
        """A workbook may bring its own clock."""
        with no_collection():
            given = load_solution(path, self.problem, self.options)
        solution, is_answer = given.solution, given.solution.status in ("infeasible", "unknown")
        with naming(path):
            if solution.starts is None and needs_starts and is_answer:
                raise InputError(f"its status is {solution.status!r}, so it holds no schedule; check judges it")
            if solution.starts is None and not is_answer and (needs_starts or solution.certificate is None):
                raise InputError("starts: this key is required; a result of --makespan-only holds no schedule")
        times = Times.of(given.clock or self.times.clock, self.times.unit, unasked=self.times.unasked)
        account, notes = [*self.account, *given.account], [*self.notes, *given.notes]
        return replace(self, times=times, account=account, notes=notes), solution

    def judge(self, solution: Solution) -> Judged:
        return Judged.of(self.problem, solution, self.times, self.background)

    def judged_in(self, result: "Result", solution: Solution, verdict: Verdict) -> Judged:
        """The solver has asked the checker already."""
        shown = self.times, self.background
        return Judged(self.problem, solution, verdict, result.proved, *shown, result.reason, result.tried)

    def told(self, outcome: Outcome, judged: Judged | None = None) -> Outcome:
        """The outcome, with what there is to say about the inputs. The summary's second line is the verdict."""
        lines = list(outcome.summary)
        if judged is not None and self.tour_scale is not None:
            lines[2:2] = beside_verdict(judged, self.tour_scale)
        notes = [*self.notes, *outcome.notes, *(drives_in_vain(judged) if judged else ())]
        return replace(outcome, summary=lines, account=self.account, notes=notes, cautions=self.background.cautions)


def side_files(options: ReadOptions) -> list[str]:
    """The tables that complete an instance."""
    return [path for path in (options.keep, options.jobs, options.sites, options.crews) if path is not None]


def solution_path(instance: str, solution: str | None) -> str:
    """A saved fuzz failure holds both."""
    if solution is not None:
        return solution
    if os.path.isfile(instance):
        with suppress(OSError), open(instance, "rb") as file:
            if _FAILURE_MARK in file.read(_LARGEST_FAILURE):
                return instance
    raise InputError(f"the argument SOLUTION is missing after {instance}; only a saved fuzz failure needs none")
