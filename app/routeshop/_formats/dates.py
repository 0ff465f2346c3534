"""Days as people write them: dates, days of the week, and the days of the plan by number."""

import datetime
import re
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass, field

from routeshop_checker import InputError

WEEKDAYS = ("Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday")

_WEEKDAYS = (
    "mondays?|mon|montag|mo|lundi|lunes",
    "tuesdays?|tues?|tu|dienstag|di|mardi|martes",
    "wednesdays?|weds?|we|mittwoch|mi|mercredi|miércoles",
    "thursdays?|thur?s?|th|donnerstag|do|jeudi|jueves",
    "fridays?|fri|freitag|fr|vendredi|viernes",
    "saturdays?|sat|samstag|sa|samedi|sábado",
    "sundays?|sun|su|sonntag|so|dimanche|domingo",
)
_MONTHS = (
    *("jan(?:uary?|vier)?", "feb(?:ruary?)?|février", "mar(?:ch|s)?|märz?", "apr(?:il)?|avril", "ma[yi]"),
    *("jun[ei]?|juin", "jul[yi]?|juillet", "aug(?:ust)?|août", "sep(?:t|tember|tembre)?", "o[ck]t(?:ober|obre)?"),
    *("nov(?:ember|embre)?", "d[eé][cz](?:ember|embre)?"),
)
_WEEKDAY, _MONTH = rf"(?:{'|'.join(_WEEKDAYS)})\b\.?", rf"(?:{'|'.join(_MONTHS)})(?![^\W\d])\.?"
_YEAR, _ORDINAL = r"(?:19|20)\d\d", r"\d\d?(?:st|nd|rd|th|\.)?"
FULL_DATE = (
    rf"(?:{_YEAR}(?:-\d\d?-|/\d\d?/|\.\d\d?\.)\d\d?|\d\d?(?:-\d\d?-|/\d\d?/|\. ?\d\d?\. ?)(?:{_YEAR}|\d\d(?![:.]\d))"
    rf"|{_ORDINAL}(?: of |[ /-]?){_MONTH}(?:,? ?{_YEAR}|[-/](?:{_YEAR}|\d\d(?![:.]\d| ?[^\W\d])))?"
    rf"|{_MONTH} {_ORDINAL}(?![:\d]| ?[ap]m)(?:,? {_YEAR})?)(?!\d)"
)
"""No other kind of cell looks like this. `21/12` is a date only where one is expected."""
_DATE = rf"(?:{FULL_DATE}|20\d\d[01]\d[0-3]\d(?!\d)|(?<![-:.\d])\d\d?(?:/\d\d?(?![-:./\d])|\.\d\d?\.(?!\d)))"
DAY_PATTERN = rf"(?:{_WEEKDAY},? ?)?{_DATE}(?:t(?=\d))?|{_WEEKDAY}|(?:day|tag|d) ?\d{{1,3}}(?![:\d])|today|tomorrow"
_NEAR = 14
"""The dates of one plan lie within so many days, or else their spelling has to say which number is the month."""


@dataclass(frozen=True)
class Day:
    """`dates` has year, month and day: with the day written first, and with the month first. A year may be 0."""

    text: str = field(compare=False)
    number: int | None = None
    """Counted from 0, the first day of the plan."""
    weekday: int | None = None
    dates: tuple[tuple[int, int, int], ...] = ()

    @classmethod
    def of(cls, text: str) -> "Day":
        """The text is in lower case, and matches DAY_PATTERN."""
        if text in ("today", "tomorrow"):
            return cls(text, int(text == "tomorrow"))
        if nth := re.fullmatch(r"(?:day|tag|d) ?(\d+)", text):
            return cls(text, int(nth[1]) - 1)
        weekday = next((at for at, names in enumerate(_WEEKDAYS) if re.match(rf"(?:{names})\b", text)), None)
        parts = re.findall(r"\d+", re.sub(r"(\d{4})(\d\d)(\d\d)", r"\1-\2-\3", text))
        if not parts:
            return cls(text, None, weekday)
        month = next(
            (at for at, names in enumerate(_MONTHS, 1) if re.search(rf"(?:\b|\d)(?:{names})(?![a-z])", text)), 0
        )
        numbers = list(map(int, parts))
        if len(parts[0]) == 4:
            return cls(text, None, weekday, ((numbers[0], numbers[1], numbers[2]),) * 2)
        first, second, year = [numbers[0], *[month] * bool(month), *numbers[1:], 0][:3]
        year += 2000 * (0 < year < 100)
        is_clear = month or re.search(r"\d\.", text)
        return cls(
            text, None, weekday, ((year, second, first), (year, *((second, first) if is_clear else (first, second))))
        )


@dataclass(frozen=True)
class Dates:
    """`is_sure` is false if the year or the order of day and month is not known, though the gaps between them are."""

    of: dict[Day, datetime.date]
    is_sure: bool = True
    guess: str | None = None

    @classmethod
    def settle(cls, days: Iterable[Day], near: datetime.date | None = None) -> "Dates":
        """All dates put the day first, or all the month. The one that gives real dates close together is meant."""
        dated = [day for day in dict.fromkeys(days) if day.dates]
        orders = [{day: _date(day, order, dated, near) for day in dated} for order in (0, 1)]
        whole = [{day: date for day, date in each.items() if date} for each in orders if all(each.values())]
        has_year = near is not None or any(day.dates[0][0] for day in dated)
        if not whole:
            odd = min(([day.text for day in dated if not each[day]] for each in orders), key=len)[0]
            raise InputError(f"{odd!r} is no date, or does not fit the other dates; write dates as in 2026-03-02")
        if whole[0] == whole[-1]:
            return cls(whole[0], has_year)
        together = [[*each.values(), *([near] if near else [])] for each in whole]
        widths = [(max(each) - min(each)).days for each in together]
        if not any(widths):
            return cls(whole[0], is_sure=False)
        odd_day = next(day for day in dated if whole[0][day] != whole[1][day])
        if min(widths) > _NEAR or max(widths) <= _NEAR:
            both = " or ".join(str(each[odd_day]) for each in whole)
            raise InputError(f"{odd_day.text!r} may be {both}; write dates in that way")
        meant = whole[widths.index(min(widths))]
        return cls(meant, has_year, f"{odd_day.text!r} was read as {meant[odd_day]}, as the dates then lie together")


def _date(day: Day, order: int, all_days: list[Day], near: datetime.date | None) -> datetime.date | None:
    """A date without a year is the one next to the others, on its day of the week if it names one."""
    year, month, number = day.dates[order]
    if near is None and not year:
        anchor = next((each for each in all_days if each.dates[0][0]), all_days[0])
        near = datetime.date.today() if anchor == day else _date(anchor, order, all_days, None)
    found = []
    for each in range(near.year - 6, near.year + 7) if near and not year else [year]:
        with suppress(ValueError):
            found.append(datetime.date(each, month, number))
    fitting = [date for date in found if day.weekday in (None, date.weekday())]
    return min(fitting, key=lambda date: abs(date - (near or date)), default=None)


def split_day(text: str) -> tuple[Day | None, str]:
    """The date or the day of the week with which a cell begins, and the rest of it."""
    text = " ".join(text[:80].lower().split())
    match = re.match(DAY_PATTERN, text)
    return (Day.of(match[0]), text[match.end() :].lstrip(", ")) if match else (None, text)


def from_serial(cell: str) -> str:
    """A spreadsheet's date of these years that has lost its format, such as 46083, as a date. Other cells stay."""
    if not re.fullmatch(r"4[5-9]\d{3}(?:\.\d{1,15})?", cell):
        return cell
    moment = datetime.datetime(1899, 12, 30) + datetime.timedelta(minutes=round(float(cell) * 1440))
    return str(moment if float(cell) % 1 else moment.date())
