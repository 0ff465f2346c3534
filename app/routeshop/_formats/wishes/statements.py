"""Wishes outside the tables of jobs, sites and crews: on further sheets, and in lines above and below a table."""

import re

from routeshop._formats.clock import DAY
from routeshop._formats.dates import DAY_PATTERN, FULL_DATE, WEEKDAYS, Day, split_day
from routeshop._formats.durations import is_time
from routeshop._formats.names import Names, keyword, near_miss
from routeshop._formats.rows import Row
from routeshop._formats.spans import MENTION, spans_in
from routeshop._formats.tables import roles, unread
from routeshop._formats.tables.body import Sieve, data_rows
from routeshop._formats.tables.columns import Columns, headings
from routeshop._formats.tables.listing import Line, Listing
from routeshop._formats.tables.table import Table, ignore_sheet_flag
from routeshop._formats.tables.time_columns import time_column
from routeshop._formats.tables.wish_columns import VISITS
from routeshop._formats.wishes.model import Hours, Origin, Wishes
from routeshop._formats.wishes.sentences import ORDER_WORDS, add_rule, rules_in, without_lag
from routeshop._formats.wishes.shifts import pauses_in
from routeshop._formats.wishes.shop import Shop
from routeshop_checker import InputError

_SETTINGS = {
    "start": r"day starts?|start(?:s| time| of (?:the )?day)?|shift starts?",
    "end": r"day ends?|end(?:s| time| of (?:the )?day)?|shift ends?|finish",
    "shift": r"shifts?|working hours|working day|hours",
    "break": r"lunch(?: break)?|break",
    "date": r"date|day|plan date|first day|start date",
    "days": r"days|number of days",
    "depot": r"depot|base",
}
_SETTING = {key: re.compile(rf"(?i)(?:{label})(?: ?[:=] ?| (?:at |is )?)(.+)") for key, label in _SETTINGS.items()}
_NO_WISH = re.compile(r"(?i)help\b|.*\b(?:printed|exported|generated|created|updated|prepared|as of|version|source)\b")
_TITLE_DAY = re.compile(
    rf"(?<!\w)(?={FULL_DATE}|(?:{'|'.join(name[:3] for name in WEEKDAYS).lower()}))(?:{DAY_PATTERN})"
)


def read_asides(listing: Listing, shop: Shop, wishes: Wishes) -> None:
    """Titles and footnotes. One that is not understood gets a warning if it may be a wish."""
    table = listing.columns.table
    for row, role in listing.columns.aside:
        text = " ".join(row.filled).lower()
        if role in ("total", "header again") or _NO_WISH.match(text) or _read_line(table, row, shop, wishes):
            continue
        if role == "title" and (day := _TITLE_DAY.search(text)):
            wishes.title_day = wishes.title_day or Day.of(day[0])
            text = _TITLE_DAY.sub("", text).replace("00:00:00", "")
        if MENTION.search(text) or (ORDER_WORDS.search(text) and role != "title") or " after " in text:
            table.source.ledger.warn(
                f"{row.where}: {' '.join(row.filled)[:80]!r} may be a wish, but was not read as one"
            )


def read_sheet(table: Table, shop: Shop, wishes: Wishes, *, is_overruled: bool) -> Listing | None:
    """A sheet that holds none of the tables. Gives it, if it turns out to list wishes by job or by trade.

    If the workbook `is_overruled` by flags that give tables from elsewhere, the sheet may be one that they replace.
    """
    source, is_named = table.source, table.is_named("rules")
    is_plan = any(
        each.has("job", "machine", "start") for each in headings(table, (roles.JOB, roles.MACHINE, roles.START))
    )
    may_hold = is_named or not (is_plan or is_overruled or table.sheet in source.sheets.rivals)
    if (
        may_hold
        and not table.is_named("closures")
        and (listing := _pairs(table, shop, wishes) or _by_name(table, shop))
    ):
        source.sheets.used.add(str(table.sheet))
        return listing
    for row in table.rows:
        text = " ".join(row.filled)
        if is_named and _read_line(table, row, shop, wishes):
            source.sheets.used.add(str(table.sheet))
        elif _NO_WISH.match(text) or text[0] == "#":
            continue
        elif MENTION.search(text.lower()) or (ORDER_WORDS.search(text) and (is_named or rules_in(text, shop))):
            if is_named or (may_hold and _is_booking(row, shop)):
                cause = "was not understood; give the sheet the headers that routeshop template writes, or give"
                source.ledger.fault(f"{row.where}: {text[:80]!r} {cause} {ignore_sheet_flag(table.sheet)}")
            else:
                source.ledger.warn(f"{row.where}: {text[:80]!r} may be a wish, but its sheet was not used")
                break
        elif is_named and keyword(text) not in ("rule", "rules", "settingvalue", "settings"):
            source.ledger.unused.append(f"{row.where}, {text[:60]!r}, was not used")
    return None


def _is_booking(row: Row, shop: Shop) -> bool:
    names = any(cell in shop.job_names or cell in shop.sites or shop.members(cell) for cell in row.filled[:3])
    return names and any(MENTION.search(cell.lower()) and spans_in(cell, "moment") for cell in row.filled)


def _pairs(table: Table, shop: Shop, wishes: Wishes) -> Listing | None:
    """A table with the columns `First` and `Then`."""
    lag_only = {phrase: said for phrase, said in VISITS.items() if said[0] == "lag"}
    found = (
        each for each in headings(table, (roles.FIRST, roles.THEN, roles.JOB), lag_only) if each.has("first", "then")
    )
    if (columns := next(found, None)) is None or (columns.has("job") and not columns.is_clear("first")):
        return None
    first, then, ledger = columns.settle("first"), columns.settle("then"), table.source.ledger
    job = columns.settle("job") if columns.is_clear("job") else None
    lag = next((each for each in columns.headers if each.at in columns.wishes), None)
    rows = list(data_rows(columns, Sieve(lambda row: bool(row(first.at) and row(then.at)), lambda _: False)))
    for row in rows:
        with ledger.collecting():
            wait = time_column(columns, lag, travel=False)(row) if lag and is_time(row(lag.at)) else 0
            jobs = _jobs_named(row.name(job.at), row, shop) if job and row(job.at) else None
            origin = Origin.of(table, row, [first.at, then.at])
            add_rule(columns.name(row, first), columns.name(row, then), wait, origin, shop, wishes, jobs)
    ledger.meanings.append(
        f"{columns.place(first, then)}: the work under {then} starts once that under {first} has ended"
    )
    columns.wishes.clear()
    return _listed(columns, [Line(row) for row in rows], "orders")


def _by_name(table: Table, shop: Shop) -> Listing | None:
    """A table of wishes, with the job, the site or the trade of each."""
    keys = (roles.JOB, roles.VERTEX, roles.MACHINE)
    found = (each for each in headings(table, keys, VISITS) if each.wishes and any(each.has(key.name) for key in keys))
    if (columns := next(found, None)) is None:
        return None
    job, site, trade = (
        columns.settle(key.name, said) if columns.has(key.name) else None
        for key, said in zip(keys, ("job", "site", "trade"), strict=True)
    )
    is_for_trades = job is None and site is None
    if is_for_trades and not set(columns.wishes.values()) <= {"after", "before", "lag"}:
        return None
    lines, sites = [], Names(list(shop.sites))
    for row in data_rows(columns, Sieve(lambda row: len(row.filled) > 1, shop.job_names.__contains__)):
        with table.source.ledger.collecting():
            label = row.name(trade.at) if trade and row(trade.at) else None
            if label and not shop.members(label):
                raise InputError(f"{row.where}: unknown trade or crew {label!r}{near_miss(label, shop.machines)}")
            at = sites.find(row.name(site.at)) if site else None
            place = None if at is None else sites.names[at]
            key = job or site
            jobs = _jobs_named(columns.name(row, key), row, shop, place) if key else None
            lines.append(Line(row, place, jobs, label))
    return _listed(columns, lines, "wishes") if lines else None


def _jobs_named(name: str, row: Row, shop: Shop, site: str | None = None) -> list[str]:
    for spelling in (name, f"{name} ({site})"):
        if (at := shop.job_names.find(spelling)) is not None:
            return [shop.job_names.names[at]]
    if (at := (sites := Names(list(shop.sites))).find(name)) is not None:
        return shop.sites[sites.names[at]]
    hint = near_miss(name, shop.job_names.names)
    raise InputError(f"{row.where}: unknown job {name!r}{hint}")


def _listed(columns: Columns, lines: list[Line], kind: str) -> Listing:
    unread.set_aside_times(columns, [line.row for line in lines])
    columns.account(kind)
    return Listing(columns, lines)


def _read_line(table: Table, row: Row, shop: Shop, wishes: Wishes) -> bool:
    """`Painter after Plumber`, `Day starts: 08:00` or `Lunch 12:00-12:30`, in one cell or several."""
    text, source = " ".join(row.filled)[:500], table.source
    origin = Origin.of(table, row, [at for at in range(row.width) if row(at)])
    if ORDER_WORDS.search(text) or ">" in text:
        remark = " ".join(row.filled[1:])
        is_alone = ORDER_WORDS.search(row.filled[0]) and not (re.search(r"\d", remark) or ORDER_WORDS.search(remark))
        sentence, lag = without_lag(text, origin, source)
        if is_alone and not rules_in(sentence, shop):
            sentence, lag = without_lag(row.filled[0][:500], origin, source)
        for first, then in (rules := rules_in(sentence, shop)):
            with source.ledger.collecting():
                add_rule(first, then, lag, origin, shop, wishes)
                source.ledger.meanings.append(f"{origin.where}: {then!r} starts once {first!r} has ended")
        if rules:
            return True
    for key, pattern in _SETTING.items():
        if (match := pattern.fullmatch(text)) and (meaning := _set(key, match[1], origin, table, shop, wishes)):
            source.ledger.meanings.append(f"{origin.where}: {meaning}")
            return True
    return False


def _set(key: str, value: str, origin: Origin, table: Table, shop: Shop, wishes: Wishes) -> str | None:
    """Says what was set. None if the value does not fit."""
    spans = spans_in(value, {"start": "begin", "end": "end"}.get(key))
    if (
        key == "start"
        and spans
        and len(spans) == 1
        and spans[0].begin
        and not spans[0].end
        and 0 < spans[0].begin.seconds < DAY
    ):
        wishes.start = spans[0].begin.seconds
        wishes.first_day = spans[0].days[0][0] if spans[0].days else wishes.first_day
        return "the plan starts at this time"
    if key in ("end", "shift") and spans:
        wishes.shifts.setdefault(None, []).append(Hours(spans, origin, is_daily=True))
        return "the shift of each crew that has none of its own"
    if key == "break":
        try:
            wishes.breaks.setdefault(None, []).extend(pauses_in(value, origin, table.source))
        except InputError:
            return None
        return "a break for each crew that has none of its own"
    if key in ("date", "start") and (day := split_day(value))[0] and day[1] in ("", "00:00:00"):
        wishes.first_day = day[0]
        return "the first day of the plan"
    if key == "days" and re.fullmatch(r"[1-9]\d?", value):
        wishes.days = int(value)
        return "times that give no day repeat on so many days"
    if key == "depot" and (at := shop.vertices.find(value)) is not None and table.source.options.depot is None:
        shop.move_depot(shop.vertices.names[at])
        return "the depot"
    return None
