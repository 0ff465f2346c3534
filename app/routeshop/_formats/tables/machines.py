"""Which columns of a table of jobs hold the machines' times.

Any header can name a machine, so a column of numbers is one unless its header or its numbers speak against that.
Where they leave it open, the table is refused.
"""

import re
from dataclasses import dataclass
from functools import cached_property
from statistics import median

from routeshop._formats.durations import NO_VALUE, is_time, rough_minutes
from routeshop._formats.names import Names
from routeshop._formats.rows import Row
from routeshop._formats.tables import vocabulary
from routeshop._formats.tables.columns import Columns, flag, ignore_flag
from routeshop._formats.tables.headers import Header

SKIPS = NO_VALUE | {"skip"}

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
    def values(self) -> list[int]:
        return [number for number in self.numbers if number]

    @cached_property
    def is_round(self) -> bool:
        """People estimate work in multiples of five minutes, while counts and measures are seldom all so."""
        return bool(self.values) and all(value % 5 == 0 for value in self.values)

    @property
    def is_plural(self) -> bool:
        """As the header of things that are counted would be."""
        return self.header.key.endswith("s")

    @cached_property
    def is_spelled_out(self) -> bool:
        return vocabulary.says_time(self.header) or any(map(is_duration, set(self.cells)))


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
    return [column_of(each, rows) for each in free]


def machine_columns(columns: Columns, rows: list[Row], machines: int | list[str] | None) -> list[Header]:
    """A column for each machine. There are none if the jobs take 1, or if one column serves all machines."""
    if columns.is_flagged("machine"):
        columns.table.source.ledger.matched.update(columns.claims["machine"].flags)
        return _in_order(columns.claims["machine"].headers, machines)
    if isinstance(machines, list) and not columns.is_flagged("time"):
        free = columns.unclaimed()
        found = list(map(Names([each.text for each in free]).find, machines))
        if None not in found:
            return [free[at] for at in found if at is not None]
    count = len(machines) if isinstance(machines, list) else machines
    return [] if columns.is_flagged("time") else _by_content(columns, candidates(columns, rows), rows, count)


def _in_order(headers: list[Header], machines: int | list[str] | None) -> list[Header]:
    found = list(map(Names([each.text for each in headers]).find, machines)) if isinstance(machines, list) else []
    return [headers[at] for at in found if at is not None] if len(set(found) - {None}) == len(headers) else headers


def _by_content(columns: Columns, free: list[Candidate], rows: list[Row], count: int | None) -> list[Header]:
    numbered = [each for each in free if vocabulary.machine_number(each.header) is not None]
    numbered.sort(key=lambda each: vocabulary.machine_number(each.header) or 0)
    timed = [each for each in free if each.has_times or (vocabulary.is_trade(each.header) and not each.is_empty)]
    if len(numbered) > 1 or (numbered and (vocabulary.machine_number(numbered[0].header) or 0) < 2):
        others = [each for each in timed if vocabulary.machine_number(each.header) is None]
        trades = [each for each in others if vocabulary.is_trade(each.header) and each.has_times]
        if count == len(numbered) + len(trades):
            return [each.header for each in (_by_place(numbered + trades) if trades else numbered)]
        for each in [] if count == len(numbered) else trades:
            _ask(columns, each, "stands beside numbered machines", _by_place(numbered + trades))
        return [each.header for each in numbered]
    if columns.has("time") and not _yields(columns, timed, rows, count):
        return []
    company = Company(timed)
    doubts = {each: cause for each in timed if (cause := _against(each, company, count))}
    if between := _between(columns, timed, company, rows, count):
        timed = _by_place(timed + between)
        doubts |= dict.fromkeys(between * (count != len(timed)), "stands among the machines, with numbers like theirs")
    if count != len(timed) - len(doubts):
        for each, cause in doubts.items():
            _ask(columns, each, cause, [other for other in timed if other is each or other not in doubts])
    idle = [each for each in free if each.is_empty and each.header.text]
    if not doubts and timed and count == len(timed) + len(idle):
        timed = _by_place(timed + idle)
    for each in timed if company.trades and count is None else []:
        if each not in doubts and not vocabulary.is_trade(each.header):
            columns.table.source.ledger.note(
                f"{each.header} is no trade that we know, but was read as a machine; "
                f"{ignore_flag(each.header)} leaves it out"
            )
    return [each.header for each in timed if each not in doubts]


def _between(
    columns: Columns, timed: list[Candidate], company: "Company", rows: list[Row], count: int | None
) -> list[Candidate]:
    """In `Windows,Floor,Roof` and `Setup,Paint`, the numbers and the place of a column outweigh its header."""
    places = [each.header.at for each in timed]
    if count == len(timed) or not timed:
        return []
    if len(timed) == 1 and count is None:
        near = [each for each in columns.unclaimed() if abs(each.at - places[0]) == 1 and not vocabulary.is_total(each)]
    else:
        near = [each for each in columns.unclaimed() if places[0] < each.at < places[-1] and len(each.words) == 1]
    return list(filter(company.takes_in, (column_of(each, rows) for each in near if each.at not in places)))


def _by_place(columns: list[Candidate]) -> list[Candidate]:
    return sorted(columns, key=lambda each: each.header.at)


def _yields(columns: Columns, timed: list[Candidate], rows: list[Row], count: int | None) -> bool:
    """Whether the column of one time for all machines gives way to a column for each, of which it is the sum."""
    general = columns.claims["time"].headers[0]
    total = column_of(general, rows)
    if len(timed) > 1 and (
        (any(total.numbers) and total.numbers == Company(timed).sums) or vocabulary.is_total(general)
    ):
        del columns.claims["time"]
        return True
    trades = [each for each in timed if vocabulary.is_trade(each.header) or vocabulary.says_time(each.header)]
    if rivals := trades or (timed if len(timed) > 1 and count in (None, len(timed)) else []):
        names, ways = ", ".join(str(each.header) for each in rivals), [flag("time", general)]
        ways.append(" ".join(flag("machine", each.header) for each in rivals))
        ways += [flag("time", rivals[0].header)] * (len(rivals) == 1)
        columns.doubt(
            f"either {general} is the time of all machines, or the times depend on {names}; "
            f"say which with {' or '.join(ways)}"
        )
    return False


class Company:
    """All columns of numbers together, for each to be compared with."""

    def __init__(self, columns: list[Candidate]) -> None:
        self.count = len(columns)
        self.trades = sum(vocabulary.is_trade(each.header) for each in columns)
        self.sums = list(map(sum, zip(*(each.numbers for each in columns), strict=True)))
        *_, self.second_largest, self.largest = [0, 0, *sorted(max(each.numbers) for each in columns)]
        medians = sorted(median(each.values) for each in columns if each.values) or [0]
        self.second_lowest, self.highest = medians[:2][-1], medians[-1]
        self.not_round = sum(not each.is_round for each in columns)
        self.spelled_out = sum(each.is_spelled_out for each in columns)

    def takes_in(self, column: Candidate) -> bool:
        """Whether the column has round numbers like all others, of their size and written as they are."""
        alike = column.is_round and not self.not_round and (column.is_spelled_out or self.spelled_out < 2)
        return alike and len(column.values) > 1 and self.is_in_scale(column)

    def is_in_scale(self, column: Candidate) -> bool:
        most = 3 * (self.second_largest or self.largest)
        return bool(column.values) and self.second_lowest / 8 <= median(column.values) <= most

    def stands_out(self, column: Candidate) -> bool:
        """Whether the column looks like counts: far smaller than the times, or alone in not being round."""
        if column.is_round or column.is_spelled_out or not column.values:
            return False
        largest, alone = max(column.values), self.count > 2 and self.not_round == 1 and len(column.cells) > 1
        if column.is_plural:
            return alone or self.count == 1 or 3 * largest <= self.highest
        return self.count > 2 and (3 if alone else 8) * largest <= self.second_lowest


def _against(column: Candidate, company: Company, count: int | None) -> str | None:
    """Why a column of numbers may hold no machine's times."""
    header, values = column.header, column.values
    if not header.text:
        return "has numbers but no header"
    if not column.has_times:
        return f"is named like a machine, but holds {next(filter(None, column.cells))[:40]!r} where a time would be"
    if count == company.count or vocabulary.is_surely_trade(header):
        return None
    is_sum = [2 * number for number in column.numbers] == company.sums
    is_dwarfed = bool(values) and 15 * max(values) < company.highest
    is_clock = all(":" in cell for cell in column.cells if cell) and min(values, default=0) >= 6 * 60
    is_named_so = vocabulary.may_be_trade(header) and median(values or [0]) <= 5 * company.second_largest
    is_stranger = not (is_named_so or column.is_spelled_out or (company.takes_in(column) and not column.is_plural))
    tests = {
        "holds what look like times of day": is_clock and 0 < company.second_largest < 6 * 60,
        "holds what look like years": bool(values) and all(1800 <= number <= 2100 for number in values),
        "holds codes that begin with 0": any(re.fullmatch(r"0\d+", cell) for cell in column.cells),
        "counts the rows": len(values) > 3 and values == list(range(values[0], values[0] + len(column.cells))),
        "is the sum of the others": company.count > 2 and len(values) > 1 and is_sum,
        "holds far larger numbers than the others": bool(values) and median(values) > 15 * company.second_largest > 0,
        "holds far smaller numbers than the other": company.count == 2 and is_dwarfed,
        "may hold the sizes of crews": header.key in ("crew", "team", "gang") and company.count > 1,
        "is named like no machine": vocabulary.hints_at_other(header),
        "has a number, unlike the others": company.count > 1 and vocabulary.machine_number(header) is not None,
        "stands beside trades, but is none that we know": company.trades > 1 and is_stranger,
        "looks like counts rather than times": not vocabulary.may_be_trade(header) and company.stands_out(column),
    }
    return next((cause for cause, holds in tests.items() if holds), None)


def _ask(columns: Columns, doubtful: Candidate, cause: str, machines: list[Candidate]) -> None:
    flags = " ".join(flag("machine", each.header) for each in machines[:12]) + " and so on" * (len(machines) > 12)
    columns.doubt(
        f"the column {doubtful.header} {cause}; leave it out with {ignore_flag(doubtful.header)}, "
        f"or if it holds a machine's times, give {flags}"
    )
