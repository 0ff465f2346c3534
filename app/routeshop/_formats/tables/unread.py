"""Columns of a table of jobs that got no role, but whose cells suggest one. Each is refused, or gets a note."""

import re

from routeshop._formats.durations import is_time
from routeshop._formats.rows import Row
from routeshop._formats.tables import crews, vocabulary
from routeshop._formats.tables.columns import Columns, flag, ignore_flag
from routeshop._formats.tables.headers import Header

_TICKS = {"x", "×", "✓", "✔"}
_AMOUNT = re.compile(r"\D{0,10}\b\d[\d.,]{0,20} ?[^\W\d]")


def check_for_times(columns: Columns, rows: list[Row], read: list[Header]) -> None:
    """`read` are the columns of times. Listed jobs do not take 1 while durations stand unread beside them."""
    company, note = crews.Company([crews.column_of(each, rows) for each in read]), columns.table.source.ledger.note
    for header in (each for each in columns.headers if each.at not in columns.roles and each.text):
        column = crews.column_of(header, rows)
        cells, is_other = set(column.cells) - {""}, vocabulary.is_other(header) and not vocabulary.says_time(header)
        if read and (vocabulary.is_total(header) or (is_other and not company.is_in_scale(column))):
            continue
        may_be_time = not (read or columns.has("count") or vocabulary.MOMENT_WORDS.intersection(header.words))
        if may_be_time and any(map(crews.is_duration, cells)):
            columns.doubt(f"the column {header} holds durations; give {flag('time', header)}, or {ignore_flag(header)}")
        elif any(map(is_time, cells)) or (not is_other and any(map(_AMOUNT.match, cells))):
            note(f"the column {header} holds numbers, but was not read as times")
        elif not is_other and cells and set(map(str.casefold, cells)) <= _TICKS:
            note(f"the column {header} holds ticks, and was not read; if it is a machine's, write 1 for each tick")


def check_for_machines(columns: Columns, rows: list[Row], count: int | None) -> None:
    """Every machine gets every job, although a column such as `Type` or `Van` may say whose each one is."""
    for header in columns.unclaimed():
        names = {row(header.at) for row in rows[:100]}
        way_out = f"give {flag('machine', header)} if each row is for that one"
        if 2 * sum(vocabulary.is_tradesperson(Header.of(0, name)) for name in names) >= len(names) > 1:
            columns.doubt(
                f"the column {header} names trades; {way_out}, or {ignore_flag(header)} if every machine does every job"
            )
        elif (
            1 < len(names) <= (count or 0)
            and all(names)
            and not (vocabulary.is_other(header) or any(map(is_time, names)))
        ):
            columns.table.source.ledger.note(f"the column {header} may name machines, but was not read; {way_out}")
