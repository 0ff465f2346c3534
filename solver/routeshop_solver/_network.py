"""The metric closure over the depot and the vertices with jobs (`lem:metric`), and the way back to the user's edges."""

import heapq
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache

import numpy as np

from routeshop_checker import InputError, Instance
from routeshop_checker._layout import JobTable, edge_arrays, jobs_per_vertex, vertex_names
from routeshop_solver._incumbent import Ints

MAX_SITES = 10_000
_FAR = 2**61

Tree = tuple[Ints, Ints]
"""From one vertex: the distance to every vertex, and the vertex before it on a shortest path."""


@dataclass(frozen=True)
class Network:
    """A *place* is the depot or a vertex with jobs, together with all others at distance 0 from it."""

    names: tuple[str, ...]
    distance: Ints
    place_of: dict[str, int]
    vertices: list[str]
    path: Callable[[int, int], list[tuple[int, int]]]
    """The vertices of a shortest path after its first, each with the time from the start."""

    def places_of(self, table: JobTable) -> Ints:
        """The place of each job."""
        return np.array([self.place_of.get(vertex, -1) for vertex in self.vertices])[table.vertex]


def metric_network(instance: Instance) -> Network:
    vertices = vertex_names(instance)
    with_jobs = jobs_per_vertex(instance)
    sites = [index for index, name in enumerate(vertices) if index == 0 or name in with_jobs]
    if len(sites) > MAX_SITES:
        raise InputError(f"jobs: they lie in {len(sites) - 1} vertices, and the solver's limit is {MAX_SITES}")
    tree = _trees(len(vertices), len(sites), *edge_arrays(instance))
    distance = np.array([tree(site)[0][sites] for site in sites])
    firsts, place = np.unique((distance == 0).argmax(axis=1), return_inverse=True)

    def path(source: int, target: int) -> list[tuple[int, int]]:
        times, before = tree(source)
        steps = []
        while target != source:
            steps.append((target, times.item(target)))
            target = before.item(target)
        return steps[::-1]

    place_of = dict(zip((vertices[site] for site in sites), place.tolist(), strict=True))
    names = tuple(vertices[sites[first]] for first in firsts)
    return Network(names, distance[np.ix_(firsts, firsts)], place_of, vertices, path)


def _trees(count: int, sources: int, tails: Ints, heads: Ints, times: Ints) -> Callable[[int], Tree]:
    """SciPy takes a third of a second to load and computes in doubles, so it gets only the large and exact cases."""
    tails, heads, times = np.append(tails, heads), np.append(heads, tails), np.append(times, times)
    if count <= 150:
        return _floyd_warshall(count, tails, heads, times)
    order = np.lexsort((times, heads, tails))
    order = order[np.unique(tails[order] * count + heads[order], return_index=True)[1]]  # the best of parallel edges
    first, heads, times = np.searchsorted(tails[order], np.arange(count + 1)), heads[order], times[order]
    if sources * len(times) < 200_000 or int(times.max()) * count >= 2**53:
        tree = _dijkstra(first.tolist(), heads.tolist(), times.tolist())
    else:
        tree = _scipy_dijkstra(first, heads, times)
    return cache(tree) if sources * count <= 30_000_000 else tree


def _floyd_warshall(count: int, tails: Ints, heads: Ints, times: Ints) -> Callable[[int], Tree]:
    distance = np.full((count, count), _FAR)
    np.minimum.at(distance, (tails, heads), times)
    np.fill_diagonal(distance, 0)
    before = np.arange(count).repeat(count).reshape(count, count)
    for via in range(count):
        through = distance[:, via, None] + distance[via]
        before = np.where(through < distance, before[via], before)
        np.minimum(distance, through, out=distance)
    return lambda source: (distance[source], before[source])


def _dijkstra(first: list[int], heads: list[int], times: list[int]) -> Callable[[int], Tree]:
    def tree(source: int) -> Tree:
        distance, before = [_FAR] * (len(first) - 1), [source] * (len(first) - 1)
        distance[source], queue = 0, [(0, source)]
        while queue:
            reached, vertex = heapq.heappop(queue)
            for arc in range(first[vertex], first[vertex + 1]) if reached == distance[vertex] else ():
                if (time := reached + times[arc]) < distance[head := heads[arc]]:
                    distance[head], before[head] = time, vertex
                    heapq.heappush(queue, (time, head))
        return np.array(distance), np.array(before)

    return tree


def _scipy_dijkstra(first: Ints, heads: Ints, times: Ints) -> Callable[[int], Tree]:
    from scipy.sparse import csgraph, csr_array

    # A stored zero is an edge of length zero.
    graph = csr_array(
        (times.astype(float), heads.astype(np.int32), first.astype(np.int32)), shape=(len(first) - 1,) * 2
    )

    def tree(source: int) -> Tree:
        distance, before = csgraph.dijkstra(graph, indices=source, return_predecessors=True)
        return np.minimum(distance, _FAR).astype(np.int64), before

    return tree
