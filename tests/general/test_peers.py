"""The peers of the benchmarks must solve the same problem on one-way roads."""

import importlib
import math
import time

import pytest

pytest.importorskip("ortools", reason="the peers extra is not installed")

from benchmarks.attempt import PEERS
from benchmarks.days import gap
from benchmarks.peers import days
from benchmarks.peers.shop import Shop
from benchmarks.trials import Trial
from routeshop_checker import Instance, Solution, check
from routeshop_checker._internal import Problem
from routeshop_fuzz import exhaustive
from tests.general.shops import drawn
from tests.reference import rows


@pytest.mark.parametrize("peer", PEERS)
def test_peers_prove_the_exhaustive_optimum_on_one_way_roads(peer):
    if peer == "pyjobshop":
        pytest.importorskip("pyjobshop", reason="the peers extra is not installed")
    solve = importlib.import_module(f"benchmarks.peers.{PEERS[peer]}").solve
    for instance in (drawn(seed, vertices=4, jobs=3, machines=3) for seed in range(1, 60, 2)):
        answer = solve(Shop.of(instance), time.perf_counter() + 600, 1)
        starts = [[answer.starts.get((job, machine)) for machine in range(3)] for job in range(3)]
        assert check(instance, Solution(starts=starts)).makespan == answer.lower_bound == exhaustive(instance).makespan


def test_the_model_of_days_agrees_with_the_reference():
    for row in (each.values[0] for each in [*rows("days/small"), *rows("days/small-teams")]):
        instance = Instance(**row["instance"])
        answer = days.solve(shop := Shop.of(instance), Problem(instance), time.perf_counter() + 600, 1)
        assert answer.lower_bound == row.get("upper", math.inf), instance.name
        if "upper" in row:
            assert check(instance, Solution(starts=shop.rows(answer.starts))).makespan == row["upper"], instance.name


def test_the_gap_of_a_week_leaves_out_the_nights():
    trial = Trial("week", "one", "routeshop", 0, 2000, 30, 1, 30, makespan=1450, certified=500)
    assert gap(trial, {"constraints": [{"kind": "shift", "within": [[0, 540], [1440, None]]}]}) == 10
