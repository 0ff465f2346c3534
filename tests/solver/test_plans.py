"""The graph of plans, against plain enumeration."""

from itertools import pairwise, permutations

import numpy as np
import pytest

from routeshop_solver._run.budget import Budget, UndecidedError
from routeshop_solver._tours.table import subset_table
from routeshop_solver._unit.graphs.builder import Size, build_graph
from routeshop_solver._unit.graphs.cells import Cells
from routeshop_solver._unit.graphs.lightest import Pricer
from routeshop_solver._unit.graphs.ways_home import ListWays, TableWays
from routeshop_solver._unit.plans.problem import UnitProblem
from routeshop_solver._unit.spreading.lattice import Lattice

FOREVER = Budget.of(float("inf"))


def every_plan(problem, makespan, here=0, now=0, left=None):
    left = problem.jobs if left is None else left
    if not any(left):
        yield ()
    for place in (place for place, count in enumerate(left) if count):
        rest = (*left[:place], left[place] - 1, *left[place + 1 :])
        for time in range(now + problem.distance[here, place], makespan - sum(rest) - problem.distance[place, 0]):
            yield from (((place, time), *plan) for plan in every_plan(problem, makespan, place, time + 1, rest))


ANY_SIZE = Size(10_000, 0, 10_000)


def table_ways(problem):
    return TableWays(subset_table(problem.distance), subset_table(problem.distance.T))


def drawn(seed, listed):
    """Points of a grid. For half the seeds, going uphill takes longer, and going down may take no time."""
    rng = np.random.default_rng(seed)
    points = rng.permutation(16)[:4, None] // [4, 1] % 4
    distance = np.abs(points[:, None] - points).sum(axis=2) + (seed // 2 % 2) * (points[:, 0] - points[:, :1])
    problem = UnitProblem(distance, (seed % 2, *rng.integers(1, 3, 3).tolist()), 9)
    ways = ListWays(distance, [(0, *order) for order in permutations([1, 2, 3])]) if listed else table_ways(problem)
    makespan = subset_table(distance).item(-1, 0) + problem.work + seed % 3
    graph = build_graph(problem, ways, makespan, ANY_SIZE, FOREVER)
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
def test_no_second_visit_is_missed(seed):
    problem, ways, makespan, _, _, plans = drawn(seed, listed=False)
    orders = ([place for place, _ in plan] for plan in plans)
    split = {v for order in orders for k, v in enumerate(order[:-1]) if order[k + 1] != v and v in order[k + 1 :]}
    for either in (ways, drawn(seed, listed=True)[1]):
        assert all(either.revisited(makespan - problem.work)[place] for place in split - {0})


def test_a_graph_that_is_too_large_is_given_up_and_never_cut_short():
    problem, ways, makespan, graph, *_ = drawn(5, listed=False)
    width = int(np.diff(graph.layers).max())
    assert width > 1
    for size in (Size(width - 1, 0, 10), Size(1000, 0, max(problem.jobs) - 1)):
        with pytest.raises(UndecidedError):
            build_graph(problem, ways, makespan, size, FOREVER)


def waits(problem, plan):
    """Those after the first piece of work."""
    return sum(then > now + 1 + problem.distance[u, v] for (u, now), (v, then) in pairwise(plan))


@pytest.mark.parametrize("size", [1, 30, 10_000])
@pytest.mark.parametrize("seed", range(12))
def test_the_loads_are_those_of_all_plans_at_any_size_of_prices(seed, size):
    problem, _, _, graph, slots, plans = drawn(seed, listed=False)
    prices = size * np.random.default_rng(seed).random(len(graph.capacity))
    taken = [[slots[slot] for slot in plan] for plan in plans]
    logs = np.array(
        [np.log(0.02) * waits(problem, plan) - prices[own].sum() for plan, own in zip(plans, taken, strict=True)]
    )
    expected = np.zeros(len(prices))
    for own, chance in zip(taken, np.exp(logs - np.logaddexp.reduce(logs)), strict=True):
        expected[own] += chance
    log_total, loads = Lattice(graph, Cells(graph)).loads(prices)
    assert log_total == pytest.approx(np.logaddexp.reduce(logs))
    assert loads == pytest.approx(expected, abs=1e-9)


@pytest.mark.parametrize("wait", [0.0, 0.4, 100.0])
@pytest.mark.parametrize("seed", range(12))
def test_the_compiled_pass_finds_the_lightest_plan_with_a_price_on_waiting(seed, wait):
    problem, _, _, graph, slots, plans = drawn(seed, listed=False)
    prices = np.random.default_rng(seed).integers(0, 4, len(graph.capacity)).astype(float)
    weights = {plan: sum(prices[slots[slot]] for slot in plan) + wait * waits(problem, plan) for plan in plans}
    runs = graph.plan(Lattice(graph, Cells(graph)).lightest(prices, wait))
    found = tuple((run.place, run.start + k) for run in runs for k in range(run.length))
    assert weights[found] == pytest.approx(min(weights.values()))


@pytest.mark.parametrize("least", [-1, 0.05, 2])
@pytest.mark.parametrize("seed", range(12))
def test_a_thinned_lattice_keeps_a_lightest_plan_and_gives_only_plans(seed, least):
    *_, graph, slots, plans = drawn(seed, listed=False)
    prices, others = 3 * np.random.default_rng(seed).random((2, len(graph.capacity)))
    lattice = Lattice(graph, Cells(graph)).likely(prices, least)
    lightest = min(sum(prices[slots[slot]] for slot in plan) for plan in plans)
    assert prices[graph.slots(lattice.lightest(prices))].sum() == pytest.approx(lightest)
    plan = graph.plan(lattice.lightest(others))
    assert tuple((run.place, run.start + k) for run in plan for k in range(run.length)) in plans


def test_a_long_plan_does_not_overflow_the_sum_over_paths():
    problem = UnitProblem(np.zeros((1, 1), dtype=np.int64), (3000,), 3001)
    graph = build_graph(problem, table_ways(problem), 3600, ANY_SIZE, FOREVER)
    for price in (0.0, 0.34, 0.35):  # the last two round to a power of 2 from opposite sides
        log_total, loads = Lattice(graph, Cells(graph)).loads(np.full(len(graph.capacity), price))
        assert np.isfinite(log_total)
        assert loads.sum() == pytest.approx(3000)
