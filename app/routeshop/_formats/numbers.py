"""Numbers as people write them, read exactly."""

import re
from decimal import Decimal

from routeshop._formats.ledger import FlagError
from routeshop_checker import InputError
from routeshop_checker._internal import exact

Number = int | Decimal

_PLAIN = re.compile(r"[+-]?(\d+(\.\d*)?|\.\d+)([eE][+-]?\d{1,3})?", re.ASCII)
_AMBIGUOUS = re.compile(r"[+-]?[1-9]\d{0,2}[.,]\d{3}")
_GROUPED = re.compile(r"[+-]?[1-9]\d{0,2}([ .,'’\u00a0\u202f])\d{3}(\1\d{3})*((?!\1)[.,]\d*)?")
_LONGEST = 60


def is_digits(text: str) -> bool:
    return len(text) <= _LONGEST and text.isascii() and text.isdigit()


def looks_numeric(text: str) -> bool:
    return bool(_PLAIN.fullmatch(text.replace(",", ".")) or _GROUPED.fullmatch(text))


def number(text: str, where: str, decimal: str | None = None) -> Number:
    """`decimal` is the decimal mark, if it is known."""
    if is_digits(text):
        return int(text)
    plain = text.replace("−", "-")
    if decimal is None and _AMBIGUOUS.fullmatch(plain):
        raise FlagError(
            f"{where}: {text!r} may be thousands or a fraction; say which with --decimal point or --decimal comma"
        )
    if (grouped := _GROUPED.fullmatch(plain)) and grouped[1] != decimal:
        plain = plain.replace(grouped[1], "")
    plain = plain.replace(",", ".")
    if len(text) > _LONGEST or not _PLAIN.fullmatch(plain):
        raise InputError(f"{where}: {text[:_LONGEST]!r} is not a number" if text else f"{where}: a number is missing")
    return exact(plain)


def whole(text: str, where: str, decimal: str | None = None, *, signed: bool = False) -> int:
    value = number(text, where, decimal)
    if not isinstance(value, int):
        raise InputError(
            f"{where}: {text!r} is {'too large' if value.adjusted() >= _LONGEST else 'not a whole number'}"
        )
    if value < 0 and not signed:
        raise InputError(f"{where}: {text!r} is negative")
    return value
