"""`--keep FILE --now HH:MM`."""

import json
from pathlib import Path

import pytest

import routeshop
from routeshop import Instance, Solution
from routeshop._api.origins import judged_of, origin_of
from routeshop._day.schedule import Schedule
from tests.cli.days import day, feasible_lines, lunch, order, save, shift, table, window

JOBS = {"School": [60, 60], "Mill": [60, 60], "Dam": [60, 60]}
VANS = {"teams": {"Vans": ["Ann", "Bob"]}}
ANN = {"School": [20, None], "Mill": [100, None], "Dam": [180, None]}


def replanned(document, starts, now):
    instance = routeshop.read_instance(save("day.json", document), keep=save("old.json", {"starts": starts}), now=now)
    solution = routeshop.solve(instance, workers=1)
    assert routeshop.check(instance, solution).optimal
    return solution


def alone(**times):
    return {job: [time, None] for job, time in times.items()}


def test_an_overrun_keeps_the_past_and_marks_the_changes(run):
    save("old.json", {"starts": ANN})
    instance = Instance(**day(JOBS, **VANS))
    routeshop.write_solution(Solution(starts=ANN), "old.xlsx", instance=instance, start="08:00")
    save("day.json", day(JOBS | {"School": [150, 150]}, **VANS))
    flags = "--keep old.xlsx --now 10:00"
    summary = run(f"solve day.json {flags} -o new.json -o new.xlsx --plot new.html").stdout
    assert "makespan 270 min (08:00 to 12:30): optimal" in summary
    assert "Ann was to start Mill at 09:40, but is held up" in summary
    starts = json.loads(Path("new.json").read_text())["starts"]
    assert starts["School"] == [20, None]
    assert min(start for job in ("Mill", "Dam") for start in starts[job] if start) >= 140  # Bob sets out at 10:00
    run(f"check day.json new.json {flags} --require-optimal")
    run(f"check day.json new.xlsx {flags}")
    run("check day.json new.xlsx")
    assert (
        "Ann began it before 10:00"
        in run(f"check day.json {save('moved.json', {'starts': starts | {'School': [21, None]}})} {flags}", 1).stdout
    )
    ann, bob = (" ".join(str(cell) for row in table("new.xlsx", crew) for cell in row) for crew in ("Ann", "Bob"))
    assert "08:20 10:50 School School 150 08:00 20 begun" in ann
    assert "it goes to Bob" in ann
    assert "taken over from Ann" in bob
    assert "Replanned at 10:00" in Path("new.html").read_text(encoding="utf-8")
    assert "overwrite" in run(f"solve day.json {flags} -o old.xlsx", 2).stderr


def test_a_crew_on_the_road_finishes_its_drive():
    """At 90 Ann is half way to the Mill, which now opens late. The Dam is then 10 + 20 away."""
    document = day(alone(School=60, Mill=60, Dam=60), window("Mill", (170, 900)))
    assert replanned(document, ANN, 90).starts["Dam"] == [120, None]
    assert replanned(document, ANN, 80).starts["Dam"] == [100, None]


@pytest.mark.parametrize("now", ["09:30", "9:30 am", "day 1 09:30", "2026-03-03 09:30", 90])
def test_now_in_any_spelling(now):
    files = save("day.json", day(JOBS, **VANS)), save("old.json", {"starts": ANN})
    instance = routeshop.read_instance(files[0], keep=files[1], now=now, start="2026-03-03 08:00")
    assert origin_of(instance).background.past.now == 90


def test_a_drive_in_vain_is_told(run):
    save("day.json", day({"Yard": [10, None], "Farm": [None, 5]}, depots={"Bob": "Farm"}))
    save("old.json", {"starts": {"Yard": [0, None], "Farm": [210, None]}})
    assert (
        "Ann has no more work, but is at Farm and so not home before 410"
        in run("solve day.json --keep old.json --now 20").stdout
    )


def test_a_break_that_was_taken_is_not_asked_for_again():
    document = day(alone(School=60, Mill=60), lunch(80, 400), window("Mill", (130, 900)))
    assert replanned(document, alone(School=20, Mill=300), 150).makespan == 230
    assert replanned(document, alone(School=20, Mill=300), 50).makespan == 210


def test_a_break_that_is_still_due_does_not_hide_in_the_past():
    """Ann waits at the Mill from 100. To be at the Dam she needs 20, and lunch is fixed at 150."""
    document = day(alone(School=60, Mill=10, Dam=10), lunch(150, 180), window("Mill", (400, 900)))
    solution = replanned(document, alone(School=20, Mill=400, Dam=500), 145)
    instance = routeshop.read_instance("day.json", keep="old.json", now=145)
    for start, valid in ((180, False), (195, True)):
        assert routeshop.check(instance, Solution(starts=solution.starts | {"Dam": [start, None]})).valid == valid


def test_a_tight_plan_with_a_late_lunch_stays_possible():
    """At 90 Ann is on the road, and lunch may begin. The plan has the Mill and then the Dam first."""
    starts = alone(School=20, Mill=100, Dam=125)
    document = day(alone(School=60, Mill=5, Dam=10), lunch(80, 400))
    assert replanned(document, starts, 90).starts == starts


def test_an_overrun_holds_up_those_who_follow():
    document = day({"School": [200, 30], "Mill": [None, 30]}, order("School/Ann", "School/Bob"))
    solution = replanned(document, {"School": [20, 80], "Mill": [None, 130]}, 140)
    assert (solution.starts["School"], solution.makespan) == ([20, 220], 270)
    assert solution.starts["Mill"][1] >= 160  # Bob has waited at the School


def test_an_overrun_that_breaks_a_wish_is_explained_and_the_past_is_no_advice(run):
    save("day.json", day(alone(School=300, Mill=60, Dam=60), shift((0, 450))))
    save("old.json", {"starts": ANN | {"School": [60, None], "Mill": [140, None], "Dam": [220, None]}})
    summary = run("solve day.json --start 08:00 --keep old.json --now 10:00", 5).stdout
    assert "let the shift (D1) end" in summary
    assert "began it" not in summary.partition("Advice")[2]


def test_lunch_is_not_advised_into_the_past(run):
    save("day.json", day(alone(School=150), lunch()))
    summary = run(f"solve day.json --keep {save('old.json', {'starts': alone(School=100)})} --now 200", 5).stdout
    assert "end 10 later" in summary
    assert "earlier" not in summary.partition("Advice")[2]


@pytest.mark.parametrize(
    ("jobs", "flags", "cause"),
    [
        (JOBS, "--keep old.json", "go together"),
        (JOBS, "--now 90", "go together"),
        (JOBS, "--keep old.json --now 11:00", "--start"),
        (JOBS, "--keep old.json --now 11 --start 08:00", "must be a clock time"),
        (JOBS, "--keep old.json --now 07:00 --start 08:00", "before the day starts"),
        (JOBS, "--keep pair.json --now 90", "pair.json"),
        ({"Mill": [60, 60], "Dam": [60, 60]}, "--keep old.json --now 90", "no longer has it"),
        (
            JOBS | {"School": [70, 70]},
            "--keep old.json --now 150",
            "was to start at 100, but cannot have started before 110",
        ),
    ],
)
def test_what_cannot_be_known_is_refused(run, jobs, flags, cause):
    save("old.json", {"starts": ANN})
    assert cause in run(f"solve {save('day.json', day(jobs, **VANS))} {flags}", 2).stderr


@pytest.mark.parametrize("tier", ["days/small", "days/small-teams"])
def test_a_plan_that_is_on_time_can_be_kept_at_any_moment(tier):
    for line in feasible_lines(tier)[:20]:
        save("day.json", line["instance"])
        save("old.json", {"starts": line["starts"]})
        for now in range(0, line["upper"] + 2, 1 + line["upper"] // 7):
            instance = routeshop.read_instance("day.json", keep="old.json", now=now)
            judged = judged_of(instance, Solution(starts=line["starts"]), origin_of(instance).times)
            assert (judged.verdict.violations, judged.verdict.makespan) == ([], line["upper"]), (line, now)
            assert all((route.departure >= route.arrival).all() for route in Schedule.whole(judged).routes)
