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
_FEW_VERTICES = 150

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
    count, edges = len(vertices), edge_arrays(instance)
    trees = cache(lambda: _trees(count, len(sites), *edges))
    # On a large, dense network most shortest paths are single edges, so few of the trees are ever needed.
    is_dense = count > _FEW_VERTICES and count**3 <= 16 * len(sites) * len(edges[0])
    direct = _matrix(count, *edges) if is_dense else None
    closed = None if direct is None else _closure(direct)
    distance = np.array([(trees()(site)[0] if closed is None else closed[site])[sites] for site in sites], np.int64)
    firsts, place = np.unique((distance == 0).argmax(axis=1), return_inverse=True)

    def path(source: int, target: int) -> list[tuple[int, int]]:
        if direct is not None and closed is not None and direct[source, target] == closed[source, target]:
            return [(target, direct.item(source, target))] if source != target else []
        times, before = trees()(source)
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
    if count <= _FEW_VERTICES:
        return _floyd_warshall(_matrix(count, tails, heads, times))
    tails, heads, times = np.append(tails, heads), np.append(heads, tails), np.append(times, times)
    order = np.lexsort((times, heads, tails))
    order = order[np.unique(tails[order] * count + heads[order], return_index=True)[1]]  # the best of parallel edges
    first, heads, times = np.searchsorted(tails[order], np.arange(count + 1)), heads[order], times[order]
    if sources * len(times) < 200_000 or int(times.max()) * count >= 2**53:
        tree = _dijkstra(first.tolist(), heads.tolist(), times.tolist())
    else:
        tree = _scipy_dijkstra(first, heads, times)
    return cache(tree) if sources * count <= 30_000_000 else tree


def _matrix(count: int, tails: Ints, heads: Ints, times: Ints) -> Ints:
    """The shortest edge between each two vertices, or more than any path where there is none."""
    direct = np.full((count, count), count * int(times.max(initial=0)) + 1)
    np.minimum.at(direct, (tails, heads), times)
    np.fill_diagonal(direct, 0)
    return np.asarray(np.minimum(direct, direct.T))


def _closure(direct: Ints) -> Ints:
    """All distances, in the narrowest type that holds a sum of two. That is several times faster than 64 bits."""
    distance = direct.astype(np.min_scalar_type(2 * int(direct.max())))
    for row in distance:
        np.minimum(distance, row[:, None] + row, out=distance)
    return distance


def _floyd_warshall(distance: Ints) -> Callable[[int], Tree]:
    count = len(distance)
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
