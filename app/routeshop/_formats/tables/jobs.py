"""Jobs from a table: counts by site, or a row for each job, for each site, or for each job and machine."""

from typing import Any

from routeshop._formats import numbers
from routeshop._formats.durations import is_time
from routeshop._formats.names import Names, near_miss, quoted, words
from routeshop._formats.rows import header_candidates
from routeshop._formats.source import Source
from routeshop._formats.tables import machines as timed
from routeshop._formats.tables import roles, unread, vocabulary
from routeshop._formats.tables.body import Sieve, data_rows, is_total_label, is_total_of
from routeshop._formats.tables.columns import Claim, Columns, flag, headings, headless, ignore_flag
from routeshop._formats.tables.crews import Roster
from routeshop._formats.tables.headers import Header
from routeshop._formats.tables.job_lists import listed_fields
from routeshop._formats.tables.job_times import Entry, Machines
from routeshop._formats.tables.listing import Line, Listing
from routeshop._formats.tables.table import Reading, Table, choose, lists_of, not_found
from routeshop._formats.tables.wish_columns import VISITS
from routeshop_checker import InputError

_ROLES = (roles.VERTEX, roles.JOB, roles.COUNT, roles.JOB_TIME, roles.MACHINE)
_STREETS = words("street road address house avenue strasse rue")
_EXPECTED = "a table of jobs with the header vertex,count, or job,vertex and optionally a column of times per machine"


Jobs = tuple[dict[str, Any], Listing]
"""`jobs`, and `machines` where the table names them; and the table, for the wishes in it."""


def read_jobs(
    source: Source, vertices: list[str], machines: Machines, roster: Roster, *, is_asked: bool
) -> Jobs | None:
    """Unless it `is_asked` for, the table may be missing."""
    known, tables = Names(vertices), lists_of(source, only_unused=not is_asked)

    def find(table: Table) -> Reading[Jobs] | None:
        columns = next((each for each in headings(table, _ROLES, VISITS) if _is_job_header(each, roster)), None)
        if columns is not None and not _is_matrix(columns, known):
            is_weak = not (columns.has("job") or columns.has("count"))
            return Reading(lambda: _read(columns, known, machines, roster), weak=is_weak)
        if _is_headless(table, known):
            return Reading(lambda: _read(headless(table, 0, ["vertex", "count"]), known, machines, roster), weak=True)
        guessed = next((each for each in headings(table, _ROLES, VISITS) if claim_vertices(each, known)), None)
        if guessed is not None and _is_job_header(guessed, roster) and not _is_matrix(guessed, known):
            return Reading(lambda: _read(guessed, known, machines, roster), weak=True)
        return None

    def find_turned(table: Table) -> Reading[Jobs] | None:
        turned = _turned(table, known)
        return None if turned is None else find(turned)

    rivals = set(source.sheets.rivals)
    if reading := choose(tables, find, "jobs") or choose(tables, find_turned, "jobs"):
        if others := sorted(source.sheets.rivals - rivals - source.sheets.used) * (source.options.sheet is None):
            source.ledger.warn(f"only one sheet of jobs is planned, and not {quoted(others)}")
        return reading.read()
    named = [table for table in tables if table.is_named("jobs")]
    if not is_asked and not named:
        return None
    for columns in (each for table in named or tables[:1] for each in headings(table, _ROLES, VISITS)):
        if columns.has("vertex") and columns.wishes:
            raise InputError(
                f"{columns.header.where}: the table has sites and their hours, but no jobs; give it with --sites"
            )
    way_out = "; --column vertex=HEADER names the column of sites, and --column machine=HEADER one of times"
    raise not_found(named or tables, _EXPECTED, way_out)


def _turned(table: Table, known: Names) -> Table | None:
    """A table with a row for each trade and a column for each site, with rows and columns swapped."""
    for index, header in enumerate(header_candidates(table.head)):
        below = table.head[index + 1 :]
        margin = min((row.margin for row in below), default=0)
        sites = sum(header(at) in known for at in range(margin + 1, header.width))
        if (
            below
            and 2 * sites >= header.width - margin - 1 > 0
            and not any(row(margin) in known or is_time(row(margin)) for row in below)
        ):
            return table.turned(index, margin)
    return None


def _is_job_header(columns: Columns, roster: Roster) -> bool:
    if not columns.has("vertex"):
        return False
    below = columns.table.head[columns.first :]
    free = [
        each for each in columns.unclaimed() if each.text and (not vocabulary.is_other(each) or roster.has(each.text))
    ]
    has_times = any(vocabulary.is_trade(each) or any(is_time(row(each.at)) for row in below) for each in free)
    if columns.wishes and not has_times and not any(map(columns.is_clear, ("job", "count", "time", "machine"))):
        return False  # sites with their hours
    return (
        has_times
        or not below
        or len(columns.claims) > 1
        or all(len(row.filled) == 1 for row in (columns.header, *below))
    )


def _is_matrix(columns: Columns, known: Names) -> bool:
    """A workbook may hold the network too, with `site` in its corner or sites in two columns."""
    below = columns.table.head[columns.first :]
    ends = Columns.under(columns.table, columns.header, columns.first, (roles.FROM, roles.TO))
    labels = {row.name(columns.claims["vertex"].headers[0].at) for row in below}
    square = sum(each.text in labels and each.text in known for each in columns.headers) > 1
    return (square and not columns.has("job")) or (
        ends.has("from", "to") and not columns.wishes and columns.claims["vertex"].vague
    )


def _is_headless(table: Table, known: Names) -> bool:
    """Rows of a site and a number. If the numbers are all sites too, they might be job,vertex."""
    rows = [row.filled for row in table.head]
    fits = all(len(row) == 2 and row[0] in known and numbers.looks_numeric(row[1]) for row in rows)
    return bool(rows) and fits and not all(row[1] in known for row in rows)


def claim_vertices(columns: Columns, known: Names) -> bool:
    """Where no header says which column has the sites, it is the one that holds their names."""
    below = [row for row in columns.table.head[columns.first :] if len(row.filled) > 1]
    below = [row for row in below if not any(map(is_total_label, row.filled))]
    if columns.has("vertex") or any(map(is_time, columns.header.filled)) or len(columns.header.filled) < 2:
        return False
    clear = {each.at for claim in columns.claims.values() if not claim.vague for each in claim.headers}
    free = [each for each in columns.headers if each.at not in clear | columns.wishes.keys() and each.text not in known]
    free = [each for each in free if not vocabulary.is_trade(each) and not vocabulary.says_time(each)]
    free = [each for each in free if below and below[0](each.at) in known]
    found = [each for each in free if 2 * sum(row(each.at) in known for row in below) >= len(below)]
    if found:
        columns.claims = {role: claim for role, claim in columns.claims.items() if not set(claim.headers) & set(found)}
        columns.claims["vertex"] = Claim(found, vague=True)
    return bool(found)


def settle_sites(columns: Columns, known: Names) -> Header:
    """Of several columns such as `Site ID` and `Site name`, the one that names vertices."""
    claim, sample = columns.claims["vertex"], columns.table.head[columns.first :]
    if fitting := [each for each in claim.headers if any(row(each.at) in known for row in sample)]:
        columns.claims["vertex"] = Claim(fitting, claim.vague, claim.flags)
    return columns.settle("vertex", "site")


def _read(columns: Columns, known: Names, machines: Machines, roster: Roster) -> Jobs:
    sites, ledger = settle_sites(columns, known), columns.table.source.ledger
    entries: list[Entry] = []
    for row in data_rows(columns, Sieve(lambda row: row(sites.at) in known, known.__contains__), sites.at):
        vertex = None
        with ledger.collecting():
            if (found := known.find(name := columns.name(row, sites))) is None:
                raise InputError(f"{row.where}: unknown vertex {name!r}{near_miss(name, known.names)}")
            vertex = known.names[found]
        entries.append(Entry(row, vertex or row(sites.at)))
    if not entries:
        raise InputError(f"{columns.header.where}: there are no jobs under the header")
    for row in (entry.row for entry in entries if entry.row.margin != sites.at):
        if is_total_of(row(row.margin), row(sites.at)):
            cause = "may be a job or a total; rename it if it is a job, and else clear its site"
            ledger.fault(f"{row.where}: {row(row.margin)!r} {cause}")
    unread.set_aside_times(columns, [entry.row for entry in entries], roster.has)
    if _is_counted(columns, entries):
        return {"jobs": _counts(columns, entries)}, Listing(columns, [Line(*entry) for entry in entries])
    fields, lines = listed_fields(columns, entries, machines, roster)
    return fields, Listing(columns, lines)


def _is_counted(columns: Columns, entries: list[Entry]) -> bool:
    """Beside names or times of jobs, a count may repeat its row or count something else, such as pipes."""
    if not columns.has("count"):
        return False
    count, clear = columns.claims["count"].headers[0], columns.is_clear("count")
    free = [each for each in timed.candidates(columns, [entry.row for entry in entries]) if each.has_times]
    rivals = [each.header for each in free if len(free) > 1 or not clear or vocabulary.is_trade(each.header)]
    rivals += [each.header for each in free if vocabulary.machine_number(each.header) is not None]
    rivals += [columns.claims[role].headers[0] for role in ("job", "time", "machine") if columns.is_clear(role)]
    street = next((each for each in columns.unclaimed() if _STREETS.intersection(each.words)), None)
    if street and not (rivals or clear):
        ways = f"{flag('count', count)}, or {ignore_flag(count)} to read a job a row"
        columns.doubt(f"{count} may count jobs, or be the number in {street}; give {ways}")
    if not rivals or columns.is_flagged("count"):
        return not rivals
    if clear or not (columns.is_clear("job") or columns.is_flagged("machine") or columns.is_flagged("time")):
        columns.doubt(
            f"{count} may count jobs, but {', '.join(map(str, dict.fromkeys(rivals)))} speak of single jobs or their "
            f"times; give {ignore_flag(count)} to read a job a row, or {flag('count', count)} to read so many of it"
        )
    columns.table.source.ledger.warn(
        f"the column {count} was not read as a number of jobs; {flag('count', count)} does"
    )
    del columns.claims["count"]
    columns.headers.remove(count)
    return False


def _counts(columns: Columns, entries: list[Entry]) -> dict[str, int]:
    column, ledger = columns.settle("count", "number of jobs"), columns.table.source.ledger
    counts: dict[str, int] = {}
    repeated: dict[str, None] = {}
    for row, vertex in entries:
        if vertex in counts:
            repeated[vertex] = None
        with ledger.collecting():
            counts[vertex] = counts.get(vertex, 0) + columns.whole(row, column)
    for vertex in list(repeated)[:10]:
        ledger.note(f"{vertex!r} is listed more than once, and its counts were added up")
    if not any(counts.values()):
        ledger.warn("every count is 0, so there are no jobs")
    unread.check_for_times(columns, [entry.row for entry in entries], [])
    columns.account(f"{sum(counts.values())} jobs that take 1 step each")
    return counts
