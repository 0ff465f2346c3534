"""The solver's own shortest paths. The checker has others, so that one mistake cannot fool both."""

import heapq
from collections.abc import Callable
from functools import cache

import numpy as np

from routeshop_checker._internal import Problem
from routeshop_solver._run.incumbent import Ints

_FAR = 2**61
_MOST_KEPT = 5_000_000
"""Vertices in all trees that are kept. Past that, the way to the next site is sought again, and it is mostly short."""

Tree = tuple[Ints, Ints]
"""From one vertex: the distance to every vertex, and the vertex before it on a shortest path."""
Trees = Callable[[int, int], Tree]
"""The tree of a source, which is right at least up to the given distance."""
Path = Callable[[int, int], list[tuple[int, int]]]


def shortest_paths(problem: Problem, sites: list[int]) -> tuple[Ints, Path]:
    """The distances among the sites, and a function for the steps of a shortest path from one of them."""
    count = len(problem.vertices)
    if count**2 <= 8 * problem.arc_count:
        return _in_matrix(problem.quickest_roads(count * problem.longest + 1), sites, problem.directed)
    tree, row = _trees(problem, len(sites)), {site: number for number, site in enumerate(sites)}
    distance = np.array([tree(site, _FAR)[0][sites] for site in sites], np.int64)

    def path(source: int, target: int) -> list[tuple[int, int]]:
        times, before = tree(source, distance.item(row[source], row[target]))
        steps = []
        while target != source:
            steps.append((target, times.item(target)))
            target = before.item(target)
        return steps[::-1]

    return distance, path


def _in_matrix(direct: Ints, sites: list[int], directed: bool) -> tuple[Ints, Path]:
    """One site after another, in the narrowest type that holds a sum of two distances."""
    labels = direct.astype(np.min_scalar_type(2 * int(direct.max())))
    for done, site in enumerate(sites):
        known = done if done == site and not directed else 0  # the first vertices have their rows, so this column too
        labels[site, :known] = labels[:known, site]
        _correct(labels[site], labels, known)

    def path(source: int, target: int) -> list[tuple[int, int]]:
        """Searches back from the target along the roads that lie on shortest paths. Those of time 0 may form cycles."""
        label, after, queue = labels[source], {target: target}, [target]
        for vertex in queue:
            if label.item(vertex) == direct.item(source, vertex):
                break
            for before in np.flatnonzero(label.astype(np.int64) + direct[:, vertex] == label.item(vertex)).tolist():
                if before not in after:
                    after[before] = vertex
                    queue.append(before)
        steps = [vertex]
        while steps[-1] != target:
            steps.append(after[steps[-1]])
        return [(step, label.item(step)) for step in steps if step != source]

    return labels[np.ix_(sites, sites)].astype(np.int64), path


def _correct(label: Ints, ways: Ints, known: int) -> None:
    """Bellman and Ford's algorithm: extend the paths to each vertex whose label has fallen, until there is none.

    The nearest go first, so that few are extended twice, and only so many at a time that their rows stay in the cache.
    """
    height, unknown = max(1, 2**18 // label[known:].nbytes), label[known:]
    waiting = np.ones(len(label), dtype=bool)
    while len(vertices := np.flatnonzero(waiting)):
        vertices = vertices[np.argsort(label[vertices], kind="stable")]
        extended_at = label.copy()
        for top in range(0, len(vertices), height):
            some = vertices[top : top + height]
            extended_at[some] = reached = label[some]
            rows = ways[some, known:]
            rows += reached[:, None]
            np.minimum(unknown, rows.min(axis=0), out=unknown)
        waiting = label < extended_at


def _trees(problem: Problem, sources: int) -> Trees:
    """SciPy takes a third of a second to load and computes in doubles, so it gets only the large and exact cases."""
    count, (tails, heads, times) = len(problem.vertices), problem.arcs
    order = np.lexsort((times, heads, tails))
    order = order[np.unique(tails[order] * count + heads[order], return_index=True)[1]]  # the best of parallel edges
    first, heads, times = np.searchsorted(tails[order], np.arange(count + 1)), heads[order], times[order]
    if sources * len(times) < 200_000 or int(times.max()) * count >= 2**53:
        tree = _dijkstra(first.tolist(), heads.tolist(), times.tolist())
    else:
        tree = _scipy_dijkstra(first, heads, times)
    whole = cache(lambda source: tree(source, _FAR))
    return (lambda source, _: whole(source)) if sources * count <= _MOST_KEPT else tree


def _dijkstra(first: list[int], heads: list[int], times: list[int]) -> Trees:
    def tree(source: int, limit: int) -> Tree:
        distance, before = [_FAR] * (len(first) - 1), [source] * (len(first) - 1)
        distance[source], queue = 0, [(0, source)]
        while queue and queue[0][0] <= limit:
            reached, vertex = heapq.heappop(queue)
            for arc in range(first[vertex], first[vertex + 1]) if reached == distance[vertex] else ():
                if (time := reached + times[arc]) < distance[head := heads[arc]]:
                    distance[head], before[head] = time, vertex
                    heapq.heappush(queue, (time, head))
        return np.array(distance), np.array(before)

    return tree


def _scipy_dijkstra(first: Ints, heads: Ints, times: Ints) -> Trees:
    from scipy.sparse import csgraph, csr_array

    # A stored zero is an edge of length zero.
    graph = csr_array(
        (times.astype(float), heads.astype(np.int32), first.astype(np.int32)), shape=(len(first) - 1,) * 2
    )

    def tree(source: int, limit: int) -> Tree:
        distance, before = csgraph.dijkstra(graph, indices=source, return_predecessors=True, limit=limit)
        return np.minimum(distance, _FAR).astype(np.int64), before

    return tree
