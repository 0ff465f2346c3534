"""The table of crews, and workbooks that hold all tables."""

import datetime
import re

import pytest

import routeshop
from routeshop import InputError
from tests.formats.days import MATRIX, ROADS, brief, rows, wide
from tests.reference import ROOT

TRADES = "Name;Trade\nAnn;Electrician\nBob;electricians\nCy;Plumbing\n"


@pytest.fixture
def staffed(load, saved):
    return lambda crews, jobs=None, **options: load(ROADS, jobs or wide(), crews=saved(crews, "crews"), **options)


def ann(header, cells):
    return f"Name;Trade;{header}\nAnn;Electrician;{cells}\nCy;Plumber{';' * (header.count(';') + 1)}\n"


@pytest.mark.parametrize(
    ("header", "cells", "options", "constraints"),
    [
        ("Shift", "7:30-16:00", {}, "shift 0-510"),
        ("Start;End", "8;16", {}, "shift 0-480"),
        ("From;To", "8:00 AM;4:00 PM", {"start": "09:00"}, "shift 0-420"),
        ("Hours", "8-12, 14-18", {}, "shift 0-240 360-600"),
        (
            "Shift;Lunch",
            "8-16;12:00-12:30",
            {"days": 2},
            "shift 0-480 1440-1920; Ann 30 in 240-270; Ann 30 in 1680-1710",
        ),
        ("Shift;Break", "8-16;45 min between 11 and 2", {}, "shift 0-480; Ann 45 in 180-360"),
        ("Shift;Break", "8-16;12:00 for 30 min", {}, "shift 0-480; Ann 30 in 240-270"),
        ("Shift;Break", "8-16;10:00-10:15, 12:30-13:00", {}, "shift 0-480; Ann 15 in 120-135; Ann 30 in 270-300"),
        ("Shift;Lunch from;Lunch to;Lunch (min)", "8-16;11:30;13:30;30", {}, "shift 0-480; Ann 30 in 210-330"),
        ("Shift;Lunch;Break (min)", "8-16;12:00;30", {}, "shift 0-480; Ann 30 in 240-270"),
        ("Shift;Lunch start;Lunch duration", "8-16;12:00;0:45", {}, "shift 0-480; Ann 45 in 240-285"),
        ("Shift;Lunch", "8-16;1 hour from 12:30", {}, "shift 0-480; Ann 60 in 270-330"),
        ("Shift;Lunch", "8-16;1 hour from 12:30 to 2pm", {}, "shift 0-480; Ann 60 in 270-360"),
        ("Shift;Lunch", "8-16;1 hour sometime from 12:30", {}, "shift 0-480; Ann 60 in 270-960"),
        ("Shift;Lunch", "8-16;1/2 hr", {}, "shift 0-480; Ann 30 in 0-480"),
        ("Shift;Lunch", "8-16;1/2 hr at noon", {}, "shift 0-480; Ann 30 in 240-270"),
        ("Shift;Lunch", "8-16;Half an hour between 12 and 2", {}, "shift 0-480; Ann 30 in 240-360"),
        ("Shift;Lunch at;Lunch length", "8-16;12:00;1¼ hours", {}, "shift 0-480; Ann 75 in 240-315"),
        ("Shift", "08:00-12:00 (part time)", {}, "shift 0-240"),
        ("Shift;Break", "8-16;30", {}, "shift 0-480; Ann 30 in 0-480"),
        ("Shift;Lunch", "8-11;12:00-12:30", {}, "shift 0-180"),
        ("Shift;Break", "22:00-06:00;02:00-02:30", {}, "shift 0-480; Ann 30 in 240-270"),
        ("Shift;Days", "8-16;Mon, Wed", {}, "shift 0-480 2880-3360"),
        ("Mon;Tue;Wed", "8-16;off;8-12", {}, "shift 0-480 2880-3120"),
        ("Shift", "Mon-Tue 8-16", {"start": "2026-03-03 08:00", "days": 2}, "shift 0-480"),
        ("Shift;Mon;Tue;Wed", "8-16;x;;x", {}, "shift 0-480 2880-3360"),
        ("Shift;Available from", "8-16;10:00", {}, "shift 120-480"),
        ("Shift;Unavailable", "8-16;10-11", {}, "shift 0-120 180-480"),
        ("On duty;Off duty;Dinner", "0800;1600;1 hour at 12:30", {}, "shift 0-480; Ann 60 in 270-330"),
        ("Shift;Meal (min);Meal earliest;Meal latest end", "8-16;45;11:00;13:30", {}, "shift 0-480; Ann 45 in 180-330"),
        ("Shift", "off", {"start": "08:00"}, "shift never"),
    ],
)
def test_shifts_and_breaks(staffed, header, cells, options, constraints):
    assert brief(staffed(ann(header, cells), **options).instance) == f"Ann {constraints}"


@pytest.mark.parametrize(("off", "is_warned"), [("10-11", True), ("Tue", False), ("", False)])
def test_hours_off_within_a_shift_are_said_to_be_spent_at_home(staffed, off, is_warned):
    loaded = staffed(ann("Shift;Unavailable", f"Mon-Tue 8-16;{off}"))
    assert any("hours off at home" in each for each in loaded.findings.warnings) == is_warned


@pytest.mark.parametrize("header", ["tech_id", "Employee name", "Staff ID"])
def test_further_headers_of_crews_names(staffed, header):
    assert staffed(TRADES.replace("Name", header)).instance.machines == ["Ann", "Bob", "Cy"]


def test_an_id_and_a_name_are_one_column_of_jobs_only_if_they_group_the_rows_alike(staffed):
    jobs = "Task ID;Task name;Site;Trade;Minutes;After\n1;Drain;Mill;Plumber;30;\n2;Wire;Mill;Electrician;20;"
    for predecessor in ("1", "Drain"):
        assert brief(staffed(TRADES, jobs + predecessor).instance) == "1/Cy > 2/Electrician"
    with pytest.raises(InputError, match="could each be"):
        staffed(TRADES, jobs.replace("Wire", "Drain"))


def test_trades_beside_numbered_times_get_a_warning(load):
    loaded = load(ROADS, "Job;Site;Trade 1;Time 1;Trade 2;Time 2\nA;Mill;Plumber;30;Roofer;20\nB;School;Roofer;5;;\n")
    assert any("'Trade 1' names trades" in each for each in loaded.findings.warnings)


def test_a_day_off_among_the_rows_of_a_crew(staffed):
    crews = "Name;Trade;Day;Shift\nAnn;Electrician;Mon;8-16\nAnn;Electrician;Tue;off\nCy;Plumber;Tue;8-12\n"
    assert brief(staffed(crews).instance) == "Ann shift 0-480; Cy shift 1440-1680"


def test_a_crew_may_have_a_row_for_each_day(staffed):
    crews = "Crew;Trade;Date;Start;End;Lunch\nAnn;Electrician;2026-03-02;8:00;16:00;12:00-12:30\n"
    loaded = staffed(crews + "Ann;Electrician;2026-03-03;9:00;13:00;\nCy;Plumber;2026-03-03;7:00;12:00;\n")
    assert brief(loaded.instance) == "Ann shift 0-480 1500-1740; Ann 30 in 240-270; Cy shift 1380-1680"
    assert (loaded.clock.date, loaded.clock.days, loaded.clock.text(0)) == (datetime.date(2026, 3, 2), 2, "08:00")


@pytest.mark.parametrize(
    ("crews", "jobs", "teams", "times"),
    [
        (TRADES, wide(), {"Electrician": ["Ann", "Bob"]}, [[30, 30, 45], [60, 60, None]]),
        (TRADES, wide("Assigned to", "", "Bob"), {"Electrician": ["Ann", "Bob"]}, [[30, 30, 45], [None, 60, None]]),
        (
            TRADES,
            "Job;Site;Zork;Time;Crew\nA;Mill;Electrical;30;Ann\nB;Mill;Plumber;5;\n",
            {"Electrician": ["Ann", "Bob"]},
            [[30, None, None], [None, None, 5]],
        ),
        (TRADES, "Job;Site;Ann;Bob;Cy\nA;Mill;30;40;5\n", {"Electrician": ["Ann", "Bob"]}, [[30, 40, 5]]),
        ("Trade;Crews\nFitter;2\n", "Job;Site;Minutes\nA;Mill;30\n", {"Fitter": ["Fitter 1", "Fitter 2"]}, [[30, 30]]),
        (
            "Trade;Home\nFitter;Yard\nFitter;Mill\n",
            "Site;Fitter\nMill;30\n",
            {"Fitter": ["Fitter 1", "Fitter 2"]},
            [[30, 30]],
        ),
        ("Name;Trade\nAnn;Floor\nBob;Finish\n", "Site;Floor;Finish\nMill;3;40\n", None, [[3, 40]]),
        (
            "Name;Skills\nAnn;Gas, Roofer\nBob;Gas\n",
            "Job;Site;Trade;Minutes\nA;Mill;Gas;30\nB;Mill;Roofer;5\n",
            {"Gas / Roofer": ["Ann", "Bob"]},
            [[30, 30], [5, None]],
        ),
    ],
)
def test_crews_take_over_the_times_of_their_trades(staffed, crews, jobs, teams, times):
    instance = staffed(crews, jobs).instance
    assert (instance.teams, [job.times for job in instance.jobs]) == (teams, times)


def test_homes_and_a_trade_that_follows_another(staffed):
    instance = staffed(
        "Name;Trade;Depot;After\nAnn;Electrician;mill;Plumber\nBob;Electrician;;Plumber\nCy;Plumber;Yard;\n"
    ).instance
    assert (instance.depots, brief(instance)) == ({"Ann": "Mill"}, "Boiler/Cy > Boiler/Electrician")


def test_crews_complete_a_json_instance(load, saved):
    instance = '{"depot": "a", "edges": [["a", "b", 1]], "machines": 2, "jobs": {"b": 2}}'
    loaded = load(instance, crews=saved("name,shift\nAnn,8-16\nBob,9-12\n", "crews"))
    assert (loaded.instance.machines, brief(loaded.instance)) == (["Ann", "Bob"], "Ann shift 0-480; Bob shift 60-240")


@pytest.mark.parametrize(
    ("crews", "jobs", "message"),
    [
        ("Name;Trade\nAnn;Electrician\n", wide(), "'Plumber' holds numbers, but no crew has that trade"),
        (TRADES, "Job;Site;Trade;Time\nA;Mill;Roofer;5\n", "the jobs need 'Roofer', but no crew"),
        ("Name;Trade\nAnn;Electrician, Plumber\n", wide(), "one crew may do both"),
        (TRADES, wide("Crew", "Ann", "Cy"), "'Cy' is of no trade that this row needs"),
        (ann("Home", "Mil"), wide(), "did you mean 'Mill'"),
        (ann("Home;Ends at", "Mill;Yard"), wide(), "a crew ends where it starts"),
        (ann("Shift;Lunch", "8-16;12:00"), wide(), "the break has no length"),
        (ann("Shift;Lunch", "8-16;45 min between 12:00 and 12:30"), wide(), "longer than"),
        (ann("Zork", "0700"), wide(), "'Zork' holds what look like times of day"),
        (ann("Shift;Zork", "8-16;10:00-11:00"), wide(), "'Zork' holds what look like times of day"),
        (ann("Shift", "8-16"), wide("Day", "day 1", "day 3"), "--days 3"),
    ],
)
def test_refusals(staffed, crews, jobs, message):
    with pytest.raises(InputError, match=message):
        staffed(crews, jobs)


def test_a_workbook_supplies_every_table_that_it_holds(load, xlsx):
    book = xlsx(
        Notes=[["Week 10"]],
        Staff=rows(
            "Name;Trade;From;To;Lunch (min);Lunch from;Lunch to\nAnn;Electrician;8:00;16:00;30;12:00;14:00\nCy;Plumber"
        ),
        Sheet1=rows(wide()),
        Sheet2=MATRIX,
        Sheet3=rows("Site;Opens;Closes\nMill;9:00;12:00"),
        Appointments=rows("Job;Appointment\nKitchen;13:00"),
        Rules=[["Electrician after Plumber, wait 15 min"], ["Date", datetime.date(2026, 3, 2)]],
    )
    loaded = load(book)
    assert (
        brief(loaded.instance)
        == "Boiler 60-240; Kitchen 300-360; Boiler/Cy > Boiler/Ann +15; Ann shift 0-480; Ann 30 in 240-360"
    )
    assert [each.name for each in loaded.instance.constraints] == [
        "Sheet3!B2:C2",
        "Appointments!B2",
        "Rules!A1",
        "Staff!C2:D2",
        "Staff!E2:G2",
    ]
    assert [line.partition(": ")[2] for line in loaded.findings.unused] == ["the sheet 'Notes' was not used"]
    assert loaded.clock.date == datetime.date(2026, 3, 2)


def test_sheets_of_shifts_and_breaks_complete_that_of_the_crews(load, xlsx):
    further = {
        "Shifts": rows("Trade;Start;End\nElectrician;8:00;16:00"),
        "Breaks": rows("Crew;From;To;Minutes\nAnn;12:00;14:00;30"),
    }
    instance = load(xlsx(**further, Jobs=rows(wide()), Travel=MATRIX, Crews=rows(TRADES))).instance
    assert brief(instance) == "Ann shift 0-480; Ann 30 in 240-360; Bob shift 0-480"


def test_merged_names_and_a_header_of_two_rows(load, xlsx):
    def merge(book):
        for cells in ("A1:A2", "B1:B2", "C1:C2", "D1:D2", "E1:F1", "A3:A4", "B3:B4"):
            book["Jobs"].merge_cells(cells)

    jobs = rows("Job;Site;Trade;Hours;Window\n;;;;From;To\nBoiler;Mill;Fitter;1;9:00;12:00\n;;Roofer;2")
    instance = load(xlsx(merge, Jobs=jobs, Travel=MATRIX), start="08:00").instance
    assert (instance.jobs[0].times, brief(instance)) == ([60, 120], "Boiler/Fitter 60-240")


def test_settings_hold_for_all_crews(load, xlsx):
    settings = rows("Depot;Mill\nWorking hours;7:00-15:00\nLunch;12:00-12:30")
    instance = load(xlsx(Jobs=rows("Site;Fitter\nSchool;30"), Travel=MATRIX, Settings=settings)).instance
    assert (instance.depot, brief(instance)) == ("Mill", "Fitter shift 0-480; Fitter 30 in 300-330")


def test_a_flag_replaces_a_sheet(load, saved, xlsx):
    book = xlsx(Travel=MATRIX, Plan=rows(wide("Deadline", "9:00", "")), Crews=rows(ann("Shift", "8-16")))
    loaded = load(book, "Site;Fitter\nMill;5\n", crews=saved("Name;Trade\nDi;Fitter\n", "crews"))
    assert (loaded.instance.machines, loaded.instance.constraints, len(loaded.findings.unused)) == (["Di"], None, 2)


def test_another_sheet_of_jobs_is_named_and_bounds_nothing(load, xlsx):
    loaded = load(xlsx(Jobs=rows(wide()), Travel=MATRIX, Old=rows(wide("Deadline", "9:00", ""))))
    assert loaded.instance.constraints is None
    assert "'Old' was not used" in loaded.findings.unused[0]
    assert "only one sheet of jobs is planned, and not 'Old'" in loaded.findings.warnings[0]


@pytest.mark.parametrize(
    "sheets",
    [
        {"Rules": [["Paint only after the rain"]]},
        {"Zork": [["Boiler", "10:00"]]},
        {"Closures": rows("Site;From;To\nMill;9:00;10:00")},
    ],
)
def test_a_wish_on_a_further_sheet_is_refused_until_that_is_left_out(load, xlsx, sheets):
    book = xlsx(Jobs=rows(wide()), Travel=MATRIX, **sheets)
    with pytest.raises(InputError) as refusal:
        load(book)
    assert load(book, ignore_sheet=re.findall(r"--ignore-sheet (\w+)", str(refusal.value))).instance.constraints is None


@pytest.mark.parametrize(
    "schedule",
    [
        "Job,Trade,Crew,Start\nBoiler,Electrician,Bob,2026-03-02 08:10\n"
        "Boiler,Plumber,Cy,2026-03-02 08:40\nKitchen,Electrician,Ann,2026-03-03 08:15\n",
        "Date,Crew,Job,Start,End\n02.03.2026,Bob,Boiler,8:10,8:40\n02.03.2026,Cy,Boiler,8:40,9:25\n03.03.2026,Ann,Kitchen,8:15,9:15\n",
        "Day,Crew,Job,Start\n1,Bob,Boiler,8:10\n1,Cy,Boiler,8:40\n2,Ann,Kitchen,8:15\n",
    ],
)
def test_a_schedule_names_the_chosen_crew_and_may_have_dates(saved, schedule):
    instance = routeshop.read_instance(
        saved(ROADS), jobs=saved(wide(), "jobs"), crews=saved(TRADES, "crews"), start="8:00", days=2
    )
    solution = routeshop.read_solution(saved(schedule, "plan"), instance)
    assert solution.starts == {"Boiler": [None, 10, 40], "Kitchen": [1455, None, None]}
    assert routeshop.check(instance, solution).valid


def test_the_example_goes_to_the_crews_sheets_and_back(tmp_path):
    instance = routeshop.read_instance(ROOT / "examples/planner/day.xlsx")
    solution = routeshop.solve(instance, time_limit=120)
    routeshop.write_solution(solution, tmp_path / "plan.xlsx")
    assert routeshop.check(instance, solution).optimal
    assert routeshop.read_solution(tmp_path / "plan.xlsx", instance).starts == solution.starts
