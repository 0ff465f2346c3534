"""What has to be done before what: predecessors, numbered steps, and sentences such as `Painter after Plumber`."""

import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property
from itertools import pairwise, product

from routeshop._formats.names import folded, near_miss
from routeshop._formats.tables.columns import ignore_flag
from routeshop._formats.tables.headers import Header
from routeshop._formats.tables.listing import Line, Listing
from routeshop._formats.tables.time_columns import time_column
from routeshop._formats.wishes.model import Origin, Wishes
from routeshop._formats.wishes.sentences import Part, add_orders, add_rule, rules_in, without_lag
from routeshop._formats.wishes.shop import Shop
from routeshop._formats.wishes.slots import FREE
from routeshop._formats.wishes.visits import jobs_of, trade_in
from routeshop_checker import InputError

_MEANINGS = {
    "after": "the work starts once what is named here has ended",
    "before": "the work ends before what is named here starts",
}
_STEP = r"(?i)(?:step |phase |stage )?(\d{1,9})(?:st|nd|rd|th|\.)?"
_WAITS_AFTER = {"after", "drying", "curing", "cure"}


def read_orders(listing: Listing, shop: Shop, wishes: Wishes) -> None:
    columns, reader = listing.columns, _Orders(listing, shop, wishes)
    ledger = columns.table.source.ledger
    for header in (each for each in columns.headers if columns.wishes.get(each.at) in ("after", "before", "step")):
        role, made = columns.wishes[header.at], len(wishes.orders)
        lines = [line for line in listing.lines if columns.cell(line.row, header).casefold() not in FREE]
        if role == "step" and all(re.fullmatch(_STEP, line.row.name(header.at)) for line in lines):
            meaning = reader.read_steps(header, lines)
        else:
            meaning = _MEANINGS.get(role, "the trades come in this order")
            meaning += ", for the whole trade and in every job" * (listing in shop.roster.listings)
            for line in lines:
                with ledger.collecting():
                    reader.read_cell(header, role, line)
        if len(wishes.orders) > made:
            ledger.meanings.append(f"{columns.place(header)}: {meaning}")
        elif lines:
            del columns.roles[header.at]
            ledger.warn(f"{columns.place(header)} puts no work in an order; name a predecessor under the header After")
    if reader.lag is not None:
        side = "after this row's work" if reader.lag_follows else "between the two"
        ledger.meanings.append(f"{columns.place(reader.lag)}: in an order, at least so much time passes {side}")
        for where in reader.lags.keys() - reader.used_lags:
            ledger.warn(f"{where}: the wait in the column {reader.lag} belongs to no order, and was not used")


@dataclass
class _Orders:
    listing: Listing
    shop: Shop
    wishes: Wishes
    used_lags: set[str] = field(default_factory=set)

    @cached_property
    def lag(self) -> Header | None:
        columns = self.listing.columns
        return next((each for each in columns.headers if columns.wishes.get(each.at) == "lag"), None)

    @property
    def lag_follows(self) -> bool:
        return self.lag is not None and bool(_WAITS_AFTER.intersection(self.lag.words))

    @cached_property
    def lags(self) -> dict[str, int]:
        """By the place of the row."""
        lag, columns, lags = self.lag, self.listing.columns, {}
        for row in self.listing.rows if lag else ():
            with columns.table.source.ledger.collecting():
                if lag and row(lag.at).casefold() not in FREE | {"0"}:
                    lags[row.where] = time_column(columns, lag, travel=False)(row)
        return lags

    def _wait(self, own: Line, firsts: list[Line]) -> int:
        places = [line.row.where for line in (firsts if self.lag_follows else [own])]
        self.used_lags.update(places)
        return max((self.lags.get(where, 0) for where in places), default=0)

    def _parts(self, lines: list[Line]) -> list[Part]:
        return [(job, line.machine) for line in lines for job in jobs_of(line, self.shop)]

    def _origin(self, line: Line, header: Header) -> Origin:
        waits = [self.lag.at] if self.lag and line.row.where in self.lags and not self.lag_follows else []
        return Origin.of(self.listing.columns.table, line.row, [header.at, *waits])

    def _job_key(self, line: Line) -> tuple[str, str | None]:
        """The same for the rows of one job, return visits included."""
        at = next((at for at, role in self.listing.columns.roles.items() if role == "job"), None)
        return "" if at is None else folded(line.row(at)), line.site

    def read_steps(self, header: Header, lines: list[Line]) -> str:
        """Where every job has one row, the steps are those of a site."""
        by_site = len(set(map(self._job_key, lines))) == len(lines)
        groups: dict[object, dict[int, list[Line]]] = defaultdict(lambda: defaultdict(list))
        for line in lines:
            groups[line.site if by_site else self._job_key(line)][
                int(re.sub(_STEP, r"\1", line.row.name(header.at)))
            ].append(line)
        if by_site and any(min(steps) > 1 for steps in groups.values()):
            return ""
        for steps in groups.values():
            for earlier, later in pairwise(steps[number] for number in sorted(steps)):
                for first, then in product(earlier, later):
                    lag, origin = self._wait(then, [first]), self._origin(then, header)
                    add_orders(self._parts([first]), self._parts([then]), lag, origin, self.shop, self.wishes)
        return f"each step of a {'site' if by_site else 'job'} starts once the steps with lower numbers have ended"

    def read_cell(self, header: Header, role: str, line: Line) -> None:
        columns, origin = self.listing.columns, self._origin(line, header)
        cell, source = line.row(header.at), columns.table.source
        text, lag = (cell, 0) if self._lines_named(cell, line) else without_lag(cell, origin, source)
        if lag and re.search(r"[,;]", text) and role != "step" and not rules_in(text, self.shop):
            raise InputError(f"{columns.where(line.row, header)}: give each wait a row under First, Then and Lag")
        is_sentence = role == "step" or re.search(r"(?i)\S (?:after|before|then) |>|→", text)
        if is_sentence and (rules := rules_in(text, self.shop, is_list=role == "step")):
            for first, then in rules:
                add_rule(
                    first,
                    then,
                    lag or self._wait(line, [line]),
                    origin,
                    self.shop,
                    self.wishes,
                    jobs_of(line, self.shop),
                )
            return
        text = re.sub(rf"(?i)^{role} |(?<=\d)FS\b", "", text)  # finish to start, as project planners write it
        trade = trade_in(header, self.shop) or line.machine
        is_whole = self._lines_named(text, line) or self.shop.members(text) or self._part_named(text, line)
        for name in [text] if is_whole else filter(None, map(str.strip, re.split(r"[,;&+/\n]| and ", text))):
            if line.site is None and line.jobs is None and trade and self.shop.members(name):  # a row of the crews
                own = self.shop.roster.crews[trade].trade if trade in self.shop.roster.crews else trade
                first, then = (name, own) if role == "after" else (own, name)
                add_rule(first, then, lag or self._wait(line, [line]), origin, self.shop, self.wishes)
                continue
            others, parts = self._named(name, line, trade)
            if not parts or role == "step":
                hint = near_miss(name, self.shop.job_names.names) or f"; name a job, or give {ignore_flag(header)}"
                hint = "; write which trade waits, as in Painter after Plumber" if self.shop.members(name) else hint
                raise InputError(f"{columns.where(line.row, header)}: {name[:60]!r} names no other job{hint}")
            own_parts = [(job, trade) for job in jobs_of(line, self.shop)]
            sides = (parts, own_parts) if role == "after" else (own_parts, parts)
            wait = lag or self._wait(line, others if role == "after" else [line])
            add_orders(*sides, wait, origin, self.shop, self.wishes)

    def _named(self, name: str, line: Line, trade: str | None) -> tuple[list[Line], list[Part]]:
        """The rows that a cell names, and their work."""
        if lines := self._lines_named(name, line):
            return lines, self._parts(lines)
        if found := self._part_named(name, line):
            lines, label = found
        elif trade and self.shop.members(name):
            label, lines = name, self._by_job[self._job_key(line)]
            if not any(self.shop.doer(job, name) for job, _ in self._parts(lines)):
                lines = [each for each in self.listing.lines if each.site == line.site]
        elif (at := self.shop.job_names.find(name)) is not None:
            return [], [(self.shop.job_names.names[at], None)]
        else:
            return [], []
        lines = [
            each for each in lines if not each.machine or self.shop.members(each.machine) == self.shop.members(label)
        ]
        return lines, [(job, label) for job, _ in self._parts(lines) if self.shop.doer(job, label)]

    def _part_named(self, name: str, line: Line) -> tuple[list[Line], str] | None:
        """`Boiler (Plumber)`, `Boiler/Plumber` or `Boiler: Plumber`."""
        match = re.fullmatch(r"(.+?) ?(?:[(/:]| - ) ?([^(/:]+?)\)?", name)
        lines = self._lines_named(match[1], line) if match and self.shop.members(match[2]) else []
        return (lines, match[2]) if match and lines else None

    def _lines_named(self, name: str, line: Line) -> list[Line]:
        """By the first column that has the name. A name that is used at several sites means the one at this site."""
        for at, index in self._indexes():
            lines = [each for each in index.get(folded(name), []) if each is not line]
            if self.listing.columns.wishes.get(at) == "step":
                lines = [each for each in lines if self._job_key(each) == self._job_key(line)]
            elif len({each.site for each in lines}) > 1:
                lines = [each for each in lines if each.site == line.site]
            if lines:
                self.listing.columns.roles.setdefault(at, "another name of the job")
                return lines
        return []

    def _indexes(self) -> Iterator[tuple[int, dict[str, list[Line]]]]:
        columns = self.listing.columns
        places = [at for role in ("job", "step", "site") for at, meaning in columns.roles.items() if meaning == role]
        ids = [at for at, index in self._by_cell.items() if at not in places and len(index) >= len(self._by_job)]
        return ((at, self._by_cell[at]) for at in [*places[:-1], *ids, *places[-1:]] if at in self._by_cell)

    @cached_property
    def _by_cell(self) -> dict[int, dict[str, list[Line]]]:
        columns, found = self.listing.columns, dict[int, dict[str, list[Line]]]()
        for each in columns.headers:
            if columns.roles.get(each.at, "job") in ("job", "step", "site"):
                for line in (line for line in self.listing.lines if line.row(each.at)):
                    found.setdefault(each.at, {}).setdefault(folded(line.row(each.at)), []).append(line)
        return found

    @cached_property
    def _by_job(self) -> dict[tuple[str, str | None], list[Line]]:
        found = defaultdict(list)
        for line in self.listing.lines:
            found[self._job_key(line)].append(line)
        return found
