"""The sheets of a workbook as rows of text. A cell without a true value is marked, and refused if it is read."""

import re
from bisect import bisect_left, bisect_right
from functools import lru_cache, reduce

from routeshop._formats.ledger import Ledger
from routeshop._formats.names import quoted
from routeshop._formats.rows import HEADER_SEARCH, Row, column_letters, header_candidates, is_filled
from routeshop._formats.workbook import formats
from routeshop._formats.workbook.book import Book, Texts, open_book
from routeshop._formats.workbook.parts import Attributes
from routeshop_checker import InputError

_LAST_ROW, _LAST_COLUMN = 1_048_576, 16_384
_LONGEST = 500
_HEADER_STEPS = 100
"""What it costs to try a row, or a word in it, as the header of each kind of table."""
_RANGE = re.compile(r"([A-Z]{1,3})(\d{1,7}):([A-Z]{1,3})(\d{1,7})")
_RESAVE = "open the workbook in a spreadsheet program, recalculate it and save it"


def read_sheets(data: bytes, ledger: Ledger) -> dict[str, list[Row]]:
    """The rows of each visible sheet."""
    try:
        book = open_book(data)
        if book.hidden:
            ledger.ignored.append(f"the hidden sheets {quoted(book.hidden)}")
            ledger.unused += [f"the hidden sheet {name!r} was not used" for name in book.hidden]
        return {name: _Sheet(book, name).read(ledger) for name in book.sheets}
    except (InputError, MemoryError):
        raise
    except Exception as error:  # a damaged workbook raises whatever its damaged part does
        cause = f"it lacks {error}" if isinstance(error, KeyError) else str(error) or type(error).__name__
        raise InputError(f"this is a zip file, but no readable xlsx workbook: {cause[:200]}") from None


class _Sheet:
    def __init__(self, book: Book, name: str) -> None:
        self.book, self.name, self.label = book, name, f"sheet {name[:40]!r}"
        self.rows: list[Row] = []
        self.numbers: list[int] = []
        self.texts = Texts()
        self.number, self.column = 0, -1
        self.cells: list[str] = []
        self.faults: dict[int, str] = {}
        self.doubts: dict[int, str] = {}
        self.attributes: Attributes = {}
        self.formula = self.hides = False
        self.struck = 0

    def read(self, ledger: Ledger) -> list[Row]:
        self.book.parts.parse(self.book.sheets[self.name], self._start, self._end, self.texts.add)
        if self.hides:
            ledger.note(f"{self.label} has hidden or filtered rows or columns, and they count like the others")
        for row in header_candidates(self.rows[:HEADER_SEARCH]):
            self._spend(_HEADER_STEPS * (1 + sum(not cell[0].isdigit() for cell in row.filled)))
        return self.rows

    def _spend(self, steps: int) -> None:
        self.book.parts.meter.spend(steps, self.label)

    def _start(self, tag: str, attributes: Attributes) -> None:
        if tag == "c":
            self.attributes, self.formula = attributes, False
            self.column = _column(attributes["r"].rstrip("0123456789")) if "r" in attributes else self.column + 1
            if self.column >= _LAST_COLUMN:
                raise InputError(f"{self.label}, row {self.number}: a cell is past the limit of {_LAST_COLUMN} columns")
        elif tag == "row":
            self.number = int(attributes.get("r", self.number + 1))
            self.column, self.cells, self.faults, self.doubts, self.struck = -1, [], {}, {}, 0
            self.hides |= attributes.get("hidden") in ("1", "true")
            if not 0 < self.number <= _LAST_ROW:
                raise InputError(f"{self.label}: row {self.number} is past the limit of {_LAST_ROW} rows")
        elif tag == "col":
            self.hides |= attributes.get("hidden") in ("1", "true")
        elif tag == "f":
            self.formula = True
        elif tag == "mergeCell":
            self._merge(attributes["ref"])
        else:
            self.texts.start(tag)

    def _end(self, tag: str) -> None:
        if tag == "c":
            if text := self._value(self.texts.take()):
                gap = self.column - len(self.cells)
                if gap < 0:
                    raise ValueError(f"the cells of {self.label}, row {self.number} are out of order")
                if len(text) > _LONGEST:
                    text = self._fault(text[:_LONGEST], f"is longer than the limit of {_LONGEST} characters")
                if gap or len(text) > 10:
                    self._spend(gap // 2 + len(text) // 10)
                    self.cells += [""] * gap
                self.cells.append(text)
                self.struck += self.attributes.get("s") in self.book.struck
        elif tag != "row":
            self.texts.end(tag)
        elif self.cells and is_filled(self.cells):
            self._spend(4)
            below_gap = bool(self.numbers) and self.number > self.numbers[-1] + 1
            where = f"{self.label}, row {self.number}"
            self.rows.append(Row(where, self.cells, self.faults, below_gap, self.doubts or None, self.struck > 0))
            self.numbers.append(self.number)

    def _value(self, saved: str) -> str:
        """Programs that cannot compute save no value with a formula, or 0 and a request to compute it again."""
        kind = self.attributes.get("t", "n")
        if self.formula and (saved in ("", "0") if self.book.recalculates else not saved and kind != "str"):
            return self._fault("=...", f"holds a formula without a saved value; {_RESAVE}")
        if not saved or kind in ("str", "inlineStr"):
            return saved
        if kind == "d":
            return formats.from_iso(saved)
        if kind == "s":
            return self.book.strings[int(saved)]
        if kind == "e":
            return self._fault(saved, f"holds the error {saved[:20]}; mend its formula")
        if kind == "b":
            return str(saved == "1")
        if shown := self.book.formats.get(self.attributes.get("s", "0")):
            self._spend(4)
            text, doubt = formats.shown(float(saved), shown, self.book.from_1904)
            if doubt:
                self._spend(6)
                self.doubts[self.column] = f"the cell {column_letters(self.column)}{self.number} {doubt}"
            return text
        return saved if saved.isdigit() else formats.number(float(saved))

    def _fault(self, text: str, cause: str) -> str:
        self._spend(6)
        self.faults[self.column] = f"the cell {column_letters(self.column)}{self.number} {cause}"
        return text

    def _merge(self, cells: str) -> None:
        """Only the first cell of a range keeps a value. The others would pass for empty."""
        if (match := _RANGE.fullmatch(cells)) is None:
            return
        left, top, right, bottom = _column(match[1]), int(match[2]), _column(match[3]), int(match[4])
        cause = f"the cells {cells} are merged; unmerge them, and give each its own value"
        for index in range(first := bisect_left(self.numbers, top), bisect_right(self.numbers, bottom)):
            self._spend(2 * max(1, right - left + 1))
            faults = self.rows[index].faults
            assert isinstance(faults, dict)
            faults |= dict.fromkeys(range(left + (self.numbers[index] == top), right + 1), cause)
            if left == right and self.numbers[index] > top == self.numbers[first]:
                above = (self.rows[index].above or {}) | {left: self.rows[first](left)}
                self.rows[index] = self.rows[index]._replace(above=above)


@lru_cache(maxsize=_LAST_COLUMN)
def _column(letters: str) -> int:
    if not re.fullmatch("[A-Z]{1,3}", letters):
        raise ValueError(f"{letters[:20]!r} is no column")
    return reduce(lambda number, letter: 26 * number + ord(letter) - 64, letters, 0) - 1
