"""Collects violations, and caps a flood of them."""

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import Any, TypeVar, overload

from routeshop_checker._layout import Ints
from routeshop_checker._limits import MAX_REPORTED
from routeshop_checker._verdict import Rule, Violation

_Case = TypeVar("_Case")


class Findings:
    def __init__(self) -> None:
        self.violations: list[Violation] = []
        self.omitted: Counter[Rule] = Counter()
        self._reported: Counter[Rule] = Counter()

    @overload
    def first(self, rule: Rule, cases: Ints) -> Iterator[int]: ...
    @overload
    def first(self, rule: Rule, cases: Sequence[_Case]) -> Iterator[_Case]: ...
    def first(self, rule: Rule, cases: Sequence[Any] | Ints) -> Iterator[Any]:
        """Those cases of a rule that there is room to report. The others are only counted."""
        room = MAX_REPORTED - self._reported[rule]
        if len(cases) > room:
            self.omitted[rule] += len(cases) - room
        yield from cases[:room] if isinstance(cases, Sequence) else cases[:room].tolist()

    def add(
        self,
        rule: Rule,
        message: str,
        *,
        jobs: Sequence[str] = (),
        machines: Sequence[str] = (),
        times: Sequence[int] = (),
        amount: int | None = None,
    ) -> None:
        if self._reported[rule] == MAX_REPORTED:
            self.omitted[rule] += 1
            return
        self._reported[rule] += 1
        self.violations.append(
            Violation(
                rule=rule, message=message, jobs=list(jobs), machines=list(machines), times=list(times), amount=amount
            )
        )
