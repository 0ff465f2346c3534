"""Collects violations, and caps a flood of them."""

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import Any, Protocol, TypeVar, overload

from routeshop_checker._limits import MAX_REPORTED
from routeshop_checker._problem import Ints
from routeshop_checker._verdict import Rule, Violation

_Case = TypeVar("_Case")


class Words(Protocol):
    """How messages put a moment and a length of time: as numbers of steps, or as a clock time and with a unit."""

    def at(self, step: int, /) -> str: ...
    def span(self, steps: int, /) -> str: ...


class _InSteps:
    at = span = staticmethod(str)


IN_STEPS: Words = _InSteps()


class Findings:
    def __init__(self, words: Words = IN_STEPS) -> None:
        self.at, self.span = words.at, words.span
        self._violations: list[tuple[Violation, bool]] = []
        self._delays: Counter[tuple[str, str]] = Counter()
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
        constraint: int | None = None,
        too_early: bool = False,
    ) -> None:
        """`too_early` says that the last machine should start the last job at least `amount` later."""
        if too_early and amount is not None:
            self._delays[jobs[-1], machines[-1]] = max(self._delays[jobs[-1], machines[-1]], amount)
        if self._reported[rule] == MAX_REPORTED:
            self.omitted[rule] += 1
            return
        self._reported[rule] += 1
        violation = Violation(
            rule=rule,
            message=message,
            jobs=list(jobs),
            machines=list(machines),
            times=list(times),
            amount=amount,
            constraint=constraint,
        )
        self._violations.append((violation, too_early))

    def __bool__(self) -> bool:
        return bool(self._violations)

    def violations(self) -> list[Violation]:
        """All that say that one operation is too early give the same advice: the largest of their delays."""
        return [self._advised(violation) if too_early else violation for violation, too_early in self._violations]

    def _advised(self, violation: Violation) -> Violation:
        delay = self._delays[violation.jobs[-1], violation.machines[-1]]
        cause = "" if delay == violation.amount else ", which also mends its other violations"
        advice = f"start it {self.span(delay)} later{cause}"
        return violation.model_copy(update={"message": f"{violation.message}: {advice}"})
