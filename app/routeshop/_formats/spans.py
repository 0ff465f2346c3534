"""Stretches of time as people write them: `8-12, 1-5pm`, `Mon-Fri 08:00-17:00`, `by 2026-03-02 noon`, `closed Tue`."""

import re
import unicodedata
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import NamedTuple

from routeshop._formats.clock import DAY
from routeshop._formats.dates import DAY_PATTERN, FULL_DATE, WEEKDAYS, Day

NOON = DAY // 2

_TIME = (
    r"(?P<hour>\d\d?)(?:[:.h]?(?P<minute>[0-5]\d)(?::(?P<second>[0-5]\d)(?:[.,]0+)?)?)?(?![\d:]|\.\d)"
    r"(?: ?(?P<half>[ap])(?:\.? ?m\b\.?|\b)| ?(?:h|hrs|uhr|o'clock)\b)?(?: ?\(?\+(?P<later>\d{1,3}) ?(?:d|days?)\b\)?)?"
)
_WORDS = {
    "A": "not before|not? earlier than|not until|only after|after|from|earliest|opens? at|ab|nach|von|>=?",
    "B": "not after|no later than|not later than|before|by|until|untill?|till?|up to|latest|bis|vor|<=?",
    "O": "onwards?|or later",
    "W": "between|zwischen",
    "H": "all day|any ?time|24 ?(?:h|hrs|hours)|mornings?|afternoons?|[ap]\\.?m\\.?|vormittags?|nachmittags?",
    "C": "closed|shut|off|holiday|leave|sick|absent|unavailable|geschlossen",
    "X": "except|not|excl\\.?",
    "-": "-+|to|through|thru|à|~|\\.\\.",
    ",": "[,/&+|]|and|or|und|et|y",
    ";": ";",
    " ": "[ ():.]|at|on|only|open|sharp|fixed|exactly|(?:part|full)[ -]?time|daily|every day|for|um|@",
}
_SPELLINGS = {
    r"[‐-―−]": "-",
    r"[\r\n]+": ";",
    r"\b(?:12 ?)?(?:noon|midday)\b": "12:00pm",
    r"(?<=[-o] )midnight|(?<=-)midnight|(?<=by )midnight|(?<=l )midnight": "24:00",
    r"\bmidnight\b": "00:00",
    r"\bweekdays\b|\bm-f\b": "mon-fri",
    r"\bweekends?\b": "sat-sun",
    r"\b24/7\b": "all day",
}
_TOKENS = [
    ("D", re.compile(DAY_PATTERN)),
    ("H", re.compile(rf"(?:{_WORDS['H']})(?![^\W\d])")),
    ("T", re.compile(_TIME)),
    *((kind, re.compile(rf"(?:{words})(?:(?<![^\W\d])|(?![^\W\d]))")) for kind, words in _WORDS.items()),
]
_NUMBER = ("T", re.compile(r"\d{1,15}(?![.,:]?\d)"))
_DAYS = re.compile(r"D(?:-D(?!T-D))?(?:,D(?:-D)?)*")
_LONG = re.compile(r"[AW]?(DT|T|D)[-B]+(DT)(?![-T])|[AW]?(DT)[-B]+(D)(?!T)")
_ITEM = re.compile(r"[AW]?T[-B]+T|WT,T|[AB]D?T|[AB]D|T[O-]|-T|T|H")
MENTION = re.compile(
    rf"(?<![\w:./-])(?:(?:[01]?\d|2[0-4])(?::[0-5]\d|(?:\.[0-5]\d)? ?(?:[ap]\.?m\b|uhr|o'clock))|{FULL_DATE}|"
    rf"(?:{'|'.join(f'{name}s?|{name[:3]}' for name in WEEKDAYS).lower()}|noon|midday|mornings?|afternoons?)\b)"
)
"""Finds what can only be a time of day or a day, in text of lower case."""


class Time(NamedTuple):
    """`is_loose` holds for `2:30`, which may be in the afternoon, but not for `02:30` or `2:30 am`."""

    seconds: int
    is_loose: bool = False

    @property
    def in_afternoon(self) -> "Time":
        return Time(self.seconds + NOON)


@dataclass(frozen=True)
class Span:
    """From `begin` to `end` on each of the `days`, which are ranges. An end that is None is open."""

    begin: Time | None
    end: Time | None
    days: tuple[tuple[Day, Day], ...] = ()
    last_day: Day | None = None
    """The day of the end, if it has one of its own."""
    is_closed: bool = False
    is_moment: bool = False

    def on(self, days: tuple[tuple[Day, Day], ...]) -> "Span":
        return replace(self, days=days)


WHOLE_DAY = Span(Time(0), Time(DAY))


@lru_cache(maxsize=4096)
def spans_in(cell: str, lone: str | None, *, in_numbers: bool = False) -> tuple[Span, ...] | None:
    """None if the cell says anything else. A time or a day by itself is `lone`: "begin", "end" or "moment"."""
    text = unicodedata.normalize("NFKC", cell[:500]).lower()
    for pattern, plain in _SPELLINGS.items():
        text = re.sub(pattern, plain, text)
    text, at, kinds, texts = " ".join(text.split()), 0, "", list[str]()
    tokens = [_NUMBER, *_TOKENS[3:]] if in_numbers else _TOKENS
    while at < len(text):
        found = next(((kind, match) for kind, pattern in tokens if (match := pattern.match(text, at))), None)
        if found is None:
            return None
        if found[0] != " ":
            kinds, texts = kinds + found[0], [*texts, found[1][0]]
        at = found[1].end()
    try:
        return tuple(_Parser(kinds, texts, lone, in_numbers).spans()) or None
    except ValueError:
        return None


@dataclass
class _Parser:
    """`kinds` has a letter for each token: D for a day, T for a time, and else a key of _WORDS."""

    kinds: str
    texts: list[str]
    lone: str | None
    in_numbers: bool
    days: tuple[tuple[Day, Day], ...] = ()

    def spans(self) -> list[Span]:
        if re.fullmatch("C(-C)?", self.kinds):
            return [Span(None, None, is_closed=True)]
        found: list[Span] = []
        for piece in re.finditer(r"[CX](?=[^,;])[^;CX]*|(?:[^;CX]|C(?=[,;]|$))+|[CX]", self.kinds):
            if piece[0][0] not in "CX":
                found += self._clauses(*piece.span(), self.lone)
            elif len(piece[0]) == 1 or ("T" in piece[0] and ",D" in piece[0]):
                raise ValueError("it is not clear what is closed")
            else:
                self.days = ()
                found += [replace(span, is_closed=True) for span in self._clauses(piece.start() + 1, piece.end(), None)]
                self.days = ()
        return found

    def _clauses(self, at: int, stop: int, lone: str | None) -> list[Span]:
        """Days hold for the times after them. If times come first, days hold for those before them."""
        found: list[Span] = []
        trailing, waiting = self.kinds[at:stop].lstrip(",AWB")[:1] != "D", 0
        while at < stop:
            if self.kinds[at] == ",":
                at += 1
                continue
            if match := _LONG.match(self.kinds, at, stop):
                found.append(self._long(match))
            elif match := _DAYS.match(self.kinds, at + (self.kinds[at : at + 4] in ("AD-D", "WD-D")), stop):
                days, after = self._days(match), self.kinds[match.end() : stop].lstrip(",")[:1]
                if after == "C":
                    found.append(replace(WHOLE_DAY, days=days, is_closed=True))
                    at = self.kinds.index("C", match.end()) + 1
                    continue
                if trailing and found[waiting:]:
                    found[waiting:], waiting = [replace(span, days=days) for span in found[waiting:]], len(found)
                elif after:
                    self.days = days
                else:
                    is_bound = lone in ("begin", "end") and match[0] == "D" and not found
                    found.append(replace(_sided(Time(0), Time(DAY), lone if is_bound else None), days=days))
            elif match := _ITEM.match(self.kinds, at, stop):
                found.append(self._item(match, lone, found[-1] if found else None))
            else:
                raise ValueError("these words make no span")
            at = match.end()
        if 0 < waiting < len(found):
            raise ValueError("it is not clear to which times the days belong")
        return found

    def _days(self, match: re.Match[str]) -> tuple[tuple[Day, Day], ...]:
        ranges = re.compile("D(?:-D)?").finditer(self.kinds, *match.span())
        return tuple((Day.of(self.texts[each.start()]), Day.of(self.texts[each.end() - 1])) for each in ranges)

    def _parts(self, span: tuple[int, int]) -> tuple[list[Day], list[str]]:
        places = range(*span)
        days = [Day.of(self.texts[at]) for at in places if self.kinds[at] == "D"]
        return days, [self.texts[at] for at in places if self.kinds[at] == "T"]

    def _long(self, match: re.Match[str]) -> Span:
        """From a time on one day to a time on another."""
        (first, begin), (last, end) = (self._parts(match.span(group)) for group in (1, 2, 3, 4) if match[group])
        times = self._time(begin[0]) if begin else Time(0), self._time(end[0]) if end else Time(DAY)
        return Span(*times, tuple((day, day) for day in first), last[0])

    def _item(self, match: re.Match[str], lone: str | None, previous: Span | None) -> Span:
        (days, times), kinds = self._parts(match.span()), match[0]
        if kinds == "H":
            word = self.texts[match.start()]
            early, late = re.match(r"a\.?m|mor|vor", word), re.match("p|aft|nach", word)
            return Span(Time(NOON if late else 0), Time(NOON if early else DAY), self.days)
        if len(times) == 2:
            after = previous.end if previous and previous.days == self.days else None
            return Span(*self._range(times[0], times[1], after), self.days)
        side = {"A": "begin", "B": "end", "-": "end"}.get(kinds[0], "begin" if kinds in ("TO", "T-") else lone)
        if side not in ("begin", "end", "moment"):
            raise ValueError("one time, where two are needed")
        ends = (self._time(times[0]),) * 2 if times else (Time(0), Time(DAY))
        span = replace(_sided(*ends, side), days=tuple((day, day) for day in days) or self.days)
        if self.days and not days and (kinds != "T" or self.days != ((self.days[0][0],) * 2,)):
            return replace(span, begin=span.begin or Time(0), end=span.end or Time(DAY))
        return span

    def _range(self, first: str, second: str, after: Time | None) -> tuple[Time, Time]:
        """`9-5` ends at 17:00, `1-3pm` and the second of `8-12, 1-5` begin at 13:00, and `22-6` ends the next day."""
        begin, end = self._time(first), self._time(second)
        if self.in_numbers:
            if end < begin:
                raise ValueError("it ends before it begins")
            return begin, end
        shares_half = "p" in second and begin.seconds + NOON < end.seconds and begin.seconds < 6 * 3600
        is_afternoon = begin.is_loose and (shares_half or (after and 0 < after.seconds - begin.seconds <= NOON))
        counts_to_twelve = begin.seconds < NOON + 3600 or "p" in first
        begin = begin.in_afternoon if is_afternoon else begin
        if end.is_loose and counts_to_twelve and 0 <= begin.seconds - end.seconds < NOON:
            end = end.in_afternoon
        return begin, Time(end.seconds + DAY) if end.seconds < begin.seconds or end.seconds == 0 else end

    def _time(self, text: str) -> Time:
        if self.in_numbers:
            return Time(int(text))
        match = re.fullmatch(_TIME, text)
        assert match is not None
        hour, half = int(match["hour"]), match["half"]
        if hour > (12 if half else 47 if ":" in text else 24):
            raise ValueError("no time of day")
        seconds = (hour % 12 + 12 * (half == "p") if half else hour) * 3600
        seconds += int(match["later"] or 0) * DAY + int(match["minute"] or 0) * 60 + int(match["second"] or 0)
        return Time(seconds, not half and text[0] != "0" and seconds < NOON)


def _sided(begin: Time, end: Time, side: str | None) -> Span:
    return Span(None if side == "end" else begin, None if side == "begin" else end, is_moment=side == "moment")
