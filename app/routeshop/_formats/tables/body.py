"""The role of each row: title, header, data, total or remark. A row that is none of the others is data."""

import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from itertools import chain, islice, takewhile

from routeshop._formats import numbers
from routeshop._formats.durations import UNIT_WORDS, is_time, rough_minutes
from routeshop._formats.ledger import Ledger
from routeshop._formats.rows import BLANKS, Row
from routeshop._formats.source import Source
from routeshop._formats.tables.columns import Columns
from routeshop._formats.tables.vocabulary import TOTALS

_TOTAL = "|".join([r"(?:grand|sub)[ -]?totals?", "makespan", *sorted(TOTALS)])
_TOTAL_ALONE = re.compile(rf"(?i)\W*(?:{_TOTAL}|σ)\W*(?:\(.*\))?")
_TOTAL_LABEL = re.compile(rf"(?i)\W*(?:{_TOTAL})\b.*|.*\b(?:{_TOTAL})\W*")
_MARKED = re.compile(r"[*†‡#¹²³©(\[]|//|--|\d\) ")
_MARKED_WORD = re.compile(r"(?:[*†‡#¹²³©]+|//|--|\d\))(?: |$)")
_FOOTNOTE = re.compile(
    r"(?i)(?:help|rules?|notes?|n\.?b|sources?|remarks?|comments?|legend|all (?:times|durations|values)|"
    r"(?:travel )?times|durations|data from|prepared|printed|exported|generated|created|(?:last )?updated|page \d+|"
    r"as of|copyright|end of|hinweis|quelle|anmerkung|alle zeiten|stand:)(?:\W|$)|.+ (?:after|before|follows) ."
)
_STATED_UNIT = re.compile(
    r"(?:\b[ie]n |\(|(?:^|\b(?:units?|times?|durations?): )(?=\w+$))"
    rf"({'|'.join(word for word in sorted(UNIT_WORDS) if len(word) > 2 and word not in ('second', 'minute', 'hour'))})"
    r"\b(?! of)"
)
_MOST_SHOWN = 8


def is_total_label(cell: str) -> bool:
    return _TOTAL_ALONE.fullmatch(cell[:100]) is not None


@dataclass
class Sieve:
    """`is_entry` recognises a row that is surely data. `is_known` says whether a cell names a known site or job.

    `needs_numbers` is for a matrix: a few words under it are no vertex, while under a list they may be half a row.
    """

    is_entry: Callable[[Row], bool]
    is_known: Callable[[str], bool]
    aside: list[tuple[Row, str]] = field(default_factory=list)
    needs_numbers: bool = False

    def sift(self, rows: Iterable[Row]) -> Iterator[Row]:
        """The data. A row that reads like a footnote is one only if no data follows it."""
        held: list[Row] = []
        for row in rows:
            role = self._closing(row) if self.is_entry(row) else self._role(row, bool(held))
            if role is None:
                yield from held
                held.clear()
                yield row
            elif role == "footnote":
                held.append(row)
            else:
                self.aside.append((row, role))
        self.aside += [(row, "footnote") for row in held]

    def _closing(self, row: Row) -> str | None:
        """`Source: survey, May, 2024` has the form of an edge, but names nothing that is known."""
        first = row(0) or row(row.margin)
        labelled = is_total_label(first) or (":" in first and _FOOTNOTE.match(first))
        return "footnote" if labelled and not any(map(self.is_known, row.filled)) else None

    def _role(self, row: Row, in_footnotes: bool) -> str | None:
        cells = row.filled
        first = cells[0][:200]
        if _MARKED_WORD.match(first) and not self.is_known(first) and (len(first) == 1 or len(cells) == 1):
            return "remark"
        if any(map(self.is_known, cells[:3] if len(cells) > 1 and not _TOTAL_ALONE.fullmatch(first) else cells[:1])):
            return None
        words = [cell[:200] for cell in cells if not is_time(cell) and cell[0] not in "=0123456789"]
        if words and (is_total_label(words[0]) or (len(words) == 1 and _TOTAL_LABEL.fullmatch(words[0]))):
            return "total"
        if _MARKED.match(first) if len(cells) == 1 else _MARKED_WORD.match(first) and len(first.split()) > 2:
            return "remark"
        apart, wordy = row.gap or in_footnotes, len(words) == len(cells)
        if len(cells) == 1:
            prose = len(first.split()) > (1 if apart or first.endswith(".") else 4)
            is_footnote = prose or bool(_FOOTNOTE.match(first) or _STATED_UNIT.search(first.lower()))
        elif _FOOTNOTE.match(first):
            is_footnote = wordy or (apart and sum(map(is_time, cells)) < 2)
        else:
            is_footnote = first.endswith(":") and apart and wordy
        return "footnote" if is_footnote or (self.needs_numbers and wordy and len(cells) < 3) else None

    def stated_units(self) -> set[str]:
        """The unit in a title such as "Travel times in minutes"."""
        texts = (" ".join(row.filled)[:500] for row, role in self.aside if role != "total")
        return {UNIT_WORDS[word] for text in texts for word in _STATED_UNIT.findall(text.lower())}

    def account(self, ledger: Ledger) -> None:
        aside = [(row, role) for row, role in self.aside if not row(row.margin).startswith("Help:")]
        for row, role in aside[:_MOST_SHOWN]:
            text = " ".join(row.filled)
            ledger.ignored.append(f"{row.where} ({role} {text if len(text) <= 40 else text[:37] + '...'!r})")
        if len(aside) > _MOST_SHOWN:
            ledger.ignored.append(f"{len(aside) - _MOST_SHOWN} more such rows")


def data_rows(columns: Columns, sieve: Sieve, site_at: int | None = None) -> Iterator[Row]:
    """The data under the header. When it ends, the other rows are in the account, and `columns.units` is set.

    Given the column of sites, totals are also known by their numbers.
    """
    table, ledger = columns.table, columns.table.source.ledger
    titles = list(takewhile(lambda row: row.where != columns.header.where, table.head[: columns.first]))
    sieve.aside += [(row, "title") for row in titles]
    check_header(columns.header, table.head[columns.first :], table.source)
    width = columns.header.width or max(each.at for each in columns.headers) + 1
    unheaded = [at for at in range(width) if not columns.header(at)]
    claimed = {each.at for claim in columns.claims.values() for each in claim.headers}
    unread = [at for at in range(width) if at not in claimed] if table.delimiter else []
    left_out = {int(name[1:]) - 1 for name in table.source.options.ignore_column if re.fullmatch(r"#\d{1,9}", name)}
    struck: list[Row] = []
    rows = sieve.sift(_without_repeats(islice(table.rows, columns.first, None), columns.header, sieve))
    for row in rows if site_at is None else _without_sums(rows, site_at, sieve):
        if unheaded or len(row.raw) > width:
            columns.beyond.update(at for at in (*unheaded, *range(width, len(row.raw))) if row(at))
            if table.delimiter is not None and any(row(at) for at in range(width, row.width) if at not in left_out):
                _check_overhang(
                    row,
                    (width,) if row.width <= len(columns.header.raw) else (max(claimed) + 1, width),
                    table.delimiter,
                    ledger,
                )
        if unread and any("\n" in row(at) and row(at).count(str(table.delimiter)) >= width - 1 for at in unread):
            ledger.fault(f"{row.where}: a quoted cell takes in the rows below; is a quote not closed?")
        if row.is_struck:
            struck.append(row)
        yield row
    if struck:
        ledger.warn(
            f"struck-through text counts like any other, in {rows_named(struck)}; delete what is not to be planned"
        )
    for row in titles:
        if sieve.is_entry(row) and any(sieve.is_known(row(at)) for at in claimed if not is_time(row(at))):
            ledger.fault(f"{row.where}: this row looks like data, but stands above the header; was the header sorted?")
    columns.units, columns.aside = sieve.stated_units(), sieve.aside
    sieve.account(ledger)


def rows_named(rows: list[Row]) -> str:
    named = [f"{row.where} ({row(row.margin)[:40]!r})" for row in rows[:_MOST_SHOWN]]
    return ", ".join(named) + f" and {len(rows) - _MOST_SHOWN} more" * (len(rows) > _MOST_SHOWN)


def check_header(header: Row, below: list[Row], source: Source) -> None:
    """A header without a true value must not name a column of times, nor hide one."""
    for at, cause in (header.faults or {}).items():
        if any(is_time(row(at)) for row in below) and f"#{at + 1}" not in source.options.ignore_column:
            source.ledger.fault(f"{header.where}: {cause}")


def _without_repeats(rows: Iterable[Row], header: Row, sieve: Sieve) -> Iterator[Row]:
    for row in rows:
        if row.raw == header.raw:
            sieve.aside.append((row, "header again"))
        else:
            yield row


def is_total_of(cell: str, site: str) -> bool:
    """`Subtotal` or `Total north`, but not `Total overhaul`."""
    return is_total_label(cell) or (site in cell and is_total_label(cell.removesuffix(site).removeprefix(site)))


def _without_sums(rows: Iterable[Row], site_at: int, sieve: Sieve) -> Iterator[Row]:
    """Leaves out a site's subtotal, and a row without a site that adds up all above it."""
    seen: dict[str, list[Row]] = {}
    for row in rows:
        site = row(site_at)
        if site:
            first = row(0) or row(row.margin)
            is_sum = first != site and is_total_of(first, site) and _adds_up(row, seen.pop(site, []))
        else:
            above = [] if "" in seen else list(chain.from_iterable(seen.values()))
            is_sum = len(above) > 1 and all(map(is_time, filter(None, row.raw[site_at + 1 :]))) and _adds_up(row, above)
        if is_sum:
            sieve.aside.append((row, "total"))
        else:
            seen.setdefault(site, []).append(row)
            yield row


def _adds_up(total: Row, rows: list[Row]) -> bool:
    sums = {at: value for at in range(total.width) if (value := rough_minutes(total(at)))}
    return bool(sums) and all(sum(rough_minutes(row(at)) for row in rows) == sums[at] for at in sums)


def _check_overhang(row: Row, places: tuple[int, ...], delimiter: str, ledger: Ledger) -> None:
    """Text past the header is a remark, unless it may have been pushed there by a cell that fell apart."""
    if delimiter == BLANKS or any(numbers.looks_numeric(row(at)) for at in places):
        hints = {",": "is a decimal comma not in quotes", BLANKS: "does a name hold a blank"}
        hint = hints.get(delimiter, "has a column no header")
        ledger.fault(f"{row.where}: more cells than the header has; {hint}?")
