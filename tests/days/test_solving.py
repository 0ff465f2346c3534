"""From a day to a checked solution."""

import threading
import time

import pytest

from routeshop_checker import Instance, Solution, check
from routeshop_checker._internal import Problem
from routeshop_solver import _solve
from routeshop_solver._internal import certify, solve
from routeshop_solver._run import supervisor
from routeshop_solver._search import search
from tests.days.days import SPECIMENS, day, job_shop, one_crew, window
from tests.general.shops import UNLIMITED, task_of
from tests.reference import rows

SMALL = [*rows("days/small"), *rows("days/small-teams")]
IMPOSSIBLE = day(window("J2", [0, 30]), window("J1", [0, 8]))


def solved(instance, **options):
    result = solve(Problem(instance), **{"time_limit": 600, "workers": 1} | options)
    assert not result.failures
    return result


@pytest.mark.parametrize(("method", "stride"), [("auto", 3), ("z3", 7)])
def test_small_days_are_certified_at_their_optimum_or_as_impossible(method, stride):
    for row in (each.values[0] for each in SMALL[::stride]):
        instance = Instance(**row["instance"])
        verdict = check(instance, solved(instance, method=method).solution)
        assert (verdict.makespan, verdict.optimal or verdict.no_schedule) == (row.get("upper"), True), instance.name


def test_an_impossible_day_has_a_conflict_and_no_starts():
    solution = solved(IMPOSSIBLE).solution
    assert (solution.status, solution.conflict, solution.starts) == ("infeasible", [1], None)


def test_a_search_that_finds_nothing_is_unknown_and_says_what_it_tried():
    result = solved(IMPOSSIBLE, time_limit=0)
    assert (result.solution.status, result.tried) == ("unknown", ("each crew along a tour",))
    assert not result.verdict.no_schedule


def test_the_solvers_word_that_there_is_no_schedule_is_only_unknown(monkeypatch):
    monkeypatch.setattr(_solve, "search", lambda task, *_: task.incumbent.refute("Z3"))
    result = solved(IMPOSSIBLE)
    assert (result.solution.status, result.solution.conflict) == ("unknown", None)
    assert "no proof" in result.tried[-1]


def test_a_search_can_end_at_its_first_schedule():
    task = task_of(job_shop(0, 15, 15))
    search(task, UNLIMITED.until(lambda: task.incumbent.schedule is not None))
    assert task.tried == ["each crew along a tour"]


@pytest.mark.parametrize("workers", [1, 2])
def test_stop_ends_the_search_with_the_best_so_far(workers):
    stop, threads = threading.Event(), set(threading.enumerate())

    def watch(progress):
        if progress.schedule_step == "tabu search":
            stop.set()

    result = solved(job_shop(0, 20, 20), stop=stop, on_progress=watch, workers=workers)
    assert (result.solution.status, result.verdict.valid, result.interrupted) == ("feasible", True, False)
    assert set(threading.enumerate()) <= threads


def test_progress_comes_while_a_step_has_nothing_new(monkeypatch):
    seen = []

    def idle(_task, budget, *_):
        while len(seen) < 3:
            budget.check()
            time.sleep(0.01)

    monkeypatch.setattr(supervisor, "_BETWEEN_REPORTS", 0.01)
    monkeypatch.setattr(_solve, "search", idle)
    solved(IMPOSSIBLE, on_progress=seen.append, time_limit=60)
    assert len(seen) >= 3


def test_only_the_makespan_is_still_checked():
    result = solved(day(**SPECIMENS["break"]), makespan_only=True)
    assert (result.verdict.optimal, result.solution.starts, result.solution.breaks) == (True, None, None)


def test_a_crew_sets_out_no_earlier_than_it_needs_to():
    solution = solved(
        one_crew([("J1", "a", 5), ("J2", "b", 5)], window("J1", [0, 90]), window("J2", [100, 105]))
    ).solution
    assert solution.routes["A"][:3] == [(0, "yard", 75), (85, "a", 90), (100, "b", 105)]


def test_a_crew_goes_home_for_the_night_and_its_break_interrupts_a_drive():
    shift, lunch = (
        {"kind": "shift", "within": [[0, 50], [100, 200]]},
        {"kind": "break", "duration": 5, "between": [3, 8]},
    )
    solution = solved(one_crew([("J1", "a", 25), ("J2", "a", 20)], shift, lunch)).solution
    assert solution.routes["A"] == [
        (0, "yard", 0),
        (15, "a", 40),
        (50, "yard", 100),
        (110, "a", 130),
        (140, "yard", 140),
    ]
    assert solution.breaks == {"A": [(3, 8)]}


def test_needless_travel_is_cut():
    jobs = [{"name": f"J{job}", "vertex": vertex, "times": [1, None]} for job, vertex in enumerate(["near", "far"] * 2)]
    instance = day(window("J0", [0, 99]), jobs=[*jobs, {"name": "long", "vertex": "yard", "times": [None, 99]}])
    zigzag = Solution(starts=[[4, None], [7, None], [10, None], [13, None], [None, 0]])
    result = solved(instance, start_from=zigzag)
    assert (check(instance, zigzag).travel, result.verdict.travel, result.verdict.makespan) == (16, 12, 99)


def test_certify_keeps_the_choice_of_crews_and_gives_the_best_of_all_choices():
    instance, given = day(**SPECIMENS["teams"]), {"J1": [None, 4], "J2": [None, 10]}
    result = certify(Problem(instance), Solution(starts=given), time_limit=600)
    assert (result.solution.starts, result.verdict.makespan, result.certified_bound) == (given, 21, 14)
    assert result.best.starts["J2"] == [6, None]
    assert check(instance, result.best).optimal


def test_a_schedule_to_start_from_keeps_its_crews_and_is_pushed_into_its_windows():
    instance = day(window("J2", [30, 50]), **SPECIMENS["teams"])
    solution = solved(instance, start_from=Solution(starts=[[None, 4], [None, 10]]), time_limit=0).solution
    assert (solution.schedule_step, solution.starts["J2"]) == ("the schedule to start from", [None, 30])


def test_a_schedule_to_start_from_changes_its_order_if_it_must():
    instance = one_crew([("J1", "a", 5), ("J2", "b", 5)], window("J2", [0, 25]))
    solution = solved(instance, start_from=Solution(starts=[[10], [25]])).solution
    assert (solution.schedule_step, solution.starts) == ("the schedule to start from", {"J1": [35], "J2": [20]})


def test_a_note_says_when_the_schedule_to_start_from_cannot_be_mended():
    result = solved(IMPOSSIBLE, start_from=Solution(starts=[[4, 7], [9, 13]]))
    assert any("could not be made to keep the constraints" in note for note in result.notes)
