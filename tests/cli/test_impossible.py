"""Days without a schedule: exit statuses, outputs, and explanations whose numbers were worked out by hand."""

import json
from dataclasses import replace
from html import unescape
from pathlib import Path

import openpyxl
import pytest

import routeshop
from routeshop import Instance
from routeshop._explain.clashes import all_at_once, clash
from routeshop._explain.loads import crowded_hours, overload
from routeshop._explain.room import Room
from routeshop._words import Times
from routeshop_checker._internal import Problem
from tests.cli.days import day, feasible_lines, lunch, order, save, shift, window

VANS = {"teams": {"Vans": ["Ann", "Bob"]}}
THREE = {"School": [200, 200], "Mill": [200, 200], "Dam": [200, 200]}
SHORT_SHIFT = day({"School": [200, None], "Mill": [180, 30], "Dam": [60, None]}, shift((0, 540)), lunch(240, 480))
KINDS = {
    "a shift that is too short": (
        SHORT_SHIFT,
        "Ann needs 440 min of work at 3 jobs (School, Mill and Dam), at least 80 min of driving and 30 min for breaks",
        "only 540 min in the shift (D1), 10 min too little",
    ),
    "a window shorter than the work": (
        day({"School": [45, 30]}, window("School", (120, 150))),
        "Ann needs 45 min in one piece for School, but 10:00 to 10:30 (D1) is only 30 min. That is 15 min too little",
    ),
    "an appointment out of reach": (
        day({"School": [45, 30]}, window("School", (10, 55), machine="Ann")),
        "before 08:20, as Ann leaves Yard at 08:00 at the earliest, when the plan starts, and drives 20 min",
        "10 min too little",
    ),
    "a circle of orders": (
        day({"School": [45, None], "Mill": [None, 30]}, order("School", "Mill"), order("Mill", "School")),
        "Mill may start only once School has ended (D1)",
        "go round in a circle",
    ),
    "an order against windows": (
        day(
            {"School": [45, None], "Mill": [None, 30]},
            window("School", (300, 540)),
            window("Mill", (0, 400)),
            order("School", "Mill", 60),
        ),
        "Bob cannot start Mill before 14:45, as it comes 60 min after the work of Ann at School (D3)",
        "must end by 14:40",
        "35 min too little",
    ),
    "two appointments of a crew": (
        day({"School": [45, None], "Mill": [30, None]}, window("School", (120, 165)), window("Mill", (170, 200))),
        "With School first, Mill could not start before 11:05, after a drive of 20 min, which is 15 min too late",
    ),
    "two appointments at a job": (
        day({"Mill": [45, 30]}, window("Mill", (120, 165), machine="Ann"), window("Mill", (150, 180), machine="Bob")),
        "A job takes one crew at a time. With Ann first, Bob could not start before 10:45, which is 15 min too late",
    ),
    "lunch against an appointment": (
        day({"School": [60, None]}, window("School", (230, 290)), lunch(240, 300)),
        "would last until 12:30, and the work must start by 11:50",
        "would last until 13:20, and must be over by 13:00",
    ),
    "lunch between two appointments": (
        day(
            {"School": [40, None], "Mill": [30, None]},
            window("School", (200, 240)),
            window("Mill", (280, 310)),
            lunch(),
        ),
        "Mill could not start before 12:50, after a drive of 20 min and a break of 30 min, which is 10 min too late",
    ),
    "lunch on the way home": (
        day({"School": [40, None]}, window("School", (190, 230)), shift((0, 260)), lunch()),
        "the crew is not home before 12:40, which is 20 min after 12:20",
    ),
    "a whole job before another": (
        day(
            {"School": [40, 50], "Mill": [30, None]},
            window("School", (300, 540)),
            order("School", "Mill"),
            window("Mill", (0, 410)),
        ),
        "The work at School ends at 14:30 at the earliest: it takes one crew at a time, Ann 40 min and Bob 50 min",
        "10 min too little",
    ),
    "a job too long for its hours": (
        day({"School": [100, 100, 80]}, window("School", (60, 180), (300, 420)), machines=["Ann", "Bob", "Cy"]),
        "its work adds up to 280 min",
        "add up to 240 min, which is 40 min too little",
    ),
    "too many jobs in the morning": (
        day({job: [60, None] for job in THREE}, *(window(job, (60, 270)) for job in THREE)),
        "180 min of work at 3 jobs (School, Mill and Dam) and at least 40 min of driving",
        "between 09:00 and 12:30, which is 210 min. That is 10 min too little",
    ),
    "three jobs at once for two crews": (
        day({job: [90, 90] for job in THREE}, *(window(job, (60, 180 + 30 * (job == "Dam"))) for job in THREE), **VANS),
        "School, Mill and Dam are all under way at 10:00. That takes 3 crews, but Vans has only 2",
    ),
    "a team with too much work": (
        day(THREE, shift((0, 300)), **VANS),
        "Vans (Ann and Bob) needs 600 min of work",
        "only 600 min in the shifts (D1), 80 min too little",
    ),
    "work that a team cannot share out": (
        day(THREE, shift((0, 450)), **VANS),
        "that leaves 220 min",
        "every way to share it out, and none fits: each job is done in one piece",
    ),
    "an own depot too far away": (
        day({"School": [120, 30]}, shift((0, 540)), depots={"Ann": "Farm"}),
        "Ann must be back at Farm by 17:00 (D1) and drives 220 min. That is 20 min too little",
    ),
}


@pytest.mark.parametrize("kind", KINDS)
def test_the_explanation_says_what_is_in_the_way(kind):
    document, *phrases = KINDS[kind]
    instance = Instance(**document)
    verdict = routeshop.check(instance, routeshop.solve(instance, workers=1), explain=True, start="08:00")
    said = " ".join(verdict.explanation)
    assert verdict.conflict == list(range(len(instance.constraints)))
    assert [
        words for words in (*phrases, *(f"({each.name})" for each in instance.constraints)) if words not in said
    ] == []


def test_every_command_and_output_says_that_there_is_no_schedule(run):
    save("day.json", SHORT_SHIFT | {"name": "<b>=1"})
    Path("plan.csv").write_text("old")
    flags = "--start 08:00 -o plan.json -o plan.xlsx -o plan.csv --plot plan.html --plot plan.svg"
    summary = " ".join(run(f"solve day.json {flags}", 5).stdout.split())
    assert "infeasible: no schedule exists, certified by the checker" in summary
    assert "plan.csv: not written" in summary
    cells = [cell.value for row in openpyxl.load_workbook("plan.xlsx")["Overview"].iter_rows() for cell in row]
    for text in (summary, " ".join(filter(None, cells)), unescape(Path("plan.html").read_text(encoding="utf-8"))):
        assert KINDS["a shift that is too short"][1] in text
        assert "let the shift (D1) end 10 min later, at 17:10" in text
    assert "Ann needs 440 min of work" in Path("plan.svg").read_text(encoding="utf-8")
    checked = run("check day.json plan.json --start 08:00", 5).stdout
    assert "10 min too little" in " ".join(checked.split())
    assert "at 17:10" not in checked  # the checker has not verified the advice
    assert json.loads(run("check day.json plan.json --json", 5).stdout)["conflict"] == [0, 1]
    assert json.loads(run("solve day.json --json", 5).stdout)["status"] == "infeasible"
    assert "IMPOSSIBLE" in run("plot day.json plan.json -o -").stdout
    assert "holds no schedule" in run("certify day.json plan.json", 2).stderr


def test_a_claim_without_a_proof_is_undecided_and_a_false_proof_invalid(run):
    save("day.json", SHORT_SHIFT)
    assert "unknown" in run(f"check day.json {save('claim.json', {'status': 'infeasible'})}", 3).stdout
    run("solve day.json -o plan.json", 5)
    save("day.json", SHORT_SHIFT | {"constraints": [shift((0, 600)), lunch(240, 480)]})
    assert "Why no schedule" not in run("check day.json plan.json --explain", 1).stdout


def test_a_search_that_found_nothing_says_what_it_tried(run, doctor):
    def undecided(result):
        solution = routeshop.Solution(status="unknown")
        verdict = routeshop.check(Instance(**SHORT_SHIFT), solution)
        return replace(result, solution=solution, verdict=verdict, reason=None, tried=("annealing",))

    doctor("solve", undecided)
    summary = run(f"solve {save('day.json', SHORT_SHIFT)} -o plan.json -o plan.xlsx --plot plan.svg", 3).stdout
    assert "unknown: no schedule was found, and no proof that none exists\n  tried: annealing" in summary
    assert "UNKNOWN" in Path("plan.svg").read_text(encoding="utf-8")
    run("check day.json plan.json", 3)


def test_a_conflict_that_was_not_shrunk_to_the_end_says_so(run, doctor):
    doctor("solve", lambda result: replace(result, reason=replace(result.reason, is_minimal=False)))
    assert "may not be the smallest" in run(f"solve {save('day.json', SHORT_SHIFT)}", 5).stdout


@pytest.mark.parametrize("tier", ["days/small", "days/small-teams"])
def test_no_argument_holds_against_a_schedule_that_exists(tier):
    """The arithmetic is not the checker's, so it is held against known optima. One step earlier it often applies."""
    applied = 0
    for line in feasible_lines(tier):
        problem = Problem(Instance(**line["instance"]))
        for limit in (None, line["upper"], line["upper"] - 1):
            room = Room(problem, limit, Times())
            said = clash(room) or overload(room) or crowded_hours(room) or all_at_once(room)
            assert not said or limit == line["upper"] - 1, (line["instance"]["name"], said)
            applied += bool(said)
    assert applied >= 10
