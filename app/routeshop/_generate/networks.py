"""The paper's problem on networks of several shapes."""

import itertools
import math
from collections.abc import Callable, Iterator
from random import Random
from typing import Any

from routeshop_checker import InputError, Instance
from routeshop_checker._internal import MAX_EDGES, MAX_OPERATIONS, MAX_TIME, MAX_VERTICES, validated

Span = tuple[int, int]
Edges = Iterator[tuple[int, int, int]]


def draw_network(
    family: str,
    *,
    vertices: int = 8,
    machines: int = 4,
    jobs: Span = (1, 4),
    travel: int = 20,
    sites: int | None = None,
    times: Span | None = None,
    directed: bool = False,
    seed: int = 0,
) -> Instance:
    """A network of the family whose depot is v0 and whose edges take up to about `travel`.

    The number of jobs is drawn from `jobs` for every vertex, or for so many `sites` besides an empty depot.
    Operations take 1, or a time drawn from `times`. A `directed` instance has the jobs and roads of the
    undirected one with its seed, but other times on the way back, and some roads one-way.
    """
    _check_size(family, vertices, sites, travel, directed)
    random = Random(seed)
    edges = [(f"v{u}", f"v{v}", time) for u, v, time in _NETWORKS[family](vertices, travel, random)]
    places = range(vertices) if sites is None else sorted(random.sample(range(1, vertices), sites))
    drawn = {f"v{place}": random.randint(*jobs) for place in places}
    counts = {vertex: count for vertex, count in drawn.items() if count}
    fields = {
        "name": f"{family}-{vertices}x{machines}-seed{seed}",
        "depot": "v0",
        "edges": edges,
        "machines": machines,
        "jobs": counts if times is None else _timed_jobs(counts, machines, times, random),
    }
    if directed:
        fields |= {"name": f"directed-{fields['name']}", "edges": list(_arcs(edges, random)), "directed": True}
    return validated(Instance, fields)


def paper_example(*, machines: int = 7, travel: int = 1) -> Instance:
    """One job in the depot and m beyond an edge of time t. For m > 4t + 2 a machine must cross the edge four times."""
    edges = [("v1", "v2", travel)]
    fields = {"name": "paper", "depot": "v1", "edges": edges, "machines": machines, "jobs": {"v1": 1, "v2": machines}}
    return validated(Instance, fields)


def _check_size(family: str, vertices: int, sites: int | None, travel: int, directed: bool) -> None:
    if travel > MAX_TIME:
        raise InputError(f"--travel: the limit is {MAX_TIME}")
    most = math.isqrt(MAX_EDGES * (1 if directed else 2)) if family in {"euclid", "tight"} else MAX_VERTICES
    if vertices > most:
        raise InputError(f"--vertices: the limit for the family {family} is {most}")
    if sites is not None and sites >= vertices:
        raise InputError(f"--sites: there are only {vertices - 1} vertices besides the depot")


def _timed_jobs(counts: dict[str, int], machines: int, times: Span, random: Random) -> list[dict[str, Any]]:
    if sum(counts.values()) * machines > MAX_OPERATIONS:
        raise InputError(f"--times: these jobs and machines are over the limit of {MAX_OPERATIONS} operations")
    places = [vertex for vertex, count in counts.items() for _ in range(count)]
    return [
        {"name": f"J{number}", "vertex": vertex, "times": [random.randint(*times) for _ in range(machines)]}
        for number, vertex in enumerate(places, 1)
    ]


def _arcs(edges: list[tuple[str, str, int]], random: Random) -> Iterator[tuple[str, str, int]]:
    """Each family joins a vertex first to an earlier one. Those roads stay two-way, so all can be reached and left."""
    joined = {"v0"}
    for tail, head, time in edges:
        back = min(random.randint((time + 1) // 2, time + time // 2 + 1), MAX_TIME)
        both = [(tail, head, time), (head, tail, back)]
        yield from both if head not in joined or random.random() < 0.5 else [random.choice(both)]
        joined.add(head)


def _euclid(size: int, travel: int, random: Random) -> Edges:
    points = [(random.random() * travel, random.random() * travel) for _ in range(size)]
    for u, v in itertools.combinations(range(size), 2):
        yield u, v, max(1, round(math.dist(points[u], points[v])))


def _tight(size: int, travel: int, random: Random) -> Edges:
    """Times of at most 3 give many tied tours, and break the triangle inequality."""
    return ((u, v, random.randint(1, min(travel, 3))) for u, v in itertools.combinations(range(size), 2))


def _tree(size: int, travel: int, random: Random) -> Edges:
    return ((random.randrange(v), v, random.randint(1, travel)) for v in range(1, size))


def _path(size: int, travel: int, random: Random) -> Edges:
    return ((v - 1, v, random.randint(1, travel)) for v in range(1, size))


def _star(size: int, travel: int, random: Random) -> Edges:
    return ((0, v, random.randint(1, travel)) for v in range(1, size))


def _ring(size: int, travel: int, random: Random) -> Edges:
    yield from _path(size, travel, random)
    if size > 2:
        yield size - 1, 0, random.randint(1, travel)


def _grid(size: int, travel: int, random: Random) -> Edges:
    """Rows as long as a square's, every edge alike."""
    width = math.isqrt(size - 1) + 1
    for v in range(1, size):
        if v % width:
            yield v - 1, v, travel
        if v >= width:
            yield v - width, v, travel


def _roads(size: int, travel: int, random: Random) -> Edges:
    """A grid with gaps. Each vertex keeps a road to an earlier one, so the network is connected."""
    for _, group in itertools.groupby(_grid(size, travel, random), key=lambda edge: edge[1]):
        roads = list(group)
        for u, v, _ in roads if random.random() < 0.5 else [random.choice(roads)]:
            yield u, v, random.randint(1, travel)


_NETWORKS: dict[str, Callable[[int, int, Random], Edges]] = {
    "euclid": _euclid,
    "tight": _tight,
    "tree": _tree,
    "path": _path,
    "star": _star,
    "ring": _ring,
    "grid": _grid,
    "roads": _roads,
}
