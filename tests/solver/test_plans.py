"""The graph of plans, against plain enumeration."""

from itertools import permutations

import numpy as np
import pytest

from routeshop_solver._budget import Budget
from routeshop_solver._tours.table import subset_table
from routeshop_solver._unit.counting import reachable_slots
from routeshop_solver._unit.growing import Grower, Question
from routeshop_solver._unit.pricing import Pricer
from routeshop_solver._unit.problem import Problem
from routeshop_solver._unit.spreading import _Loads
from routeshop_solver._unit.ways import ListWays, TableWays

FOREVER = Budget.of(float("inf"))


def every_plan(problem, makespan, here=0, now=0, left=None):
    left = problem.jobs if left is None else left
    if not any(left):
        yield ()
    for place in (place for place, count in enumerate(left) if count):
        rest = (*left[:place], left[place] - 1, *left[place + 1 :])
        for time in range(now + problem.distance[here, place], makespan - sum(rest) - problem.distance[place, 0]):
            yield from (((place, time), *plan) for plan in every_plan(problem, makespan, place, time + 1, rest))


def drawn(seed, listed):
    rng = np.random.default_rng(seed)
    points = rng.permutation(16)[:4, None] // [4, 1] % 4
    problem = Problem(np.abs(points[:, None] - points).sum(axis=2), (seed % 2, *rng.integers(1, 3, 3).tolist()), 9)
    table = subset_table(problem.distance)
    ways = (
        ListWays(problem.distance, [(0, *order) for order in permutations([1, 2, 3])]) if listed else TableWays(table)
    )
    makespan = table.item(-1, 0) + problem.work + seed % 3
    pieces = [[1] * count for count in problem.jobs]
    graph = Grower(Question(problem, ways, makespan, True), pieces, problem.critical, 10_000).grow(FOREVER)
    events = list(zip(graph.events.place.tolist(), graph.events.time.tolist(), strict=True))
    slots = {events[event]: slot for slot, event in enumerate(graph.events.slot_event) if slot}
    return problem, ways, makespan, graph, slots, list(every_plan(problem, makespan))


@pytest.mark.parametrize("listed", [False, True])
@pytest.mark.parametrize("seed", range(12))
def test_the_lightest_path_is_the_lightest_plan(seed, listed):
    *_, graph, slots, plans = drawn(seed, listed)
    assert set(slots) == {slot for plan in plans for slot in plan}
    pricer = Pricer(graph)
    for prices in np.random.default_rng(seed).integers(-(10**6), 10**6, (5, len(graph.capacity))).astype(float):
        weight, path = pricer.lightest(prices[graph.events.slot])
        assert (
            weight
            == min(sum(prices[slots[slot]] for slot in plan) for plan in plans)
            == prices[graph.slots(path)].sum()
        )
        assert tuple((run.place, run.start + k) for run in graph.plan(path) for k in range(run.length)) in plans


@pytest.mark.parametrize("seed", range(12))
def test_counting_misses_no_slot_and_no_second_visit(seed):
    problem, ways, makespan, _, slots, plans = drawn(seed, listed=False)
    for place in problem.critical:
        assert reachable_slots(problem, ways, place, makespan) >= sum(at == place for at, _ in slots)
    orders = ([place for place, _ in plan] for plan in plans)
    split = {v for order in orders for k, v in enumerate(order[:-1]) if order[k + 1] != v and v in order[k + 1 :]}
    for either in (ways, drawn(seed, listed=True)[1]):
        assert all(either.revisited(makespan - problem.work)[place] for place in split - {0})


@pytest.mark.parametrize("seed", range(6))
def test_the_loads_are_the_slope_of_log_z(seed):
    graph = drawn(seed, listed=False)[3]
    loads, rng = _Loads(graph, Pricer(graph).cells), np.random.default_rng(seed)
    prices, step = rng.random(len(graph.capacity)), 1e-6 * rng.random(len(graph.capacity))
    (before, load), (after, _) = loads.under(prices), loads.under(prices + step)
    assert before - after == pytest.approx(load @ step, rel=1e-4)
