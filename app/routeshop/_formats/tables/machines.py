"""Which columns of a table of jobs hold the machines' times.

A flag says so, or the table of crews, or a header that is a trade. Any other header can name a machine too, so a
further column of numbers is one, unless its header is known as something else. Where that is doubtful, the table is
refused or gets a warning.
"""

import re
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from statistics import median

from routeshop._formats.durations import SKIPS, is_time, rough_minutes
from routeshop._formats.names import Names
from routeshop._formats.rows import Row
from routeshop._formats.tables import vocabulary
from routeshop._formats.tables.columns import Columns, flag, ignore_flag
from routeshop._formats.tables.headers import Header, without_unit

IsTrade = Callable[[str], bool]
"""Whether the table of crews has a trade or a crew of this name."""

_SCALE = 5
"""Times are alike if their medians are within this factor."""
_DURATION = re.compile(r"(?i):|min|h")
_ROUGH_TIME = re.compile(
    r"(?i)(?:[~<>≈]|ca\.?|c\.|about|approx\.?)? ?\d[\d.,:½¼¾]*(?: ?(?:-|–|to|/) ?\d[\d.,:]*)? ?"
    r"(?:[?*+]|(?:m|mins?|minutes?|h|hrs?|hours?|s|secs?|d|days?)\b.*)?|=\.\.\.|#[A-Z/0]+[!?A]"
    r"|.*\b(?:an?|half|one|two|three|four|five|ten) (?:minutes|hours?|days?)\b.*|\d+ ?[^\W\d_a-z]+|tb[acd]|\?+"
)


@dataclass(frozen=True, eq=False)
class Candidate:
    header: Header
    cells: list[str]

    @cached_property
    def has_times(self) -> bool:
        """Cells that were meant as times count too, so that they are refused by name and not dropped."""
        filled = [cell for cell in set(self.cells) if cell.casefold() not in SKIPS]
        return any(map(is_time, filled)) or (bool(filled) and all(_ROUGH_TIME.fullmatch(cell[:80]) for cell in filled))

    @cached_property
    def is_empty(self) -> bool:
        return all(cell.casefold() in SKIPS for cell in set(self.cells))

    @cached_property
    def numbers(self) -> list[int]:
        """Durations in minutes, and 0 for any cell that is no time."""
        known = {cell: rough_minutes(cell) for cell in set(self.cells)}
        return [known[cell] for cell in self.cells]

    @cached_property
    def size(self) -> float:
        return median([number for number in self.numbers if number] or [0])


def is_duration(cell: str) -> bool:
    """`30 m` and `30'` may be lengths."""
    return is_time(cell) and _DURATION.search(cell) is not None


def column_of(header: Header, rows: list[Row]) -> Candidate:
    return Candidate(header, [row(header.at) for row in rows])


def candidates(columns: Columns, rows: list[Row]) -> list[Candidate]:
    """The columns without a role whose headers do not rule out times."""
    ignored = columns.table.source.options.ignore_column
    past = [Header.of(at, "") for at in sorted(columns.beyond) if at >= columns.header.width]
    free = columns.unclaimed() + [each for each in past if not any(map(each.is_called, ignored))]
    left = min(each.at for claim in columns.claims.values() for each in claim.headers)
    free = [each for each in free if not vocabulary.is_other(each) and (each.text or each.at > left)]
    return [column_of(each, rows) for each in free if each.at not in columns.roles]


def machine_columns(
    columns: Columns, rows: list[Row], machines: int | list[str] | None, is_trade: IsTrade | None
) -> list[Header]:
    """A column for each machine. There are none if the jobs take 1, or if one column serves all machines."""
    if columns.is_flagged("machine"):
        columns.table.source.ledger.matched.update(columns.claims["machine"].flags)
        return _in_order(columns.claims["machine"].headers, machines)
    if columns.is_flagged("time"):
        return []
    free = columns.unclaimed()
    if is_trade and (named := [each for each in free if each.text and is_trade(without_unit(each.text))]):
        for each in candidates(columns, rows):
            if each.has_times and each.header not in named:
                cause = "holds numbers, but no crew has that trade; add such a crew, or give"
                columns.doubt(f"the column {each.header} {cause} {ignore_flag(each.header)}")
        if columns.has("time") and any(not column_of(each, rows).is_empty for each in named):
            del columns.claims["time"]
        return [] if columns.has("time") else named
    if isinstance(machines, list) and len(ordered := _in_order(free, machines, or_else=[])) == len(machines):
        return ordered
    return _guessed(columns, rows, len(machines) if isinstance(machines, list) else machines)


def _in_order(
    headers: list[Header], machines: int | list[str] | None, or_else: list[Header] | None = None
) -> list[Header]:
    """The columns in the order of the machines that the instance names, if each of those has one."""
    known = Names([without_unit(each.text) for each in headers])
    found = [known.find(without_unit(name)) for name in machines] if isinstance(machines, list) else [None]
    if None in found or (or_else is None and len(found) != len(headers)):
        return headers if or_else is None else or_else
    return [headers[at] for at in found if at is not None]


def _guessed(columns: Columns, rows: list[Row], count: int | None) -> list[Header]:
    free = candidates(columns, rows)
    timed = [each for each in free if each.has_times or (vocabulary.is_trade(each.header) and not each.is_empty)]
    numbered = {number: each for each in free if (number := vocabulary.machine_number(each.header)) is not None}
    if len(numbered) > 1 or min(numbered, default=2) < 2:
        trades = [each for each in timed if vocabulary.is_trade(each.header) and each not in numbered.values()]
        if count == len(numbered) or not any(each.has_times for each in trades):
            return [numbered[number].header for number in sorted(numbered)]
        return sorted((each.header for each in [*numbered.values(), *trades]), key=lambda each: each.at)
    if columns.has("time") and not _yields(columns, timed, rows, count):
        return []
    doubts = {each: cause for each in timed if (cause := _against(each, timed, count))}
    sure = [each for each in timed if each not in doubts]
    for each, cause in doubts.items() if count != len(sure) else ():
        flags = " ".join(flag("machine", other.header) for other in timed if other.header.text or other is each)
        ways = f"leave it out with {ignore_flag(each.header)}, or if it holds a machine's times, give {flags}"
        columns.doubt(f"the column {each.header} {cause}; {ways}")
    for each in sure if count is None else ():
        if cause := _oddity(each, sure):
            way_out = f"{ignore_flag(each.header)} leaves it out"
            columns.table.source.ledger.warn(
                f"the column {each.header} {cause}, but was read as a crew's times; {way_out}"
            )
    return [each.header for each in sure] if count is None else _so_many(count, columns, rows, sure, free)


def _so_many(
    count: int, columns: Columns, rows: list[Row], timed: list[Candidate], free: list[Candidate]
) -> list[Header]:
    """The number of machines may leave odd columns out, or take in those that are empty or called `Floor`."""
    places = {each.header.at for each in timed}
    inner = [each for each in columns.unclaimed() if places and min(places) < each.at < max(places)]
    further = {each.at for each in inner if column_of(each, rows).has_times}
    further |= {each.header.at for each in free if each.is_empty and each.header.text}
    usual = {each.header.at for each in timed if not _oddity(each, timed)}
    chosen = next((some for some in (places, usual, places | further) if places and len(some) == count), places)
    return [each for each in columns.headers if each.at in chosen]


def _yields(columns: Columns, timed: list[Candidate], rows: list[Row], count: int | None) -> bool:
    """Whether the column of one time for all machines gives way to a column for each, of which it is the sum."""
    general = columns.claims["time"].headers[0]
    is_sum = len(timed) > 1 and (_is_sum(column_of(general, rows), timed) or vocabulary.is_total(general))
    named = any(vocabulary.is_trade(each.header) or vocabulary.says_time(each.header) for each in timed)
    if not (is_sum or named or (len(timed) > 1 and count in (None, len(timed)))):
        return False
    if not is_sum:
        for_all = f"--machines {len(timed)} " * (count is None)
        ways = [for_all + flag("time", general), " ".join(flag("machine", each.header) for each in timed)]
        ways += [for_all + flag("time", timed[0].header)] * (len(timed) == 1)
        columns.doubt(
            f"either {general} is the time of all machines, or the times depend on "
            f"{', '.join(str(each.header) for each in timed)}; say which with {' or '.join(ways)}"
        )
    del columns.claims["time"]
    return True


def _is_sum(total: Candidate, parts: list[Candidate]) -> bool:
    sums = list(map(sum, zip(*(each.numbers for each in parts), strict=True)))
    return len(parts) > 1 and any(sums) and total.numbers == sums


def _against(column: Candidate, timed: list[Candidate], count: int | None) -> str | None:
    """Why a column cannot pass for a machine's without a flag."""
    header = column.header
    if not header.text:
        return "has numbers but no header"
    if not column.has_times:
        return f"is named like a machine, but holds {next(filter(None, column.cells))[:40]!r} where a time would be"
    if count == len(timed) or vocabulary.is_surely_trade(header):
        return None
    trades = [
        each.size for each in timed if each is not column and vocabulary.is_surely_trade(each.header) and each.size
    ]
    tests = {
        "holds what look like years or codes": all(
            re.fullmatch(r"0\d+|(18|19|20)\d\d|", each) for each in column.cells
        ),
        "may hold the sizes of crews": header.key in ("crew", "team", "gang") and len(timed) > 1,
        "is named like no machine": vocabulary.hints_at_other(header),
        "holds far larger numbers than the trades": bool(trades) and column.size > _SCALE * max(trades),
        "holds far smaller numbers than the trades": bool(trades)
        and 0 < _SCALE * column.size < min(trades)
        and not (
            vocabulary.may_be_trade(header) or vocabulary.says_time(header) or any(map(is_duration, column.cells))
        ),
    }
    return next((cause for cause, holds in tests.items() if holds), None)


def _oddity(column: Candidate, timed: list[Candidate]) -> str | None:
    """Why a column that is read as a machine's may be none."""
    others = [each for each in timed if each is not column]
    if vocabulary.is_trade(column.header):
        return None
    if _is_sum(column, others):
        return "is the sum of the others"
    is_numbered = vocabulary.machine_number(column.header) is not None
    if not others or is_numbered or any(vocabulary.is_trade(each.header) for each in others):
        return "is no trade that we know"
    usual = median(each.size for each in others)
    is_alike = column.header.unit or usual / _SCALE <= column.size <= usual * _SCALE
    return None if is_alike else "has numbers unlike the others"
