"""CSV and xlsx files as rows of text, and their columns by name."""

import csv
import io
import re
import unicodedata
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple, TypeVar

from routeshop._formats import numbers
from routeshop._formats.source import Source
from routeshop_checker import InputError

HEADER_SEARCH = 30
"""A header is sought in so many rows, below any title."""

_RULER = re.compile(r"[-=+:|_ ]*")
_Result = TypeVar("_Result")


class Row(NamedTuple):
    where: str
    raw: list[str]

    def __call__(self, column: int) -> str:
        return self.raw[column].strip() if column < len(self.raw) else ""

    @property
    def width(self) -> int:
        return max((column + 1 for column, cell in enumerate(self.raw) if cell.strip()), default=0)

    def name(self, column: int) -> str:
        return tidy(self(column))


def tidy(name: str) -> str:
    """One spelling for a name: accents composed, spaces plain, and 7.0, as spreadsheets export a number, as 7."""
    return re.sub(r"^(\d+)[.,]0+$", r"\1", " ".join(unicodedata.normalize("NFC", name).split()))


def keyword(cell: str) -> str:
    """A header without case, accents, punctuation, or a unit in brackets."""
    plain = unicodedata.normalize("NFKD", re.sub(r"[(\[].*", "", cell[:200])).casefold()
    return "".join(filter(str.isalnum, plain))


@dataclass(frozen=True)
class Table:
    rows: list[Row]
    decimal: str | None
    comma_separated: bool = False

    def columns(self, words: Mapping[str, str], *required: str) -> "Columns | None":
        """The columns under the first header that has all `required` ones.

        `words` has the synonyms for each column, best first, in groups separated by "|". A group must match once only.
        """
        for index, header in enumerate(self.rows[:HEADER_SEARCH]):
            cells = [keyword(cell) for cell in header.raw]
            found = {name: _matches(cells, groups) for name, groups in words.items()}
            if all(found[name] for name in required):
                for name, columns in found.items():
                    if len(columns) > 1:
                        twins = " and ".join(repr(header(column)) for column in columns)
                        raise InputError(f"{header.where}: {twins} could each be the column {name!r}; rename one")
                at = {name: columns[0] for name, columns in found.items() if columns}
                return Columns(self, header, self.rows[index + 1 :], at)
        return None


def _matches(cells: list[str], groups: str) -> list[int]:
    matches = ([at for at, cell in enumerate(cells) if cell in group.split()] for group in groups.split("|"))
    return next(filter(None, matches), [])


@dataclass(frozen=True)
class Columns:
    table: Table
    header: Row
    body: list[Row]
    at: dict[str, int]

    def __iter__(self) -> Iterator[Row]:
        for row in self.body:
            if row.raw == self.header.raw or (row(0).startswith("#") and row.width == 1):
                continue
            if self.table.comma_separated and row.width > self.header.width and row(self.header.width).isdigit():
                raise InputError(f"{row.where}: more cells than the header has; is a decimal comma not in quotes?")
            yield row

    def name(self, row: Row, column: str) -> str:
        if not row(self.at[column]):
            raise InputError(f"{row.where}: the column {self.header(self.at[column])!r} is empty")
        return row.name(self.at[column])

    def whole(self, row: Row, column: int, *, signed: bool = False) -> int:
        return numbers.whole(row(column), self.where(row, column), self.table.decimal, signed=signed)

    def where(self, row: Row, column: int) -> str:
        return f"{row.where}, column {self.header(column) or column + 1!r}"


def read_table(source: Source, reader: Callable[[Table], _Result | None], expected: str) -> _Result:
    """Of a workbook's sheets, exactly one must be of the kind that `reader` recognises."""
    if source.is_workbook:
        from routeshop._formats.workbooks import sheets

        tables = {name: Table(_filled(rows), _mark(source)) for name, rows in sheets(source.data).items()}
    else:
        tables = {"": _text_table(source)}
    if source.options.sheet in tables and (result := reader(tables[source.options.sheet])) is not None:
        return result
    results = {name: result for name, table in tables.items() if (result := reader(table)) is not None}
    if len(results) > 1:
        raise InputError(f"the sheets {', '.join(map(repr, results))} could each be meant; choose one with --sheet")
    if not results:
        first = next((f"{table.rows[0].where}: " for table in tables.values() if table.rows), "")
        raise InputError(f"{first}expected {expected}")
    [(name, result)] = results.items()
    if source.is_workbook and source.options.sheet not in (None, *tables):
        source.note(f"there is no sheet {source.options.sheet!r}, so {name!r} was read")
    return result


def _mark(source: Source) -> str | None:
    return {None: None, "point": ".", "comma": ","}[source.options.decimal]


def _text_table(source: Source) -> Table:
    text = source.text
    delimiter = declared[1] if (declared := re.match(r'"?sep=([^\r\n"])', text)) else _delimiter(text)
    lines = io.StringIO(text, newline="")
    rows = []
    if delimiter is None:
        rows = [Row(f"line {number}", line.split()) for number, line in enumerate(lines, 1)]
    else:
        reader, line = csv.reader(lines, delimiter=delimiter, skipinitialspace=delimiter != " "), 1
        try:
            for cells in reader:
                rows.append(Row(f"line {line}", cells))
                line = reader.line_num + 1
        except csv.Error as error:
            raise InputError(f"line {line}: broken CSV: {error}") from None
    return Table(_filled(rows), _mark(source) or ("." if delimiter == "," else None), delimiter == ",")


def _delimiter(text: str) -> str | None:
    """The one on the most lines. A comma must win clearly, as it is also in names and numbers."""
    lines = [line for line in re.sub(r'"[^"]*"', "", text[:200_000]).splitlines() if line.strip()]
    counts = {mark: sum(mark in line for line in lines) * (0.8 if mark == "," else 1) for mark in ";\t|,"}
    best = max(counts, key=lambda mark: counts[mark])
    return best if counts[best] > (len(lines) - HEADER_SEARCH) / 3 and counts[best] > 0.8 * (len(lines) > 2) else None


def _filled(rows: Sequence[Row]) -> list[Row]:
    """Without empty rows, rulers, and empty columns on the left."""
    rows = [row for row in rows if not _RULER.fullmatch("".join(row.raw).strip())]
    margin = min((next(at for at, cell in enumerate(row.raw) if cell.strip()) for row in rows), default=0)
    return [Row(row.where, row.raw[margin:]) for row in rows] if margin else rows


class Names:
    """Finds a known name for a cell: exactly, or else the only one that differs just in case or spacing."""

    def __init__(self, names: Sequence[str]) -> None:
        self.index = {name: number for number, name in enumerate(names)}
        self._loose: dict[str, list[int]] | None = None

    def find(self, cell: str) -> int | None:
        for spelling in (cell, cell.strip()):
            if spelling in self.index:
                return self.index[spelling]
        if self._loose is None:
            self._loose = {}
            for name, number in self.index.items():
                self._loose.setdefault(tidy(name).casefold(), []).append(number)
        found = self._loose.get(tidy(cell).casefold(), [])
        return found[0] if len(found) == 1 else None
