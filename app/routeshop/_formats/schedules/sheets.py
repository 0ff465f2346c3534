"""A schedule from a table with a row per operation, or from a workbook with such a sheet for each machine."""

from collections.abc import Iterator
from itertools import chain

from routeshop._formats.clock import Clock
from routeshop._formats.names import Names
from routeshop._formats.schedules.moments import Moments, clock_of, stated
from routeshop._formats.schedules.operations import CREW, ROLES, operations
from routeshop._formats.schedules.overview import note_if_stale
from routeshop._formats.source import Source
from routeshop._formats.tables.columns import Columns, headings
from routeshop._formats.tables.headers import without_unit
from routeshop._formats.tables.table import Reading, Table, choose, not_found, tables_of
from routeshop_checker import InputError, Solution
from routeshop_checker._internal import Problem, TableRow, solution_from_rows, too_few

_EXPECTED = "a solution: JSON, or a table with the header job,machine,start"


def schedule_from(source: Source, problem: Problem | None) -> tuple[Solution, Clock | None]:
    tables = tables_of(source)
    whole, by_crew = _find(tables, problem)
    if problem is None:
        raise InputError("a table names its machines, so it can only be read together with its instance")
    sheets = [whole, *by_crew] if whole else by_crew
    if too_few(problem, 0) and (shortage := too_few(problem, _most_rows(source, sheets))):
        raise InputError(f"{shortage}: give each operation a row")
    moments = Moments(clock_of(sheets, source.options, source.ledger), source.ledger, sheets)
    rows: Iterator[TableRow] = chain.from_iterable(
        operations(columns, problem, moments) for columns in by_crew or sheets
    )
    if whole and by_crew:
        rows = iter(_agreeing(list(operations(whole, problem, moments)), list(rows), source))
    solution = solution_from_rows(problem, rows)
    if by_crew:
        read = {columns.table.sheet for columns in sheets}
        others = [table for table in tables if table.sheet not in read]
        _account_for_crews(by_crew)
        if others and isinstance(solution.starts, dict):
            note_if_stale(others[0], problem, solution.starts, moments.clock)
    if whole:
        whole.account("a schedule")
    source.sheets.used.update(columns.table.sheet for columns in sheets if columns.table.sheet)
    moments.account()
    return solution, moments.clock


def _most_rows(source: Source, sheets: list[Columns]) -> int:
    if source.is_workbook:
        return sum(1 for columns in sheets for _ in columns.table.rows)
    return 1 + source.text.count("\n") + source.text.count("\r") - source.text.count("\r\n")


def _find(tables: list[Table], problem: Problem | None) -> tuple[Columns | None, list[Columns]]:
    """The table with a column of machines, and the sheets for one machine each."""

    def find(table: Table) -> Reading[Columns] | None:
        columns = next((each for each in headings(table, ROLES) if each.has("job", "machine", "start")), None)
        return None if columns is None or (table.sheet and stated(columns, *CREW)) else Reading(lambda: columns)

    sheets = [table for table in tables if table.sheet is not None and not find(table)]
    by_crew = [columns for table in sheets if (columns := _crew_sheet(table, problem))]
    reading = choose([table for table in tables if not by_crew or find(table)], find)
    whole = reading.read() if reading else None
    if whole and whole.table.sheet is not None and whole.table.sheet == whole.table.source.options.sheet:
        return whole, []
    if not whole and not by_crew:
        way_out = "; name its columns with --column job=HEADER --column machine=HEADER --column start=HEADER"
        raise not_found(tables, _EXPECTED, way_out)
    return whole, by_crew


def _crew_sheet(table: Table, problem: Problem | None) -> Columns | None:
    """Its machine is named above the header, or else by the sheet's own name."""
    columns = next((each for each in headings(table, ROLES) if each.has("job", "start")), None)
    if columns is None:
        first = table.head[0]
        if first.width == 2 and first(0).lower() in CREW and problem and first.raw[1] in Names(problem.machines):
            raise InputError(f"{first.where}: this is a crew's sheet, but it has no header with Job and Start")
        return None
    if stated(columns, *CREW) or (problem is not None and without_unit(str(table.sheet)) in Names(problem.machines)):
        return columns
    if columns.is_clear("job") and columns.is_clear("start"):
        table.source.ledger.fault(
            f"{columns.header.where}: the sheet lists jobs and starts, but no machine; add a column machine, or "
            "write Crew and the machine's name in two cells above the header"
        )
    return None


def _agreeing(overview: list[TableRow], by_crew: list[TableRow], source: Source) -> list[TableRow]:
    """The crews' rows, if the overview says the same. Otherwise nobody can tell which of the two was edited."""
    for rows, others, there in ((overview, by_crew, "no crew's sheet"), (by_crew, overview, "not on the overview")):
        listed = {row[:2]: row for row in others}
        for row in rows:
            other, subject = listed.get(row[:2]), f"{row.where}: job {row.job!r} on machine {row.machine!r}"
            if other is None:
                cause = f"is {'on ' * (rows is overview)}{there}"
            elif any(None not in pair and pair[0] != pair[1] for pair in zip(row[2:5], other[2:5], strict=True)):
                cause = f"contradicts {other.where}"
            else:
                continue
            source.ledger.fault(f"{subject} {cause}; make the sheets agree, or read the overview alone with --sheet")
    return max(by_crew, overview, key=len)


def _account_for_crews(sheets: list[Columns]) -> None:
    """The sheets of one workbook are alike, so those with the first one's header are summed up."""
    ledger = sheets[0].table.source.ledger
    alike = [each for each in sheets if each.header.raw == sheets[0].header.raw]
    ledger.ignored[:] = [item for item in ledger.ignored if "(title " not in item and "(no operation " not in item]
    for columns in (each for each in sheets if each.header.raw != sheets[0].header.raw):
        columns.account("a crew's schedule")
    sheets[0].account("a crew's schedule" + f", like {len(alike) - 1} more" * (len(alike) > 1))
    ledger.ignored.append("titles, rows without an operation")
