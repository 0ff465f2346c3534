"""Advice is typed into the workbook as it is worded, and the day must then have a plan. Also what planners read."""

import re

import openpyxl
import pytest

from tests.cli.days import table

TRAVEL = "Minutes|Yard|Mill|School\nYard|0|12|18\nMill|12|0|16\nSchool|18|16|0"
PAT = "Crew|Shift|Break\nPlumber|08:00-16:00|12:00-12:30"


def book(**sheets):
    workbook = openpyxl.Workbook()
    workbook.remove(workbook.active)
    for title, text in (sheets | {"Travel": TRAVEL}).items():
        sheet = workbook.create_sheet(title)
        for line in text.splitlines():
            sheet.append([int(cell) if cell.isdigit() else cell or None for cell in line.split("|")])
    workbook.save("day.xlsx")


def typed(place, text, path="day.xlsx"):
    workbook = openpyxl.load_workbook(path)
    sheet, _, cell = place.partition("!")
    workbook[sheet][cell] = text
    workbook.save("typed.xlsx")
    return "typed.xlsx"


def said(run, flags="", status=5):
    return " ".join(run(f"solve day.xlsx --workers 1 {flags}", status).stdout.split())


CELLS = {
    "a fixed break": (
        {"Jobs": "Job|Site|Plumber|Window\nBoiler|Mill|180|10:00-15:00", "Crews": PAT},
        ["11:30-12:00", "13:00-13:30"],
    ),
    "a break that may move": (
        {
            "Jobs": "Job|Site|Plumber|Window\nBoiler|Mill|180|10:00-15:00",
            "Crews": PAT.replace("12:00-12:30", "30 min between 11:50 and 12:40"),
        },
        ["10 min between 11:50 and 12:40", "30 min between 11:30 and 12:40", "30 min between 11:50 and 13:30"],
    ),
    "appointments": (
        {"Jobs": "Job|Site|Plumber|Appointment\nBoiler|Mill|60|09:00\nSink|School|40|10:10", "Crews": PAT},
        ["08:54", "10:16", "12:30"],
    ),
    "an appointment of two trades": (
        {
            "Jobs": "Job|Site|Plumber|Painter|Appointment\nBoiler|Mill|30|30|08:00",
            "Crews": "Crew|Shift\nPlumber|08:00-16:00\nPainter|08:00-16:00",
        },
        ["08:00-09:12"],
    ),
    "a latest start": ({"Jobs": "Job|Site|Plumber|Latest start\nBoiler|Mill|60|08:05", "Crews": PAT}, ["08:12"]),
    "a deadline": ({"Jobs": "Job|Site|Plumber|Deadline\nBoiler|Mill|60|09:00", "Crews": PAT}, ["09:12"]),
}
TEXT = r"(?:to|write|later, at|from \S+ to) '?(\d\d:\d\d(?:-\d\d:\d\d)?|\d+ min between \S+ and [\d:]+)"


@pytest.mark.parametrize("kind", CELLS)
def test_a_cell_holds_what_the_advice_says(run, kind):
    sheets, texts = CELLS[kind]
    book(**sheets)
    lines = [line for line in said(run).split("Advice: ")[1:] if "time window" not in line]
    advice = [found.groups() for line in lines if (found := re.search(rf"\((\w+!\w+)\).*?{TEXT}", line))]
    assert sorted(text for _, text in advice) == texts
    for place, text in advice:
        run(f"solve {typed(place, text)} --workers 1")


def test_of_two_spans_the_advice_names_one(run):
    book(Jobs="Job|Site|Plumber\nBoiler|Mill|150", Sites="Site|Opening hours\nMill|09:00-11:00, 13:00-14:00", Crews=PAT)
    assert "the opening hours for Boiler (Sites!B2) end 30 min later, at 11:30 in place of 11:00" in said(run)


@pytest.mark.parametrize(("days", "named"), [("Mon, Tue", "Wed"), ("2026-03-02, 2026-03-03", "Wed 2026-03-04")])
def test_a_week_has_its_days_names_and_may_need_a_further_day(run, days, named):
    wednesday = named.split()[-1]
    book(Jobs=f"Job|Site|Plumber|Day\nBoiler|Mill|60|{wednesday}", Crews=f"Crew|Days|Shift\nPlumber|{days}|08:00-16:00")
    summary = said(run)
    assert f"let Plumber work a further day, from {named} 08:00 to 16:00" in summary
    assert not re.search(r"\+\dd|drop the shift", summary)
    run(f"solve {typed('Crews!B2', f'{days}, {wednesday}')} --workers 1 -o plan.xlsx")
    assert "Wednesday" in str(table("plan.xlsx", "Plumber"))
    run("check typed.xlsx plan.xlsx")


def test_too_much_work_may_take_a_second_day_but_no_lunch_after_work(run):
    book(Jobs="Job|Site|Plumber\nBoiler|Mill|150\nTaps|Mill|150\nSink|School|130", Crews=PAT)
    summary = said(run)
    assert summary.startswith("day.xlsx: 3 jobs, 1 crew,")
    assert "give --days 2" in summary
    assert "move the break" not in summary
    said(run, "--days 2", 0)


def test_advice_is_enough_for_the_whole_day_where_it_can_be(run):
    """The shift alone is 54 min too short. With lunch in the way, it is 102 min."""
    book(Jobs="Job|Site|Plumber|Earliest\nBoiler|Mill|120|11:42", Crews=PAT.replace("16:00", "13:00"))
    end = re.search(r"let the shift .*? later, at ([\d:]+)", summary := said(run))[1]
    assert (end, "found a whole plan" in summary) == ("14:42", True)
    run(f"solve {typed('Crews!B2', f'08:00-{end}')} --workers 1")


def test_a_team_with_breaks_is_told_who_is_in_whose_way(run):
    crews = "Crew|Trade|Shift|Break\nAnn|Plumber|08:00-16:00|11:00-11:30\nBob|Plumber|08:00-16:00|11:00-11:30"
    book(Jobs="Job|Site|Plumber\nA|Mill|90\nB|School|100\nC|Mill|120", Crews=crews)
    summary = said(run, "--explain", 0)
    assert "A (90 min), B (100 min) and C (120 min) fit only with Ann from 08:00 to 11:00, or Bob from" in summary
    assert "no two fit into one of those 2 times" in summary


def test_a_sheet_has_a_break_after_the_return_and_only_its_start_need_be_edited(run):
    book(Jobs="Job|Site|Plumber|Earliest|Notes\nBoiler|Mill|60|09:00|Ring twice", Crews=PAT)
    said(run, "-o plan.xlsx", 0)
    rows = table("plan.xlsx", "Plumber")
    assert rows[-1] == ["12:00", "12:30", "Break at Yard, after the return", 30]
    assert rows[-3][-1].startswith("Allowed 09:00 on")
    assert "Mind this" not in str(table("plan.xlsx", "Overview"))
    typed("Plumber!A6", "09:57", "plan.xlsx")
    summary = run("certify day.xlsx typed.xlsx").stdout
    assert "57 min above the optimum" in summary
    assert "too short" not in summary
    assert "only Start is edited; Start counts" in summary
    assert "certify -o goes by Start" in run("check day.xlsx typed.xlsx", 1).stdout
