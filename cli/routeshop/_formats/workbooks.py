"""The sheets of an xlsx file as rows of text."""

import io
import warnings
import zipfile

import openpyxl

from routeshop._formats.rows import Row, is_filled
from routeshop._formats.source import MAX_BYTES
from routeshop_checker import InputError

MAX_CELLS = 30_000_000


def sheets(data: bytes) -> dict[str, list[Row]]:
    """The visible ones. A formula gives the value that was saved with it."""
    try:
        if sum(entry.file_size for entry in zipfile.ZipFile(io.BytesIO(data)).infolist()) > MAX_BYTES:
            raise InputError(f"the workbook unpacks to more than the limit of {MAX_BYTES // 10**6} MB")
        with warnings.catch_warnings(action="ignore"):  # about styles and extensions, which do not matter here
            book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)
            found: dict[str, list[Row]] = {}
            cells = 0
            for sheet in (sheet for sheet in book.worksheets if sheet.sheet_state == "visible"):
                sheet.reset_dimensions()
                rows = found[sheet.title] = []
                for number, values in enumerate(sheet.iter_rows(values_only=True), 1):
                    cells += len(values) + 1
                    if cells > MAX_CELLS:
                        raise InputError(f"the workbook has more than the limit of {MAX_CELLS} cells")
                    if is_filled(texts := list(map(_text, values))):
                        rows.append(Row(f"sheet {sheet.title!r}, row {number}", texts))
            return found
    except InputError:
        raise
    except Exception as error:  # a damaged workbook raises whatever its damaged part does
        raise InputError(f"this is a zip file, but no readable xlsx workbook: {error}") from None


def _text(value: object) -> str:
    if isinstance(value, float):
        text = f"{value:.15g}"  # what a spreadsheet shows, without the binary noise
        return text + "0" if text[-4:-3] == "." and "e" not in text else text  # never mistaken for thousands
    return "" if value is None else str(value)
