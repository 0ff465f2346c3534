"""A column of durations as steps, in the unit that its header, a title or its row states."""

import re
from collections.abc import Callable

from routeshop._formats import durations
from routeshop._formats.ledger import FlagError
from routeshop._formats.rows import Row
from routeshop._formats.tables.columns import Columns, unit_in
from routeshop._formats.tables.headers import Header
from routeshop_checker import InputError

_LONG_CLOCK = re.compile(r"0?(?:[3-9]|[1-9]\d+):\d\d")
_ODD_UNITS = {"ms", "msec", "millis", "milliseconds", "days"}


def time_column(columns: Columns, column: Header, *, travel: bool) -> Callable[[Row], int]:
    """A reader of the column's cells as steps."""
    known: dict[tuple[str, str | None], int] = {}
    stated, source, units = column.unit or min(columns.units, default=None), columns.table.source, _unit_column(columns)
    if len(columns.units) > 1 and column.unit is None:
        columns.doubt(f"the titles or footnotes name several units; write that of {column} in its header, as in (min)")
    if _ODD_UNITS.intersection([*column.words, *column.bracket]) and not (
        stated or (travel and source.options.rescale)
    ):
        source.ledger.odd_unit = str(column)
    minutes_first = re.search(r"(?i)(?<![h:])\bm+(in)?:s", column.text) is not None

    def time(row: Row) -> int:
        cell, unit = columns.cell(row, column), _row_unit(columns, row, units) if units and row(units.at) else stated
        if row.doubts:
            row.check_duration(column.at, columns.where(row, column))
        if (cell, unit) not in known:
            where, mark = columns.where(row, column), columns.table.mark(cell)
            if unit in ("min", "s") and not minutes_first and _LONG_CLOCK.fullmatch(cell):
                cause = "may be hours and minutes, or minutes and seconds; write (h:mm) or (mm:ss) in the header"
                raise FlagError(f"{where}: {cell!r} {cause}")
            spelled = cell.replace(":", " min ") + " s" if minutes_first and cell.count(":") == 1 else cell
            known[cell, unit] = durations.cell_steps(spelled, unit, where, source, mark, travel=travel)
        return known[cell, unit]

    return time


def _unit_column(columns: Columns) -> Header | None:
    """A column such as `Unit` that says `h` or `min` for the times in each row."""
    for each in columns.headers:
        named = {"unit", "units", "uom", "einheit"}.intersection(each.words)
        cells = {row(each.at) for row in columns.table.head[columns.first :] if named} - {""}
        if cells and 2 * sum(map(bool, map(unit_in, cells))) >= len(cells):
            columns.roles[each.at] = "unit of the row's times"
            return each
    return None


def _row_unit(columns: Columns, row: Row, column: Header) -> str:
    if (unit := unit_in(row(column.at))) is None:
        raise InputError(f"{columns.where(row, column)}: {row(column.at)[:60]!r} is none of the units s, min and h")
    return unit
