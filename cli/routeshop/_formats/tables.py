"""CSV and xlsx files as rows of text, and their columns by name."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from itertools import islice
from typing import TypeVar

from routeshop._formats import numbers
from routeshop._formats.names import keyword
from routeshop._formats.rows import BLANKS, Row, SplitError, TextRows, delimiters, without_margin
from routeshop._formats.source import Source
from routeshop_checker import InputError

HEADER_SEARCH = 30
"""A header is sought in so many rows, below any title."""

_Result = TypeVar("_Result")


@dataclass(frozen=True)
class Table:
    """`rows` can be gone through many times. A sheet has no `delimiter`."""

    rows: Iterable[Row]
    decimal: str | None
    delimiter: str | None = None

    @cached_property
    def head(self) -> list[Row]:
        return list(islice(self.rows, HEADER_SEARCH))

    def mark(self, cell: str) -> str | None:
        """The decimal mark. Between commas it is the point, but a quoted "1,300" may come from anywhere."""
        return self.decimal or ("." if self.delimiter == "," and "," not in cell else None)

    def headless(self, names: list[str], fits: Callable[[Row], bool]) -> "Columns | None":
        """Columns of these names, if each row has just so many cells and fits."""
        if not self.head or not all(row.width == len(names) and fits(row) for row in without_margin(self.head)):
            return None
        margin = self.head[0].width - len(names)
        return Columns(self, Row("", [""] * margin + names), 0, {name: at for at, name in enumerate(names, margin)})

    def columns(self, words: Mapping[str, str], *required: str) -> "Columns | None":
        """The columns under the first header that has all `required` ones.

        `words` has the synonyms for each column, best first, in groups separated by "|". A group must match once only.
        """
        for index, header in enumerate(self.head):
            cells = [keyword(cell) for cell in header.raw]
            found = {name: _matches(cells, groups) for name, groups in words.items()}
            if all(found[name] for name in required):
                for name, columns in found.items():
                    if len(columns) > 1:
                        twins = " and ".join(repr(header(column)) for column in columns)
                        raise InputError(f"{header.where}: {twins} could each be the column {name!r}; rename one")
                at = {name: columns[0] for name, columns in found.items() if columns}
                return Columns(self, header, index + 1, at)
        return None


def _matches(cells: list[str], groups: str) -> list[int]:
    matches = ([at for at, cell in enumerate(cells) if cell in group.split()] for group in groups.split("|"))
    return next(filter(None, matches), [])


@dataclass(frozen=True)
class Columns:
    table: Table
    header: Row
    first: int
    at: dict[str, int]

    def __iter__(self) -> Iterator[Row]:
        """The rows under the header, but for comments and repeats of the header."""
        width, delimiter = self.header.width, self.table.delimiter
        unread = [at for at in range(width) if at not in self.at.values()]
        for row in islice(self.table.rows, self.first, None):
            if row.raw == self.header.raw or (row.raw[0].startswith("#") and self._is_comment(row)):
                continue
            if delimiter is not None:
                if len(row.raw) > width and row.width > width:
                    self._check_overhang(row)
                if any("\n" in row(at) and row(at).count(delimiter) >= width - 1 for at in unread):
                    raise InputError(f"{row.where}: a quoted cell takes in the rows below; is a quote not closed?")
            yield row

    def _is_comment(self, row: Row) -> bool:
        """A name may begin with # too, but has other cells beside it."""
        return row.width == 1 or (self.table.delimiter == BLANKS and row.raw[0] == "#")

    def _check_overhang(self, row: Row) -> None:
        """Text past the header is a remark, unless it may have been pushed there by a cell that fell apart."""
        pushed = (row(at) for at in (max(self.at.values()) + 1, self.header.width))
        if self.table.delimiter == BLANKS or any(map(numbers.looks_numeric, pushed)):
            hints = {",": "is a decimal comma not in quotes", BLANKS: "does a name hold a blank"}
            hint = hints.get(self.table.delimiter or "", "has a column no header")
            raise InputError(f"{row.where}: more cells than the header has; {hint}?")

    def name(self, row: Row, column: str) -> str:
        if not row(self.at[column]):
            raise InputError(f"{row.where}: the column {self.header(self.at[column])!r} is empty")
        return row.name(self.at[column])

    def whole(self, row: Row, column: int, *, signed: bool = False) -> int:
        cell = row(column)
        if numbers.is_digits(cell):
            return int(cell)
        return numbers.whole(cell, self.where(row, column), self.table.mark(cell), signed=signed)

    def where(self, row: Row, column: int) -> str:
        return f"{row.where}, column {self.header(column) or column + 1!r}"


def read_table(source: Source, reader: Callable[[Table], _Result | None], expected: str) -> _Result:
    """`reader` gives None for a table that is not of its kind, as is text split at the wrong delimiter."""
    decimal = source.options.mark
    if source.is_workbook:
        from routeshop._formats.workbooks import sheets

        named = {name: Table(rows, decimal) for name, rows in sheets(source.data).items()}
        tables, result = list(named.values()), _from_sheets(named, reader, source)
    else:
        tables = [Table(TextRows(source.text, mark), decimal, mark) for mark in delimiters(source.text)]
        result = _from_text(tables, reader)
    if result is None:
        first = next((table.head[0] for table in tables if table.head), None)
        if first is None:
            raise InputError(f"expected {expected}")
        found = ", ".join(repr(cell[:30]) for cell in first.raw[:6])
        raise InputError(f"{first.where}: expected {expected}; found {found}")
    return result


def _from_text(tables: list[Table], reader: Callable[[Table], _Result | None]) -> _Result | None:
    broken: list[SplitError] = []
    for table in tables:
        if broken and table.delimiter == BLANKS:
            break  # blanks know no quotes, and would hide the fault
        try:
            if (result := reader(table)) is not None:
                return result
        except SplitError as error:
            broken.append(error)
    if broken:
        raise broken[0]
    return None


def _from_sheets(tables: dict[str, Table], reader: Callable[[Table], _Result | None], source: Source) -> _Result | None:
    """The chosen sheet, or the only one that fits: the choice may be meant for another input of the command."""
    chosen = source.options.sheet
    if chosen in tables and (result := reader(tables[chosen])) is not None:
        return result
    results = {name: result for name, table in tables.items() if (result := reader(table)) is not None}
    if len(results) > 1:
        raise InputError(f"the sheets {', '.join(map(repr, results))} could each be meant; choose one with --sheet")
    if results and chosen is not None:
        source.note(f"no sheet {chosen!r} holds such a table, so {next(iter(results))!r} was read")
    return next(iter(results.values()), None)
