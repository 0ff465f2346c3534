"""The columns that no wish and no job came from. None is dropped without a word."""

import re
from collections.abc import Callable

from routeshop._formats.durations import NO_VALUE, is_time, rough_minutes
from routeshop._formats.spans import MENTION, spans_in
from routeshop._formats.tables.body import rows_named
from routeshop._formats.tables.columns import flag, ignore_flag, ignoring
from routeshop._formats.tables.headers import Header, words_in
from routeshop._formats.tables.listing import Listing
from routeshop._formats.tables.vocabulary import is_total, is_tradesperson
from routeshop._formats.wishes.sentences import ORDER_WORDS

TEMPLATE = "routeshop template writes a workbook whose headers need no flag"

_OVER = re.compile(
    r"(?i)(?:cancell?ed|done|completed?|finished|closed|on hold|hold|postponed|deferred|void|deleted|skip|inactive|"
    r"sick|off|absent|(?:on )?holiday|(?:on )?leave|unavailable|erledigt|storniert)\b.{0,30}"
)
_YES, _NO = {"yes", "y", "x", "true", "1", "✓", "✔"}, {"no", "n", "false", "0"}
_LIMITS = {"shift", "hours", "max", "maximum", "limit", "overtime", "minutes", "availability"}
_WANTED = {"active", "include", "available", "plan", "working", "confirmed", "today"}
_USEFUL_NUMBERS = {
    "phone",
    "tel",
    "telephone",
    "mobile",
    "postcode",
    "zip",
    "room",
    "floor",
    "code",
    "no",
    "number",
    "id",
}


def refuse_suspects(listing: Listing, *, of_crews: bool, has_clock: bool) -> None:
    """Each way out is whole: with it, the column needs no further flag."""
    columns = listing.columns
    durations = [
        each for each in columns.headers if columns.roles.get(each.at, "").startswith(("time of", "machines'"))
    ]
    for header, holds, cell in columns.suspects:
        span = (spans_in(cell, "moment") or [None])[0]
        if holds == "jobs":
            roles = ["after", "before"]
        elif span and span.is_moment:
            roles = (
                ["shift-start", "shift-end", "break-start", "break-end"]
                if of_crews
                else ["appointment", "earliest", "latest"]
            )
        elif span and span.days and not re.search(r"\d:\d\d|[ap]m", cell.lower()):
            roles = ["day"] if of_crews else ["day", "earliest", "latest"]
        else:
            roles = ["shift", "break", "closed"] if of_crews else ["window", "hours", "closed"]
        needs_start = holds == "times" and not has_clock and "shift" not in roles[0]
        ways = [flag(role, header) + " --start 08:00" * needs_start for role in roles if header.text]
        if (
            is_time(cell)
            and not durations
            and not of_crews
            and listing.lines[0].jobs is not None
            and "time" not in columns.roles.values()
        ):
            ways.append(f"{flag('time', header)} if they are lengths of work")
        what = "names other jobs" if holds == "jobs" else "holds what look like times of day or dates"
        columns.doubt(
            f"the column {header} {what}, such as {cell[:40]!r}; say what they are with {', or '.join(ways)}, "
            f"or leave it out with {ignore_flag(header)}; {TEMPLATE}"
            if ways
            else f"the column {header} {what}; give it a header, or give {ignore_flag(header)}"
        )


def account_for(listing: Listing, names_trade: Callable[[str], object], *, of_crews: bool) -> None:
    """Texts go to the crews. Those that read like a wish, or say that a row is off, get a warning."""
    columns, ledger = listing.columns, listing.columns.table.source.ledger
    for header in columns.unused():
        filled = [line for line in listing.lines if line.row(header.at).casefold() not in NO_VALUE]
        if ignoring(columns.table, [header]):
            ledger.unused.append(f"{columns.place(header)} was left out, as asked")
            continue
        cells = {line.row(header.at) for line in filled}
        is_text = not all(map(is_time, cells)) or bool(cells and _USEFUL_NUMBERS.intersection(header.words))
        is_shown = is_text and not of_crews and any(line.site or line.jobs for line in filled)
        ledger.unused.append(
            f"{columns.place(header)} " + ("only goes onto the crews' sheets" if is_shown else "was not used")
        )
        for line in filled if is_shown else ():
            texts, keys = (ledger.site_texts, [line.site or ""]) if line.jobs is None else (ledger.job_texts, line.jobs)
            for said in (texts.setdefault(key, {}) for key in keys):
                known, cell = said.get(header.text or "Note"), line.row(header.at)
                said[header.text or "Note"] = (
                    cell if known is None else known if cell in known.split("; ") else f"{known}; {cell}"
                )
        if (
            of_crews
            and cells
            and _LIMITS.intersection(words_in(header.text))
            and (all(map(is_time, cells)) or not _has_shifts(listing))
        ):
            ledger.warn(
                f"{columns.place(header)} limits no crew; write a shift as in 08:00-16:00 under the header Shift"
            )
        if not of_crews and cells and all(names_trade(cell) or is_tradesperson(Header.of(0, cell)) for cell in cells):
            ledger.warn(
                f"{columns.place(header)} names trades, but was not used; head each column of times with its trade, "
                "or for an order, write it as in Plumber, Painter under Sequence"
            )
        over = {cell for cell in cells if _is_off(header, cell)}
        if rows := [line.row for line in filled if line.row(header.at) in over]:
            said_so = " or ".join(map(repr, sorted(over)[:3]))
            ledger.warn(
                f"{columns.place(header)} says {said_so} in {rows_named(rows)}; "
                "every row is planned, so delete those that are off"
            )
        wishful = {
            cell
            for cell in cells - over
            if not is_time(cell) or (":" in cell and rough_minutes(cell) >= 6 * 60 and not is_total(header))
        }
        wishful = {cell for cell in wishful if MENTION.search(cell.lower()) or ORDER_WORDS.search(cell)}
        if rows := [line.row for line in filled if line.row(header.at) in wishful]:
            more = f", and {len(rows) - 1} more like it" * (len(rows) > 1)
            ledger.warn(
                f"{columns.place(header)} is only text, so the plan does not keep to {rows[0](header.at)[:60]!r} in "
                f"{rows[0].where.rpartition(', ')[2]}{more}; "
                f"such wishes go under headers like {'Shift and Break' if of_crews else 'Earliest, Latest and After'}"
            )


def _has_shifts(listing: Listing) -> bool:
    return any(role.startswith("shift") for role in listing.columns.wishes.values())


def _is_off(header: Header, cell: str) -> bool:
    if _OVER.fullmatch(header.text):
        return cell.casefold() in _YES
    first, *rest = re.split(r"\W+", cell.casefold(), maxsplit=1)
    is_denied = first in _NO and (bool(_WANTED.intersection(header.words)) or any(map(_OVER.fullmatch, rest)))
    return is_denied or _OVER.fullmatch(cell) is not None
