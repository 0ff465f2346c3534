"""A solution with the checker's verdict on it: what every summary, table and picture is made from."""

from dataclasses import dataclass, field

from routeshop._words import Times, counted
from routeshop_checker import Solution, Verdict
from routeshop_checker._internal import Problem, Proved, judge


@dataclass(frozen=True)
class Judged:
    problem: Problem
    solution: Solution
    verdict: Verdict
    proved: Proved
    times: Times = field(default_factory=Times)

    @classmethod
    def of(cls, problem: Problem, solution: Solution, times: Times | None = None) -> "Judged":
        times = times or Times()
        return cls(problem, solution, *judge(problem, solution, words=times), times)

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
        if makespan is None:
            return "no schedule, so the makespan is not checked"
        optimality = "optimal, certified by the checker" if verdict.optimal else "optimality is not certified"
        return f"valid, {makespan}: {optimality}"
