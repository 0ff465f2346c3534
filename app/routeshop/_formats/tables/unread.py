"""Columns that got no role, but whose cells suggest one. Each is refused, or gets a warning."""

import re
from itertools import islice

from routeshop._formats.durations import SKIPS, is_time, rough_minutes
from routeshop._formats.names import Names, folded
from routeshop._formats.rows import Row
from routeshop._formats.spans import MENTION, spans_in
from routeshop._formats.tables import machines, vocabulary
from routeshop._formats.tables.columns import Columns, flag, ignore_flag
from routeshop._formats.tables.headers import Header, without_unit
from routeshop._formats.tables.wish_columns import HOUR

_TICKS = {"x", "×", "✓", "✔"}
_AMOUNT = re.compile(r"\D{0,10}\b\d[\d.,]{0,20} ?[^\W\d]")
_BARE_HOURS = re.compile(
    r"(?:0?[6-9]|1[0-4]) ?[-–] ?(?:[1-6]|1\d|2[0-2])(?:[,;/].*)?|"
    r"(?:0?[5-9]|1\d|2[0-3])(?:h|[h.]?[0-5]\d) ?(?:[-–à]|to) ?\d\d?(?:h|[h.]?[0-5]\d)(?:[ ,;/].*)?"
)
"""`9-17`, `8h-12h30` and `0900-1700`."""
_DAWN = 6 * 60
"""From this minute on, `h:mm` is likelier a time of day than a length of work."""


def set_aside_times(
    columns: Columns, rows: list[Row], is_trade: machines.IsTrade | None = None, *, is_of_crews: bool = False
) -> None:
    """A column of clock times or dates under a header that we do not know is no machine's, and cannot be ignored."""
    timed = columns.claims["time"].headers if columns.has("time") and not columns.is_flagged("time") else []
    vague = [each for each in timed if each.key in ("time", "times", "zeit") and each.unit is None]
    past = [Header.of(at, "") for at in sorted(columns.beyond) if at >= columns.header.width]
    for header in [*columns.unclaimed(), *vague, *past]:
        cells = {row(header.at) for row in rows}
        cells = {cell for cell in cells if cell.casefold() not in SKIPS}
        is_work = vocabulary.is_surely_trade(header) or vocabulary.is_total(header) or header.unit is not None
        is_work |= bool(is_trade and is_trade(without_unit(header.text))) or "duration" in header.words
        is_moment = bool(vocabulary.MOMENT_WORDS.intersection(header.words) - vocabulary.WAITS)
        found = {cell for cell in cells if _is_when(cell, _DAWN * (not is_moment))}
        if vocabulary.is_surely_trade(header) and not header.unit and 2 * len(found) > len(cells):
            columns.table.source.ledger.warn(f"{min(found)!r} in the column {header} was read as a length of work")
        found = {cell for cell in found if not (is_work and is_time(cell))}
        if not is_work and (is_moment or not vocabulary.is_other(header)):
            found.update(filter(_BARE_HOURS.fullmatch, cells))
        if (
            is_of_crews
            and all(len(cell) > 2 and HOUR.fullmatch(cell) for cell in cells)
            and not vocabulary.is_other(header)
        ):
            found = cells
        is_ignored = any(map(header.is_called, columns.table.source.options.ignore_column))
        if found and 2 * len(found) >= len(cells) and cells != {"PM"} and not is_ignored:
            columns.suspect(header, "times", min(found))
            if header in vague and len(timed) > 1:
                timed.remove(header)
            elif header in vague:
                del columns.claims["time"]


def _is_when(cell: str, earliest: int) -> bool:
    if is_time(cell):
        return ":" in cell and earliest <= rough_minutes(cell) < 24 * 60
    is_marked = MENTION.search(cell.lower()) or cell.lower() == "am" or cell.lower() == "pm"
    return bool(is_marked and spans_in(cell, "moment"))


def set_aside_jobs(columns: Columns, rows: list[Row], label: Header, is_trade: machines.IsTrade) -> None:
    """Nor can a column that names other jobs. Numbers do so only if they all point up the table, or all down."""
    free = [each for each in columns.unclaimed() if not (vocabulary.is_surely_trade(each) or is_trade(each.text))]
    own = [row.name(label.at) for row in rows] if free else []
    known = Names(list(dict.fromkeys(own)))
    for header in free:
        sample = islice((cell for row in rows if (cell := row(header.at)).casefold() not in SKIPS), 50)
        if not any(_first(cell, known) for cell in sample):
            continue
        cells = [(name, row(header.at)) for name, row in zip(own, rows, strict=True)]
        cells = [(name, cell) for name, cell in cells if cell.casefold() not in SKIPS]
        pairs = [(name, other) for name, cell in cells if (other := _first(cell, known)) and other != name]
        if all(cell.isdigit() for _, cell in cells):
            ways = {known.index[other] < known.index[name] for name, other in pairs}
            is_plain = vocabulary.is_other(header) and header.words[-1:] not in (("id",), ("job",), ("no",))
            if len(pairs) < len(cells) or len(ways) > 1 or is_plain:
                continue
        if pairs and 2 * len(pairs) >= len(cells):
            columns.suspect(header, "jobs", pairs[0][1])


def _first(cell: str, known: Names) -> str | None:
    """The job that a cell names, or the first of several."""
    found = (known.find(part) for part in (cell, re.split("[,;]", cell)[0]))
    return next((known.names[at] for at in found if at is not None), None)


def check_for_times(columns: Columns, rows: list[Row], read: list[Header]) -> None:
    """`read` are the columns of times. Listed jobs do not take 1 while durations stand unread beside them."""
    warn = columns.table.source.ledger.warn
    for header in (each for each in columns.headers if each.at not in columns.roles and each.text):
        cells, is_other = {row(header.at) for row in rows} - {""}, vocabulary.is_other(header)
        is_beside = any(abs(each.at - header.at) == 1 for each in read) and vocabulary.may_be_work(header)
        if vocabulary.is_total(header) or (read and is_other and not (vocabulary.says_time(header) or is_beside)):
            continue
        may_be_time = not (read or columns.has("count") or vocabulary.MOMENT_WORDS.intersection(header.words))
        if may_be_time and any(map(machines.is_duration, cells)):
            columns.doubt(f"the column {header} holds durations; give {flag('time', header)}, or {ignore_flag(header)}")
        elif any(map(is_time, cells)) or (not is_other and any(map(_AMOUNT.match, cells))):
            warn(f"the column {header} holds numbers, but was not read as times")
        elif not is_other and cells and set(map(str.casefold, cells)) <= _TICKS:
            warn(f"the column {header} holds ticks, and was not read; if it is a machine's, write 1 for each tick")


def check_for_machines(columns: Columns, rows: list[Row], count: int | None) -> None:
    """Every machine gets every job, although a column such as `Type` or `Van` may say whose each one is."""
    for header in columns.unclaimed():
        names = [Header.of(0, name) for name in {folded(row(header.at)) for row in rows[:100]}]
        way_out = f"give {flag('machine', header)} if each row is for that one"
        is_trade = vocabulary.is_trade if len(names) == count else vocabulary.is_tradesperson
        if 2 * sum(map(is_trade, names)) > len(names) > 1:
            columns.doubt(
                f"the column {header} names trades; {way_out}, or {ignore_flag(header)} if every machine does every job"
            )
        elif 1 < len(names) <= (count or 0) < len(rows) + (not vocabulary.is_other(header)) and all(
            each.text and not is_time(each.text) for each in names
        ):
            columns.table.source.ledger.warn(f"the column {header} may name machines, but was not read; {way_out}")
