"""The timing of a day, and the two searches for its schedules. The gate judges all that they offer."""

from random import Random

import numpy as np
import pytest

from routeshop._generate import generate
from routeshop_checker import Instance
from routeshop_fuzz import exhaustive
from routeshop_solver._days import annealing, tabu
from routeshop_solver._days.draft import draft
from routeshop_solver._days.steps import anneal_day
from routeshop_solver._engines.kernel import Kernel
from routeshop_solver._shop import Shop, Timing
from tests.days.days import job_shop, one_crew, window
from tests.general.shops import UNLIMITED, judged, task_of
from tests.reference import rows

FEASIBLE = [row.values[0] for row in [*rows("days/small"), *rows("days/small-teams")] if "upper" in row.values[0]]


@pytest.fixture(scope="module")
def _compiled():
    annealing.KERNEL()
    tabu.KERNEL()


def test_feasible_start_times_come_out_of_the_timing_as_they_are():
    for row in FEASIBLE:
        shop = Shop.of(task_of(Instance(**row["instance"])))
        listed = row["starts"].values() if isinstance(row["starts"], dict) else row["starts"]
        starts = np.array([[-1 if start is None else start for start in own] for own in listed])
        timing = Timing.of(shop, shop.order_of(starts), starts)
        assert (timing.is_feasible, timing.makespan) == (True, row["upper"])
        assert np.array_equal(timing.table(), starts)


def test_the_checker_agrees_with_the_timing_of_any_order_that_is_feasible():
    verdicts = []
    for seed, row in enumerate(FEASIBLE):
        shop = Shop.of(task_of(instance := Instance(**row["instance"])))
        timing = Timing.of(shop, draft(shop, Random(seed)))
        verdicts.append(timing.is_feasible)
        if timing.is_feasible and shop.day.features:
            verdict = judged(instance, timing.table())
            assert (verdict.makespan, verdict.travel) == (timing.makespan, timing.travel)
    assert 20 < sum(verdicts) < len(verdicts)


def test_a_break_is_taken_early_where_that_uses_up_a_wait():
    lunch = {"kind": "break", "duration": 30, "between": [10, 65]}
    task = task_of(one_crew([("J1", "a", 5), ("J2", "a", 20)], window("J1", [20, 50]), window("J2", [50, 99]), lunch))
    shop = Shop.of(task)
    assert Timing.of(shop, [0, 1]).makespan == 85
    anneal_day(task, UNLIMITED, 10)
    assert task.incumbent.schedule.makespan == 80


@pytest.mark.usefixtures("_compiled")
def test_the_annealing_alone_reaches_nearly_every_small_optimum():
    reached = 0
    for row in FEASIBLE:
        task = task_of(Instance(**row["instance"]))
        anneal_day(task, UNLIMITED, 10)
        reached += task.incumbent.progress.makespan == row["upper"]
    assert reached >= 0.95 * len(FEASIBLE)


@pytest.mark.usefixtures("_compiled")
@pytest.mark.parametrize(
    ("kind", "sizes"), [("day", {}), ("week", {}), ("teams", {"sites": 200, "machines": 20, "trades": 5})]
)
def test_the_annealing_finds_a_feasible_day_of_full_size(kind, sizes):
    task = task_of(generate(kind, seed=1, **sizes))
    anneal_day(task, UNLIMITED)
    assert task.incumbent.schedule is not None


@pytest.mark.usefixtures("_compiled")
@pytest.mark.parametrize("seed", range(12))
def test_the_tabu_search_finds_the_optimum_with_lags_times_of_0_and_jobs_in_partial_order(seed):
    instance = job_shop(seed, 3, 3, times=(0, *range(8)), kept=0.6, lags=(0, 0, 3))
    task = task_of(instance)
    tabu.TabuSearch(task).run(UNLIMITED, 20)
    assert task.incumbent.schedule.makespan == exhaustive(instance).makespan


def test_the_tabu_search_gives_up_on_a_cycle_of_orders_even_if_times_of_0_allow_it():
    orders = [{"kind": "order", "first": {"job": first}, "then": {"job": then}} for first, then in ("XY", "YX")]
    search = tabu.TabuSearch(task := task_of(one_crew([("X", "a", 0), ("Y", "a", 0)], *orders)))
    search.run(UNLIMITED, 1)
    assert (search.is_done, task.incumbent.schedule) == (True, None)


def test_the_tabu_search_leaves_a_shop_with_travel_or_other_features_alone():
    shop = job_shop(0, 3, 3)
    assert not tabu.TabuSearch(task_of(shop)).is_done
    elsewhere = [shop.jobs[0].model_copy(update={"vertex": "yard"}), *shop.jobs[1:]]
    for changes in ({"constraints": [*shop.constraints, window("J0", [0, 500])]}, {"jobs": elsewhere}):
        assert tabu.TabuSearch(task_of(Instance(**dict(job_shop(1, 3, 3)) | changes))).is_done


@pytest.mark.usefixtures("_compiled")
@pytest.mark.parametrize("name", ["annealing", "tabu"])
def test_a_search_does_the_same_interpreted_and_compiled(name, monkeypatch):
    def best():
        task = task_of(generate("teams", sites=8, seed=2) if name == "annealing" else job_shop(0, 6, 5, kept=0.8))
        if name == "annealing":
            anneal_day(task, UNLIMITED, 0.02)
        else:
            next(search := tabu.TabuSearch(task)._search())
            search.close()
        return task.incumbent.schedule.starts().tolist()

    monkeypatch.setattr(tabu, "_PATIENCE", 1)
    compiled = best()
    monkeypatch.setattr(Kernel, "load", lambda *_: None)
    assert best() == compiled
