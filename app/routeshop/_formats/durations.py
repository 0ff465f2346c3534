"""Lengths of time as people write them, and their conversion to whole steps."""

import math
import re
from decimal import Decimal
from fractions import Fraction

from routeshop._formats import numbers
from routeshop._formats.clock import DAY, DEFAULT_UNIT, UNIT_SECONDS
from routeshop._formats.ledger import FlagError
from routeshop._formats.names import tidy, words
from routeshop._formats.source import Source
from routeshop_checker import InputError
from routeshop_checker._internal import MAX_TIME

UNIT_WORDS = {
    **dict.fromkeys(words("s sec secs second seconds sek sekunden secondes segundos secondi seconden сек 秒"), "s"),
    **dict.fromkeys(words("min mins minute minutes minuten mn minutos minuti minuter minut мин минут 分 分钟"), "min"),
    **dict.fromkeys(words("h hr hrs hour hours ore std stunde stunden heure heures horas uur godz ч 時間 小时"), "h"),
}
UNIT_NAMES = {"s": "seconds", "min": "minutes", "h": "hours"}
NO_VALUE = {"", "-", "--", "–", "—", "null", "none", "nil", "n/a", "na", "n.a.", "nan", "<na>", "<null>", "nat", "\\n"}
SKIPS = NO_VALUE | {"skip"}
NO_ROAD = NO_VALUE | {"inf", "+inf", "infinity", "∞", "x", "unreachable", "no road", "no route"}

_SECONDS = {word: UNIT_SECONDS[unit] for word, unit in UNIT_WORDS.items()} | {"m": 60, "'": 60, "′": 60}
_CLOCK = re.compile(
    r"(?:(\d{1,9}) days?,? )?(\d{1,12}):([0-5]\d)(?::([0-5]\d(?:\.\d{1,9})?))?(?: ?(?:h|hrs?|hours?))?", re.ASCII
)
_HOURS_MINUTES = re.compile(r"(\d{1,12}) ?h ?([0-5]\d)", re.ASCII)
_PART = re.compile(r" ?([0-9][0-9.,]{0,20}) ?([^\W\d_]+|['′])\.?")
_QUARTERS = {"1/4": 1, "¼": 1, "1/2": 2, "½": 2, "half": 2, "half an": 2, "3/4": 3, "¾": 3}
_FRACTION = re.compile(rf"(?<![\w:.])(?:(\d) ?)?({'|'.join(_QUARTERS)})[ -]?(?:h|hrs?|hours?)\b")


def without_fractions(text: str) -> str:
    """In lower case, and with `90 min` for `1 1/2 hours`."""
    return _FRACTION.sub(lambda found: f"{60 * int(found[1] or 0) + 15 * _QUARTERS[found[2]]} min", text.lower())


def is_time(text: str) -> bool:
    """Whether a cell holds a number or a duration, be it whole or not."""
    return numbers.is_digits(text) or numbers.looks_numeric(text) or _parts(text) is not None


def _parts(text: str) -> list[tuple[str, int]] | None:
    """The numbers in `1:30`, `1 h 30 min`, `1h30` or `PT1H30M`, each with the seconds that one of it lasts."""
    if len(text) > 60:
        return None
    text = without_fractions(" ".join(text.split()))
    if match := _CLOCK.fullmatch(text):
        return [(part, size) for part, size in zip(match.groups(), (DAY, 3600, 60, 1), strict=True) if part]
    if match := _HOURS_MINUTES.fullmatch(text):
        return [(match[1], 3600), (match[2], 60)]
    found = _PART.findall(text := text.removeprefix("pt"))
    if not found or _PART.sub("", text) or any(word not in _SECONDS for _, word in found):
        return None
    sizes = [_SECONDS[word] for _, word in found]
    return [(part, _SECONDS[word]) for part, word in found] if sizes == sorted(set(sizes), reverse=True) else None


def seconds_in(text: str, where: str, decimal: str | None) -> Fraction | None:
    """None if the text names no unit."""
    if (parts := _parts(text)) is None:
        return None
    return sum((Fraction(numbers.number(part, where, decimal)) * size for part, size in parts), Fraction())


def rough_minutes(text: str) -> int:
    """For comparing columns, not for reading them: a whole number as it is, a duration in minutes, and else 0."""
    if numbers.is_digits(plain := tidy(text)):
        return int(plain)
    try:
        return round((seconds_in(text, "", ".") or 0) / 60)
    except InputError:
        return 0


def steps(value: numbers.Number, unit: str | None, where: str, source: Source, *, travel: bool) -> int:
    """A plain number, which its header may have said to be in a `unit`.

    Without --unit it stays as it is, and the ledger keeps its unit, to be compared with those of all other times.
    """
    options = source.options
    kind = "travel time" if travel else "time"
    if value < 0:
        raise InputError(f"{where}: the {kind} {value} is negative")
    if value > MAX_TIME:
        raise InputError(f"{where}: the {kind} is above the limit of {MAX_TIME}")
    rescaled = travel and options.rescale is not None
    if not rescaled:
        source.ledger.units.add(unit)
        if unit is None:
            source.ledger.largest_bare[kind] = max(int(value), source.ledger.largest_bare.get(kind, 0))
    converted = unit is not None and options.unit not in (None, unit)
    if isinstance(value, int) and not rescaled and not converted:
        return value
    exact = Fraction(value and max(value, Decimal("1e-99")))  # a tinier exponent would take long to expand
    if unit is not None and options.unit is not None and converted:
        ratio = Fraction(UNIT_SECONDS[unit], UNIT_SECONDS[options.unit])
        change = f"from {UNIT_NAMES[unit]} to {UNIT_NAMES[options.unit]}"
        if rescaled and math.isclose(options.rescale or 0, ratio, rel_tol=0.05):
            raise FlagError(f"{where}: --unit already converts the times {change}; leave out --rescale")
        source.ledger.note(f"times were converted {change}")
        exact = _without_noise(exact * ratio, value, ratio)
    shown = f"{value} {unit}" if unit else str(value)
    return _whole(exact, f"{where}: the {kind} {shown}", (options.unit or unit) if unit else None, source, travel)


def _without_noise(converted: Fraction, value: numbers.Number, ratio: Fraction) -> Fraction:
    """0.416667 h is how a program writes 25 min, and must not be rounded up to 26."""
    decimals = -int(value.as_tuple().exponent) if isinstance(value, Decimal) else 0
    whole = round(converted)
    is_noise = whole and decimals >= 4 and abs(converted - whole) <= ratio / 10 ** min(decimals, 12) / 2
    return Fraction(whole) if is_noise else converted


def cell_steps(text: str, unit: str | None, where: str, source: Source, decimal: str | None, *, travel: bool) -> int:
    """A number, or a duration with its own unit."""
    if (seconds := seconds_in(text, where, decimal)) is None:
        return steps(numbers.number(text, where, decimal), unit, where, source, travel=travel)
    step = source.options.unit or DEFAULT_UNIT
    source.ledger.units.add(step)
    form = "hours:minutes" if text.count(":") == 1 else "hours:minutes:seconds" if ":" in text else "with a unit"
    source.ledger.note(f"durations written {'as ' * (':' in text)}{form} were converted to {UNIT_NAMES[step]}")
    subject = f"{where}: the {'travel time' if travel else 'time'} {text!r}"
    return _whole(seconds / UNIT_SECONDS[step], subject, step, source, travel)


def _whole(exact: Fraction, subject: str, step: str | None, source: Source, travel: bool) -> int:
    options = source.options
    if travel and options.rescale is not None:
        exact *= Fraction(str(options.rescale))
        subject += ", once rescaled,"
        source.ledger.note(f"travel times were multiplied by {options.rescale:g} (--rescale)")
    if exact.denominator > 1:
        finer = {"h": "--unit min counts in minutes", "min": "--unit s counts in seconds"}.get(step or "")
        if not travel:
            way_out = finer or "give whole steps, durations such as 1:30 or 90 min, or end the header with (h)"
            raise FlagError(f"{subject} is not a whole number of {UNIT_NAMES.get(step or '', 'steps')}; {way_out}")
        if not options.round_up:
            raise FlagError(
                f"{subject} is fractional; {f'{finer}, ' if finer else ''}"
                "--round-up rounds such times up, and --rescale FACTOR multiplies all travel times"
            )
        whole = f" to whole {UNIT_NAMES[step]}" if step and options.rescale is None else ""
        coarse = f"; {finer}" if whole and step == "h" else ""
        source.ledger.note(f"fractional travel times were rounded up{whole} (--round-up){coarse}")
    if exact > MAX_TIME:
        raise InputError(f"{subject} is above the limit of {MAX_TIME} steps")
    return math.ceil(exact)
