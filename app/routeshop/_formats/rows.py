"""Rows of text, and delimited text as a stream of them, so that a long table is never held cell by cell."""

import csv
import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from itertools import accumulate, chain, takewhile
from typing import NamedTuple

from routeshop._formats.names import tidy
from routeshop_checker import InputError

BLANKS = " "
"""The delimiter of a table whose cells stand between any number of blanks."""

HEADER_SEARCH = 30
"""A header is sought in so many rows, below any title."""

_TITLE_CELLS = 100
_SAMPLE = 200_000
_LINE = re.compile(r"[^\r\n]*(?:\r\n?|\n)|[^\r\n]+")
_RULER = re.compile(r"[-=+:|_\s\u2500-\u257f]*|```\w*")
_ERRORS = {"#N/A", "#NV", "#REF!", "#VALUE!", "#DIV/0!", "#NAME?", "#NUM!", "#NULL!", "#SPILL!", "#CALC!"}
_QUOTED_WORDS = re.compile(r'\s*+(?:(?:"[^"]*+"|[^\s"]++)(?:\s++|$))++')
_GAP = re.compile(r"\s{2,}")


class SplitError(InputError):
    """The text is no CSV with this delimiter. It may be with another."""


class Row(NamedTuple):
    """`faults` says why a cell of a workbook has no value to trust. `gap` is true under an empty row.

    `doubts` says why a cell is no length of time, though it may be a time of day or a count. `above` has the text
    of the cells that are merged with one further up.
    """

    where: str
    raw: list[str]
    faults: Mapping[int, str] | None = None
    gap: bool = False
    doubts: Mapping[int, str] | None = None
    is_struck: bool = False
    above: dict[int, str] | None = None

    def __call__(self, column: int) -> str:
        return self.raw[column].strip() if column < len(self.raw) else ""

    @property
    def width(self) -> int:
        width = len(self.raw)
        while width and not self.raw[width - 1].strip():
            width -= 1
        return width

    @property
    def margin(self) -> int:
        """The first filled column."""
        return next((at for at, cell in enumerate(self.raw) if cell.strip()), 0)

    @property
    def filled(self) -> list[str]:
        return [cell for cell in map(str.strip, self.raw) if cell]

    def name(self, column: int) -> str:
        return tidy(self(column))

    def filled_down(self) -> "Row":
        """A name or a time of day holds for all rows that its cell spans. A length of work might be their sum."""
        if not (self.above and self.faults):
            return self
        raw = [self.above.get(at, self(at)) for at in range(max(len(self.raw), max(self.above) + 1))]
        faults = {at: cause for at, cause in self.faults.items() if at not in self.above}
        return self._replace(raw=raw, faults=faults, doubts={**self.faults, **(self.doubts or {})})

    def check_duration(self, column: int, where: str) -> None:
        if self.doubts and column in self.doubts:
            raise InputError(f"{where}: {self.doubts[column]}")

    def trusted(self, column: int, where: str) -> str:
        """The cell, unless it is merged away, an error, or a formula without a value."""
        cell = self(column)
        if self.faults and column in self.faults:
            raise InputError(f"{where}: {self.faults[column]}")
        if cell in _ERRORS:
            raise InputError(f"{where}: the cell holds the error {cell}; mend the formula that it came from")
        return cell


def is_filled(cells: list[str]) -> bool:
    """Neither empty, nor a ruler, nor a Markdown fence."""
    return not _RULER.fullmatch("".join(cells))


def header_candidates(rows: list[Row]) -> list[Row]:
    """The first rows, up to the one with which they have more cells than any titles."""
    seen = accumulate((len(row.filled) for row in rows), initial=0)
    return [row for row, _ in zip(rows, takewhile(lambda cells: cells < _TITLE_CELLS, seen), strict=False)]


def delimiters(text: str) -> list[str]:
    """The likeliest first: the one on most lines. A comma must win clearly, as it is also in names and numbers."""
    if declared := re.match(r'"?sep=([^\r\n"])', text):
        return [declared[1]]
    lines = text[:_SAMPLE].splitlines()
    counts = {mark: sum(mark in line for line in lines) * (0.8 if mark == "," else 1) for mark in ";\t|,"}
    return [*sorted(filter(counts.get, counts), key=lambda mark: -counts[mark]), BLANKS]


@dataclass(frozen=True)
class TextRows:
    text: str
    delimiter: str

    def __iter__(self) -> Iterator[Row]:
        rows = self._between_blanks() if self.delimiter == BLANKS else self._delimited()
        gap = False
        for line, cells in rows:
            if filled := is_filled(cells):
                yield Row(f"line {line}", cells, None, gap)
            gap = not filled

    def _lines(self) -> Iterator[str]:
        return (match[0] for match in _LINE.finditer(self.text))

    def _between_blanks(self) -> Iterator[tuple[int, list[str]]]:
        """Where wide gaps alone give the same number of columns throughout, a single blank belongs to a name."""
        sample = [line.strip() for line in self.text[:_SAMPLE].splitlines() if _GAP.search(line.strip())]
        widths = {len(_GAP.split(line)) for line in sample[:1000]}
        for number, line in enumerate(self._lines(), 1):
            cells = _GAP.split(line.strip())
            if '"' in line and _QUOTED_WORDS.fullmatch(line):
                yield number, [cell.strip('"') for cell in re.findall(r'"[^"]*"|\S+', line)]
            else:
                yield number, cells if widths == {len(cells)} and len(sample) > 1 else line.split()

    def _delimited(self) -> Iterator[tuple[int, list[str]]]:
        """An empty line is added at the end. It arrives as an empty row unless an open quote has swallowed it."""
        reader = csv.reader(chain(self._lines(), ["\n"]), delimiter=self.delimiter, skipinitialspace=True)
        line, last = 1, (1, [""])
        try:
            for cells in reader:
                if line > 1:
                    yield last
                last, line = (line, cells), reader.line_num + 1
        except csv.Error as error:
            raise SplitError(f"line {line}: broken CSV: {error}") from None
        if last[1]:
            raise SplitError(f"line {last[0]}: broken CSV: a quote is opened and never closed")


def column_letters(column: int) -> str:
    return (column_letters(column // 26 - 1) if column >= 26 else "") + chr(65 + column % 26)
