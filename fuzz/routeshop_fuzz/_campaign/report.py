"""What a campaign has judged and found."""

import re
import time
from collections import Counter
from dataclasses import dataclass, field
from typing import Any

from routeshop_fuzz._campaign.cases import KINDS
from routeshop_fuzz._failure import Failure, json_line
from routeshop_fuzz._judging import Judgement

_ALL_CASES = "all cases"
_LINES_QUOTED = 12
_BRIEF: dict[str, Any] = {"exclude": {"format"}, "exclude_none": True}
_CI_COMMAND = re.compile(r"#(?=#\w*\[)")


@dataclass
class Gap:
    """How far a solver's makespans were above the optimum, in per cent, on so many cases."""

    cases: int = 0
    mean: float = 0.0
    worst: float = 0.0

    def add(self, gap: float) -> None:
        self.cases += 1
        self.mean += (gap - self.mean) / self.cases
        self.worst = max(self.worst, gap)


@dataclass(repr=False)
class Report:
    """A case is *judged* if some property passed or failed on it. Time-outs are counted apart, by property."""

    seed: int
    judged: int = 0
    undecided: int = 0
    findings: list[Failure] = field(default_factory=list)
    """The smallest failure of each kind."""
    not_tried: list[str] = field(default_factory=list)
    """The keywords of `fuzz` that would add other kinds of case."""
    kinds: Counter[str] = field(default_factory=Counter)
    passed: Counter[str] = field(default_factory=Counter)
    timed_out: Counter[str] = field(default_factory=Counter)
    gaps: dict[str, Gap] = field(default_factory=dict)
    """By kind of case, and for "all cases"."""
    alike: Counter[tuple[str, str]] = field(default_factory=Counter)
    files: dict[tuple[str, str], str] = field(default_factory=dict)
    _first_seen: dict[tuple[str, str], tuple[float, int]] = field(default_factory=dict)
    _began: float = field(default_factory=time.monotonic)
    _ended: float | None = None

    @property
    def seconds(self) -> float:
        return round((self._ended or time.monotonic()) - self._began, 1)

    def end(self) -> None:
        self._ended = time.monotonic()

    def add(self, judgement: Judgement) -> None:
        if judgement.passed or judgement.failures:
            self.judged += 1
            self.kinds.update(judgement.kinds)
        else:
            self.undecided += 1
        self.passed.update(judgement.passed)
        self.timed_out.update(judgement.timed_out)
        if judgement.gap is not None:
            for kind in (_ALL_CASES, *judgement.kinds):
                self.gaps.setdefault(kind, Gap()).add(judgement.gap)
        for group in {failure.group() for failure in judgement.failures}:
            self.alike[group] += 1
            self._first_seen.setdefault(group, (self.seconds, self.judged))

    def progress(self) -> str:
        found = f"findings: {len(self.findings)}, time-outs: {self.timed_out.total()}"
        return f"{self.judged} cases judged in {self.seconds:.0f} s; {found}"

    def __repr__(self) -> str:
        """pytest shows this for `assert not report.findings, report`, and has room for 240 characters."""
        if self.findings:
            smallest = min(self.findings, key=lambda failure: len(json_line(failure.instance)))
            return f"<Report: {smallest.property} on {smallest.instance.model_dump_json(**_BRIEF)}>"
        untried = f"; not tried: {', '.join(self.not_tried)}" if self.not_tried else ""
        return f"<Report: {self.progress()}; seed {self.seed}{untried}>"

    def __str__(self) -> str:
        lines = [self.progress(), "kinds of case:"]
        lines += [f"  {count:>7}  {kind}" for kind, count in self.kinds.most_common()]
        if self.not_tried:
            lines.append("not tried, so a fault there would pass:")
            lines += [f"  {KINDS[kind]}: add --{kind.replace('_', '-')}" for kind in self.not_tried]
        if self.gaps:
            lines.append("gap to the optimum (cases measured, mean, worst):")
            for kind, gap in sorted(self.gaps.items(), key=lambda item: (item[0] != _ALL_CASES, -item[1].mean)):
                if gap.worst or kind == _ALL_CASES:
                    lines.append(f"  {gap.cases:>7} {gap.mean:>7.1f} % {gap.worst:>7.1f} %  {kind}")
        lines.append("properties (passed, timed out):")
        lines += [f"  {self.passed[key]:>7} {self.timed_out[key]:>5}  {key}" for key in self.passed | self.timed_out]
        for failure in self.findings:
            lines += [f"FAILED {failure.property}, in {self.alike[failure.group()]} cases", *self.details(failure)]
        return "\n".join(lines)

    def details(self, failure: Failure) -> list[str]:
        path = self.files.get(failure.group())
        return [*described(failure), f"  {json_line(failure.instance)}", *([f"  saved as {path}"] if path else [])]

    def document(self) -> dict[str, Any]:
        keys = {"property", "kind", "message", "instance", "shrinking", "output", "errors"}
        findings = [
            failure.model_dump(mode="json", exclude_none=True, include=keys)
            | {"file": self.files.get(group), "cases": self.alike[group], "found_after": seconds, "found_in_case": case}
            for failure in self.findings
            for group in [failure.group()]
            for seconds, case in [self._first_seen[group]]
        ]
        return {
            "seed": self.seed,
            "seconds": self.seconds,
            "judged": self.judged,
            "undecided": self.undecided,
            "kinds": dict(self.kinds),
            "not_tried": self.not_tried,
            "passed": dict(self.passed),
            "timed_out": dict(self.timed_out),
            "gaps": {kind: vars(gap) for kind, gap in self.gaps.items()},
            "findings": findings,
        }


def described(failure: Failure) -> list[str]:
    """Indented lines. CI services obey `::` at the start of a line, even after spaces, and `##[` anywhere in it."""
    first, *rest = failure.message.splitlines() or [""]
    lines = [f"  {'| ' if first.lstrip().startswith('::') else ''}{first}", *(f"    | {line}" for line in rest)]
    if failure.output:
        lines += ["  its output:", *_quoted(failure.output.splitlines()[:_LINES_QUOTED])]
    if failure.errors:
        lines += ["  its errors:", *_quoted(failure.errors.splitlines()[-_LINES_QUOTED:])]
    if failure.earlier_lines:
        lines.append(f"  instances that it had been sent before this one: {len(failure.earlier_lines)}")
    if failure.shrinking == "cut short":
        lines.append("  shrinking was cut short: raise --shrink-time, or go on with `routeshop replay --shrink`")
    return [_CI_COMMAND.sub("# ", line) for line in lines]


def _quoted(lines: list[str]) -> list[str]:
    return [f"    | {line[:200]}{'...' if len(line) > 200 else ''}" for line in lines]
