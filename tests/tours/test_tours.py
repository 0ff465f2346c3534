"""Branch and cut, and its proofs, against all permutations."""

import sys
from itertools import permutations

import numpy as np
import pytest

from routeshop import Instance, check, solve
from routeshop._generate import generate
from routeshop_checker._certificate.context import ProofError
from routeshop_checker._internal import Problem
from routeshop_solver._network import metric_network
from routeshop_solver._run.budget import Budget
from routeshop_solver._tours import near
from routeshop_solver._tours.heuristics import length_of, nearest_neighbour, shortened, strong_tour
from routeshop_solver._tours.shortest import shortest_tour
from tests.checker.proofs import listed_tours

FOREVER = Budget.of(float("inf"))


def closure(family, vertices, travel, seed):
    if family.startswith("one-way"):
        times = np.random.default_rng(seed).integers(0 if "zeros" in family else 1, travel, (vertices, vertices))
        np.fill_diagonal(times, 0)
        for via in range(vertices):
            times = np.minimum(times, times[:, via, None] + times[via])
        return times
    return metric_network(Problem(generate(family, vertices=vertices, travel=travel, seed=seed))).distance


@pytest.mark.parametrize("family", ["euclid", "tight", "roads", "one-way", "one-way zeros"])
@pytest.mark.parametrize("seed", range(4))
def test_all_tours_within_a_limit_are_listed_with_a_proof(family, seed):
    distance = closure(family, 7, 30, seed)
    lengths = {
        (0, *order): length_of(distance, (0, *order))
        for order in permutations(range(1, 7))
        if order[0] < order[-1] or "one-way" in family
    }
    tour = shortest_tour(distance, FOREVER, tabled=0)
    assert tour.length == tour.lower == shortest_tour(distance, FOREVER).length == min(lengths.values())
    assert listed_tours(distance, tour.length - 1, tour.proof) == []
    with pytest.raises(ProofError, match="its multipliers give"):
        listed_tours(distance, tour.length, tour.proof)
    limit = tour.length + seed
    found = near.tours_within(distance, tour, limit, FOREVER)
    assert set(listed_tours(distance, limit, found.proof)) == {order for order in lengths if lengths[order] <= limit}


@pytest.mark.parametrize("seed", range(6))
@pytest.mark.parametrize("family", ["euclid", "one-way"])
def test_branch_and_cut_agrees_with_the_table(family, seed):
    distance = closure(family, 15, 1000, seed)
    tabled = shortest_tour(distance, FOREVER)
    assert length_of(distance, tabled.order) == tabled.length
    tour = shortest_tour(distance, FOREVER, tabled=0)
    assert tour.length == tour.lower == shortest_tour(distance, FOREVER).length == length_of(distance, tour.order)


@pytest.mark.parametrize("family", ["tree", "grid", "roads", "star"])
def test_networks_full_of_ties_get_their_tour_certified(family):
    instance = generate(family, vertices=49, machines=1, travel=5)
    assert check(instance, solve(instance, time_limit=600)).optimal


@pytest.mark.parametrize("travel", [10**9, 10**13, 10**15])
def test_huge_distances_never_give_a_wrong_bound(travel):
    distance = closure("euclid", 14, travel, 1)
    tour, exact = shortest_tour(distance, Budget.of(60), tabled=0), shortest_tour(distance, FOREVER).length
    assert 0.99 * exact < tour.lower <= exact <= tour.length
    assert listed_tours(distance, tour.lower - 1, tour.proof) == []


def test_too_many_tours_give_a_list_without_a_proof(monkeypatch):
    monkeypatch.setattr(near, "MOST_TOURS", 5)
    distance = closure("star", 9, 1, 0)
    tour = shortest_tour(distance, FOREVER, tabled=0)
    found = near.tours_within(distance, tour, tour.length, FOREVER)
    assert (found.proof, len(found.tours)) == (None, 6)


@pytest.mark.parametrize("family", ["euclid", "one-way"])
def test_both_heuristics_shorten_a_poor_tour(family):
    distance = closure(family, 60, 10**12, 0)
    poor = nearest_neighbour(distance)
    for better in (strong_tour(distance, poor, 100, FOREVER), shortened(distance, poor, FOREVER)):
        assert (better[0], sorted(better)) == (0, list(range(60)))
        assert length_of(distance, better) < length_of(distance, poor)


@pytest.mark.parametrize(("length", "unit"), [(100, 1), (400, 1), (4000, 1), (4000, 10**13)])
def test_each_way_to_shortest_paths_is_exact_with_parallel_and_zero_edges(length, unit):
    edges = [(k, k + 1, unit * (k % 3) + k % 2) for k in range(length)]
    jobs = {str(k): 1 for k in range(0, length + 1, length // 40)}
    instance = Instance(
        depot=0, edges=[*edges, *((v, u, t + 5) for u, v, t in edges), ("x", "y", 1)], machines=1, jobs=jobs
    )
    network, last = metric_network(Problem(instance)), list(jobs)[-1]
    assert network.distance[0, network.place_of[int(last)]] == sum(time for _, _, time in edges[: int(last)])
    assert check(instance, solve(instance, time_limit=0)).valid


def test_without_pyvrp_a_tour_stays_as_it_is(monkeypatch):
    monkeypatch.setitem(sys.modules, "pyvrp", None)
    assert strong_tour(1 - np.eye(4, dtype=np.int64), (0, 2, 1, 3), 100, FOREVER) == (0, 2, 1, 3)
