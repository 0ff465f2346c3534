"""The solver's shortest paths, on each kind of network that has its own way to find them, without the checker's."""

from itertools import pairwise

import numpy as np
import pytest

from routeshop import Instance
from routeshop_checker._internal import Problem
from routeshop_solver import _paths
from routeshop_solver._network import metric_network
from tests.networks import random_edges, relaxed


@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize(("least", "most"), [(0, 2), (0, 127), (100, 128), (2**31, 2**31 + 9), (1, 10**13)])
@pytest.mark.parametrize(("count", "extra"), [(12, 0), (12, 30), (60, 500), (160, 40), (160, 1200)])
def test_distances_are_shortest_and_paths_follow_the_edges(count, extra, least, most, directed, monkeypatch):
    monkeypatch.setattr(_paths, "_MOST_KEPT", 10**6 * (most % 2))
    edges = random_edges(count, extra, least, most)
    arcs = {*edges, *(() if directed else ((head, tail, time) for tail, head, time in edges))}
    jobs = dict.fromkeys(range(count), 1)
    problem = Problem(Instance(depot="0", directed=directed, edges=edges, machines=1, jobs=jobs))
    network, names = metric_network(problem), problem.vertices
    assert network.distance.dtype == np.int64
    assert not ((network.distance == 0) & (network.distance.T == 0) & ~np.eye(len(network.names), dtype=bool)).any()
    for source in (0, 5, count - 1):
        expected = relaxed(edges, names[source], directed)
        assert network.distance[network.place_of[source], network.place_of].tolist() == [expected[to] for to in names]
        for target in range(0, count, 5):
            steps = [(source, 0), *network.path(source, target)]
            assert steps[-1] == (target, expected[names[target]])
            for (tail, left), (head, arrived) in pairwise(steps):
                assert (names[tail], names[head], arrived - left) in arcs
