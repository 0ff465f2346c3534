"""The role of each column: from a flag, or from its header. One without a role is accounted for as ignored."""

import re
import shlex
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from itertools import islice

from routeshop._formats import durations, numbers
from routeshop._formats.options import role_of
from routeshop._formats.rows import BLANKS, Row, header_candidates
from routeshop._formats.spans import MENTION
from routeshop._formats.tables.headers import Header
from routeshop._formats.tables.roles import JOB, JOB_TIME, Role
from routeshop._formats.tables.table import Table
from routeshop._formats.tables.wish_columns import Phrases, roles_of, wish_role
from routeshop_checker import InputError

_SAMPLE = 1000


@dataclass(frozen=True)
class Claim:
    """The columns that fit a role equally well. `flags` are the values of --column that named them."""

    headers: list[Header]
    vague: bool = False
    flags: Sequence[str] = ()


@dataclass
class Columns:
    """A table with one of its rows taken as the header, and its data from the row numbered `first` on."""

    table: Table
    header: Row
    first: int
    headers: list[Header]
    """Those that no --ignore-column names."""
    claims: dict[str, Claim]
    roles: dict[int, str] = field(default_factory=dict)
    """What each column was read as, once that is settled."""
    beyond: set[int] = field(default_factory=set)
    """Columns without a header in which some cell is filled."""
    units: set[str] = field(default_factory=set)
    """Those that titles and footnotes state."""
    wishes: dict[int, str] = field(default_factory=dict)
    """The role of each column that holds wishes."""
    suspects: list[tuple[Header, str, str]] = field(default_factory=list)
    """Columns without a role that hold "times" or "jobs", each with such a cell."""
    aside: list[tuple[Row, str]] = field(default_factory=list)
    """The rows that are no data, and what they are."""

    @classmethod
    def under(
        cls, table: Table, header: Row, first: int, roles: Sequence[Role], wishes: Phrases | None = None
    ) -> "Columns":
        """Flags come first, then wishes, then clear headers, then vague ones. A column has one role at most."""
        options = table.source.options
        headers = Header.row(header.raw[: header.width])
        groups = _groups(table, first - 2, headers) if wishes else {}
        headers = [
            replace(each, unit=each.unit or groups[each.at].unit) if each.at in groups else each for each in headers
        ]
        if units := _unit_row(table, first):
            headers, first = [replace(each, unit=units.get(each.at, each.unit)) for each in headers], first + 1
        headers = [each for each in headers if not any(map(each.is_called, options.ignore_column))]
        columns = cls(table, header, first, headers, {})
        for role in roles:
            asked = options.headers_for(role.name)
            named = {given: [each for each in headers if each.is_called(name)] for given, name in asked.items()}
            if found := list(dict.fromkeys(each for some in named.values() for each in some)):
                columns.claims[role.name] = Claim(found, flags=[given for given in named if named[given]])
        if wishes is not None:
            columns._claim_wishes(wishes, groups)
        for vague in (False, True):
            for role in (role for role in roles if role.name not in columns.claims):
                free = [each for each in columns.unclaimed() if each.text and not each.text[0].isdigit()]
                matches = (list(filter(test, free)) for test in (role.vague if vague else role.clear))
                if found := next(filter(None, matches), []):
                    columns.claims[role.name] = Claim(found, vague)
        return columns

    def _claim_wishes(self, phrases: Phrases, groups: dict[int, Header]) -> None:
        options = self.table.source.options
        flagged = [(name, role) for role in roles_of(phrases) for name in options.headers_for(role).values()]
        for each in self.unclaimed():
            role = next((role for name, role in flagged if each.is_called(name)), None)
            if role is None and each.text and not each.text.isdigit():
                label = groups[each.at].text if each.at in groups else "break" * self.table.is_named("breaks")
                whole = (
                    [Header.of(each.at, f"{label} {each.text}")] if label and each.key not in ("date", "day") else []
                )
                found = (wish_role(header, phrases, partial(self._cells, each.at)) for header in (*whole, each))
                role = next(filter(None, found), None)
                if each.key == "order" and not any(map(JOB.clear[0], self.headers)):
                    role = None  # it names the jobs
                elif each.key == "time" and "appointment" in phrases and self._is_diary(each):
                    role = "appointment"
            if role is not None:
                self.wishes[each.at], self.roles[each.at] = role, "wishes"

    def _is_diary(self, column: Header) -> bool:
        """Beside `Duration` or `Minutes`, a column `Time` that holds times of day says when."""
        others = [each for each in self.headers if each != column and any(test(each) for test in JOB_TIME.clear)]
        cells = set(self._cells(column.at)) - {""}
        is_clock = bool(cells) and all(MENTION.search(cell.lower()) for cell in cells) and not column.unit
        return bool(others) and is_clock and any(not 0 < durations.rough_minutes(cell) < 6 * 60 for cell in cells)

    def _cells(self, at: int) -> Iterator[str]:
        return (row(at) for row in islice(self._body(), _SAMPLE) if len(row.filled) > 1)

    def suspect(self, column: Header, holds: str, cell: str) -> None:
        self.suspects.append((column, holds, cell))
        self.roles[column.at] = holds

    def has(self, *roles: str) -> bool:
        return all(role in self.claims for role in roles)

    def is_clear(self, role: str) -> bool:
        return role in self.claims and not self.claims[role].vague

    def is_flagged(self, role: str) -> bool:
        return role in self.claims and bool(self.claims[role].flags)

    def unclaimed(self) -> list[Header]:
        claimed = {each.at for claim in self.claims.values() for each in claim.headers}
        return [each for each in self.headers if each.at not in claimed and each.at not in self.roles]

    def settle(self, role: str, meaning: str | None = None) -> Header:
        """The one column of a claimed role. Several that are filled are a fault, unless they hold the same."""
        claim, ledger = self.claims[role], self.table.source.ledger
        fitting = [each for each in claim.headers if len(claim.headers) == 1 or not self._is_empty(each)]
        chosen, *rivals = fitting or claim.headers[:1]
        ledger.matched.update(claim.flags)
        if role == "job" and not claim.flags:
            rivals = [each for each in rivals if not self._is_alias(each, chosen)]
        if rivals and any(row(rival.at) != row(chosen.at) for row in self._body() for rival in rivals):
            flags = [flag(role, each) for each in fitting]
            both = " and ".join(map(str, fitting))
            self.doubt(f"{both} could each be the column {role!r}; say which with {' or '.join(flags)}")
        elif claim.vague:
            ledger.note(f"the column {chosen} was taken for {meaning or role}; --column {role}=HEADER names another")
        self.roles[chosen.at] = meaning or role
        return chosen

    def _is_alias(self, one: Header, other: Header) -> bool:
        """`Task ID` and `Task name` that group the rows alike give the same jobs."""
        pairs = {(row(one.at), row(other.at)) for row in self._body() if row(one.at) or row(other.at)}
        return one.words[:1] == other.words[:1] and all(
            len(set(side)) == len(pairs) for side in zip(*pairs, strict=True)
        )

    def _body(self) -> Iterator[Row]:
        return islice(self.table.rows, self.first, None)

    def _is_empty(self, column: Header) -> bool:
        return all(row(column.at).casefold() in durations.NO_VALUE for row in self._body())

    def doubt(self, cause: str) -> None:
        self.table.source.ledger.fault(f"{self.header.where}: {cause}" if self.header.where else cause)

    def account(self, kind: str) -> None:
        """Say what each column was read as, or that it was ignored."""
        ledger = self.table.source.ledger
        columns = sorted({at for at in range(self.header.width) if self.header(at)} | self.beyond | set(self.roles))
        headers = Header.row([self.header(at) for at in range(max(columns) + 1)])
        ledger.matched.update(ignoring(self.table, headers))
        for given in self.table.source.options.column:  # also where --ignore-column overrules it
            named = [each for each in headers if each.is_called(given.partition("=")[2])]
            if any(self.wishes.get(each.at) == role_of(given) or ignoring(self.table, [each]) for each in named):
                ledger.matched.add(given)
        shown = {at: str(Header.of(at, self.header(at))) for at in columns}
        by_meaning: dict[str, list[str]] = {}
        for at in sorted(self.roles):
            by_meaning.setdefault(self.roles[at], []).append(shown[at])
        read = ", ".join(f"{_listing(names)} as {meaning}" for meaning, names in by_meaning.items())
        ledger.read.insert(0, f"{self.table.describe(kind)}: {read}")
        if ignored := [shown[at] for at in columns if at not in self.roles]:
            ledger.ignored.insert(0, f"the column{'s' * (len(ignored) > 1)} {_listing(ignored)}")

    def unused(self) -> list[Header]:
        columns = sorted({at for at in range(self.header.width) if self.header(at)} | self.beyond)
        return [Header.of(at, self.header(at)) for at in columns if at not in self.roles]

    def place(self, *columns: Header) -> str:
        """For a sentence about these columns."""
        sheet = f" of the sheet {self.table.sheet!r}" if self.table.sheet else ""
        return f"the column{'s' * (len(columns) > 1)} {' and '.join(map(str, columns))}{sheet}"

    def where(self, row: Row, column: Header) -> str:
        return f"{row.where}, column {column}"

    def cell(self, row: Row, column: Header) -> str:
        cell = row(column.at)
        return row.trusted(column.at, self.where(row, column)) if row.faults or cell[:1] == "#" else cell

    def name(self, row: Row, column: Header) -> str:
        self.cell(row, column)
        if not (name := row.name(column.at)):
            hint = "; if the row is a remark, begin it with #" if len(row.filled) == 1 else "; fill it in each row"
            raise InputError(f"{row.where}: the column {column} is empty{hint}")
        return name

    def whole(self, row: Row, column: Header, *, signed: bool = False) -> int:
        cell = self.cell(row, column)
        if numbers.is_digits(cell):
            return int(cell)
        return numbers.whole(cell, self.where(row, column), self.table.mark(cell), signed=signed)


def _groups(table: Table, index: int, headers: list[Header]) -> dict[int, Header]:
    """The labels in a row right above the header, such as `Lunch` over `From` and `To`, by each column under them."""
    if index < 0 or table.head[index + 1].gap or not headers:
        return {}
    row, margin = table.head[index], table.head[index + 1].margin
    labels = {at: Header.of(at, row(at)) for at in range(margin + 1, row.width) if row(at)}
    ends = zip(labels, [*list(labels)[1:], len(headers)], strict=False)
    return {
        at: labels[first] for first, end in ends for at in range(first, end) if row(at) != table.head[index + 1](at)
    }


def unit_in(cell: str) -> str | None:
    return durations.UNIT_WORDS.get(cell.strip("()[]. ").lower())


def _is_short_word(cell: str) -> bool:
    return bool(unit_in(cell) or re.fullmatch(r"[(\[]?[^\d\s]{1,3}[)\]]?", cell))


def _unit_row(table: Table, index: int) -> dict[int, str]:
    """The units in a second line of the header, which has short words only and leaves the names' columns empty."""
    rows = [row for row in table.head[index : index + 1] if row.margin and all(map(_is_short_word, row.filled))]
    return {at: unit for row in rows for at, cell in enumerate(row.raw) if (unit := unit_in(cell))}


def ignoring(table: Table, headers: Sequence[Header]) -> list[str]:
    """The values of --ignore-column that name one of these columns."""
    return [name for name in table.source.options.ignore_column if any(each.is_called(name) for each in headers)]


def headings(table: Table, roles: Sequence[Role], wishes: Phrases | None = None) -> Iterator[Columns]:
    """Each of the first rows, taken as the header. Titles are short, so the search ends under wide rows."""
    for index, row in enumerate(header_candidates(table.head)):
        below = table.head[index + 1 : index + 2]
        if wishes and below and below[0].above and not any(map(durations.is_time, below[0].filled)):
            continue  # the upper half of a header of two rows
        commented = table.delimiter == BLANKS and row(0) == "#" and table.head[-1].width < row.width
        yield Columns.under(table, row._replace(raw=row.raw[1:]) if commented else row, index + 1, roles, wishes)


def headless(table: Table, first: int, roles: Sequence[str]) -> Columns:
    """Columns with these roles, in this order, from the row numbered `first` on."""
    margin = min(row.margin for row in table.head[first:])
    headers = [Header.of(at, "") for at in range(margin, margin + len(roles))]
    claims = {role: Claim([header]) for role, header in zip(roles, headers, strict=True)}
    table.source.ledger.note(f"the table has no header, so its columns were read as {','.join(roles)}")
    return Columns(table, Row("", []), first, headers, claims)


def flag(role: str, column: Header) -> str:
    return f"--column {shlex.quote(f'{role}={column.handle}')}"


def ignore_flag(column: Header) -> str:
    return f"--ignore-column {shlex.quote(column.handle)}"


def _listing(names: list[str]) -> str:
    return ", ".join(names[:30]) + (f" and {len(names) - 30} more" if len(names) > 30 else "")
