"""CSV and xlsx files as tables of text, and the choice of the sheet or the delimiter that is meant."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import islice
from typing import Generic, TypeVar

from routeshop._formats.names import quoted
from routeshop._formats.rows import BLANKS, Row, SplitError, TextRows, delimiters
from routeshop._formats.source import Source
from routeshop_checker import InputError
from routeshop_checker._internal import MAX_OPERATIONS

HEADER_SEARCH = 30
"""A header is sought in so many rows, below any title."""

_Result = TypeVar("_Result")


@dataclass(frozen=True)
class Table:
    """`rows` can be gone through many times. A sheet has a `sheet` name, and text has a `delimiter`."""

    rows: Iterable[Row]
    source: Source
    delimiter: str | None = None
    sheet: str | None = None
    is_turned: bool = False

    @cached_property
    def head(self) -> list[Row]:
        return list(islice(self.rows, HEADER_SEARCH))

    def mark(self, cell: str) -> str | None:
        """The decimal mark. Between commas it is the point, but a quoted "1,300" may come from anywhere."""
        return self.source.options.mark or ("." if self.delimiter == "," and "," not in cell else None)

    def turned(self, index: int, margin: int) -> "Table":
        """The rows from this header on become columns. Titles and the corner stay above, rows of one cell below."""
        header = self.head[index]
        corner = [Row(header.where, [header(margin)])] if header(margin) else []
        header = header._replace(raw=[*header.raw[:margin], "site", *header.raw[margin + 1 :]])
        rows = [header, *islice(self.rows, index + 1, None)]
        rows, notes = [row for row in rows if len(row.filled) > 1], [row for row in rows if len(row.filled) == 1]
        if len(rows) * (width := max(row.width for row in rows)) > MAX_OPERATIONS:
            raise InputError(f"{header.where}: there are more times than the limit of {MAX_OPERATIONS} operations")
        columns = [
            Row(
                f"the column #{at + 1}",
                [row(at) for row in rows],
                {place: row.faults[at] for place, row in enumerate(rows) if row.faults and at in row.faults},
            )
            for at in range(width)
        ]
        turned = [*self.head[:index], *corner, *(column for column in columns if column.filled), *notes]
        return replace(self, rows=turned, is_turned=True)

    def describe(self, kind: str) -> str:
        kind += ", with rows and columns swapped" * self.is_turned
        return kind if self.sheet is None else f"sheet {self.sheet!r} as {kind}"


@dataclass(frozen=True)
class Reading(Generic[_Result]):
    """A way to read a table. Finding one records nothing; `read` does. A `weak` one yields to any other."""

    read: Callable[[], _Result]
    weak: bool = False


Finder = Callable[[Table], Reading[_Result] | None]


def tables_of(source: Source) -> list[Table]:
    """The visible sheets, or the text split at each delimiter that it may have, the likeliest first."""
    if not source.is_workbook:
        return [Table(TextRows(source.text, mark), source, mark) for mark in delimiters(source.text)]
    from routeshop._formats.workbook.sheets import read_sheets

    sheets = read_sheets(source.data, source.ledger)
    return [Table(rows, source, sheet=name) for name, rows in sheets.items() if rows]


def choose(tables: list[Table], find: Finder[_Result]) -> Reading[_Result] | None:
    """`find` gives None for a table that is not of its kind, as is text split at the wrong delimiter."""
    return _among_sheets(tables, find) if tables and tables[0].sheet is not None else _among_delimiters(tables, find)


def not_found(tables: list[Table], expected: str, way_out: str = "") -> InputError:
    firsts = [table.head[0] for table in tables[:1] if table.head]
    if not firsts:
        return InputError(f"expected {expected}; found no rows")
    return InputError(f"{firsts[0].where}: expected {expected}; found {quoted(firsts[0].raw, 8)}{way_out}")


def _among_delimiters(tables: list[Table], find: Finder[_Result]) -> Reading[_Result] | None:
    broken: list[SplitError] = []
    for table in tables:
        if broken and table.delimiter == BLANKS:
            break  # blanks know no quotes, and would hide the fault
        try:
            if (reading := find(table)) is not None:
                return reading
        except SplitError as error:
            broken.append(error)
    if broken:
        raise broken[0]
    return None


def _among_sheets(tables: list[Table], find: Finder[_Result]) -> Reading[_Result] | None:
    """The chosen sheet, or the only one that fits: the choice may be meant for another input of the command."""
    source = tables[0].source
    found = {str(table.sheet): reading for table in tables if (reading := find(table)) is not None}
    chosen = source.options.sheet
    if chosen in found:
        names = [str(chosen)]
    else:
        names = [name for name, reading in found.items() if not reading.weak] or list(found)
        if names and chosen is not None:
            source.ledger.note(f"no sheet {chosen!r} holds such a table, so {names[0]!r} was read")
    if len(names) > 1:
        raise InputError(f"the sheets {quoted(names)} could each be meant; choose one with --sheet")
    if not names:
        return None
    if others := [str(table.sheet) for table in tables if table.sheet != names[0]]:
        source.ledger.ignored.append(f"the sheet{'s' * (len(others) > 1)} {quoted(others)}")
    return found[names[0]]
