"""Hours and orders in the tables of jobs and sites."""

import re

import pytest

from routeshop import InputError
from tests.formats.days import ROADS, brief, wide

LONG = "Job;Site;Trade;Minutes;{}\nBoiler;Mill;Plumber;45;{}\nBoiler;Mill;Painter;30;{}\nKitchen;School;Painter;20;{}\n"


@pytest.mark.parametrize(
    ("header", "cell", "within"),
    [
        *(
            ("Opening hours", cell, "60-240 300-540")
            for cell in (
                "9-12, 13-17",
                "9-12, 1-5",
                "9am-noon / 1pm-5pm",
                "0900-1200 & 1300-1700",
                "9.00–17.00 (closed 12-13)",
            )
        ),
        ("Opens;Closes", "9:00;5:00", "60-540"),
        ("Opens;Closes", "9;17", "60-540"),
        ("Opens;Closes", ";16:00", "0-480"),
        ("Open from;Open until;Open from 2;Open until 2", "9:00;12:00;13:00;17:00", "60-240 300-540"),
        ("Opening hours;Closed for lunch", "09:00-17:00;12:00-13:00", "60-240 300-540"),
        ("Morning;Afternoon", "9-12;13-17", "60-240 300-540"),
        ("Closed from;Closed until", "12:00;13:00", "0-240 300-"),
        ("Opening hours", "closed", "never"),
        ("Window", "AM", "0-240"),
        ("AM/PM", "PM", "240-960"),
        ("Time window", "after 2", "360-"),
        ("Slot", "between 10 and 12", "120-240"),
        ("From;To", "10:00;12:00", "120-240"),
        ("Start;End", "10:00;12:00", "120-240"),
        ("Not before", "1:30 PM", "330-"),
        ("After", "10:00", "120-"),
        ("Deadline", "noon", "0-240"),
        ("Due date;Due time", "2026-03-03;10:00", "0-1560"),
        ("Due", "3 March 2026", "0-2400"),
        ("Due", "2026-03-03 00:00:00", "0-2400"),
        ("Latest start", "10:00", "0-180"),
        ("Earliest start;Latest start", "9:00;10:00", "60-180"),
        ("Arrival window", "9-10", "60-180"),
        ("Appointment", "10:30", "150-210"),
        ("Appointment", "10:00 or 14:00", "120-180 360-420"),
        ("Appointment", "Tue 10:30", "1590-1650"),
        ("Appointment date;Appointment time", "03.03.2026;10:30", "1590-1650"),
        ("Date", "Tuesday", "960-2400"),
        ("Day", "2", "960-2400"),
        ("Earliest;Latest", "2026-03-02 15:00;2026-03-03 10:00", "420-1560"),
        ("Earliest (min);Latest (min)", "30;200", "30-200"),
        ("Opening hours", '"Mon-Fri 9-17; Sat 9-12"', "60-540"),
        ("Mon;Tue", "9-12;13-17", "60-240"),
        ("Mon-Fri;Sat", "9-12;closed", "60-240"),
        ("Opening hours;Access hours", "8-17;10-12", "120-240"),
        ("Window 1;Window 2", "9-10;14-16", "60-120 360-480"),
        ("No access", "12:00-13:00", "0-240 300-"),
        ("Closes;Opens", "17:00;9:00", "60-540"),
        ("Due time;Due date", "10:00;2026-03-03", "0-1560"),
        ("Date", "46084", "960-2400"),
        ("From;To", "900;1700", "60-540"),
    ],
)
def test_hours(load, header, cell, within):
    loaded = load(ROADS, wide(header, ";" * header.count(";"), cell), start="2026-03-02 08:00")
    assert brief(loaded.instance) == f"Kitchen {within}"
    assert loaded.instance.machines == ["Electrician", "Plumber"]
    assert not loaded.findings.unused
    assert repr(header.split(";")[0]) in " ".join(loaded.findings.meanings)


@pytest.mark.parametrize(
    ("jobs", "options", "constraints"),
    [
        (wide("Opening hours", "9-12", ""), {"days": 2}, "Boiler 60-240 1500-1680"),
        (wide("Deadline", "12:00", ""), {"days": 2}, "Boiler 0-240"),
        (wide("Window", "01:00-03:00", "23:00-01:00"), {"start": "22:00"}, "Boiler 180-300; Kitchen 60-180"),
        (wide("Deadline", "03:00", "23:30"), {"start": "22:00"}, "Boiler 0-300; Kitchen 0-90"),
        (wide("Deadline", "09:30", ""), {"start": "10:00"}, "Boiler never"),
        (
            wide("Date;From;To", "02/03/2026;9:00;12:00", "03/03/2026;;"),
            {},
            "Boiler 0-960; Kitchen 960-2400; Boiler 60-240",
        ),
        (wide("Appointment", "10:00", ""), {}, "Boiler 120-195"),
        (wide("Latest start", "10:00", ""), {}, "Boiler/Electrician 0-150; Boiler/Plumber 0-165"),
        (wide("Plumber from", "10:00", ""), {}, "Boiler/Plumber 120-"),
        (wide("ready_time;due_date", "0;99", "10;80"), {"start": None}, "Kitchen 10-; Boiler 0-99; Kitchen 0-80"),
        (wide("Zeit X", "9-12", ""), {"column": ["hours=Zeit X"]}, "Boiler 60-240"),
        (wide("After", "", "boiler"), {}, "Boiler > Kitchen"),
        (wide("Before", "Kitchen + 30 min", ""), {}, "Boiler > Kitchen +30"),
        (wide("After;Lag (min)", ";", "Boiler (Plumber);20"), {}, "Boiler/Plumber > Kitchen +20"),
        (wide("WO;Predecessor", "A-1;", "A-2;A-1"), {}, "Boiler > Kitchen"),
        (wide("Depends on", "", "Mill"), {}, "Boiler > Kitchen"),
        (wide("Sequence", "Plumber, Electrician", ""), {}, "Boiler/Plumber > Boiler/Electrician"),
        (wide("After", "Electrician after Plumber", ""), {}, "Boiler/Plumber > Boiler/Electrician"),
        (wide() + "The electrician always follows the plumber.\n", {}, "Boiler/Plumber > Boiler/Electrician"),
        (wide("Notes", "Electrician after Plumber", "ring first"), {}, ""),
        (
            LONG.format("Phase;Drying time after (min)", "1st;20", "2nd;", ";"),
            {},
            "Boiler/Plumber > Boiler/Painter +20",
        ),
        (wide("ID;Predecessors", "1;", "2;1FS+30 mins"), {}, "Boiler > Kitchen +30"),
        (LONG.format("Step", 1, 2, 1), {}, "Boiler/Plumber > Boiler/Painter"),
        (LONG.format("Step;Drying time", "2;", "1;2 h", "1;"), {}, "Boiler/Painter > Boiler/Plumber +120"),
        (
            LONG.format("After", "", "Plumber", "Boiler"),
            {},
            "Boiler/Plumber > Boiler/Painter; Boiler/Plumber > Kitchen/Painter; Boiler/Painter > Kitchen/Painter",
        ),
        (LONG.format("Opens;Closes", "9:00;12:00", ";", ";"), {}, "Boiler 60-240"),
        (LONG.format("Appointment", "", "10:00", ""), {}, "Boiler/Painter 120-150"),
        (
            LONG.format("Step", 1, 2, 1) + "Boiler;Mill;Plumber;10;3\n",
            {},
            "Boiler/Plumber > Boiler/Painter; Boiler/Painter > Boiler (step 3)/Plumber",
        ),
        (
            "Site;Step;Task;Trade;Minutes\nMill;2;Paint;Painter;5\nMill;1;Fit;Fitter;5\n",
            {},
            "Fit/Fitter > Paint/Painter",
        ),
        ("Time;Site;Trade;Duration\n9:30;Mill;Fitter;30\n", {}, "Mill/Fitter 90-120"),
        (";;;Closed\nJob;Site;Fitter;From;To\nBoiler;Mill;30;12:00;13:00\n", {}, "Boiler 0-240 300-"),
        ("site;count;opens\nMill;2;10:00\n", {"machines": 2}, "Mill#1 120-960; Mill#2 120-960"),
    ],
)
def test_constraints(load, jobs, options, constraints):
    assert brief(load(ROADS, jobs, **{"start": "08:00"} | options).instance) == constraints


def test_a_site_may_have_a_row_for_each_day(load):
    sites = "Site,Day,Opens,Closes,Address\nMill,Mon,9:00,12:00,1 Weir Lane\nMill,Tue,13:00,17:00,\n"
    loaded = load(ROADS, wide(), sites, start="2026-03-02 08:00", days=3)
    assert brief(loaded.instance) == "Boiler 60-240 1740-1980"
    assert loaded.findings.site_texts == {"Mill": {"Address": "1 Weir Lane"}}


@pytest.mark.parametrize(("hours", "within"), [("9-12", "1500-1680"), ("", "960-2400")])
def test_the_days_on_which_a_site_is_open(load, hours, within):
    sites = f"Site,Opening hours,Open days\nMill,{hours},Tue\n"
    assert brief(load(ROADS, wide(), sites, start="2026-03-02 08:00", days=3).instance) == f"Boiler {within}"


@pytest.mark.parametrize(
    "dates",
    [
        ("2026-03-31", "2026-04-01"),
        ("31/03/2026", "01/04/2026"),
        ("3/31/26", "4/1/26"),
        ("31.3.2026", "1.4.2026"),
        ("31 Mar 2026", "1st April 2026"),
        ("Mar 31, 2026", "Apr 1, 2026"),
        ("31-Mar-26", "01-Apr-26"),
        ("Tue 31 March", "Wed 1 April"),
        ("20260331", "20260401"),
        ("Tuesday", "WED"),
        ("day 1", "Day 2"),
    ],
    ids="/".join,
)
def test_spellings_of_dates(load, dates):
    jobs = wide("Window", *(f"{date} 10:00-12:00" for date in dates))
    assert brief(load(ROADS, jobs, start="08:00").instance) == "Boiler 120-240; Kitchen 1560-1680"


@pytest.mark.parametrize("separator", ",;\t|")
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
@pytest.mark.parametrize("case", [str, str.upper, str.lower])
def test_encodings_separators_and_letter_cases(load, saved, separator, encoding, case):
    def spelled(text):
        return case(text).replace(";", separator).encode(encoding)

    jobs = spelled(wide("Opening hours;After", "9am–1pm;", "Mon 10:00–15:00;Boiler").replace("Kitchen", "Café"))
    crews = spelled("Name;Trade;Shift;Lunch\nZoë;Electrician;8am to 4pm;30 min from noon to 2pm\nCy;Plumber;;\n")
    instance = load(ROADS, jobs, crews=saved(crews, "crews")).instance
    assert brief(instance).lower() == "boiler 60-300; café 120-420; boiler > café; zoë shift 0-480; zoë 30 in 240-360"


@pytest.mark.parametrize(
    ("jobs", "message"),
    [
        (wide("Zork", "09:00", "13:30"), "'Zork' holds what look like times of day"),
        (wide("Zork", "9am-1pm", ""), "--column window=Zork"),
        (wide("Zork", "8h-12h30", "0900-1700"), "'Zork' holds what look like times of day"),
        (wide("Zork", "9-17", ""), "'Zork' holds what look like times of day"),
        (wide("Last seen", "2025-05-01", "2025-06-01"), "'Last seen' holds what look like times of day or dates"),
        (wide("Zork", "", "Boiler"), "'Zork' names other jobs.*--column after=Zork"),
        ("job;site;Anna;Ben;Zork\n10;Mill;30;45;\n20;School;60;35;10\n", "'Zork' names other jobs"),
        (wide("", "09:00", "10:00"), "#5"),
        (wide("Deadline", "soonish", ""), "line 2, column 'Deadline': cannot read 'soonish'"),
        (wide("Opening hours", "9:00", ""), "cannot read '9:00'.*08:00-12:00"),
        (wide("Opening hours", "2026-08-12", ""), "a spreadsheet makes one of 8-12"),
        (wide("Earliest", "480", "75"), "plain numbers are no times of day"),
        (wide("Deadline", "01/02/2026", "05/06/2026"), "may be 2026-02-01 or 2026-01-02"),
        (wide("Deadline", "2026-02-30", ""), "'2026-02-30' is no date"),
        (wide("After", "", "Boyler"), "'Boyler' names no other job; did you mean 'Boiler'"),
        (wide("After", "Boiler", ""), "wait for itself"),
        (wide("After", "Plumber", ""), "write which trade waits"),
    ],
)
def test_a_wish_that_is_not_honoured_is_refused(load, jobs, message):
    with pytest.raises(InputError, match=re.compile(message, re.DOTALL)):
        load(ROADS, jobs, start="08:00")


@pytest.mark.parametrize(
    ("jobs", "warning"),
    [
        (wide("Notes", "not before 10:00 please", "key at the desk"), "'not before 10:00 please' in line 2"),
        (wide() + "\nNote: all back by 16:00\n", "'Note: all back by 16:00' may be a wish"),
        (wide("Deadline", "ASAP", "12:00"), "'ASAP' is no time"),
        (wide("Appointment", "", "2:30"), "afternoon"),
        (wide("Who goes first", "Plumber", ""), "names trades, but was not used"),
        (wide("In today?", "Yes", "No - flooded"), "'No - flooded' in line 3"),
        (wide("Done", "yes", "no"), r"line 2 \('Boiler'\)"),
        (wide("Sequence", "2", "1"), "puts no work in an order"),
        (LONG.format("Deadline", "12:00", "", ""), "its own row"),
    ],
)
def test_warnings(load, jobs, warning):
    assert re.search(warning, "\n".join(load(ROADS, jobs, start="08:00").findings.warnings))


def test_a_table_of_sites_may_mark_the_depot(load):
    loaded = load(ROADS, wide(), "Site,Type,Address\nMill,Depot,\nYard,Store,\n")
    assert (loaded.instance.depot, "'Mill' as the depot" in loaded.account[0]) == ("Mill", True)


def test_times_of_day_need_a_clock(load):
    with pytest.raises(InputError, match="--start 08:00"):
        load(ROADS, wide("Deadline", "12:00", ""))


def test_each_unused_column_has_a_line(load):
    findings = load("from,to,time,km\nYard,Mill,1,2\nYard,School,1,2\n", wide("Cost;Notes", "5;ring", "6;")).findings
    assert [re.search("'(.*?)'", line)[1] for line in findings.unused] == ["km", "Cost", "Notes"]
    assert findings.job_texts == {"Boiler": {"Notes": "ring"}}
