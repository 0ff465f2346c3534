"""A solution with the checker's verdict on it: what every summary, table and picture is made from."""

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

from routeshop._formats.clock import DAY
from routeshop._formats.findings import Findings
from routeshop._words import Times, counted
from routeshop_checker import Solution, Verdict
from routeshop_checker._internal import Problem, Proved, judge

if TYPE_CHECKING:
    from routeshop._replan.past import Past
    from routeshop_solver._internal import Reason


@dataclass(frozen=True)
class Background:
    """What was read beside the instance: all else that its tables say, and the `past` of a day that is replanned."""

    findings: Findings = field(default_factory=Findings)
    past: "Past | None" = None

    @property
    def word(self) -> str:
        return self.findings.machine_word or "machine"

    @property
    def cautions(self) -> list[str]:
        """What belongs right under the verdict, as the verdict is about the tables as they were read."""
        found = self.findings
        return [*(f"warning: {line}" for line in found.warnings), *(f"not used: {line}" for line in found.unused)]

    def for_advice(self, times: Times) -> dict[str, Any]:
        """What the solver cannot tell from the instance: which constraints are facts, and how long a day is."""
        day = DAY // times.clock.step_seconds if times.clock else None
        return {"facts": frozenset(self.past.fixed if self.past else ()), "steps_a_day": day}


@dataclass(frozen=True)
class Judged:
    """`reason` and `tried` are the solver's word, and are there only right after a search."""

    problem: Problem
    solution: Solution
    verdict: Verdict
    proved: Proved
    times: Times = field(default_factory=Times)
    background: Background = field(default_factory=Background)
    reason: "Reason | None" = None
    tried: tuple[str, ...] = ()

    @classmethod
    def of(
        cls, problem: Problem, solution: Solution, times: Times | None = None, background: Background | None = None
    ) -> "Judged":
        times = times or Times()
        return cls(problem, solution, *judge(problem, solution, words=times), times, background or Background())

    @property
    def violation_count(self) -> int:
        return len(self.verdict.violations) + sum(self.verdict.omitted.values())

    @property
    def standing(self) -> str:
        """The verdict in one line. Only what the checker verified is called certified."""
        verdict = self.verdict
        makespan = None if verdict.makespan is None else f"makespan {self.times.day(verdict.makespan)}"
        if verdict.violations:
            feasible = f"; the start times are feasible, with {makespan}" if makespan else ""
            return f"invalid: {counted(self.violation_count, 'violation')}{feasible}"
        if verdict.no_schedule:
            return "infeasible: no schedule exists, certified by the checker"
        if self.solution.status in ("infeasible", "unknown") and makespan is None:
            return "unknown: there is no schedule, and no verified proof that none exists"
        if makespan is None:
            return "no schedule, so the makespan is not checked"
        optimality = "optimal, certified by the checker" if verdict.optimal else "optimality is not certified"
        return f"valid, {makespan}: {optimality}"
