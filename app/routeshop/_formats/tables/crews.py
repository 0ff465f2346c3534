"""The table of crews: their names, trades and homes. Their shifts and breaks are read with the other wishes."""

import re
from dataclasses import dataclass, field

from routeshop._formats.durations import NO_VALUE, is_time
from routeshop._formats.names import Names, folded, letters, near_miss
from routeshop._formats.rows import Row
from routeshop._formats.source import Source
from routeshop._formats.tables import roles, unread
from routeshop._formats.tables.body import Sieve, data_rows, is_total_label
from routeshop._formats.tables.columns import Claim, Columns, headings, ignore_flag
from routeshop._formats.tables.headers import Header, without_unit
from routeshop._formats.tables.listing import Line, Listing
from routeshop._formats.tables.table import Reading, Table, choose_all, not_found, tables_of
from routeshop._formats.tables.wish_columns import SHIFTS
from routeshop_checker import InputError
from routeshop_checker._internal import MAX_MACHINES

DEPOT_WORDS = ("depot", "yard", "base", "hq")

_ROLES = (roles.CREW_TRADE, roles.CREW_NAME, roles.HOME, roles.CREW_COUNT)
_AND = re.compile(r"[,;/+&]| and ")
_ENDING = re.compile(r"(?<=\w{4})(?:ians?|al|ers?|ery|ry|ing|s)$")


@dataclass
class Crew:
    name: str
    trade: str
    """Its own name, if the table gives none."""
    home: str | None
    where: str


@dataclass
class Roster:
    crews: dict[str, Crew] = field(default_factory=dict)
    listings: list[Listing] = field(default_factory=list)
    _found: dict[str, tuple[str | None, list[str]]] = field(default_factory=dict)

    @property
    def trades(self) -> dict[str, list[str]]:
        """The crews of each. `Gas, Plumber` is two trades."""
        trades: dict[str, list[str]] = {}
        for crew in self.crews.values():
            for part in (
                [crew.name] if crew.trade == crew.name else filter(None, map(str.strip, _AND.split(crew.trade)))
            ):
                trades.setdefault(_find(part, list(trades)) or part, []).append(crew.name)
        return trades

    def trade(self, label: str) -> str | None:
        """As the table of crews spells it. `Plumbing` and `Plumbers` are the trade `Plumber`."""
        return self._look_up(label)[0]

    def members(self, label: str) -> list[str]:
        """The crews of a trade, or the crew of this name."""
        return self._look_up(label)[1]

    def _look_up(self, label: str) -> tuple[str | None, list[str]]:
        if label not in self._found:
            wholes = {
                crew.trade: [name for name, each in self.crews.items() if each.trade == crew.trade]
                for crew in self.crews.values()
                if _AND.search(crew.trade)
            }
            trades = wholes | self.trades
            name = _find(label, list(dict.fromkeys([*trades, *self.crews])))
            self._found[label] = (name, trades[name]) if name in trades else (None, [name] if name else [])
        return self._found[label]

    def has(self, label: str) -> bool:
        return bool(self.members(label))


def find_group(label: str, groups: dict[str, list[str]]) -> list[str]:
    return groups.get(_find(label, list(groups)) or "", [])


def _find(label: str, names: list[str]) -> str | None:
    for spelling in (str, folded, letters, _stem):
        if (
            len(
                found := [name for name in names if spelling(without_unit(name)) == spelling(without_unit(label)) != ""]
            )
            == 1
        ):
            return found[0]
    return None


def _stem(name: str) -> str:
    return _ENDING.sub("", letters(name))


def read_crews(source: Source, vertices: list[str], roster: Roster, *, is_asked: bool) -> None:
    """Unless it `is_asked` for, a table has to show that it is one of crews, and may be missing."""
    known, tables = Names(vertices), tables_of(source, only_unused=not is_asked)

    def find(table: Table) -> Reading[Listing] | None:
        is_named = table.is_named("crews") or (is_asked and table.sheet is None)
        for columns in headings(table, (*_ROLES, roles.JOB, roles.VERTEX), SHIFTS):
            who = sum(map(columns.has, ("name", "team")))
            is_told = columns.is_clear("home") or any(
                role.startswith(("shift", "break")) for role in columns.wishes.values()
            )
            is_work = columns.is_clear("job") or (columns.has("vertex") and not is_named)
            is_plain = is_named and (
                who + columns.has("count") + bool(columns.wishes) > 1
                or (is_asked and len(columns.header.filled) == who)
            )
            if (
                who
                and not is_work
                and (
                    is_told
                    or is_plain
                    or (columns.is_clear("name") and columns.is_clear("team") and not _has_numbers(columns))
                )
            ):
                return Reading(lambda columns=columns: _read(columns, known, roster))  # type: ignore[misc]
        return None

    readings = choose_all(tables, find, "crews")
    if is_asked and not readings:
        way_out = "; --column name=HEADER and --column team=HEADER name the columns of names and trades"
        raise not_found(tables, "a table of crews with a header such as name,trade,depot,shift,break", way_out)
    roster.listings += [reading.read() for reading in readings]


def _has_numbers(columns: Columns) -> bool:
    below = columns.table.head[columns.first :]
    return any(is_time(row(each.at)) for row in below for each in columns.unclaimed() if each.unit or not each.words)


def _read(columns: Columns, known: Names, roster: Roster) -> Listing:
    ledger, below = columns.table.source.ledger, columns.table.head[columns.first :]
    columns.claims.pop("job", None)
    columns.claims.pop("vertex", None)
    if columns.has("name"):
        columns.claims.pop("count", None)
    places = [
        each
        for each in columns.unclaimed()
        if any(row(each.at) in known and not row(each.at).isdigit() for row in below)
    ]
    if places and not columns.has("home"):
        columns.claims["home"] = Claim([places.pop(0)], vague=True)
    meanings = {"name": "crew", "team": "trade", "home": "where the crew starts and ends", "count": "number of crews"}
    name, trade, home, count = (
        columns.settle(role, said) if columns.has(role) else None for role, said in meanings.items()
    )
    key = name or trade
    assert key is not None
    sieve = Sieve(
        lambda row: bool(row(key.at)) and len(row.filled) > 1 and not is_total_label(row(key.at)),
        roster.crews.__contains__,
    )
    lines = []
    for row in data_rows(columns, sieve):
        with ledger.collecting():
            called = columns.name(row, key)
            skill = columns.name(row, trade) if trade and row(trade.at) else None
            base = _home(columns, row, home, known)
            for other in (
                each for each in places if row(each.at) in known and _home(columns, row, each, known) != base
            ):
                cause = f"a crew ends where it starts; make {row(other.at)!r} its home, or give {ignore_flag(other)}"
                raise InputError(f"{columns.where(row, other)}: {cause}")
            many = min(columns.whole(row, count), MAX_MACHINES + 1) if count else 1
            for each in [called] if many == 1 else [f"{called} {number}" for number in range(1, many + 1)]:
                lines.append(Line(row, machine=_enrol(roster, each, skill, base, row.where)))
    if not lines:
        raise InputError(f"{columns.header.where}: there are no crews under the header")
    unread.set_aside_times(columns, [line.row for line in lines])
    columns.account(f"{len({line.machine for line in lines})} crews")
    ledger.machine_word = "crew"
    return Listing(columns, lines)


def _home(columns: Columns, row: Row, column: Header | None, known: Names) -> str | None:
    if column is None or (cell := columns.cell(row, column)).casefold() in NO_VALUE:
        return None
    if (found := known.find(cell)) is None and cell.casefold() not in DEPOT_WORDS:
        raise InputError(
            f"{columns.where(row, column)}: no travel times lead to {cell!r}{near_miss(cell, known.names)}"
        )
    return None if found is None else known.names[found]


def _enrol(roster: Roster, name: str, trade: str | None, home: str | None, where: str) -> str:
    """A crew may have several rows, such as one for each day."""
    name = next((other for other in roster.crews if folded(other) == folded(name)), name)
    crew = roster.crews.setdefault(name, Crew(name, trade or name, home, where))
    if len(roster.crews) > MAX_MACHINES:
        raise InputError(f"{where}: there are more crews than the limit of {MAX_MACHINES}")
    if trade and crew.trade not in (trade, name):
        trade = crew.trade if trade in crew.trade.split(", ") else f"{crew.trade}, {trade}"
    if home and crew.home not in (home, None):
        raise InputError(f"{where}: {name!r} starts from {crew.home!r} in {crew.where}, and a crew has one home")
    crew.trade, crew.home = trade or crew.trade, home or crew.home
    return name
