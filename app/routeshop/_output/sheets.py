"""One sheet of a workbook: a heading over a table, set up to print on the width of one page."""

import re
import textwrap
import unicodedata
from collections.abc import Sequence
from copy import copy
from typing import Any, NamedTuple

from openpyxl import Workbook
from openpyxl.cell import WriteOnlyCell
from openpyxl.styles import Alignment, Border, Font, PatternFill, Side
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.properties import PageSetupProperties

Value = str | int | None

_EXACT = 10**15  # a spreadsheet keeps 15 digits of a number, so a larger one is written as text
_NARROWEST, _WIDEST, _PAGE = 12, 38, 100  # in letters
# What XML cannot hold, a carriage return, which it would change, and text that looks like the escape for these.
_ESCAPED = re.compile(r"[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4}_)")
_RULED = Border(bottom=Side("thin", color="BBBBBB"))
_STYLES: dict[str, dict[str, Any]] = {
    "title": {"font": Font(name="Calibri", size=16, bold=True)},
    "remark": {},
    "header": {
        "font": Font(name="Calibri", bold=True),
        "fill": PatternFill("solid", fgColor="E4E7EB"),
        "border": _RULED,
    },
    "body": {"border": _RULED},
    "day": {"font": Font(name="Calibri", bold=True), "fill": PatternFill("solid", fgColor="F1F3F5"), "border": _RULED},
    "aside": {"font": Font(name="Calibri", italic=True), "border": _RULED},
    "past": {"font": Font(name="Calibri", color="616E7C"), "border": _RULED},
    "changed": {
        "font": Font(name="Calibri", bold=True),
        "fill": PatternFill("solid", fgColor="FFF3BF"),
        "border": _RULED,
    },
    "paragraph": {},
    "section": {"font": Font(name="Calibri", bold=True)},
}
_LONGEST_SEEN = 4000  # letters that the highest row can show
_UNWRAPPED = ("title", "remark", "day")
_LINE, _HIGHEST = 15, 409  # in points


class Row(NamedTuple):
    cells: Sequence[Value]
    style: str = "body"


class Sheet:
    def __init__(self, book: Workbook, title: str) -> None:
        self._sheet: Any = book.create_sheet(title)
        self._models: dict[tuple[str, bool, bool], Any] = {}

    def write(
        self, heading: Sequence[Sequence[Value]], header: Sequence[str], rows: Sequence[Row], below: Sequence[Row] = ()
    ) -> None:
        """The first row of the heading is the title. The heading and the header are repeated on every page.

        Each of the rows `below` the table has one cell, which takes the table's width.
        """
        rows = [Row([*cells, *[None] * (len(header) - len(cells))], style) for cells, style in rows]
        columns = list(zip(header, *(cells for cells, style in rows if style != "day"), strict=True))
        numeric = [any(isinstance(value, int) for value in column) for column in columns]
        widths = [min(max(_NARROWEST, max(map(_letters, column)) + 3), _WIDEST) for column in columns] or [_PAGE]
        self._set_up(widths, len(heading) + bool(header))
        for number, row in enumerate(heading):
            self._sheet.append([value and self._cell(value, "remark" if number else "title", False) for value in row])
        for number, (cells, style) in enumerate([Row(header, "header"), *rows], len(heading) + 1):
            if style != "day":
                self._make_room(number, max(map(_lines, cells, widths), default=1))
            sides = [right and style != "day" for right in numeric]
            self._sheet.append([self._cell(value, style, right) for value, right in zip(cells, sides, strict=True)])
        for number, ((text,), style) in enumerate(below, len(heading) + len(rows) + 2):
            self._make_room(number, _lines(text, max(sum(widths), _PAGE)))
            if len(widths) > 1:
                self._sheet.merged_cells.add(f"A{number}:{get_column_letter(len(widths))}{number}")
            self._sheet.append([self._cell(text, style, False)])
        self._sheet.close()  # an open sheet holds a temporary file

    def _make_room(self, row: int, lines: int) -> None:
        """Not every spreadsheet fits a row to its text when it opens a file."""
        if lines > 1:
            self._sheet.row_dimensions[row].height = min(_LINE * lines + 2, _HIGHEST)

    def _set_up(self, widths: list[int], top_rows: int) -> None:
        sheet = self._sheet
        stretch = max(1, _PAGE / sum(widths))  # a remark is cut off at the table's edge
        for number, width in enumerate(widths, 1):
            sheet.column_dimensions[get_column_letter(number)].width = round(stretch * width, 1)
        sheet.row_dimensions[1].height = 26
        sheet.freeze_panes = f"A{top_rows + 1}"
        sheet.print_title_rows = f"1:{top_rows}"
        sheet.sheet_view.showGridLines = False
        sheet.sheet_properties.pageSetUpPr = PageSetupProperties(fitToPage=True)
        sheet.page_setup.fitToWidth, sheet.page_setup.fitToHeight = 1, 0
        sheet.page_setup.orientation = "landscape" if sum(widths) > 1.25 * _PAGE else "portrait"
        sheet.page_margins.left = sheet.page_margins.right = 0.5
        sheet.oddFooter.center.text = "&A, page &P"

    def _cell(self, value: Value, style: str, right: bool) -> Any:
        """Text stays text even if it looks like a formula, a number or an error, and also once it is edited."""
        if isinstance(value, int) and abs(value) >= _EXACT:
            value = str(value)
        text = isinstance(value, str)
        cell: Any = WriteOnlyCell(self._sheet, _escaped(value) if isinstance(value, str) else value)
        cell._style = copy(
            self._model(style, right, text)._style
        )  # setting each part would look it up in the workbook again
        if text:
            cell.data_type = "s"
        return cell

    def _model(self, style: str, right: bool, text: bool) -> Any:
        if (style, right, text) not in self._models:
            cell = self._models[style, right, text] = WriteOnlyCell(self._sheet)
            for part, setting in _STYLES[style].items():
                setattr(cell, part, setting)
            cell.number_format = "@" if text else "0"
            wraps = style not in _UNWRAPPED and not right
            cell.alignment = Alignment("right" if right else "left", "top", wrap_text=wraps, indent=1)
        return self._models[style, right, text]


def _escaped(text: str) -> str:
    return _ESCAPED.sub(lambda match: f"_x{ord(match[0]):04X}_", text)


def _lines(value: Value, width: int) -> int:
    if not isinstance(value, str) or (len(value) <= width - 3 and "\n" not in value):
        return 1
    return sum(len(textwrap.wrap(line, width - 3)) or 1 for line in value[:_LONGEST_SEEN].split("\n"))


def _letters(value: Value) -> int:
    text = "" if value is None else str(value)[:_WIDEST]
    return len(text) if text.isascii() else sum(1 + (unicodedata.east_asian_width(letter) in "WF") for letter in text)
