"""The steps by themselves, on shops with skipped operations and times of 0."""

from random import Random

import numpy as np
import pytest
from ortools.sat.python import cp_model

from routeshop_solver._budget import Budget
from routeshop_solver._general.annealing import Annealer
from routeshop_solver._general.beam import beam_search
from routeshop_solver._general.engine import solve_part
from routeshop_solver._general.model import Model
from routeshop_solver._general.opening import convoy
from routeshop_solver._general.shop import Shop, Timing

UNLIMITED = Budget.of(float("inf"))
seeds = pytest.mark.parametrize("seed", range(10))


def drawn(seed, jobs, machines, places):
    random = np.random.default_rng(seed)
    points = np.cumsum(random.integers(1, 6, 5))
    times = random.integers(-1, 9, (jobs, machines))
    return Shop(times, random.choice(places, jobs), abs(points[:, None] - points))


def operations(shop):
    return np.flatnonzero(shop.times >= 0).tolist()


@seeds
@pytest.mark.parametrize("shape", [(7, 3), (3, 7)])
def test_the_convoy_is_the_timing_of_job_after_job(seed, shape):
    shop = drawn(seed, *shape, places=5)
    starts, timing = convoy(shop, np.arange(shape[0])), Timing.of(shop, operations(shop))
    assert np.array_equal(starts, timing.table())
    assert shop.makespan(starts) == timing.makespan


@seeds
def test_annealing_reports_whole_orders_with_their_makespans(seed):
    shop, found = drawn(seed, 8, 4, places=5), []
    tours = [shop.jobs_of(machine).tolist() for machine in range(4)]
    Annealer(shop, tours, Random(seed)).run(300, UNLIMITED, lambda *best: found.append(best))
    assert found
    for order, makespan in found:
        assert sorted(order) == operations(shop)
        assert Timing.of(shop, order).makespan == makespan


@seeds
def test_the_beam_beats_its_cutoff_or_finds_nothing(seed):
    shop = drawn(seed, 6, 5, places=[2])
    cutoff = Timing.of(shop, operations(shop)).makespan
    order = beam_search(shop, 20, cutoff, seed, UNLIMITED)
    assert sorted(order) == operations(shop)
    assert Timing.of(shop, order).makespan < cutoff
    assert beam_search(shop, 20, max(shop.loads) + 2 * shop.way[0][2], seed, UNLIMITED) is None


@seeds
def test_reordering_a_window_never_lengthens_the_schedule(seed):
    shop, window = drawn(seed, 8, 4, places=5), slice(6, 20)
    order = operations(shop)
    model = Model(shop, order, window, set(order[:: 1 + seed % 3]), 0, UNLIMITED)
    order[window], _ = solve_part(model, 0, Random(seed), UNLIMITED)
    assert sorted(order) == operations(shop)
    assert Timing.of(shop, order).makespan <= model.present.makespan


@pytest.mark.parametrize(("start", "status"), [(0, cp_model.OPTIMAL), (2, cp_model.INFEASIBLE), (4, cp_model.OPTIMAL)])
def test_the_model_lets_no_operation_of_time_zero_lie_inside_another(start, status):
    shop = Shop(np.array([[4, 0]]), np.array([0]), np.array([[0]]))
    model = Model(shop, [0, 1], slice(0, 2), {0, 1}, 0, UNLIMITED)
    model.cp.add(model.starts[1] == start)
    assert cp_model.CpSolver().solve(model.cp) == status
