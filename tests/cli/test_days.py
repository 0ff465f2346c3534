"""Days as the crews see them: itineraries, sheets and pictures."""

import errno
import os
import shutil
import threading
from itertools import pairwise
from pathlib import Path

import openpyxl
import pytest

import routeshop
from routeshop import Instance, Solution
from routeshop._day.schedule import Schedule
from routeshop._formats.clock import Clock
from routeshop._formats.findings import Findings
from routeshop._judged import Background, Judged
from routeshop._output.kinds import picture_file, solution_file
from routeshop._plot.picture import Picture
from routeshop._words import Times
from routeshop_checker._internal import Problem
from tests.cli.days import day, feasible_lines, lunch, order, save, shift, table, window
from tests.reference import ROOT

WEEK = day(
    {"School": [60, 60, 30], "Mill": [100, 100, None]},
    shift((0, 540), (1440, 1980)),
    lunch(240, 300),
    window("School", (170, 400)),
    order("School/Vans", "School/Cy", 10),
    machines=["Ann", "Bob", "Cy"],
    teams={"Vans": ["Ann", "Bob"]},
    depots={"Cy": "Dam"},
)
STARTS = {"School": [170, None, 300], "Mill": [1500, None, None]}


def judged(findings=None):
    background = Background(findings or Findings())
    return Judged.of(Problem(Instance(**WEEK)), Solution(starts=STARTS), Times.of(Clock.of("08:00"), None), background)


def write(path, given):
    Path(path).write_bytes(b"".join((solution_file if path.endswith("xlsx") else picture_file)(path, given).chunks))


def test_a_sheet_has_days_breaks_hours_and_the_way_home():
    write("plan.xlsx", judged())
    assert table("plan.xlsx", "Ann")[2:] == [
        ["2 jobs. Leave Yard by 10:30, back at 11:00 +1d."],
        ["Trade: Vans."],
        ["Start", "End", "Job", "Site", "Takes", "Set out", "Drive", "Way there", "Details"],
        ["Day 1, shift 08:00 to 17:00"],
        ["10:50", "11:50", "School", "School", 60, "10:30", 20, "Open 10:50 to 14:40"],
        ["11:50", 20, "back to Yard"],
        ["12:00", "12:30", "Break on the way", 30],
        ["Day 2, shift 08:00 +1d to 17:00 +1d"],
        ["09:00 +1d", "10:40 +1d", "Mill", "Mill", 100, "08:40 +1d", 20],
        ["10:40 +1d", 20, "back to Yard"],
    ]
    assert table("plan.xlsx", "Cy")[-3:] == [
        ["12:00", "12:30", "Break at Dam", 30],
        ["13:00", "13:30", "School", "School", 30, "12:40", 20, "Open 10:50 to 14:40\nAt least 10 min after Vans"],
        ["13:30", 20, "back to Dam"],
    ]
    assert table("plan.xlsx", "Overview")[-2:] == [
        ["Bob", 0, 0, 0, 0, 0, "Vans", "Yard"],
        ["Cy", 1, "12:40", "13:50", 30, 40, 0, 30, "Dam"],
    ]
    notes = []
    assert routeshop.read_solution("plan.xlsx", Instance(**WEEK), on_note=notes.append).starts == STARTS
    assert not [note for note in notes if "contradicts" in note]


def test_a_drive_before_a_break_stands_before_it():
    instance = Instance(**day({"School": [60, None], "Mill": [30, None]}, lunch()))
    starts = {"School": [20, None], "Mill": [270, None]}
    routeshop.write_solution(Solution(starts=starts), "plan.xlsx", instance=instance)
    assert table("plan.xlsx", "Ann")[-4:-1] == [
        [80, 20, "to Mill"],
        [240, 270, "Break at Mill", 30],
        [270, 300, "Mill", "Mill", 30],
    ]


def test_texts_and_unused_columns_reach_sheets_and_page_as_text():
    findings = Findings(
        meanings=["'Latest' bounds the end"],
        unused=["day.xlsx: the column '<i>Price'", "day.xlsx: the sheet 'Old'"],
        job_texts={"Mill": {"Notes": "=1+1 <script>"}},
        site_texts={"Mill": {"=Address": "1 Mill\nLane"}},
        machine_word="crew",
    )
    write("plan.xlsx", judged(findings))
    write("plan.html", judged(findings))
    assert table("plan.xlsx", "Ann")[-2][-1] == "=Address: 1 Mill Lane\nNotes: =1+1 <script>"
    cells = (cell for sheet in openpyxl.load_workbook("plan.xlsx") for row in sheet for cell in row)
    assert "f" not in {cell.data_type for cell in cells}
    overview, page = table("plan.xlsx", "Overview"), Path("plan.html").read_text(encoding="utf-8")
    assert all([f"Not used: {line}"] in overview for line in findings.unused)
    assert findings.meanings in overview
    for words in ("&lt;i&gt;Price", "Old", "=1+1 &lt;script&gt;", "bounds the end", "3 crews", "of each crew"):
        assert words in page
    assert "<i>" not in page
    assert routeshop.read_solution("plan.xlsx", Instance(**WEEK)).starts == STARTS


def test_a_chart_gives_the_night_little_room_and_shows_what_is_closed():
    picture = Picture(judged())
    axis = picture.chart.axis
    assert axis.breaks() == [(540, 1440)]
    assert axis(1440) - axis(540) < (axis(1620) - axis(0)) / 20
    kinds = [(bar.kind, bar.start, bar.end) for bar in picture.timelines[0].bars[:5]]
    assert kinds == [
        ("travel", 150, 170),
        ("work", 170, 230),
        ("travel", 230, 240),
        ("break", 240, 270),
        ("travel", 270, 280),
    ]
    write("plan.svg", judged())
    for words in ("School: Closed", "Ann: Off shift", "Day 2", "Depot of Cy"):
        assert words in Path("plan.svg").read_text(encoding="utf-8")


def stays_of(schedule, row):
    """The itinerary as a route that the checker can judge, with every vertex that it passes."""
    route, names = schedule.routes[row], schedule.roads.names
    stays = [[0, names[route.vertex[0]], int(route.departure[0])]]
    for leg in range(len(route.vertex) - 1):
        for tail, head in pairwise([route.vertex[leg], *route.via(leg), route.vertex[leg + 1]]):
            time = stays[-1][2]
            for _ in range(schedule.roads.time(tail, head)):
                while any(start <= time < end for start, end in route.breaks):
                    time += 1
                time += 1
            stays.append([time, names[head], time])
        assert stays[-1][0] == route.arrival[leg + 1]
        stays[-1][2] = int(route.departure[leg + 1])
    return stays


@pytest.mark.parametrize("tier", ["days/small", "days/small-teams"])
def test_the_checker_accepts_every_itinerary(tier):
    for line in feasible_lines(tier):
        instance = Instance(**line["instance"])
        given = Judged.of(Problem(instance), Solution(starts=line["starts"]))
        schedule = Schedule.whole(given)
        routes = {name: stays_of(schedule, row) for name, row in schedule.row_of.items()}
        breaks = {name: schedule.routes[row].breaks for name, row in schedule.row_of.items()}
        verdict = routeshop.check(instance, Solution(starts=line["starts"], routes=routes, breaks=breaks))
        assert (verdict.violations, verdict.makespan) == ([], line["upper"])


def test_small_days_come_back_from_their_sheets_and_can_be_drawn_when_wrong():
    for line in feasible_lines("days/small-teams")[:12]:
        instance, solution, notes = Instance(**line["instance"]), Solution(starts=line["starts"]), []
        routeshop.write_solution(solution, "plan.xlsx", instance=instance, start="08:00")
        read = routeshop.read_solution("plan.xlsx", instance, on_note=notes.append)
        assert routeshop.check(instance, read).makespan == line["upper"]
        assert not [note for note in notes if "contradicts" in note]
        read.starts = {job: [start and start // 2 - 1 for start in row] for job, row in read.starts.items()}
        routeshop.plot(instance, read, "plan.html")


def test_a_file_that_is_open_elsewhere_is_found_before_the_search(run, doctor, monkeypatch):
    def locked(path, *more, real=os.open):
        if path == "plan.xlsx":
            raise PermissionError(errno.EACCES, "Permission denied")
        return real(path, *more)

    doctor("solve", lambda _: pytest.fail("the search has run"))
    monkeypatch.setattr(os, "open", locked)
    assert "open in Excel" in run("solve pair.json -o plan.json -o plan.xlsx", 2).stderr


def test_an_output_that_fails_late_does_not_cost_the_others(run, doctor):
    doctor("solve", lambda result: (os.rmdir("gone"), result)[1])
    os.mkdir("gone")
    result = run("solve pair.json -o gone/plan.xlsx -o plan.json --plot plan.svg", 2)
    assert "gone/plan.xlsx: cannot write" in result.stderr
    assert "optimal" in result.stdout
    assert Path("plan.svg").exists()
    run("check pair.json plan.json --require-optimal")


def test_a_pipe_that_windows_has_closed_leaves_the_verdict(run, monkeypatch):
    def closed(*_):
        raise OSError(errno.EINVAL, "Invalid argument")

    monkeypatch.setattr("routeshop._commands.console._print", closed)
    monkeypatch.setattr("routeshop._commands.console._discard_output", lambda: None)
    run("check pair.json best.json")
    run("check pair.json clash.json", 1)


AUDIT = "unknown-trades-travel.csv {} --jobs unknown-trades.csv --machines 4 --start 08:00"


@pytest.fixture
def audit():
    shutil.copytree(ROOT / "tests" / "cli" / "audit", ".", dirs_exist_ok=True)


def test_a_better_schedule_can_be_kept_and_checked(run, audit):
    assert "--best FILE writes it" in run(f"certify {AUDIT.format('late.csv')}").stdout
    summary = " ".join(run(f"certify {AUDIT.format('late.csv')} --best best.json --explain").stdout.split())
    assert "7 min above the optimum of 181 min, certified" in summary
    checked = " ".join(run(f"check {AUDIT.format('best.json')} --require-optimal --explain").stdout.split())
    for said in (summary, checked):
        assert "The plain bound, of work and driving alone, is 10:55 (175 min)" in said
        assert "in each other's way" in said
        assert "lemma" not in said


def test_a_short_booking_comes_first(run, audit):
    violation = run(f"check {AUDIT.format('short.csv')}", 1).stdout.splitlines()[2]
    assert "job 'P3' on machine 'Weld' is booked for 26 min, but takes 43 min" in violation
    line = run(f"certify {AUDIT.format('short.csv')} --require-optimal", 1).stdout.splitlines()[1]
    assert line.startswith("booked too short")
    assert "booked for 26 min, but takes 43 min" in line


def test_the_functions_take_the_new_flags():
    instance = routeshop.read_instance(save("day.json", WEEK))
    routeshop.certify(instance, Solution(starts=STARTS), best="best.json", explain=True)
    verdict = routeshop.check(instance, routeshop.read_solution("best.json"))
    assert verdict.optimal
    assert verdict.makespan == routeshop.solve(instance, explain=True).makespan < 540


def test_a_planners_workbook_goes_to_checked_sheets(run):
    """Any plan will do, so the search stops at its first."""
    shutil.copy(ROOT / "tests" / "formats" / "cases" / "planner" / "monday-longer.xlsx", "day.xlsx")
    instance, found = routeshop.read_instance("day.xlsx", round_up=True), threading.Event()
    solution = routeshop.solve(instance, stop=found, on_progress=lambda now: now.makespan and found.set())
    routeshop.write_solution(solution, "plan.xlsx")
    assert "not used: day.xlsx: the column 'Address'" in run("check day.xlsx plan.xlsx --round-up").stdout
    outline, trade, _, *lines = table("plan.xlsx", "Di")[2:]
    assert "Leave Elm House by" in outline[0]
    assert trade == ["Trade: Painter. Shift: 08:00 to 18:00."]
    assert sum("Address: " in str(line[-1]) for line in lines) == 12
    assert ["12:00", "12:30"] in [line[:2] for line in lines]
