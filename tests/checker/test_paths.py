"""Each way of finding shortest paths agrees with relaxing edges until nothing changes."""

import random

import numpy as np
import pytest

from routeshop_checker import Instance
from routeshop_checker._paths import Paths


def relaxed(edges, source):
    best, before = {source: 0}, None
    while best != before:
        before = dict(best)
        for tail, head, time in [*edges, *((head, tail, time) for tail, head, time in edges)]:
            if tail in best and best[tail] + time < best.get(head, 2**70):
                best[head] = best[tail] + time
    return best


@pytest.mark.parametrize("scale", [0, 1, 10**6, 10**13])
@pytest.mark.parametrize(("count", "extra"), [(9, 9), (130, 300), (200, 40)], ids=["all pairs", "rows", "sparse"])
def test_distances(count, extra, scale):
    rng = random.Random(count)
    ends = [(rng.randrange(vertex), vertex) for vertex in range(1, count)]
    ends += [rng.choices(range(count), k=2) for _ in range(extra)]
    edges = [(str(tail), str(head), rng.randrange(10) * scale) for tail, head in ends] + [("x", "y", scale)]
    paths = Paths(Instance(depot="0", edges=edges, machines=1, jobs={}))
    assert not paths.reaches(paths.index["x"])
    for chosen in ([3], [5, 3], [1, 7, 4, 0]):
        names = [paths.names[vertex] for vertex in chosen]
        assert paths.among(np.array(chosen)).tolist() == [[relaxed(edges, a)[b] for b in names] for a in names]
    for source in (0, 2):
        best = relaxed(edges, paths.names[source])
        found = Paths(Instance(depot="0", edges=edges, machines=1, jobs={})).between(
            np.full(count, source), np.arange(count)
        )
        assert found.tolist() == [best[name] for name in paths.names[:count]]
    assert paths.reaches(count - 1)


@pytest.mark.parametrize("time", [0, 1, 2**30 // 3, 2**29 - 1, 2**29, 2**30 - 1, 2**31, 10**16 - 1])
def test_sums_near_32_bits(time):
    paths = Paths(Instance(depot=0, edges=[(0, 1, time), (1, 2, time)], machines=1, jobs={}))
    assert paths.among(np.arange(3)).tolist() == [[0, time, 2 * time], [time, 0, time], [2 * time, time, 0]]
    assert paths.reaches(2)


@pytest.mark.parametrize("bits", [8, 16, 32])
@pytest.mark.parametrize("past", [-1, 0, 1])
def test_a_sum_of_two_edges_never_wraps_round(bits, past):
    time = 2 ** (bits - 1) + past
    rows = [[0, time, time], [time, 0, time], [time, time, 0]]
    paths = Paths(Instance(depot="a", vertices=["a", "b", "c"], travel_times=rows, machines=1, jobs={}))
    assert paths.among(np.arange(3)).tolist() == rows


def test_a_matrix_need_not_be_metric_or_start_with_the_depot():
    rows = [[0, 9, 1], [9, 0, 2], [1, 2, 0]]
    paths = Paths(Instance(depot="b", vertices=["a", "b", "c"], travel_times=rows, machines=1, jobs={}))
    assert paths.among(np.arange(3)).tolist() == [[0, 3, 2], [3, 0, 1], [2, 1, 0]]


def test_reach_is_from_the_depot():
    paths = Paths(Instance(depot="a", edges=[("x", "y", 1), ("a", "b", 1)], machines=1, jobs={}))
    assert [name for name in paths.names if paths.reaches(paths.index[name])] == ["a", "b"]
