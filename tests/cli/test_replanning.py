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
    assert "08:20 10:50 School School 150 08:00 20 was to end 09:20" in ann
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
    save("day.json", day(alone(School=60, Mill=150), lunch(), window("Mill", (0, 360))))
    old = save("old.json", {"starts": alone(School=120, Mill=200)})
    advice = run(f"solve day.json --keep {old} --now 190", 5).stdout.partition("Advice")[2]
    assert "move the break (D1) to 350-380" in advice
    assert "earlier" not in advice


EASED = {
    "lunch": ([lunch()], "the break of Ann is now from 12:10 to 12:40", 360),
    "two breaks": ([lunch(200, 230), lunch(230, 290)], "the break of Ann is now from 12:40 to 13:10", 390),
    "closing time": ([window("School", (0, 200))], "ends at 12:10 in place of 11:20 (D1)", 330),
    "a closed hour": ([window("School", (0, 200), (240, 600))], "goes on past 11:20 (D1)", 330),
    "a shift": ([shift((0, 240), machine="Ann")], "the shift of Ann ends at 12:30 in place of 12:00", 310),
    "lunch and a shift": ([lunch(), shift((0, 280), machine="Ann")], "ends at 13:00 in place of 12:40", 340),
    "an order": ([order("Mill", "School")], "Ann has begun School without waiting for Mill (D1)", 330),
}


@pytest.mark.parametrize("now", ["11:00", "12:05"])
@pytest.mark.parametrize("kind", EASED)
def test_what_the_past_has_broken_gives_way_with_a_warning(run, kind, now):
    """Ann began the School at 09:40, and it takes until 12:10. The Mill opens at 12:30."""
    constraints, warning, most = EASED[kind]
    save("day.json", day({"School": [150, 150], "Mill": [20, 20]}, *constraints, window("Mill", (270, 900)), **VANS))
    flags = f"--start 08:00 --keep {save('old.json', {'starts': alone(School=100, Mill=300)})} --now {now}"
    summary = run(f"solve day.json {flags} -o new.json -o new.xlsx").stdout
    assert any(line.startswith("  warning: ") and warning in line for line in summary.splitlines()[2:4])
    assert "start from" not in summary
    assert json.loads(Path("new.json").read_text())["makespan"] <= most
    assert all(warning in str(table("new.xlsx", sheet)) for sheet in ("Overview", "Ann"))
    assert warning in run(f"check day.json new.json {flags} --require-optimal").stdout
    run(f"check day.json new.xlsx {flags}")
    run("check day.json new.json", 1)


def test_a_second_replanning_keeps_the_break_where_the_first_put_it(run):
    save("day.json", day(alone(School=150, Mill=20, Dam=20), lunch()))
    old = save("old.json", {"starts": alone(School=100, Mill=290, Dam=330)})
    run(f"solve day.json --start 08:00 --keep {old} --now 11:00 -o new.xlsx")
    for now in ("12:20", "12:50", "13:10"):
        summary = run(f"solve day.json --keep new.xlsx --now {now}").stdout
        assert "makespan 380 min" in summary
        assert "the break of Ann is now from 12:10 to 12:40" in summary


def test_work_that_has_not_begun_is_held_to_the_wish_as_it_was(run):
    save("day.json", day({"School": [150, 30]}, window("School", (0, 240))))
    summary = run(f"solve day.json --keep {save('old.json', {'starts': {'School': [100, 200]}})} --now 150", 5).stdout
    assert "let the hours for the work of Bob at School (D1) end 40 later" in summary


def test_an_eased_shift_is_not_advised_for_a_further_day(run):
    save("day.json", day(alone(School=300, Mill=20), shift((0, 240), machine="Ann")))
    old = save("old.json", {"starts": alone(School=20, Mill=100)})
    summary = " ".join(run(f"solve day.json --start 08:00 --keep {old} --now 09:00", 5).stdout.split())
    assert "end 40 min later, at 14:20" in summary
    assert "further day" not in summary


def test_no_wish_is_blamed_for_what_only_another_past_would_need(run):
    """Had Bob not been too short of time, he could have done the School. But Ann has begun it."""
    constraints = shift((0, 100), machine="Bob"), order("School", "Mill"), window("Mill", (0, 260))
    save("day.json", day({"School": [150, 150], "Mill": [20, None]}, *constraints, **VANS))
    summary = run(f"solve day.json --keep {save('old.json', {'starts': alone(School=100, Mill=200)})} --now 150", 5)
    assert "(D3) end 30 later" in summary.stdout
    assert "Bob" not in summary.stdout


@pytest.mark.parametrize("tier", ["days/small", "days/small-teams"])
def test_once_all_has_begun_no_overrun_makes_the_day_impossible(tier):
    eased = 0
    for line in feasible_lines(tier)[:25]:
        document, rows = json.loads(json.dumps(line["instance"])), line["starts"]
        rows = list(rows.values()) if isinstance(rows, dict) else rows
        now, job, crew = max((at, j, q) for j, row in enumerate(rows) for q, at in enumerate(row) if at is not None)
        document["jobs"][job]["times"][crew] += 15
        files = save("day.json", document), save("old.json", {"starts": line["starts"]})
        instance = routeshop.read_instance(files[0], keep=files[1], now=now + 1)
        assert routeshop.check(instance, Solution(starts=line["starts"])).violations == [], line
        eased += bool(origin_of(instance).background.past.eased)
    assert eased >= 5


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
            assert origin_of(instance).background.past.eased == []
            judged = judged_of(instance, Solution(starts=line["starts"]), origin_of(instance).times)
            assert (judged.verdict.violations, judged.verdict.makespan) == ([], line["upper"]), (line, now)
            assert all((route.departure >= route.arrival).all() for route in Schedule.whole(judged).routes)
