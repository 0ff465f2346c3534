"""When jobs may be done, and by which crew: the columns for that in the tables of jobs and sites."""

import re
from collections import defaultdict
from dataclasses import replace

from routeshop._formats.names import Names, near_miss
from routeshop._formats.tables.headers import Header
from routeshop._formats.tables.listing import Line, Listing
from routeshop._formats.wishes.model import Hours, Visit, Wishes
from routeshop._formats.wishes.shop import Shop
from routeshop._formats.wishes.slots import FREE, Slot, joined, slots_of
from routeshop_checker import InputError

_OPENING = ("hours", "opens", "closes", "closed", "closed-from", "closed-until")
_WINDOWS = ("window", "earliest", "latest", "latest-start", "arrival", "appointment")
_WITHIN = "the work starts and ends within these times"
_MEANINGS = {
    "earliest": "the work starts at this time or later",
    "latest": "the work ends by this time",
    "latest-start": "the work of each crew starts by this time, and may end later",
    "arrival": "the work of each crew starts within these times, and may end later",
    "appointment": "the work starts at exactly this time; given two times, it starts and ends within them",
    "day": "the work is done on that day",
}


def jobs_of(line: Line, shop: Shop) -> list[str]:
    return shop.sites.get(line.site or "", []) if line.jobs is None else line.jobs


def trade_in(header: Header, shop: Shop) -> str | None:
    """The `Plumber` of `Plumber from`."""
    names = header.text.split()
    parts = (" ".join(names[at:stop]) for at in range(len(names)) for stop in range(len(names), at, -1))
    return next((part for part in parts if part != header.text and len(part) > 1 and shop.members(part)), None)


def read_visits(listing: Listing, shop: Shop, wishes: Wishes) -> None:
    """Opening hours add up over the rows of a site. Each other kind of slot is a wish of its own."""
    slots, days = slots_of(listing, *_OPENING, *_WINDOWS), slots_of(listing, "day")
    if not listing.lines or not (slots or days):
        return
    columns, ledger = listing.columns, listing.columns.table.source.ledger
    opening = [slot for slot in slots if slot.role in _OPENING and not trade_in(slot.first[0], shop)]
    kinds: dict[tuple[str, str], list[Slot]] = defaultdict(list)
    for slot in (slot for slot in slots if slot not in opening):
        kinds[slot.role, slot.kind or slot.first[0].text].append(slot)
    for group in filter(None, [opening, *kinds.values(), days]):
        headers = [each for slot in group for each in slot.headers]
        ledger.meanings.append(f"{columns.place(*headers)}: {_meaning(group, listing)}")
    hours_of: dict[tuple[str, ...], list[tuple[Line, Hours]]] = defaultdict(list)
    dated: list[tuple[Line, Hours | None]] = []
    for line in listing.lines:
        with ledger.collecting():
            dated.append((line, day := joined(days, line.row, is_daily=False)))
            hours = joined(opening, line.row, day, is_daily=True)
            if day and line.jobs is not None:
                wishes.visits.append(Visit(line.jobs, line.machine, day))
            elif day and (hours is None or ("open" in days[0].kind and all(span.is_closed for span in hours.spans))):
                hours = replace(day, spans=day.spans + (hours.spans if hours else ()), is_daily=True)
            if hours:
                hours_of[tuple(jobs_of(line, shop))].append((line, hours))
    for group in kinds.values():
        wishes.visits += _windows(group, dated, shop)
    for some, rows in hours_of.items():
        wishes.visits += _opening_hours(list(some), rows)


def _windows(group: list[Slot], dated: list[tuple[Line, Hours | None]], shop: Shop) -> list[Visit]:
    slot, columns, ledger = group[0], group[0].columns, group[0].columns.table.source.ledger
    trade, bounds_start = trade_in(slot.first[0], shop), slot.end_role in ("latest-start", "arrival")
    visits, unbounded = [], set[str]()
    for line, day in dated:
        with ledger.collecting():
            if hours := joined(group, line.row, day, is_daily=slot.role in _OPENING):
                visits.append(Visit(jobs_of(line, shop), trade or line.machine, hours, bounds_start))
            elif line.machine:
                unbounded.update(jobs_of(line, shop))
    if any(unbounded.intersection(visit.jobs) for visit in visits):
        ledger.warn(f"a time in {columns.place(*slot.headers)} bounds its own row, not the job's other rows")
    is_stray = columns.table.sheet and not any(map(columns.table.is_named, ("sites", "rules")))
    if (
        is_stray
        and slot.kind in ("from", "start")
        and not any(line.jobs for line, _ in dated)
        and "number of jobs" not in columns.roles.values()
    ):
        way_out = "for the opposite, write Closed from and Closed until"
        ledger.warn(f"the times in {columns.place(*slot.headers)} were read as when work may be done; {way_out}")
    return visits


def _opening_hours(jobs: list[str], rows: list[tuple[Line, Hours]]) -> list[Visit]:
    """Hours in one row of a job are those of the whole job, unless its rows differ."""
    first, hours = rows[0]
    if first.jobs is None:
        spans = tuple(span if span.days else span.on(each.days) for _, each in rows for span in each.spans)
        return [Visit(jobs, None, replace(hours, spans=spans, days=()))]
    if len({(each.spans, each.days) for _, each in rows}) == 1:
        return [Visit(jobs, None, hours)]
    return [Visit(jobs, line.machine, each) for line, each in rows]


def _meaning(group: list[Slot], listing: Listing) -> str:
    slot = group[0]
    if all(each.role.startswith("closed") for each in group):
        said = "no work is done at these times"
    elif slot.role in _OPENING:
        said = f"opening hours; {_WITHIN}"
    else:
        said = _MEANINGS["arrival"] if slot.second and slot.end_role == "latest-start" else _WITHIN
        said = said if slot.second else _MEANINGS.get(slot.role, said)
    if slot.counted_in:
        said += f", counted in {slot.counted_in} from the start of the plan"
    return said + ", for each job at the site" * all(line.jobs is None for line in listing.lines)


def assign(listing: Listing, shop: Shop) -> None:
    """Of a team, only the crews that a row names keep their times."""
    columns, crews = listing.columns, Names(shop.machines if shop.roster.crews else [])
    ledger = columns.table.source.ledger
    for header in (each for each in columns.headers if columns.wishes.get(each.at) == "assigned"):
        ledger.meanings.append(f"{columns.place(header)}: this crew does its trade's part of the job")
        jobs = {job["name"]: job["times"] for job in shop.fields["jobs"]}
        for line in (line for line in listing.lines if line.row(header.at).casefold() not in FREE):
            cell, where = line.row(header.at), columns.where(line.row, header)
            with ledger.collecting():
                named = [
                    _crew(name, crews, where)
                    for name in ([cell] if cell in crews else re.split(r"[,/&+]| or | and ", cell))
                ]
                if len(set(map(shop.team_of, named))) < len(named) and not re.search("/| or ", cell):
                    raise InputError(f"{where}: one crew of a trade does a job; write {' or '.join(named)}")
                for job, crew in ((job, crew) for job in jobs_of(line, shop) for crew in named):
                    if crew not in shop.times[job] or (line.machine and crew not in shop.members(line.machine)):
                        raise InputError(f"{where}: {crew!r} is of no trade that this row needs")
                    for other in set(shop.teams.get(shop.team_of(crew), ())) - set(named):
                        jobs[job][crews.index[other]] = None
        shop.forget()


def _crew(name: str, crews: Names, where: str) -> str:
    if (found := crews.find(name.strip())) is None:
        raise InputError(f"{where}: unknown crew {name.strip()!r}{near_miss(name, crews.names)}")
    return crews.names[found]
