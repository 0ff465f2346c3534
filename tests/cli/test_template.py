"""`routeshop template`."""

import openpyxl


def test_the_template_solves_as_it_is_without_a_guess(run):
    run("template -o day.xlsx")
    output = run("solve day.xlsx --time-limit 120").output
    assert "optimal, certified by the checker" in output
    assert "warning" not in output
    assert "Rules" not in run("convert day.xlsx -o -").stdout  # a sheet that is overlooked holds no rule
    assert "was taken for" not in output
    assert all(sheet["A1"].value.startswith("Help: ") for sheet in openpyxl.load_workbook("day.xlsx"))


def test_a_workbook_is_not_overwritten(run):
    run("template")
    assert "exists" in run("template", 2).output
    assert ".xlsx" in run("template -o day.csv", 2).output


def test_a_rule_can_be_added(run):
    run("template")
    book = openpyxl.load_workbook("day.xlsx")
    book["Rules"]["A3"], book["Rules"]["B3"], book["Rules"]["C3"] = "Plumber", "Electrician", 15
    book.save("day.xlsx")
    assert '"lag":15' in run("convert day.xlsx -o -").stdout.replace(" ", "")


def test_its_optional_sheets_may_be_emptied(run):
    run("template")
    book = openpyxl.load_workbook("day.xlsx")
    for name in ("Sites", "Rules"):
        book[name].delete_rows(3, 10)
    book.save("day.xlsx")
    assert "4 jobs" in run("convert day.xlsx -o day.json").output
