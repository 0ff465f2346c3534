"""Tables of jobs with a row for each job and machine."""

import re

from routeshop._formats.durations import SKIPS, is_time
from routeshop._formats.names import Names, folded, look_alikes, near_miss, quoted, words
from routeshop._formats.rows import Row
from routeshop._formats.tables import machines as guess
from routeshop._formats.tables import roles, vocabulary
from routeshop._formats.tables.columns import Claim, Columns, flag, ignore_flag
from routeshop._formats.tables.crews import Roster
from routeshop._formats.tables.headers import Header
from routeshop._formats.tables.job_times import Entry, Machines, Times, check_size, spelled, time_reader
from routeshop_checker import InputError

_JOB_NUMBERS = words("wo wono wonumber workorderno workordernumber orderno ordernumber jobno jobnumber jobref ticket")


def claim_by_roster(columns: Columns, rows: list[Row], roster: Roster) -> None:
    """Under any header, a column of trades says whose each row is. One of crews beside it chooses among them."""
    claimed = columns.claims["machine"].headers if columns.has("machine") else []
    naming, crews = [], Names(list(roster.crews))
    for header in [*claimed, *columns.unclaimed()] if roster.crews and not columns.is_flagged("machine") else []:
        cells = [cell for cell in {row(header.at) for row in rows} if cell.casefold() not in SKIPS]
        if 2 * sum(roster.has(re.split("[,/&+]", cell)[0].strip()) for cell in cells if not is_time(cell)) > len(cells):
            naming.append((any(re.split("[,/&+]", cell)[0] in crews for cell in cells), header not in claimed, header))
    naming.sort(key=lambda each: each[:2])
    is_wide = any(each.text and roster.has(each.text) for each in columns.unclaimed())
    if naming:
        columns.claims.pop("machine", None)
    if naming and not is_wide:
        columns.claims["machine"] = Claim([naming.pop(0)[2]])
    for header in (header for names_crews, _, header in naming if names_crews):
        columns.wishes[header.at], columns.roles[header.at] = "assigned", "the crew that is to do it"


def machine_names_column(columns: Columns, rows: list[Row]) -> Claim | None:
    """A column such as `Crew` names each row's machine. If it holds numbers, they may be times or sizes instead."""
    if (claim := columns.claims.get("machine")) is None or (claim.flags and len(claim.headers) > 1):
        return None
    column = guess.column_of(claim.headers[0], rows)
    is_crew = any(test(column.header) for test in roles.MACHINE.clear) and columns.has("time")
    if claim.flags and column.has_times and not (columns.is_flagged("time") or is_crew):
        return None
    del columns.claims["machine"]
    labels = [columns.claims[role].headers[0].at for role in ("job", "vertex") if columns.has(role)]
    repeats = len({tuple(row(at) for at in labels) for row in rows}) < len(rows)
    if column.has_times and not (claim.flags or (repeats and columns.has("time") and not claim.vague)):
        return None
    columns.headers.remove(column.header)
    return None if column.is_empty else claim


def claim_time(columns: Columns, rows: list[Row]) -> None:
    """Where each row names its machine, a lone column of numbers is the time and no further machine."""
    job = columns.claims["job"].headers[0] if columns.has("job") and not columns.is_clear("job") else None
    if job and job.key == "work" and all(is_time(row(job.at)) for row in rows):
        del columns.claims["job"]
    timed = [each.header for each in guess.candidates(columns, rows) if each.has_times]
    if len(timed) == 1 and timed[0].text and not vocabulary.is_trade(timed[0]):
        columns.claims["time"] = Claim(timed, vague=True)


def check_row_numbers(columns: Columns, entries: list[Entry]) -> None:
    """An `ID` that no two rows share may number the rows, and would cut each job into one for each machine."""
    job = columns.claims["job"].headers[0]
    distinct = len({row(job.at) for row, _ in entries}) == len(entries) > len({entry.vertex for entry in entries})
    if job.key == "id" and distinct and not columns.is_flagged("job"):
        columns.doubt(
            f"{job} may name jobs or just number the rows; say which with {flag('job', job)} or {ignore_flag(job)}"
        )


def check_one_job_a_site(columns: Columns, entries: list[Entry]) -> None:
    """Without job names, the rows of a site make one job. Another column may tell two jobs there apart."""
    sites = len({entry.vertex for entry in entries})
    free = [each for each in columns.unclaimed() if each.text and all(row(each.at) for row, _ in entries)]
    telling = [each for each in free if len({(row(each.at), vertex) for row, vertex in entries}) > sites]
    if named := [each for each in telling if each.key in _JOB_NUMBERS] or [
        each for each in telling if each.key == "description"
    ]:
        columns.claims["job"] = Claim(named[:1], vague=True)
    elif telling:
        flags = " or ".join(flag("job", each) for each in telling)
        ignoring = " ".join(map(ignore_flag, telling))
        columns.doubt(f"no column is called job; name it with {flags}, or read one job a site with {ignoring}")


def with_return_visits(
    columns: Columns, rows: list[Row], keys: list[tuple[str | None, str]]
) -> list[tuple[str | None, str]]:
    """A machine does one operation of a job. If a later step brings it back, that is a job of its own."""
    step = next((at for at, role in columns.wishes.items() if role == "step"), None)
    at, first = columns.claims["machine"].headers[0].at, dict[object, str]()
    return [
        (name, site)
        if step is None or first.setdefault((name, site, folded(row(at))), row(step)) == row(step)
        else (f"{name or site} (step {row.name(step)})", site)
        for row, (name, site) in zip(rows, keys, strict=True)
    ]


def by_row(
    columns: Columns, rows: list[Row], keys: list[tuple[str | None, str]], machines: Machines
) -> tuple[list[tuple[str | None, str]], list[Times | None], Machines, list[str | None]]:
    """A machine skips the jobs for which it has no row."""
    column, ledger = columns.settle("machine", "machine"), columns.table.source.ledger
    read = time_reader(columns, columns.settle("time"), may_be_empty=False) if columns.has("time") else lambda _: 1
    names = _machine_names(columns, rows, column, machines)
    known, jobs = Names(names), dict.fromkeys(keys, None)
    if pair := look_alikes(f"{job} at {site}" for job, site in jobs if job):
        columns.doubt(f"the jobs {pair[0]!r} and {pair[1]!r} look alike; spell them alike or apart")
    check_size(columns, len(jobs) * len(names))
    times: dict[tuple[str | None, str], Times] = {key: [None] * len(names) for key in jobs}
    doers = [None if (at := known.find(row.name(column.at))) is None else names[at] for row in rows]
    for row, key in zip(rows, keys, strict=True):
        with ledger.collecting():
            if (machine := known.find(name := columns.name(row, column))) is None:
                raise InputError(f"{row.where}: unknown machine {name!r}{near_miss(name, names)}")
            if times[key][machine] is not None:
                raise InputError(f"{row.where}: {key[0] or key[1]!r} is listed twice for the machine {name!r}")
            times[key][machine] = read(row)
    return list(times), list(times.values()), machines if isinstance(machines, list) else spelled(names), doers


def _machine_names(columns: Columns, rows: list[Row], column: Header, machines: Machines) -> list[str]:
    if isinstance(machines, list):
        return machines
    spellings = {folded(row(column.at)): row.name(column.at) for row in reversed(rows) if row(column.at)}
    names = list(dict.fromkeys(spellings[folded(row(column.at))] for row in rows if row(column.at)))
    default = [f"M{number}" for number in range(1, (machines or len(names)) + 1)]
    if all(name in Names(default) for name in names[:100]):
        return default
    if machines not in (None, len(names)):
        columns.doubt(
            f"the column {column} names the machines {quoted(names)}, but there are {machines}; leave out "
            f"--machines, or give {ignore_flag(column)} if every machine does every job"
        )
    if pair := look_alikes(names):
        columns.doubt(
            f"the machines {pair[0]!r} and {pair[1]!r} in the column {column} look alike; spell them alike or apart"
        )
    known = Names(names)
    for name in names:
        if len(parts := re.split(r" *(?:[,;+/&]| and ) *", name)) > 1 and all(part in known for part in parts):
            columns.doubt(f"{name!r} in the column {column} names several machines; give each a row of its own")
    if several := [name for name in names if re.search(r"[,;+/]|\b(?:all|any|both)$", name.lower())]:
        columns.table.source.ledger.warn(f"{several[0]!r} was read as one machine; give each machine a row of its own")
    return names
