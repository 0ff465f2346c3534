"""Steps of time as clock times, and back. Everything that shows or reads a clock time goes through here."""

import datetime
import re
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction

from routeshop_checker import InputError

DAY = 86_400
UNIT_SECONDS = {"s": 1, "min": 60, "h": 3600}
DEFAULT_UNIT = "min"

_TIME = re.compile(
    r"(?:(?:day|d) ?(?P<nth>\d{1,15}),? +)?"
    r"(?P<hours>\d{1,18})(?:[:h](?P<minutes>[0-5]\d)(?::(?P<seconds>[0-5]\d)(?:[.,]0+)?)?|(?= ?[ap]))"
    r" ?(?:(?P<half>[ap])\.? ?m\.?|h|uhr)?"
    r" ?(?:\(?(?P<days>[+-]\d{1,15}) ?(?:d|days?)?\)?)?",
    re.ASCII,
)


def time_of_day(text: str) -> tuple[int, bool] | None:
    """The seconds since the first day's midnight, and whether the text says which day it is. None if it is no time.

    Ten past one in the following night is `01:10 +1d`, `01:10+1`, `day 2 01:10` or `25:10`.
    """
    match = _TIME.fullmatch(" ".join(text.replace("−", "-").lower().split()))
    if match is None or (match["nth"] and match["days"]):
        return None
    hours = int(match["hours"])
    if match["half"]:
        if not 1 <= hours <= 12:
            return None
        hours = hours % 12 + 12 * (match["half"] == "p")
    days = int(match["nth"]) - 1 if match["nth"] else int(match["days"] or 0)
    seconds = days * DAY + hours * 3600 + int(match["minutes"] or 0) * 60 + int(match["seconds"] or 0)
    return seconds, bool(match["nth"] or match["days"] or hours >= 24)


def check_unit(unit: object) -> None:
    if unit is not None and not (isinstance(unit, str) and unit in UNIT_SECONDS):
        raise InputError(f"--unit: must be s, min or h, not {unit!r}")


@dataclass(frozen=True)
class Clock:
    """Step 0 is `start` seconds after midnight, and a step lasts one `unit`.

    `date` and `weekday` are those of the first day, where known. Shifts and opening hours that give no day
    repeat on `days` days.
    """

    start: int
    unit: str = DEFAULT_UNIT
    date: datetime.date | None = None
    days: int = 1
    weekday: int | None = None

    @classmethod
    def of(cls, start: str | None, unit: str | None = None) -> "Clock | None":
        """The clock of the options --start and --unit. There is none without a start."""
        check_unit(unit)
        if start is None:
            return None
        dated = re.fullmatch(r"(?:(\d{4}-\d\d-\d\d)[ T])?(.*)", start, re.DOTALL) if isinstance(start, str) else None
        time = time_of_day(dated[2]) if dated else None
        with suppress(ValueError):
            if dated and time and 0 <= time[0] < DAY:
                return cls(time[0], unit or DEFAULT_UNIT, datetime.date.fromisoformat(dated[1]) if dated[1] else None)
        raise InputError(
            f"--start: must be a time of day from 00:00 to 23:59, alone or as in '2026-03-02 08:00', not {start!r}"
        )

    @property
    def step_seconds(self) -> int:
        return UNIT_SECONDS[self.unit]

    def seconds(self, step: int) -> int:
        """Since the first day's midnight. A spreadsheet's time cell holds this divided by DAY."""
        return self.start + step * self.step_seconds

    def text(self, step: int) -> str:
        """`07:30`, and `01:10 +1d` on the next day. Seconds are shown if a step or the start needs them."""
        days, rest = divmod(self.seconds(step), DAY)
        text = f"{rest // 3600:02}:{rest // 60 % 60:02}"
        if self.unit == "s" or self.start % 60:
            text += f":{rest % 60:02}"
        return f"{text} {days:+}d" if days else text

    def step(self, seconds: int) -> Fraction:
        """The inverse of `seconds`. It is not whole for a time between two steps."""
        return Fraction(seconds - self.start, self.step_seconds)
