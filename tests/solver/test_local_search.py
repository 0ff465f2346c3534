"""The local search for unit times: its moves, and the optima that it finds by itself."""

from itertools import pairwise

import numpy as np
import pytest

from routeshop import Instance
from routeshop_checker._internal import Problem
from routeshop_solver._run.incumbent import Schedule
from routeshop_solver._run.task import Task
from routeshop_solver._tours.shortest import Tour
from routeshop_solver._unit import STEPS
from routeshop_solver._unit.gap import Gap
from routeshop_solver._unit.schedules.local_search import descent
from routeshop_solver._unit.schedules.local_search.moves import rearrange
from tests.exact.problems import FOREVER, length, one_way_problem
from tests.reference import rows


def task_of(**fields):
    return Task.of(Problem(Instance(**fields)))


@pytest.mark.parametrize("spare", [0, 2])
def test_a_move_keeps_all_pieces_and_adds_at_most_the_spare_travel_on_one_way_roads(spare):
    changed = 0
    for seed in range(20):
        problem = one_way_problem(seed, places=9)
        place = np.array([0, *np.repeat(np.arange(problem.places), problem.jobs), 0])
        order, scratch = np.arange(len(place)), np.zeros((4, len(place)), dtype=np.int64)
        for _ in range(200):
            if rearrange(problem.distance, place, order, spare, scratch):
                tried = scratch[0].copy()
                assert (tried[0], sorted(tried), tried[-1]) == (0, list(range(len(place))), len(place) - 1)
                assert length(problem, place[tried]) <= length(problem, place[order]) + spare
                changed += (place[tried] != place[order]).any()
                order = tried
    assert changed > 500


@pytest.mark.parametrize("count", [1, 6, 7, 8, 29, 10**15])
def test_the_pieces_of_a_place_give_every_small_shift(count):
    sizes, shifts = descent._piece_sizes(count, 7), {0}
    for size in sizes:
        shifts |= {shift + size for shift in shifts}
    assert (sum(sizes), len(sizes) <= 7) == (count, True)
    assert shifts >= set(range(min(count, 14) + 1))


@pytest.mark.parametrize("row", [*rows("unit/small")[::4], *rows("unit/bulk"), *rows("unit/fleet")[::7]])
def test_it_reaches_the_optimum_by_itself(row):
    task = task_of(**row["instance"])
    task.incumbent.raise_bound(row["optimum"], "the reference")
    STEPS["local search"](task, FOREVER)
    assert task.incumbent.schedule.makespan == row["optimum"]


def test_it_goes_on_from_a_given_schedule_that_follows_a_better_tour():
    names = [f"v{number}" for number in range(12)]
    edges = [(u, v, 1000) for u, v in pairwise([*names, "v0"])]
    task = task_of(depot="v0", edges=edges, directed=True, machines=3, jobs=dict.fromkeys(names[1:], 1))
    starts = 1001 * np.arange(1, 12)[:, None] + [0, 5, 9]
    task.incumbent.offer(Schedule(int(starts.max()) + 1001, starts.copy, "given"))
    gap = Gap(task)
    gap.tour = Tour((0, *range(11, 0, -1)), 12_000)  # its length is right for the shortest tour, and its order is not
    descent.descend(gap, 0, FOREVER)
    assert (gap.upper, task.incumbent.schedule.step) == (12_000 + 11 + 2, descent.STEP)
