"""Tables that list jobs with their times: in a column for each machine, or in a row for each."""

from collections import Counter
from collections.abc import Iterator
from typing import Any

from routeshop._formats.durations import is_time
from routeshop._formats.names import folded, quoted
from routeshop._formats.rows import Row
from routeshop._formats.tables import long_form, unread, vocabulary
from routeshop._formats.tables import machines as guess
from routeshop._formats.tables.columns import Columns, flag, ignore_flag
from routeshop._formats.tables.crews import Roster
from routeshop._formats.tables.headers import Header, without_unit
from routeshop._formats.tables.job_times import Entry, Machines, Times, check_size, how_many, spelled, time_reader
from routeshop._formats.tables.listing import Line
from routeshop_checker import InputError


def listed_fields(
    columns: Columns, entries: list[Entry], machines: Machines, roster: Roster
) -> tuple[dict[str, Any], list[Line]]:
    rows = [entry.row for entry in entries]
    label = columns.claims["job" if columns.has("job") else "vertex"].headers[0]
    unread.set_aside_jobs(columns, rows, label, roster.has)
    long_form.claim_by_roster(columns, rows, roster)
    named_by = long_form.machine_names_column(columns, rows)
    if named_by is not None and not columns.has("time"):
        long_form.claim_time(columns, rows)
    timed = guess.machine_columns(columns, rows, machines, roster.has if roster.crews else None)
    by_row = named_by is not None and not timed
    if named_by is not None and by_row:
        columns.claims["machine"] = named_by
    columns.roles |= {each.at: "machines' times" for each in timed}
    if by_row and not columns.has("job"):
        long_form.check_one_job_a_site(columns, entries)
    elif by_row:
        long_form.check_row_numbers(columns, entries)
    elif not timed:
        if machines is None and len(roster.trades) > 1:
            columns.table.source.ledger.warn(
                f"no column says whose a job is, so each of {quoted(roster.trades)} does every job; "
                "if one of them is to do it, give the jobs and the crews a column Trade"
            )
        machines = machines or list(roster.trades) or None
        unread.check_for_machines(columns, rows, how_many(machines))
    job = columns.settle("job", "job") if columns.has("job") else None
    keys = of_rows = [(_job_name(columns, row, job), vertex) for row, vertex in entries]
    times: list[Times | None]
    doers: list[str | None] = [None] * len(rows)
    if by_row:
        of_rows = long_form.with_return_visits(columns, rows, keys)
        keys, times, machines, doers = long_form.by_row(columns, rows, of_rows, machines)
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


def _counts(columns: Columns, rows: list[Row], jobs: int, machines: Machines) -> list[int]:
    """How many there are of each job."""
    if not columns.has("count"):
        return [1] * jobs
    column = columns.settle("count", "number of jobs")
    if jobs < len(rows):
        raise InputError(f"{columns.header.where}: a job with several rows has no count; give {ignore_flag(column)}")
    counts = [columns.whole(row, column) for row in rows]
    check_size(columns, sum(counts) * (how_many(machines) or 1))
    return counts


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


def _by_column(
    columns: Columns, rows: list[Row], timed: list[Header], machines: Machines
) -> tuple[list[Times | None], Machines]:
    count = how_many(machines)
    check_size(columns, len(rows) * (len(timed) or (count or 1) * columns.has("time")))
    if not timed:
        if not columns.has("time"):
            return [None] * len(rows), machines
        read = time_reader(columns, columns.settle("time", "time of every machine"), may_be_empty=False)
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
    readers = [time_reader(columns, each, may_be_empty=True) for each in timed]
    names = machines if isinstance(machines, list) else spelled([each.handle for each in timed])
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
