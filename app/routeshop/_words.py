"""Counts, lists, names and times in words, for summaries, sheets and pictures alike."""

import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import timedelta

from routeshop._formats.clock import DAY, Clock

LONGEST_NAME = 120
_MOST_NAMES = 8
_WEEKDAYS = ("Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday")
_UNPRINTABLE = {"Cc", "Cs", "Zl", "Zp"}
# These reverse the text around them, or are not XML.
_DISRUPTIVE = re.compile("[\u202a-\u202e\u2066-\u2069\ufffe\uffff]")


def printable(text: str, longest: int = LONGEST_NAME) -> str:
    """The text on one line, cut to `longest` characters, with control characters spelt as Python does."""
    if len(text) > longest:
        text = text[: longest - 1] + "…"
    if text.isprintable():
        return text
    return "".join(
        ascii(letter)[1:-1] if unicodedata.category(letter) in _UNPRINTABLE or _DISRUPTIVE.match(letter) else letter
        for letter in text
    )


def counted(count: int, noun: str, plural: str = "") -> str:
    return f"{count:,} {noun if count == 1 else plural or noun + 's'}"


def listed(names: Sequence[str], most: int) -> str:
    text = ", ".join(names[:most])
    return text if len(names) <= most else f"{text} and {len(names) - most:,} more"


def joined(parts: Sequence[str], word: str = "and") -> str:
    if len(parts) > _MOST_NAMES:
        parts = [*parts[: _MOST_NAMES - 2], f"{len(parts) - _MOST_NAMES + 2:,} more"]
    return f" {word} ".join(filter(None, [", ".join(parts[:-1]), *parts[-1:]]))


def named(names: Sequence[str], noun: str) -> str:
    """`Mill`, or `3 sites (Mill, Dam and Weir)`."""
    if len(names) == 1:
        return printable(names[0])
    return f"{counted(len(names), noun)} ({joined([printable(name) for name in names])})"


@dataclass(frozen=True)
class Times:
    """Steps as the user counts them. Pictures group digits; summaries, which scripts read, do not.

    For the same reason, summaries leave out a unit that only the tables state, and no flag.
    """

    clock: Clock | None = None
    unit: str | None = None
    grouped: bool = False
    unasked: bool = False
    names_days: bool = False
    """Whether a moment of a plan of several days has its weekday or date, where the tables gave that."""

    @classmethod
    def of(cls, clock: Clock | None, unit: str | None, *, unasked: bool = False) -> "Times":
        return cls(clock, clock.unit if clock else unit, unasked=unasked and clock is None)

    def at(self, step: int) -> str:
        """A moment: `262`, or `12:22` on a clock."""
        is_week = self.clock and self.names_days and (self.clock.days > 1 or self.clock.seconds(step) >= DAY)
        if is_week and (day := self._day_name(step)):
            weekday, *date = day.split()
            return " ".join([weekday[:3], *date, self.in_a_cell(step)])
        return self.clock.text(step) if self.clock else self._number(step)

    def in_a_cell(self, step: int) -> str:
        """A moment without its day."""
        return self.clock.text(step).partition(" ")[0] if self.clock else self._number(step)

    def span(self, steps: int) -> str:
        """A duration: `30`, or `30 min` with a unit."""
        shown = self.unit and (self.grouped or not self.unasked)
        return f"{self._number(steps)} {self.unit}" if shown else self._number(steps)

    def between(self, begin: int, end: int | None) -> str:
        """`08:00 to 12:00`, or `08:00 on` without an end."""
        if end is None:
            return f"{self.at(begin)} on"
        is_named = self.names_days and self._day_name(begin) and self._day_name(begin) == self._day_name(end)
        return f"{self.at(begin)} to {self.in_a_cell(end) if is_named else self.at(end)}"

    def calendar_day(self, step: int) -> str | None:
        """`Day 2`, or `Tuesday` or `Tuesday 2026-03-03` where that is known. None without a clock."""
        return (self._day_name(step) or f"Day {self.clock.seconds(step) // DAY + 1}") if self.clock else None

    def _day_name(self, step: int) -> str | None:
        if self.clock is None:
            return None
        number, first = self.clock.seconds(step) // DAY, self.clock.date
        if first is None or not 0 <= number <= (first.max - first).days:
            weekday = self.clock.weekday
            return _WEEKDAYS[(weekday + number) % 7] if weekday is not None and 0 <= number < 7 else None
        date = first + timedelta(days=number)
        return f"{_WEEKDAYS[date.weekday()]} {date}"

    def day(self, steps: int) -> str:
        """A makespan: `292`, or `292 min (08:00 to 12:52)` on a clock."""
        return self.span(steps) + (f" ({self.at(0)} to {self.at(steps)})" if self.clock else "")

    def _number(self, steps: int) -> str:
        return f"{steps:,}" if self.grouped else str(steps)
