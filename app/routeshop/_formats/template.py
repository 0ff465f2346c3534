"""A workbook to fill in. Every header in it is one that the readers know, so nothing is guessed."""

import io
from collections.abc import Mapping, Sequence

from openpyxl import Workbook
from openpyxl.styles import Alignment, Border, Font, PatternFill, Side
from openpyxl.utils import get_column_letter

Rows = Sequence[Sequence[str | int | float | None]]
"""A line of help, a header, and the rows under it."""

TEMPLATE: Mapping[str, Rows] = {
    "Jobs": [
        [
            "Help: a row for each job, and a column of minutes for each trade; an empty cell skips the trade. "
            "Work starts no sooner than Earliest, ends by Latest, and waits for the jobs under After. "
            "Notes go onto the crews' sheets."
        ],
        ["Job", "Site", "Electrician (min)", "Plumber (min)", "Earliest", "Latest", "After", "Notes"],
        ["Boiler", "School", 45, 60, None, "15:00", None, "Key at the office"],
        ["Kitchen", "School", 30, 40, None, None, "Boiler", None],
        ["Lights", "Library", 90, None, "10:00", None, None, "Bring the tall ladder"],
        ["Pump", "Pool", 60, 50, None, None, None, None],
    ],
    "Crews": [
        [
            "Help: a row for each crew. Of two crews with one trade, either may do a job. A crew leaves its home "
            "and is back within its shift. Write a break as 12:00-12:30, or as 30 min between 11:30 and 13:30."
        ],
        ["Name", "Trade", "Home", "Shift", "Break"],
        ["Ann", "Electrician", "Yard", "08:00-16:00", "12:00-12:30"],
        ["Bob", "Electrician", "Yard", "08:00-16:00", "12:00-12:30"],
        ["Cy", "Plumber", "Yard", "08:00-17:00", "30 min between 11:30 and 13:30"],
    ],
    "Sites": [
        [
            "Help: optional. All work at a site starts and ends within its opening hours; an empty cell means always "
            "open. Latitude and longitude, in degrees, are only for the map."
        ],
        ["Site", "Opening hours", "Address", "Latitude", "Longitude"],
        ["Yard", None, "1 Depot Road", 52.205, -1.362],
        ["School", "08:00-12:00, 13:00-16:00", "5 Hill Street", 52.231, -1.371],
        ["Library", "09:00-17:00", "12 Market Square", 52.221, -1.339],
        ["Pool", None, "3 River Lane", 52.198, -1.325],
    ],
    "Travel": [
        ["Help: whole minutes from the site of the row to that of the column. The first site is the depot."],
        ["From / to (min)", "Yard", "School", "Library", "Pool"],
        ["Yard", 0, 12, 9, 11],
        ["School", 13, 0, 8, 17],
        ["Library", 9, 8, 0, 10],
        ["Pool", 11, 16, 10, 0],
    ],
    "Rules": [
        [
            "Help: optional. A row such as Plumber, Electrician, 15 says that in every job that needs both trades, "
            "the second starts at least so many minutes after the first has ended."
        ],
        ["First", "Then", "Lag (min)"],
    ],
}

_SPARE_ROWS, _LEAST_WIDTH = 100, 100


def workbook_of(sheets: Mapping[str, Rows]) -> bytes:
    """Columns of text have that format far down, or a spreadsheet would make a date of `8-12`."""
    book = Workbook()
    book.remove(book.worksheets[0])
    book.properties.creator = "routeshop"
    for title, ((advice,), header, *rows) in sheets.items():
        sheet = book.create_sheet(title)
        for row in ([advice], header, *rows):
            sheet.append(list(row))
        widths = [max(len(str(cell or "")) for cell in column) + 4 for column in zip(header, *rows, strict=True)]
        stretch = max(1, _LEAST_WIDTH / sum(widths))
        for at, width in enumerate(widths, 1):
            sheet.column_dimensions[get_column_letter(at)].width = round(width * stretch)
            is_text = not str(header[at - 1]).endswith("(min)") and not any(
                isinstance(row[at - 1], int | float) for row in rows
            )
            head = sheet.cell(2, at)
            head.font, head.fill = Font(name="Calibri", bold=True), PatternFill("solid", fgColor="E4E7EB")
            head.border = Border(bottom=Side("thin", color="BBBBBB"))
            for number in range(2, 3 + len(rows) + _SPARE_ROWS):
                sheet.cell(number, at).alignment = Alignment("left")
                sheet.cell(number, at).number_format = "@" if is_text else "General"
        sheet.merge_cells(start_row=1, end_row=1, start_column=1, end_column=len(header))
        sheet["A1"].font = Font(name="Calibri", italic=True, color="555555")
        sheet["A1"].alignment = Alignment(wrap_text=True, vertical="center")
        sheet.row_dimensions[1].height, sheet.freeze_panes = 48, "B3"
        sheet.page_setup.orientation, sheet.page_setup.fitToHeight = "landscape", 0
        sheet.sheet_properties.pageSetUpPr.fitToPage = True
    book.save(data := io.BytesIO())
    return data.getvalue()
