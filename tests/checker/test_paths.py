"""Each way of finding shortest paths agrees with relaxing edges until nothing changes."""

import random

import numpy as np
import pytest

from routeshop._generate import generate
from routeshop_checker import Instance
from routeshop_checker._internal import Paths, Problem
from routeshop_checker._meter import Meter
from routeshop_checker._paths import contraction, dense, sparse
from routeshop_checker._paths.zeros import zero_ranks
from routeshop_checker._problem import Arcs
from tests.networks import random_edges, relaxed


def paths_of(**network):
    return Paths(Problem(Instance(**network, machines=1, jobs={})))


@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize("scale", [0, 1, 10**6, 10**13])
@pytest.mark.parametrize(("count", "extra"), [(9, 9), (130, 500), (200, 40)], ids=["all pairs", "rows", "sparse"])
def test_distances(monkeypatch, count, extra, scale, directed):
    monkeypatch.setattr(dense, "_CACHE", 1000)
    edges = [*random_edges(count, extra, 0, 9, scale), ("x", "y", scale)]
    problem = Problem(Instance(depot="0", directed=directed, edges=edges, machines=1, jobs={}))
    paths, names, every = Paths(problem), problem.vertices, np.arange(count + 2)

    def row(source):
        best = relaxed(edges, names[source], directed)
        return np.array([best.get(name, paths.far) for name in names])

    for chosen in ([3], [5, 3], [1, 7, 4, 0], [4, 1], [count, *range(9)]):
        expected = np.array([row(source)[chosen] for source in chosen])
        assert (paths.among(np.array(chosen)) == expected).all()
        assert (paths.between(np.array(chosen), np.array(chosen[::-1])) == np.fliplr(expected).diagonal()).all()
    for source in (0, 2):
        assert (Paths(problem).between(np.full(count + 2, source), every) == row(source)).all()
    back = relaxed([(head, tail, time) for tail, head, time in edges], "0", directed)
    for used in (paths, Paths(problem)):
        assert used.to_depot(every).tolist() == [back.get(name, paths.far) for name in names]


@pytest.mark.parametrize("time", [0, 1, 2**30 // 3, 2**29 - 1, 2**29, 2**30 - 1, 2**31, 10**16 - 1])
def test_sums_near_32_bits(time):
    paths = paths_of(depot=0, edges=[(0, 1, time), (1, 2, time)])
    assert paths.among(np.arange(3)).tolist() == [[0, time, 2 * time], [time, 0, time], [2 * time, time, 0]]


@pytest.mark.parametrize("bits", [8, 16, 32])
@pytest.mark.parametrize("past", [-1, 0, 1])
def test_a_sum_of_two_edges_never_wraps_round(bits, past):
    time = 2 ** (bits - 1) + past
    rows = [[0, time, time], [time, 0, time], [time, time, 0]]
    assert paths_of(depot="a", vertices=["a", "b", "c"], travel_times=rows).among(np.arange(3)).tolist() == rows


def test_a_matrix_need_not_be_metric_complete_or_start_with_the_depot():
    paths = paths_of(depot="c", vertices=["a", "b", "c"], travel_times=[[0, 9, 1], [4, 0, None], [None, 2, 0]])
    assert paths.among(np.arange(3)).tolist() == [[0, 6, 2], [1, 0, 3], [5, 4, 0]]


@pytest.mark.parametrize("seed", range(30))
def test_ranks_follow_the_roads_of_time_0(seed):
    rng = random.Random(seed)
    edges = [(str(rng.randrange(9)), str(rng.randrange(9)), rng.choice([0, 0, 0, 1])) for _ in range(16)]
    problem = Problem(Instance(depot="0", directed=True, edges=edges, machines=1, jobs={}))
    rank = dict(zip(problem.vertices, zero_ranks(problem), strict=True))
    at_once = {name: {to for to, time in relaxed(edges, name, True).items() if not time} for name in rank}
    for name, others in at_once.items():
        assert all(rank[name] < rank[other] for other in others if name not in at_once[other])


@pytest.mark.parametrize("way", ["blocks", "rows", "batches", "one by one"])
@pytest.mark.parametrize("as_matrix", [False, True])
def test_each_way_on_a_small_network_with_a_dead_end(monkeypatch, way, as_matrix):
    monkeypatch.setattr(dense, "_CACHE", 50)
    monkeypatch.setattr(dense, "_SCAN", -99 if way == "rows" else 10**6)
    monkeypatch.setattr(sparse, "_CELLS", 130)
    monkeypatch.setattr(sparse, "_LEAST_BATCH", 1 if way == "batches" else 99)
    quickest = {(tail, head): time for tail, head, time in random_edges(11, 14, 1, 30) if tail != head}
    edges, names = [(*ends, time) for ends, time in quickest.items()] + [("3", "11", 2)], list(map(str, range(12)))
    rows = [[next((time for *ends, time in edges if ends == [u, v]), None) for v in names] for u in names]
    network = {"vertices": names, "travel_times": rows} if as_matrix else {"edges": edges, "directed": True}
    problem = Problem(Instance(depot="0", **network, machines=1, jobs={}))
    paths, every = Paths(problem), np.arange(12)
    assert (problem.arc_count, len(problem.arcs.times), problem.directed) == (len(edges), len(edges), True)
    if way in ("batches", "one by one"):
        paths._dense = None
    best = [relaxed(edges, source, True) for source in problem.vertices]
    expected = np.array([[row.get(name, paths.far) for name in problem.vertices] for row in best])
    assert (paths.among(every[:5]) == expected[:5, :5]).all()
    for sources, targets in (every[:5], every[5:10]), (every[5:10], every[:5]):
        assert (paths.between(sources, targets) == expected[sources, targets]).all()
    assert (paths.among(every) == expected).all()


def test_a_batch_goes_on_from_a_vertex_again_when_a_shorter_way_to_it_turns_up():
    arcs = Arcs(*np.array([(0, 1, 5), (0, 2, 1), (2, 3, 1), (3, 1, 1), (1, 4, 1), (4, 0, 99)]).T)
    assert sparse.Sparse(5, arcs, 999)._together(np.array([0]), Meter()).tolist() == [[0, 3, 1, 2, 4]]


def test_a_batch_needs_no_roads():
    arcs = Arcs(*np.zeros((3, 0), dtype=np.int64))
    assert sparse.Sparse(2, arcs, 9)._together(np.array([1]), Meter()).tolist() == [[9, 0]]


def test_two_way_roads_are_not_directed_in_either_form():
    for network in {"edges": [("a", "b", 1)]}, {"vertices": ["a", "b"], "travel_times": [[0, 1], [1, 0]]}:
        assert not Problem(Instance(depot="a", **network, machines=1, jobs={})).directed


@pytest.mark.parametrize("seed", range(40))
def test_contracting_keeps_the_distances(seed):
    rng = random.Random(seed)
    count, scale = rng.choice([2, 9, 60]), rng.choice([1, 10**14])
    edges = [(rng.randrange(count), rng.randrange(count), scale * rng.randrange(4)) for _ in range(seed * count // 10)]
    kept, far = [rng.randrange(count) for _ in range(4)], 3 * scale * count + 1
    arcs = Arcs(*np.array(edges, dtype=np.int64).reshape(-1, 3).T)
    left, arcs, numbers = contraction.contracted(count, arcs, np.array(kept), Meter())
    expected = [[relaxed(edges, source, True).get(target, far) for target in kept] for source in kept]
    assert sparse.Sparse(left, arcs, far).among(numbers, Meter()).tolist() == expected
    assert left < count or count == 2


def test_many_sites_on_a_road_graph_leave_a_fraction_of_it():
    problem = Problem(generate("roads", vertices=3000, sites=40, jobs=(1, 1)))
    sites = np.array([*problem.jobs_at])
    expected = Paths(problem)._ahead.among(sites, Meter())
    assert (Paths(problem).among(sites) == expected).all()
    assert contraction.contracted(3000, problem.arcs, sites, Meter())[0] < 3000 / 4
    assert (Paths(problem).between(sites, sites[::-1]) == np.fliplr(expected).diagonal()).all()
