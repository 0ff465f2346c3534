"""When jobs may be done, and by which crew: the columns for that in the tables of jobs and sites."""

import re
from collections import defaultdict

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
    """Opening hours add up, also over the rows of a site. Each other slot is a wish of its own."""
    columns, ledger = listing.columns, listing.columns.table.source.ledger
    slots, days = slots_of(listing, *_OPENING, *_WINDOWS), slots_of(listing, "day")
    opening = [slot for slot in slots if slot.role in _OPENING and not trade_in(slot.first[0], shop)]
    others = [slot for slot in slots if slot not in opening]
    windows = [slot for slot in others if slot.role == "window" or (slot.role == "earliest" and slot.second)]
    numbered = [slot for slot in windows if re.search(r"\d", slot.first[0].text)]
    groups = [[slot] for slot in others if not numbered or slot not in windows] + [windows] * bool(numbered)
    for group in filter(None, [opening, *groups, days] * bool(listing.lines)):
        headers = [each for slot in group for each in slot.headers]
        ledger.meanings.append(f"{columns.place(*headers)}: {_meaning(group, listing)}")
    hours_of: dict[tuple[str, ...], list[tuple[Line, Hours]]] = defaultdict(list)
    filled: dict[tuple[tuple[str, ...], int], set[bool]] = defaultdict(set)
    for line in listing.lines if slots or days else ():
        jobs = jobs_of(line, shop)
        with ledger.collecting():
            day = joined(days, line.row, is_daily=False)
            if hours := joined(opening, line.row, day, is_daily=True):
                hours_of[tuple(jobs)].append((line, hours))
            if day and (line.jobs is not None or not opening):
                wishes.visits.append(Visit(jobs, line.machine, day))
            for group in groups:
                if hours := joined(group, line.row, day, is_daily=group[0].role in _OPENING):
                    trade = trade_in(group[0].first[0], shop) or line.machine
                    wishes.visits.append(Visit(jobs, trade, hours, group[0].end_role in ("latest-start", "arrival")))
                if line.machine:
                    filled[tuple(jobs), id(group)].add(hours is not None)
    for group in groups:
        if any(key[1] == id(group) and len(seen) > 1 for key, seen in filled.items()):
            ledger.warn(f"a time in {columns.place(*group[0].headers)} bounds its own row, not the job's other rows")
    for some, rows in hours_of.items():
        wishes.visits += _opening_hours(list(some), rows)


def _opening_hours(jobs: list[str], rows: list[tuple[Line, Hours]]) -> list[Visit]:
    """Hours in one row of a job are those of the whole job, unless its rows differ."""
    first, hours = rows[0]
    if first.jobs is None:
        spans = tuple(span if span.days else span.on(each.days) for _, each in rows for span in each.spans)
        return [Visit(jobs, None, Hours(spans, hours.origin, is_daily=True, counted_in=hours.counted_in))]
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
