"""The table of crews: their names, trades and homes. Their shifts and breaks are read with the other wishes."""

import re
from collections import Counter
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
from routeshop._formats.tables.table import Reading, Table, choose_all, lists_of, not_found
from routeshop._formats.tables.vocabulary import is_surely_trade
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
    found: dict[str, tuple[str | None, list[str]]] = field(default_factory=dict)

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
        if label not in self.found:
            wholes = {
                crew.trade: [name for name, each in self.crews.items() if each.trade == crew.trade]
                for crew in self.crews.values()
                if _AND.search(crew.trade)
            }
            trades = wholes | self.trades
            name = _find(label, list(dict.fromkeys([*trades, *self.crews])))
            self.found[label] = (name, trades[name]) if name in trades else (None, [name] if name else [])
        return self.found[label]

    def has(self, label: str) -> bool:
        return bool(self.members(label))


def find_group(label: str, groups: dict[str, list[str]]) -> list[str]:
    return groups.get(_find(label, list(groups)) or "", [])


def _find(label: str, names: list[str]) -> str | None:
    for spelling in (str, folded, letters, _stem):
        wanted = spelling(without_unit(label))
        if wanted and len(found := [name for name in names if spelling(without_unit(name)) == wanted]) == 1:
            return found[0]
    return None


def _stem(name: str) -> str:
    return _ENDING.sub("", letters(name))


def read_crews(source: Source, vertices: list[str], roster: Roster, *, is_asked: bool) -> None:
    """Unless it `is_asked` for, a table has to show that it is one of crews, and may be missing."""
    known, tables = Names(vertices), lists_of(source, only_unused=not is_asked)

    def find(table: Table) -> Reading[Listing] | None:
        found = headings(table, (*_ROLES, roles.JOB, roles.VERTEX), SHIFTS)
        if (columns := next((each for each in found if _is_crew_header(each, is_asked=is_asked)), None)) is None:
            return None
        return Reading(lambda: _read(columns, known, roster), weak=not columns.has("name", "team"))

    readings = choose_all(tables, find, "crews")
    if is_asked and not readings:
        way_out = "; --column name=HEADER and --column team=HEADER name the columns of names and trades"
        raise not_found(tables, "a table of crews with a header such as name,trade,depot,shift,break", way_out)
    roster.listings += [reading.read() for reading in readings]


def _is_crew_header(columns: Columns, *, is_asked: bool) -> bool:
    """A table of jobs has names and trades too, but beside them a site."""
    table, who = columns.table, sum(map(columns.has, ("name", "team")))
    is_named = table.is_named("crews") or (is_asked and table.sheet is None)
    if not who and is_named and columns.wishes and (free := [each for each in columns.unclaimed() if each.text]):
        columns.claims["name"], who = Claim(free[:1], vague=True), 1
    if not who or columns.is_clear("job") or (columns.has("vertex") and not is_named):
        return False
    if columns.is_clear("home") or any(role.startswith(("shift", "break")) for role in columns.wishes.values()):
        return True
    if is_named:
        return is_asked or who + columns.has("count") + bool(columns.wishes) > 1
    has_times = any(each.unit or any(test(each) for test in roles.JOB_TIME.clear) for each in columns.unclaimed())
    return columns.is_clear("name") and columns.is_clear("team") and not has_times


def _claim_by_cells(columns: Columns, known: Names) -> list[Header]:
    """Trades and homes under headers that we do not know. Gives the further columns that name sites."""
    below = columns.table.head[columns.first :]
    for role in ("job", "vertex", *["count"] * columns.has("name", "team")):
        columns.claims.pop(role, None)
    trades = [each for each in columns.unclaimed() if any(is_surely_trade(Header.of(0, row(each.at))) for row in below)]
    if len(trades) == 1 and not columns.has("team"):
        columns.claims["team"] = Claim(trades, vague=True)
    places = [
        each
        for each in columns.unclaimed()
        if any(row(each.at) in known and not is_time(row(each.at)) for row in below)
    ]
    if places and not columns.has("home"):
        columns.claims["home"] = Claim([places.pop(0)], vague=True)
    return places


def _read(columns: Columns, known: Names, roster: Roster) -> Listing:
    """A further table, such as one of shifts, speaks of the crews and trades of the first."""
    ledger, places = columns.table.source.ledger, _claim_by_cells(columns, known)
    is_further = bool(roster.crews) and not columns.has("name", "team")
    meanings = {"name": "crew", "team": "trade", "home": "where the crew starts and ends", "count": "number of crews"}
    name, trade, home, count = (
        columns.settle(role, said) if columns.has(role) else None for role, said in meanings.items()
    )
    key = name or trade
    assert key is not None
    sieve = Sieve(
        lambda row: len(row.filled) > 1 and not is_total_label(row(key.at) or "total"), roster.crews.__contains__
    )
    rows, lines = list(data_rows(columns, sieve)), []
    by_day = "day" in columns.wishes.values()
    uses, seen = Counter(folded(row(key.at)) for row in rows), Counter[str]()
    for row in rows:
        with ledger.collecting():
            called, base = columns.name(row, key), _home(columns, row, home, known)
            for other in (
                each for each in places if row(each.at) in known and _home(columns, row, each, known) != base
            ):
                cause = f"a crew ends where it starts; make {row(other.at)!r} its home, or give {ignore_flag(other)}"
                raise InputError(f"{columns.where(row, other)}: {cause}")
            many, names = min(columns.whole(row, count), MAX_MACHINES + 1) if count else 1, [called]
            skill = columns.name(row, trade) if trade and row(trade.at) else None
            if is_further:
                names, skill = roster.members(called), None
                if not names:
                    raise InputError(f"{row.where}: unknown crew {called!r}{near_miss(called, list(roster.crews))}")
            elif many != 1 or (uses[folded(called)] > 1 and not (by_day or (name and trade))):
                names, skill = (
                    [f"{called} {seen[folded(called)] + number + 1}" for number in range(many)],
                    skill or called,
                )
                seen[folded(called)] += many
            elif uses[folded(called)] > 1 and not by_day:
                ledger.warn(f"the rows of {called!r} were read as one crew; give each crew a name of its own")
            lines += [Line(row, machine=_enrol(roster, each, skill, base, row.where)) for each in names]
    if not rows:
        raise InputError(f"{columns.header.where}: there are no crews under the header")
    unread.set_aside_times(columns, rows, is_of_crews=True)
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
    roster.found.clear()
    return name
