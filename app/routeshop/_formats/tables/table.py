"""CSV and xlsx files as tables of text, and the choice of the sheet or the delimiter that is meant."""

import shlex
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import islice
from typing import Generic, TypeVar

from routeshop._formats.names import keyword, quoted, words
from routeshop._formats.rows import BLANKS, HEADER_SEARCH, Row, SplitError, TextRows, delimiters
from routeshop._formats.source import Source
from routeshop_checker import InputError
from routeshop_checker._internal import MAX_OPERATIONS

_SHEET_NAMES = {
    "network": words(
        "travel traveltimes traveltime drivetimes drivetime drivingtimes driving drive drives roads matrix network "
        "travelmatrix fahrzeiten"
    ),
    "jobs": words("jobs job tasks workorders visits work joblist auftrage"),
    "crews": words(
        "crews crew teams team staff technicians engineers people workers vans resources trades shifts breaks rota "
        "roster gangs techs mitarbeiter"
    ),
    "sites": words("sites site locations buildings places customers addresses openinghours standorte"),
    "breaks": words("breaks lunch"),
    "closures": words("closures closed blackouts absences absence holidays leave unavailable unavailability"),
    "rules": words("rules order sequence dependencies constraints appointments deadlines windows timewindows settings"),
}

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

    def is_named(self, kind: str) -> bool:
        """Whether the name of the sheet says that it holds this kind of table."""
        return keyword(self.sheet or "") in _SHEET_NAMES[kind]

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
                doubts={place: row.doubts[at] for place, row in enumerate(rows) if row.doubts and at in row.doubts},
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
    sheets = source.sheets
    if sheets.rows is None:
        from routeshop._formats.workbook.sheets import read_sheets

        sheets.rows = {name: rows for name, rows in read_sheets(source.data, source.ledger).items() if rows}
    return [
        Table(rows, source, sheet=name) for name, rows in sheets.rows.items() if name not in source.options.ignore_sheet
    ]


def lists_of(source: Source, *, only_unused: bool) -> list[Table]:
    """The same, for tables of jobs, sites and crews, in which a cell may span several rows."""
    tables = [table for table in tables_of(source) if not (only_unused and table.sheet in source.sheets.used)]
    return [replace(table, rows=list(map(Row.filled_down, table.rows))) if table.sheet else table for table in tables]


def choose(tables: list[Table], find: Finder[_Result], kind: str | None = None) -> Reading[_Result] | None:
    """`find` gives None for a table that is not of its kind, as is text split at the wrong delimiter."""
    is_workbook = bool(tables) and tables[0].sheet is not None
    return _among_sheets(tables, find, kind) if is_workbook else _among_delimiters(tables, find)


def choose_all(tables: list[Table], find: Finder[_Result], kind: str) -> list[Reading[_Result]]:
    """Sheets such as `Crews` and `Shifts` complete each other."""
    named = [reading for table in tables if table.is_named(kind) and (reading := choose([table], find))]
    if named:
        return sorted(named, key=lambda reading: reading.weak)
    others = [
        table for table in tables if table.sheet not in table.source.sheets.rivals and not table.is_named("closures")
    ]
    return [reading] if (reading := choose(others, find, kind)) else []


def ignore_sheet_flag(sheet: str | None) -> str:
    return f"--ignore-sheet {shlex.quote(str(sheet))}"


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


def _among_sheets(tables: list[Table], find: Finder[_Result], kind: str | None) -> Reading[_Result] | None:
    """The chosen sheet, or the only one that fits best: the choice may be meant for another input of the command."""
    source = tables[0].source
    found = {str(table.sheet): (table, reading) for table in tables if (reading := find(table)) is not None}

    def rank(name: str) -> tuple[bool, ...]:
        table, reading = found[name]
        says = [each for each in _SHEET_NAMES if kind and table.is_named(each)]
        return name == source.options.sheet, kind in says, not says, name not in source.sheets.used, not reading.weak

    best = max(map(rank, found), default=None)
    names = [name for name in found if rank(name) == best]
    if len(names) > 1:
        ways = " or ".join(f"--sheet {shlex.quote(name)}" for name in names)
        if source.options.sheet is not None:
            ways = " or ".join(" ".join(ignore_sheet_flag(other) for other in names if other != name) for name in names)
        joined = ". If all hold jobs, put their rows on one sheet; call a sheet of opening hours Sites" * (
            kind == "jobs"
        )
        raise InputError(f"the sheets {quoted(names)} could each be meant; choose one with {ways}{joined}")
    if not names:
        return None
    source.sheets.used.add(names[0])
    source.sheets.rivals.update(
        name for name, (table, _) in found.items() if not any(map(table.is_named, set(_SHEET_NAMES) - {kind}))
    )
    return found[names[0]][1]
