"""What a cell's number stands for under its format, as text that the readers of tables take."""

import re
from datetime import datetime, timedelta

from routeshop._formats.clock import DAY
from routeshop._formats.durations import UNIT_WORDS

BUILT_IN = {
    **dict.fromkeys(map(str, (*range(18, 22), 32, 33, 45, 47)), "time"),
    **dict.fromkeys(map(str, (*range(14, 18), *range(27, 32), 34, 35, 36, *range(50, 59))), "date"),
    "22": "date and time",
    "46": "elapsed",
}

_LITERAL = re.compile(r'"[^"]*"|\\.|[_*].|\[(?![hms]+\])[^\]]*\]|general|e[+-]')
_SUFFIX = re.compile(r"(?:[0#?]|general) *([^\W\d_]+|')\.? *$")
_FIRST_REAL_DATE = 10_000
_SLIP = 5
"""So many whole days in a cell for hours and minutes are a number that was typed without its colon."""


def kind_of(code: str) -> str:
    """A value of BUILT_IN, or a blank and the word that stands behind the number. Empty for a plain number."""
    code = code[:255].lower()
    bare = _LITERAL.sub("", code)
    timed = re.search(r"[hs]|\[m", bare)
    if re.search(r"[dy]", bare) or ("m" in bare and not timed):
        return "date and time" if timed else "date"
    if timed:
        return "elapsed" if "[" in bare else "time"
    suffix = _SUFFIX.search(re.sub(r'_.|[\\"]', "", code.partition(";")[0]))
    return f" {suffix[1]}" if suffix else ""


def shown(value: float, kind: str, from_1904: bool) -> tuple[str, str | None]:
    """The text, and why it cannot be trusted as a length of time."""
    if kind[0] == " ":
        if unit := UNIT_WORDS.get(kind[1:], "min" if kind in (" m", " '") else None):
            return f"{number(value)} {unit}", None
        return number(value), f"is shown in {kind[1:]!r}, which is none of the units s, min and h"
    if kind.startswith("date") or (kind == "time" and value >= _FIRST_REAL_DATE):
        text = _date(value, from_1904)
        return text.removesuffix(" 00:00:00") if kind == "date" else text, None
    is_slip = value >= 1 if kind == "time" else value >= _SLIP and value.is_integer()
    doubt = f"holds {number(value)} days under a format for hours and minutes; type a time there as in 0:20"
    return _time(value), doubt if is_slip else None


def from_iso(saved: str) -> str:
    """Strict workbooks save times and dates as text, with the binary noise."""
    is_time = saved[2:3] == ":"
    try:
        moment = datetime.fromisoformat(f"1899-12-30T{saved}" if is_time else saved).replace(tzinfo=None)
    except ValueError:
        return saved
    days = (moment - datetime(1899, 12, 30)) / timedelta(days=1)
    return _time(days % 1) if days < 2 else _date(days, from_1904=False).removesuffix(" 00:00:00" * ("T" not in saved))


def number(value: float) -> str:
    text = f"{value:.15g}"  # what a spreadsheet shows, without the binary noise
    return text + "0" if text[-4:-3] == "." and "e" not in text else text  # never mistaken for thousands


def _time(days: float) -> str:
    """Hours, minutes and seconds, without the binary noise."""
    seconds, tenths = divmod(round(abs(days) * DAY * 10), 10)
    text = f"{'-' * (days < 0)}{seconds // 3600}:{seconds // 60 % 60:02}:{seconds % 60:02}"
    return f"{text}.{tenths}" if tenths else text


def _date(days: float, from_1904: bool) -> str:
    if 0 <= days < 1:
        return _time(days)
    if not 0 <= days < 2_900_000:
        return "#VALUE!"
    first = datetime(1904, 1, 1) if from_1904 else datetime(1899, 12, 30 + (days < 61))
    return str(first + timedelta(seconds=round(days * DAY)))
