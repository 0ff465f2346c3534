"""Cutting travel after the search, and mending a schedule before it."""

from pathlib import Path

import numpy as np
import pytest

from routeshop_checker import Instance
from routeshop_checker._internal import Problem
from routeshop_solver._run.budget import Budget
from routeshop_solver._shop import Shop, Timing, makespan_of
from routeshop_solver._solve import solve
from routeshop_solver._tidy import own_tours, repair, shorten
from tests.general.shops import UNLIMITED, drawn, instance_of, judged, task_of

seeds = pytest.mark.parametrize("seed", range(20))
LINE = [["0", "1", 10], ["1", "2", 10], ["2", "3", 10]]


def shuffled(task, seed):
    """Feasible start times with poor routes."""
    shop = Shop.of(task)
    return Timing.of(shop, np.random.default_rng(seed).permutation(np.flatnonzero(shop.times >= 0)).tolist()).table()


@seeds
@pytest.mark.parametrize("times", [(None, 0, 0, 3, 7, 9), (1,)], ids=["any", "unit"])
def test_shortening_never_lengthens_the_makespan_or_the_travel(seed, times):
    instance = drawn(seed, 6, 7, 3, times)
    task = task_of(instance)
    before = judged(instance, starts := shuffled(task, seed))
    after = judged(instance, short := shorten(task, starts, before.makespan, UNLIMITED))
    assert makespan_of(Shop.of(task), short) == after.makespan <= before.makespan
    least, proved = own_tours(task, UNLIMITED)
    assert proved
    assert least <= after.travel <= before.travel
    assert after.travel < before.travel or before.travel == least


def test_a_machine_with_time_to_spare_stops_zigzagging_and_comes_home_early():
    instance = instance_of(LINE, ("0", [200, None]), ("3", [None, 1]), ("1", [None, 1]), ("2", [None, 1]))
    starts = np.array([[0, -1], [-1, 50], [-1, 90], [-1, 150]])
    assert judged(instance, starts).travel == 80
    short = shorten(task_of(instance), starts, 200, UNLIMITED)
    assert judged(instance, short).travel == 60
    assert judged(instance_of(LINE, ("3", [1]), ("1", [1]), ("2", [1])), short[1:, 1:]).makespan == 63


def test_a_detour_that_the_makespan_needs_stays():
    """Both machines would go round the one-way ring in 3, but then one of them would wait for 50."""
    ring = [["0", "1", 1], ["1", "2", 1], ["2", "0", 1]]
    instance = instance_of(ring, ("1", [50, 50]), ("2", [50, 50]), directed=True)
    starts = np.array([[1, 54], [52, 2]])
    verdict = judged(instance, shorten(task_of(instance), starts, 106, UNLIMITED))
    assert (verdict.makespan, verdict.travel) == (106, 9)
    assert judged(instance, shorten(task_of(instance), starts, 153, UNLIMITED)).travel == 6


def test_without_time_the_schedule_stays_and_the_tours_are_not_called_proved():
    task = task_of(drawn(2, 9, 12, 3))
    starts = shuffled(task, 0)
    assert shorten(task, starts, makespan_of(Shop.of(task), starts), Budget.of(0)) is starts
    hurried = own_tours(task, Budget.of(0))
    assert not hurried.proved
    assert hurried.length >= own_tours(task, UNLIMITED).length


def test_the_tours_of_unit_times_need_no_list_of_jobs():
    task = task_of(Instance(depot="0", edges=LINE, machines=7, jobs={"3": 10**12, "1": 1}))
    assert own_tours(task, UNLIMITED) == (7 * 60, True)


@seeds
def test_repair_leaves_a_feasible_schedule_alone(seed):
    task = task_of(drawn(seed, 5, 7, 3))
    starts = shuffled(task, seed)
    starts[starts >= 0] += 5
    assert np.array_equal(repair(task, starts), starts)


@seeds
def test_repair_keeps_the_order_and_only_pushes_back(seed):
    instance, random = drawn(seed, 5, 8, 3), np.random.default_rng(seed)
    task = task_of(instance)
    given = random.integers(-1 - 3 * seed, 40, (8, 3))
    mended = repair(task, given)
    judged(instance, mended)
    kept = (given >= 0) & (task.problem.table.times >= 0)
    assert (mended >= given)[kept].all()
    for view in (np.asarray, np.transpose):
        for before, after, own in zip(view(given), view(mended), view(kept), strict=True):
            assert (after[own][:, None] <= after[own])[before[own][:, None] < before[own]].all()


def test_a_new_job_is_done_on_the_way():
    instance = instance_of(LINE, ("1", [5]), ("3", [5]), ("2", [4]), ("0", [1]))
    assert repair(task_of(instance), np.array([[10], [35], [-1], [70]])).ravel().tolist() == [10, 35, 50, 74]


def test_a_new_machine_waits_for_those_that_came_first():
    instance = instance_of(LINE, ("1", [5, 5]))
    assert repair(task_of(instance), np.array([[10, -1]])).tolist() == [[10, 15]]


def test_crews_that_do_not_set_the_makespan_drive_their_own_tours():
    instance = Instance.model_validate_json(Path(__file__).with_name("wasteful-routes.json").read_bytes())
    result = solve(Problem(instance), workers=1, time_limit=300)
    assert (result.certified_bound, result.verdict.makespan) == (1489, 1489)
    assert (result.verdict.travel, result.own_tours, result.own_tours_proved) == (735, 735, True)


def test_without_any_travel_to_save_a_machine_still_comes_home_early():
    instance = instance_of([], ("0", [10, 1]), ("0", [10, 1]), ("0", [None, 1]))
    short = shorten(task_of(instance), np.array([[0, 10], [10, 0], [-1, 11]]), 20, UNLIMITED)
    assert short[:, 1].max() == 10
