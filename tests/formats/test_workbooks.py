"""Cells of a workbook that cannot be trusted, and workbooks that would cost too much."""

import io
import zipfile

import pytest

from routeshop import InputError
from routeshop._formats.workbook import parts

BARE = {"machines": 2, "jobs_per_vertex": 1}
ROWS = [["from", "to", "time", "remark"], ["a", "b", 4], ["b", "c", 3]]
EDGES = [("a", "b", 4), ("b", "c", 3)]
SHEET = "xl/worksheets/sheet1.xml"
THREE = '<c r="C3" t="n"><v>3</v></c>'


def patched(data, part, old, new):
    with zipfile.ZipFile(io.BytesIO(data)) as source, zipfile.ZipFile(out := io.BytesIO(), "w", 8) as target:
        assert old in source.read(part).decode()
        for name in source.namelist():
            target.writestr(name, source.read(name).decode().replace(old, new) if name == part else source.read(name))
    return out.getvalue()


@pytest.mark.parametrize(
    "cell",
    [
        '<c r="C3"><f>1+2</f><v>3</v></c>',
        '<c r="C3"><v>2.9999999999999996</v></c>',
        '<c r="C3" t="inlineStr"><is><r><t>3 </t></r><r><t>min</t></r><rPh><t>san</t></rPh></is></c>',
        '<c><v>3</v></c><c r="XFD3" t="e"><v>#REF!</v></c>',
        THREE + '<c r="D3"><f>C3*2</f><v/></c>',
    ],
)
def test_true_values_are_read_and_faults_matter_only_where_they_are_read(load, xlsx, cell):
    assert load(patched(xlsx(roads=ROWS), SHEET, THREE, cell), **BARE).instance.edges == EDGES


def test_a_zero_that_a_spreadsheet_computed_is_true(load, xlsx):
    zero = patched(xlsx(roads=ROWS), SHEET, THREE, '<c r="C3"><f>1-1</f><v>0</v></c>')
    assert load(patched(zero, "xl/workbook.xml", 'fullCalcOnLoad="1"', ""), **BARE).instance.edges[1][2] == 0


@pytest.mark.parametrize(
    ("rows", "merged", "message"),
    [
        ([*ROWS, ["c", "d", "#N/A"]], None, "C4 holds the error #N/A"),
        ([*ROWS, ["=B3", "d", 1]], None, "A4 holds a formula without a saved value"),
        ([*ROWS, ["c", "d", 1]], "C3:C4", "row 4, column 'time': the cells C3:C4 are merged"),
        ([*ROWS, ["b", "d", 1]], "A3:A4", "A3:A4 are merged"),
        ([[None, "a", "b"], ["a", 0, 4], ["b", "=C2", 0]], None, "B3 holds a formula"),
        ([[None, "a", "b", "c"], ["a", 0, 4, 4], ["b", 4, 0, 3], ["c", 4, 3, 0]], "C2:D2", "C2:D2 are merged"),
        ([[None, "a", "=A3"], ["a", 0, 4], ["b", 4, 0]], None, "C1 holds a formula"),
    ],
)
def test_cells_without_a_true_value_are_refused_by_name(load, xlsx, rows, merged, message):
    with pytest.raises(InputError, match=message):
        load(xlsx(lambda book: merged and book["roads"].merge_cells(merged), roads=rows), **BARE)


@pytest.mark.parametrize(
    ("header", "merged", "message"),
    [(["Fitter", "=A9"], None, "D1 holds a formula"), (["Fitter", "Welder"], "C1:D1", "C1:D1 are merged")],
)
def test_so_are_the_headers_of_machines(load, xlsx, header, merged, message):
    rows = [["job", "site", *header], ["pump", "b", 3, 4]]
    with pytest.raises(InputError, match=message):
        load(xlsx(roads=ROWS), xlsx(lambda book: merged and book["jobs"].merge_cells(merged), jobs=rows))


def test_merged_titles_unsaved_totals_and_other_sheets_are_passed_over_and_named(load, xlsx):
    def edit(book):
        book["Roads"].merge_cells("A1:D1")
        book["Old"].sheet_state = "hidden"

    sheets = {
        "Roads": [["Spring round"], *ROWS, ["Total", None, "=SUM(C3:C4)"]],
        "Old": ROWS,
        "Sites": [["site", "lat", "lon"], ["a", 52.125, 13.5], ["b", 52, 13], ["c", 51, 13]],
        "Work": [["site", "Fitter"], ["c", 30]],
    }
    book = xlsx(edit, **sheets)
    loaded = load(book, book, book)
    assert (loaded.instance.edges, loaded.instance.jobs[0].times) == (EDGES, [30])
    assert loaded.instance.coordinates["a"] == (52.125, 13.5)
    for words in ("hidden sheets 'Old'", "title 'Spring round'", "row 5 (total"):
        assert words in loaded.account[0]


@pytest.mark.parametrize(
    "rows",
    [
        ("<row>" + "<c/>" * 1000 + "</row>") * 100,
        '<row><c r="XFD1"><v>1</v></c></row>' * 100,
        "<row><c><v>" + " " * 3_000_000 + "1</v></c></row>",
        "<a>" * 100_000 + "</a>" * 100_000,
        '<mergeCell ref="A1:XFD3"/>' * 10,
    ],
    ids=["empty cells", "far cells", "long text", "deep tags", "merges"],
)
def test_one_meter_bounds_all_work(load, xlsx, monkeypatch, rows):
    monkeypatch.setattr(parts, "FREE_STEPS", 50_000)
    assert load(xlsx(roads=ROWS), **BARE).instance.edges == EDGES
    with pytest.raises(InputError, match="limit of work and memory"):
        load(patched(xlsx(roads=ROWS), SHEET, "</sheetData>", f"{rows}</sheetData>"), **BARE)


def test_entities_are_not_expanded(load, xlsx):
    with pytest.raises(InputError, match="document type"):
        load(patched(xlsx(roads=ROWS), SHEET, "<worksheet", '<!DOCTYPE a [<!ENTITY b "c">]><worksheet'), **BARE)


def test_another_kind_of_zip_file_is_named(load):
    with zipfile.ZipFile(data := io.BytesIO(), "w") as archive:
        archive.writestr("content.xml", "<a/>")
    with pytest.raises(InputError, match=r"OpenDocument.*save it as xlsx"):
        load(data.getvalue())
