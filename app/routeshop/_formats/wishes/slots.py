"""The columns that state one stretch of time together, such as `Opens` and `Closes`, and their cells as spans."""

import re
from dataclasses import dataclass, field, replace
from functools import cached_property

from routeshop._formats.dates import Day, from_serial, split_day
from routeshop._formats.durations import NO_VALUE
from routeshop._formats.rows import Row
from routeshop._formats.spans import Span, spans_in
from routeshop._formats.tables.columns import Columns, ignore_flag
from routeshop._formats.tables.headers import Header, words_in
from routeshop._formats.tables.listing import Listing
from routeshop._formats.tables.wish_columns import HOUR, TICKS, days_in, subject_in
from routeshop._formats.wishes.model import Hours, Origin
from routeshop_checker import InputError

_ALL_DAY = {"any", "anytime", "any time", "always", "open", "all day", "24/7", "24h", "24 h", "24 hours"}
FREE = NO_VALUE | _ALL_DAY | {"no", "flexible", "flex", "whenever", "eod", "end of day"}
"""Cells that ask for nothing."""

_UNDECIDED = {"asap", "tbc", "tbd", "tba", "?"}
_ENDS = {
    "opens": ("closes",),
    "earliest": ("latest", "latest-start", "closes"),
    "appointment": ("latest",),
    "closed-from": ("closed-until",),
    "shift-start": ("shift-end",),
    "break-start": ("break-end",),
}
"""The roles that can end what another begins."""
_LONE = {
    **dict.fromkeys(_ENDS, "begin"),
    **{end: "end" for ends in _ENDS.values() for end in ends},
    "appointment": "moment",
}


@dataclass(eq=False)
class Slot:
    """Each end has one column, or one for the date and one for the time."""

    listing: Listing
    role: str
    first: list[Header]
    second: list[Header] = field(default_factory=list)

    @property
    def columns(self) -> Columns:
        return self.listing.columns

    @property
    def headers(self) -> list[Header]:
        return self.first + self.second

    @property
    def end_role(self) -> str:
        return self.columns.wishes[self.headers[-1].at]

    def origin(self, row: Row) -> Origin:
        return Origin.of(self.columns.table, row, [each.at for each in self.headers])

    @cached_property
    def counted_in(self) -> str | None:
        """Plain numbers are times of day if all look like 8, 17 or 0830, and the header names no unit."""
        cells = {row(each.at) for row in self.listing.rows for each in self.headers}
        numbers = [number for cell in cells for number in re.findall(r"\d+", cell)]
        if not numbers or not all(re.fullmatch(r"[\d ,;–-]*", cell) for cell in cells - FREE) or self.role == "day":
            return None
        if any(split_day(from_serial(cell))[0] for cell in cells):
            return None
        unit = next((each.unit for each in self.headers if each.unit in ("s", "min") and self.role != "break"), None)
        numbers += [
            row(at)
            for at in self.columns.wishes
            for row in self.listing.rows
            if row(at).isdigit() and self.columns.wishes[at] in _LONE
        ]
        is_clock = all(map(HOUR.fullmatch, numbers)) and not any("steps" in each.bracket for each in self.headers)
        return unit or (None if is_clock else "steps")

    @cached_property
    def _dates_only(self) -> set[int]:
        """Programs write a date as its midnight."""
        cells = {each.at: {row(each.at) for row in self.listing.rows} - {""} for each in self.headers}
        return {at for at, some in cells.items() if all(re.fullmatch(r".{8,}[ T]0?0:00(:00)?", cell) for cell in some)}

    def text(self, row: Row, headers: list[Header]) -> str:
        parts = []
        for each in headers:
            cell = self.columns.cell(row, each)
            cell = from_serial(cell) if each.unit is None else cell
            if cell.casefold() in _UNDECIDED:
                self.columns.table.source.ledger.warn(
                    f"{self.origin(row).where}: {cell!r} is no time, and bounds nothing"
                )
            elif self.role in ("hours", "shift", "break") and re.fullmatch(r"\d{4}-\d\d-\d\d( 00:00:00)?", cell):
                cause = "is a date, as a spreadsheet makes one of 8-12; write the hours as in 08:00-12:00"
                raise InputError(f"{self.columns.where(row, each)}: {cell[:10]} {cause}")
            elif self.days and cell.casefold() in TICKS | _ALL_DAY:
                parts.append("all day")
            elif cell.casefold() not in FREE | {"n", "false"}:
                cell = re.sub(r"[ T]0?0:00(:00)?$", "", cell) if each.at in self._dates_only else cell
                parts.append(
                    re.sub(r"\b\d{1,3}\b", r"day \g<0>", cell)
                    if self.role == "day" and re.fullmatch(r"\d{1,3}([ ,-]+\d{1,3})?", cell)
                    else cell
                )
        return " ".join(parts)

    @cached_property
    def days(self) -> tuple[tuple[Day, Day], ...]:
        """Those of a header such as `Mon-Fri` or `Sat open`."""
        return days_in(self.first[0])[0]

    @cached_property
    def kind(self) -> str:
        """The same for `Opens` and `Opens 2`, or `Morning` and `Afternoon`: such slots add up, and others all hold."""
        return "" if self.days or self.role.startswith("closed") else subject_in(self.first[0]) or "hours"

    def spans(self, row: Row) -> tuple[Span, ...]:
        """There are none if the cells ask for nothing."""
        first, second = self.text(row, self.first), self.text(row, self.second)
        if not first and not second:
            return ()
        lone = None if first and second else "end" if second else _LONE.get(self.role)
        spans = spans_in(" - ".join(filter(None, (first, second))), lone, in_numbers=self.counted_in is not None)
        if spans is None:
            cells = " and ".join(repr(cell[:60]) for cell in (first, second) if cell)
            like = "08:30 or 2026-03-02 08:30" if lone or second else "08:00-12:00, 13:00-17:00"
            like = "2026-03-02, Tue or day 2" if self.role == "day" else like
            raise InputError(
                f"{self.columns.where(row, self.first[0])}: cannot read {cells} as a time; write it as in {like}, "
                f"or give {' '.join(map(ignore_flag, self.headers))}"
            )
        spans = tuple(span if span.days else span.on(self.days) for span in spans)
        is_closed = self.role.startswith("closed")
        return tuple(replace(span, is_closed=True) for span in spans) if is_closed else spans


def slots_of(listing: Listing, *roles: str) -> list[Slot]:
    """A column that ends something joins the nearest that begins it, on its left if there is one."""
    columns, sides = listing.columns, list[tuple[str, list[Header]]]()
    headers = [each for each in columns.headers if columns.wishes.get(each.at) in roles]
    for header in sorted(headers, key=lambda each: not _is_date(each)):
        role = columns.wishes[header.at]
        dates = [
            some for other, some in sides if other == role != "day" and _is_date(some[-1]) and not _is_date(header)
        ]
        if dates := [some for some in dates if subject_in(some[0]) == subject_in(header)]:
            dates[0].append(header)
        else:
            sides.append((role, [header]))
    sides.sort(key=lambda side: side[1][0].at)
    slots = [Slot(listing, role, some) for role, some in sides if _LONE.get(role) != "end"]
    for role, some in (side for side in sides if _LONE.get(side[0]) == "end"):
        is_alone = role == "latest" and {"deadline", "due"}.intersection(some[0].words)
        begun = [slot for slot in slots if role in _ENDS.get(slot.role, ()) and not slot.second and not is_alone]
        begun = [slot for slot in begun if slot.role != "appointment" or not {"latest", "by"} & {*some[0].words}]
        if begun:
            min(
                begun, key=lambda slot: (slot.first[0].at > some[0].at, abs(slot.first[0].at - some[0].at))
            ).second = some
        else:
            slots.append(Slot(listing, role, some))
    return sorted(slots, key=lambda slot: slot.first[0].at)


def _is_date(header: Header) -> bool:
    return bool({"date", "day"}.intersection(words_in(header.text)))


def joined(slots: list[Slot], row: Row, days: Hours | None = None, *, is_daily: bool) -> Hours | None:
    """What these slots allow together. The row's `days` hold for the times that name none."""
    said = [(slot, spans) for slot in slots if (spans := slot.spans(row))]
    on = tuple(day for span in days.spans if not span.is_closed for day in span.days) if days else ()
    kinds = list(dict.fromkeys(slot.kind for slot, _ in said if slot.kind)) or [""]
    found = []
    for kind in kinds if said else ():
        alike = [(slot, spans) for slot, spans in said if slot.kind == kind or (not slot.kind and kind == kinds[0])]
        origin = Origin.of(slots[0].columns.table, row, [each.at for slot, _ in said for each in slot.headers])
        found.append(
            Hours(tuple(span for _, spans in alike for span in spans), origin, is_daily, on, alike[0][0].counted_in)
        )
    off = tuple(span for span in days.spans if span.is_closed) if days else ()
    return replace(found[0], spans=found[0].spans + off, also=tuple(found[1:])) if found else None
