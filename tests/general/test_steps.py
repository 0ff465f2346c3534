"""The steps by themselves. The checker judges what they give."""

import numpy as np
import pytest

from routeshop_solver._general.beam import beam_search
from routeshop_solver._general.bounds import revisit_tour
from routeshop_solver._general.methods import STEPS
from routeshop_solver._general.opening import convoy
from routeshop_solver._general.timetable import Timetable
from routeshop_solver._shop import Shop, Timing, makespan_of
from routeshop_solver._tours.shortest import Tour
from tests.general.shops import UNLIMITED, drawn, instance_of, judged, task_of

seeds = pytest.mark.parametrize("seed", range(8))


def shop_of(seed, *shape):
    return Shop.of(task_of(drawn(seed, *shape)))


def operations(shop):
    return np.flatnonzero(shop.times >= 0).tolist()


@seeds
@pytest.mark.parametrize("shape", [(7, 3), (3, 7)])
def test_the_convoy_is_the_timing_of_job_after_job(seed, shape):
    shop = shop_of(seed, 5, *shape)
    starts, timing = convoy(shop, np.arange(shape[0])), Timing.of(shop, operations(shop))
    assert np.array_equal(starts, timing.table())
    assert makespan_of(shop, starts) == timing.makespan


def test_operations_of_time_zero_at_one_instant_are_ordered_along_the_roads_of_time_zero():
    edges = [["0", "2", 0], ["2", "1", 0], ["1", "3", 0], ["3", "0", 5]]
    shop = Shop.of(task_of(instance_of(edges, ("3", [4]), ("3", [0]), ("1", [0]), ("2", [0]), directed=True)))
    assert shop.order_of(np.zeros((4, 1), dtype=np.int64)) == [3, 2, 1, 0]


@seeds
@pytest.mark.parametrize("name", ["spreading", "replanning", "beam search", "annealing"])
def test_each_step_alone_beats_the_convoy_with_a_schedule_that_ends_when_it_says(seed, name):
    instance = drawn(seed, 1 if name == "beam search" else 5, 6, 3)
    task = task_of(instance)
    STEPS["convoy"](task, UNLIMITED)
    first = task.incumbent.schedule
    STEPS[name](task, UNLIMITED)
    best = task.incumbent.schedule
    assert judged(instance, best.starts()).makespan == best.makespan < first.makespan


@pytest.mark.parametrize("name", STEPS)
@pytest.mark.parametrize("times", [[None, None], [0, None], [3, 2]])
def test_each_step_takes_a_single_job_without_a_schedule_to_begin_with(name, times):
    instance = instance_of([["0", "1", 2]], ("1", times))
    task = task_of(instance)
    STEPS[name](task, UNLIMITED)
    optimum = 0 if times[0] is None else 4 + sum(filter(None, times))
    assert task.incumbent.lower_bound <= optimum
    if best := task.incumbent.schedule:
        assert judged(instance, best.starts()).makespan == best.makespan == optimum


def test_the_tour_that_matters_most_gets_a_second_try():
    line = [["0", "1", 10], ["1", "2", 10], ["2", "3", 10]]
    task = task_of(instance_of(line, ("1", [50, 1]), ("2", [None, 1]), ("3", [None, 1])))
    task.tours.update({(0, 1): Tour((0, 1), 20), (0, 1, 2, 3): Tour((0, 2, 1, 3), 80)})
    revisit_tour(task, UNLIMITED)
    assert (task.tours[0, 1, 2, 3].length, task.incumbent.certified_bound) == (60, 63)


def test_a_machine_takes_the_first_gap_that_is_long_enough_and_turns_to_a_free_job():
    shop = Shop.plain(np.array([[5, 2], [1, 3]]), np.array([0, 0]), np.array([[0]]))
    timetable = Timetable(shop, [0, 2])
    assert timetable.follow(1, [0, 1], 0, 7) == ([1, 0], [0, 5], 0, 7)
    assert timetable.follow(1, [0, 1], 0, 6) is None


@seeds
def test_the_beam_beats_its_cutoff_or_finds_nothing(seed):
    times = np.random.default_rng(seed).integers(-1, 9, (6, 5))
    shop = Shop.plain(times, np.ones(6, dtype=np.int64), np.array([[0, 1], [7, 0]]))
    cutoff = Timing.of(shop, operations(shop)).makespan
    order = beam_search(shop, 20, cutoff, seed, UNLIMITED)
    assert sorted(order) == operations(shop)
    assert Timing.of(shop, order).makespan < cutoff
    assert beam_search(shop, 20, max(shop.loads) + 8, seed, UNLIMITED) is None
