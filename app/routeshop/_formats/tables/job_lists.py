"""Tables that list jobs with their times: in a column for each machine, or in a row for each."""

import re
from collections import Counter
from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

from routeshop._formats.durations import SKIPS, is_time
from routeshop._formats.names import Names, folded, keyword, look_alikes, near_miss, quoted
from routeshop._formats.rows import Row
from routeshop._formats.tables import machines as guess
from routeshop._formats.tables import roles, unread, vocabulary
from routeshop._formats.tables.columns import Claim, Columns, flag, ignore_flag
from routeshop._formats.tables.crews import Roster
from routeshop._formats.tables.headers import Header, without_unit
from routeshop._formats.tables.listing import Line
from routeshop_checker import InputError
from routeshop_checker._internal import MAX_OPERATIONS

Machines = int | list[str] | None
Times = list[int | None]


class Entry(NamedTuple):
    row: Row
    vertex: str


def listed_fields(
    columns: Columns, entries: list[Entry], machines: Machines, roster: Roster
) -> tuple[dict[str, Any], list[Line]]:
    rows = [entry.row for entry in entries]
    label = columns.claims["job" if columns.has("job") else "vertex"].headers[0]
    unread.set_aside_jobs(columns, rows, lambda row: row.name(label.at))
    _claim_by_roster(columns, rows, roster)
    named_by = _machine_names_column(columns, rows)
    if named_by is not None and not columns.has("time"):
        _claim_time(columns, rows)
    timed = guess.machine_columns(columns, rows, machines, roster.has if roster.crews else None)
    by_row = named_by is not None and not timed
    if named_by is not None and by_row:
        columns.claims["machine"] = named_by
    columns.roles |= {each.at: "machines' times" for each in timed}
    if by_row and not columns.has("job"):
        _check_one_job_a_site(columns, entries)
    elif by_row:
        _check_row_numbers(columns, entries)
    elif not timed:
        if machines is None and len(roster.trades) > 1:
            columns.table.source.ledger.warn(
                f"no column says whose a job is, so each of {quoted(roster.trades)} does every job; "
                "if one of them is to do it, give the jobs and the crews a column Trade"
            )
        machines = machines or list(roster.trades) or None
        unread.check_for_machines(columns, rows, _how_many(machines))
    job = columns.settle("job", "job") if columns.has("job") else None
    keys = of_rows = [(_job_name(columns, row, job), vertex) for row, vertex in entries]
    times: list[Times | None]
    doers: list[str | None] = [None] * len(rows)
    if by_row:
        of_rows = _with_return_visits(columns, rows, keys)
        keys, times, machines, doers = _by_row(columns, rows, of_rows, machines)
    else:
        _refuse_repeats(columns, rows, keys)
        times, machines = _by_column(columns, rows, timed, machines)
    names = _unique_names(columns, keys)
    counts = _counts(columns, rows, len(keys), machines)
    copies = [
        [f"{name}#{at + 1}" for at in range(count)] if count != 1 else [name]
        for name, count in zip(names, counts, strict=True)
    ]
    jobs = [
        {"name": name, "vertex": vertex} | ({} if each is None else {"times": each})
        for some, (_, vertex), each in zip(copies, keys, times, strict=True)
        for name in some
    ]
    if by_row:
        by_key = dict(zip(keys, copies, strict=True))
        copies = [by_key[key] for key in of_rows]
    read = timed or (columns.claims["time"].headers if columns.has("time") else [])
    unread.check_for_times(columns, rows, read)
    columns.account(f"{len(jobs)} job{'s' * (len(jobs) > 1)}{'' if read else ' that take 1 step each'}")
    if by_row or any(map(vocabulary.is_trade, timed)):
        is_machine = any("machine" in each.words for each in timed or columns.claims["machine"].headers)
        columns.table.source.ledger.machine_word = None if is_machine else "crew"
    lines = [Line(*entry, some, doer) for entry, some, doer in zip(entries, copies, doers, strict=True)]
    return {"jobs": jobs} | ({} if machines is None else {"machines": machines}), lines


def _claim_by_roster(columns: Columns, rows: list[Row], roster: Roster) -> None:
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


def _with_return_visits(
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


def _counts(columns: Columns, rows: list[Row], jobs: int, machines: Machines) -> list[int]:
    """How many there are of each job."""
    if not columns.has("count"):
        return [1] * jobs
    column = columns.settle("count", "number of jobs")
    if jobs < len(rows):
        raise InputError(f"{columns.header.where}: a job with several rows has no count; give {ignore_flag(column)}")
    counts = [columns.whole(row, column) for row in rows]
    _check_size(columns, sum(counts) * (_how_many(machines) or 1))
    return counts


def _how_many(machines: Machines) -> int | None:
    return len(machines) if isinstance(machines, list) else machines


def _check_size(columns: Columns, operations: int) -> None:
    if operations > MAX_OPERATIONS:
        raise InputError(f"{columns.header.where}: there are more times than the limit of {MAX_OPERATIONS} operations")


def _machine_names_column(columns: Columns, rows: list[Row]) -> Claim | None:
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


def _claim_time(columns: Columns, rows: list[Row]) -> None:
    """Where each row names its machine, a lone column of numbers is the time and no further machine."""
    job = columns.claims["job"].headers[0] if columns.has("job") and not columns.is_clear("job") else None
    if job and job.key == "work" and all(is_time(row(job.at)) for row in rows):
        del columns.claims["job"]
    timed = [each.header for each in guess.candidates(columns, rows) if each.has_times]
    if len(timed) == 1 and timed[0].text and not vocabulary.is_trade(timed[0]):
        columns.claims["time"] = Claim(timed, vague=True)


def _check_row_numbers(columns: Columns, entries: list[Entry]) -> None:
    """An `ID` that no two rows share may number the rows, and would cut each job into one for each machine."""
    job = columns.claims["job"].headers[0]
    distinct = len({row(job.at) for row, _ in entries}) == len(entries) > len({entry.vertex for entry in entries})
    if job.key == "id" and distinct and not columns.is_flagged("job"):
        columns.doubt(
            f"{job} may name jobs or just number the rows; say which with {flag('job', job)} or {ignore_flag(job)}"
        )


def _check_one_job_a_site(columns: Columns, entries: list[Entry]) -> None:
    """Without job names, the rows of a site make one job. Another column may tell two jobs there apart."""
    sites = len({entry.vertex for entry in entries})
    free = [each for each in columns.unclaimed() if each.text and all(row(each.at) for row, _ in entries)]
    telling = [each for each in free if len({(row(each.at), vertex) for row, vertex in entries}) > sites]
    if telling:
        flags = " or ".join(flag("job", each) for each in telling)
        ignoring = " ".join(map(ignore_flag, telling))
        columns.doubt(f"no column is called job; name it with {flags}, or read one job a site with {ignoring}")


def _job_name(columns: Columns, row: Row, column: Header | None) -> str | None:
    if column is None:
        return None
    with columns.table.source.ledger.collecting():
        return columns.name(row, column)
    return row.where


def _refuse_repeats(columns: Columns, rows: list[Row], keys: list[tuple[str | None, str]]) -> None:
    first: dict[tuple[str | None, str], Row] = {}
    for row, key in zip(rows, keys, strict=True):
        if key[0] is not None and first.setdefault(key, row) is not row:
            columns.table.source.ledger.fault(
                f"{row.where}: the job {key[0]!r} at {key[1]!r} is listed twice; rename one, or if each row is for "
                "one machine, name the column of machines with --column machine=HEADER"
            )


def _unique_names(columns: Columns, keys: list[tuple[str | None, str]]) -> list[str]:
    """A job without a name has that of its site. A name that is used at two sites gets the site added."""
    uses, seen, names = Counter(name or vertex for name, vertex in keys), Counter[str](), []
    for name, vertex in keys:
        seen[vertex] += 1
        if uses[name or vertex] == 1:
            names.append(name or vertex)
        else:
            names.append(f"{name} ({vertex})" if name else f"{vertex}#{seen[vertex]}")
    if renamed := [new for new, (name, _) in zip(names, keys, strict=True) if name not in (None, new)]:
        columns.table.source.ledger.note(f"jobs of one name at several sites were named {quoted(renamed, 4)}")
    return names


def _time_reader(columns: Columns, column: Header, *, may_be_empty: bool) -> Callable[[Row], int | None]:
    time, ledger = columns.times(column, travel=False), columns.table.source.ledger

    def read(row: Row) -> int | None:
        try:
            cell = columns.cell(row, column).casefold()
            if cell not in SKIPS or not (cell or may_be_empty):
                if (steps := time(row)) == 0:
                    way_out = "an empty cell skips the job" if may_be_empty else "delete the row to skip it"
                    ledger.warn(f"a time of 0 is a visit, and the crew drives there; {way_out}")
                return steps
        except InputError as error:
            way_out = f"; if the column holds no times, give {ignore_flag(column)}" * str(error).endswith("a number")
            ledger.fault(type(error)(f"{error}{way_out}"))
            return None
        if cell not in ("null", "skip"):
            ledger.note(f"{repr(cell) if cell else 'an empty cell'} was read as a machine that skips the job")
        return None

    return read


def _by_column(
    columns: Columns, rows: list[Row], timed: list[Header], machines: Machines
) -> tuple[list[Times | None], Machines]:
    count = _how_many(machines)
    _check_size(columns, len(rows) * (len(timed) or (count or 1) * columns.has("time")))
    if not timed:
        if not columns.has("time"):
            return [None] * len(rows), machines
        read = _time_reader(columns, columns.settle("time", "time of every machine"), may_be_empty=False)
        if count is None:
            columns.doubt("one column of times serves all machines; say how many with --machines")
        return [[read(row)] * (count or 1) for row in rows], machines or 1
    listing = ", ".join(map(str, timed))
    if count not in (None, len(timed)):
        ways = ", or ".join(_ways_to_match(columns, rows[0], timed, count))
        columns.doubt(f"the columns {listing} look like times, but there are {count} machines; give {ways}")
    elif isinstance(machines, list) and [folded(without_unit(each.text)) for each in timed] != list(
        map(folded, machines)
    ):
        columns.table.source.ledger.note(f"the columns {listing} were read as the machines' times, in this order")
    if twice := [name for name, uses in Counter(each.text for each in timed if each.text).items() if uses > 1]:
        columns.doubt(f"several columns are called {twice[0]!r}; give each machine a name of its own")
    readers = [_time_reader(columns, each, may_be_empty=True) for each in timed]
    names = machines if isinstance(machines, list) else _spelled([each.handle for each in timed])
    return [[read(row) for read in readers] for row in rows], names


def _ways_to_match(columns: Columns, row: Row, timed: list[Header], count: int | None) -> Iterator[str]:
    """Flags that make as many columns of times as there are machines."""
    if len(timed) == 1:
        yield f"{flag('time', timed[0])} to use it for all"
    labels = {each.at for claim in columns.claims.values() for each in claim.headers if not claim.vague}
    numeric = [each for each in columns.headers if each in timed or (each.at not in labels and is_time(row(each.at)))]
    yield (
        " ".join(flag("machine", each) for each in numeric)
        if len(numeric) == count
        else "--column machine=HEADER for each"
    )
    yield "--ignore-column HEADER for each that is none"


def _by_row(
    columns: Columns, rows: list[Row], keys: list[tuple[str | None, str]], machines: Machines
) -> tuple[list[tuple[str | None, str]], list[Times | None], Machines, list[str | None]]:
    """A machine skips the jobs for which it has no row."""
    column, ledger = columns.settle("machine", "machine"), columns.table.source.ledger
    read = _time_reader(columns, columns.settle("time"), may_be_empty=False) if columns.has("time") else lambda _: 1
    names = _machine_names(columns, rows, column, machines)
    known, jobs = Names(names), dict.fromkeys(keys, None)
    if pair := look_alikes(f"{job} at {site}" for job, site in jobs if job):
        columns.doubt(f"the jobs {pair[0]!r} and {pair[1]!r} look alike; spell them alike or apart")
    _check_size(columns, len(jobs) * len(names))
    times: dict[tuple[str | None, str], Times] = {key: [None] * len(names) for key in jobs}
    doers = [None if (at := known.find(row.name(column.at))) is None else names[at] for row in rows]
    for row, key in zip(rows, keys, strict=True):
        with ledger.collecting():
            if (machine := known.find(name := columns.name(row, column))) is None:
                raise InputError(f"{row.where}: unknown machine {name!r}{near_miss(name, names)}")
            if times[key][machine] is not None:
                raise InputError(f"{row.where}: {key[0] or key[1]!r} is listed twice for the machine {name!r}")
            times[key][machine] = read(row)
    return list(times), list(times.values()), machines if isinstance(machines, list) else _spelled(names), doers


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


def _spelled(headers: list[str]) -> int | list[str]:
    """Just a count where the headers are the default names, however they are spelled."""
    default = all(re.fullmatch(f"(time|p)?m{number}", keyword(name)) for number, name in enumerate(headers, 1))
    plain = list(map(without_unit, headers))
    return len(headers) if default else plain if len(set(plain)) == len(plain) else headers
