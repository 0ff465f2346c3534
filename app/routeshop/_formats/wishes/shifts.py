"""Shifts and breaks, from the table of crews."""

import re

from routeshop._formats import durations, numbers
from routeshop._formats.rows import Row
from routeshop._formats.source import Source
from routeshop._formats.spans import Span, spans_in
from routeshop._formats.tables.listing import Listing
from routeshop._formats.wishes.model import Hours, Origin, Pause, Wishes
from routeshop._formats.wishes.slots import Slot, joined, slots_of
from routeshop_checker import InputError

LENGTH = re.compile(
    r"(?i)(?<![\d:.–-])(?:[0-3](?:[.,]\d+)? ?(?:h|hrs?|hours?)\b(?: ?\d+ ?min\w*)?|\d+ ?(?:min\w*\.?|m\b|')|"
    r"0{1,2}:\d\d(?::00)?(?! ?[-–]))(?![-–:\d])"
)
"""The length of a break or a wait among other words. `12h` is a time of day."""
_FILLERS = re.compile(r"\b(?:lunch|break|tea|unpaid|paid|within|in|anywhere|sometime)\b|^ from(?=[ \d:.apm]+$)")
"""`1 hour from 12:30` begins just then."""
_HOW = "write it as in 12:00-12:30, or as in 30 min between 11:30 and 13:30"


def read_shifts(listing: Listing, wishes: Wishes) -> None:
    columns, ledger = listing.columns, listing.columns.table.source.ledger
    shifts, days = (
        slots_of(listing, "shift", "shift-start", "shift-end", "closed", "closed-from", "closed-until"),
        slots_of(listing, "day"),
    )
    breaks = _by_break(slots_of(listing, "break", "break-start", "break-end", "break-length"))
    if headers := [each for slot in shifts + days for each in slot.headers]:
        said = "shifts; a crew leaves home no earlier, and is back by the end"
        ledger.meanings.append(f"{columns.place(*sorted(headers, key=lambda each: each.at))}: {said}")
    for slots in breaks:
        said = "a break in one piece within these times, in which the crew neither works nor drives"
        ledger.meanings.append(f"{columns.place(*(each for slot in slots for each in slot.headers))}: {said}")
    for line in listing.lines:
        with ledger.collecting():
            day = joined(days, line.row, is_daily=True)
            shift = joined(shifts, line.row, day, is_daily=True) or day
            if shift:
                wishes.shifts.setdefault(line.machine, []).append(shift)
                if any(span.is_closed and span.begin and span.end and span.begin.seconds for span in shift.spans):
                    way_out = "for a pause wherever it is, write them under Break"
                    ledger.warn(f"{shift.origin.where}: the crew spends its hours off at home; {way_out}")
            for pause in (pause for slots in breaks for pause in _pauses(slots, line.row)):
                wishes.breaks.setdefault(line.machine, []).append(pause._replace(shifts=[shift] if shift else []))


def _by_break(slots: list[Slot]) -> list[list[Slot]]:
    """`Lunch from`, `Lunch to` and `Lunch (min)` are one break, and so are `Lunch` and `Break (min)`."""
    lengths = [slot for slot in slots if slot.role == "break-length" or _holds_lengths(slot)]
    groups = [[slot] for slot in slots if slot not in lengths]
    for length in lengths:
        free = [group for group in groups if len(group) == 1 and group[0] not in lengths]
        alike = [group for group in free if group[0].first[0].words[:1] == length.first[0].words[:1]]
        is_general = (
            length.kind.partition(" ")[0] not in ("lunch", "tea", "coffee", "meal") and len(free) == len(lengths) == 1
        )
        if fitting := alike or free * is_general:
            fitting[0].append(length)
        else:
            groups.append([length])
    return groups


def _holds_lengths(slot: Slot) -> bool:
    cells = {slot.text(row, slot.first) for row in slot.listing.rows} - {""}
    return slot.role == "break" and bool(cells) and all(_is_length(cell, slot.first[0].unit) for cell in cells)


def _is_length(cell: str, unit: str | None) -> bool:
    if numbers.looks_numeric(cell):
        return unit is not None or (cell.isdigit() and int(cell) < 200 and int(cell) % 5 == 0)
    return durations.is_time(cell) and 0 <= durations.rough_minutes(cell) <= 120


def _pauses(slots: list[Slot], row: Row) -> list[Pause]:
    slot, columns = slots[0], slots[0].columns
    source, origin = (
        columns.table.source,
        Origin.of(columns.table, row, [each.at for one in slots for each in one.headers]),
    )
    length, text = None, slot.text(row, slot.first)
    if len(slots) > 1 or slot.role == "break-length" or (not slot.second and _is_length(text, slot.first[0].unit)):
        header = slots[-1].first[0]
        if cell := slots[-1].text(row, [header]):
            length = steps_of(cell, header.unit or "min", columns.where(row, header), source)
        if len(slots) == 1:
            return [Pause(None, length, origin)] if length else []
    if slot.role == "break" and len(slots) == 1:
        return pauses_in(text, origin, source) if text else []
    spans = slot.spans(row) if slot.second and row(slot.second[0].at) else _spans(text, origin) if text else ()
    if length == 0 or not (spans or length):
        return []
    return [_pause(span, length, origin) for span in spans] or [Pause(None, length, origin)]


def pauses_in(text: str, origin: Origin, source: Source) -> list[Pause]:
    """`12:00-12:30`, `30 min between 11:30 and 13:30`, `12:00 for 45 min`, or several of these."""
    pauses, text = [], durations.without_fractions(text)
    for part in re.split(r"[;\n]|[,+](?=.*\d)", text) if len(LENGTH.findall(text)) > 1 else [text]:
        found = LENGTH.search(part)
        length = steps_of(found[0], "min", origin.where, source) if found else None
        rest = _FILLERS.sub("", LENGTH.sub("", part)).strip(" ,()")
        pauses += (
            [_pause(span, length, origin) for span in _spans(rest, origin)] if rest else [Pause(None, length, origin)]
        )
    return pauses


def _spans(text: str, origin: Origin) -> tuple[Span, ...]:
    if (spans := spans_in(text, "moment")) is None:
        raise InputError(f"{origin.where}: cannot read {text[:60]!r} as a break; {_HOW}")
    return spans


def _pause(span: Span, length: int | None, origin: Origin) -> Pause:
    if span.is_closed or (length is None and (span.is_moment or None in (span.begin, span.end))):
        raise InputError(f"{origin.where}: the break has no length; {_HOW}")
    return Pause(Hours((span,), origin, is_daily=True), length, origin)


def steps_of(text: str, unit: str | None, where: str, source: Source) -> int:
    return durations.cell_steps(text.strip(), unit, where, source, source.options.mark, travel=False)
