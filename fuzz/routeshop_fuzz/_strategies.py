"""Hypothesis strategies. Positive slack needs more machines than a vertex has jobs, so most draws have that."""

from itertools import combinations
from typing import Any

from hypothesis import strategies as st

from routeshop_checker import Instance

Edge = tuple[str, str, int]

_TRAVEL = [
    st.integers(1, 9),
    st.integers(1, 2),
    st.integers(5, 40),
    st.just(1),
    st.integers(0, 3),
    st.integers(10**12, 10**12 + 4),
]


@st.composite
def _edges(draw: st.DrawFn, size: int) -> list[Edge]:
    """A connected network on v0, v1, …, whose depot v0 can be anywhere in it."""
    shape, travel = (
        draw(st.sampled_from(["path", "complete", "tree", "star", "ring", "sparse"])),
        draw(st.sampled_from(_TRAVEL)),
    )
    if shape == "complete":
        pairs = list(combinations(range(size), 2))
    elif shape in ("tree", "sparse"):
        pairs = [(draw(st.integers(0, vertex - 1)), vertex) for vertex in range(1, size)]
    else:
        pairs = [(0 if shape == "star" else vertex - 1, vertex) for vertex in range(1, size)]
    if shape == "ring" and size > 1:
        pairs.append((size - 1, 0))
    if shape == "sparse" and size > 1:
        pairs += draw(st.lists(st.sampled_from(list(combinations(range(size), 2))), max_size=3))
    depot = draw(st.sampled_from([0, 0, *range(size)]))
    names = [f"v{(vertex - depot) % size}" for vertex in range(size)]
    return [(names[one], names[other], draw(travel)) for one, other in pairs]


def _instance(edges: list[Edge], machines: int, jobs: list[int] | list[dict[str, Any]]) -> Instance:
    counts = {f"v{vertex}": count for vertex, count in enumerate(jobs) if isinstance(count, int) and count}
    listed = [job for job in jobs if isinstance(job, dict)]
    return Instance.model_validate({"depot": "v0", "edges": edges, "machines": machines, "jobs": listed or counts})


@st.composite
def _crowded(draw: st.DrawFn) -> Instance:
    size, machines = (
        draw(st.sampled_from([2, 3, 3, 3, 4, 4, 5, 1])),
        draw(st.sampled_from([4, 3, 1, 4, 4, 5, 5, 5, 6, 6, 3, 2, 1])),
    )
    left, counts = min(6, 17 // machines), []
    for vertex in range(size):
        count = draw(st.sampled_from([0, 0, 0, 0, 1, 1, 2] if vertex == 0 and size > 1 else [1, 1, 2, 2, 3, 0]))
        counts.append(min(count, left))
        left -= counts[-1]
    return _instance(draw(_edges(size)), machines, counts)


@st.composite
def _second_visits(draw: st.DrawFn) -> Instance:
    """Short trips and a crowded vertex, so that coming back can beat waiting."""
    if draw(st.booleans()):
        return _instance([("v0", "v1", 1)], draw(st.integers(5, 7)), [1, draw(st.integers(2, 3))])
    edges = [("v0", "v1", draw(st.integers(1, 9))), ("v1", "v2", draw(st.integers(1, 9)))]
    return _instance(edges, draw(st.integers(3, 4)), [0, draw(st.integers(2, 3)), 1])


@st.composite
def _parity(draw: st.DrawFn) -> Instance:
    """An odd number of machines and pairs of jobs on a triangle: half a machine each way would fit."""
    edges = [(one, other, draw(st.integers(8, 30))) for one, other in combinations(["v0", "v1", "v2"], 2)]
    return _instance(edges, 5, [0, 2, 2])


def tiny_unit() -> st.SearchStrategy[Instance]:
    families = [_crowded()] * 30 + [_second_visits()] * 3 + [_parity()]
    return st.sampled_from(families).flatmap(lambda family: family)


@st.composite
def larger_unit(draw: st.DrawFn) -> Instance:
    size, machines = draw(st.integers(3, 8)), draw(st.sampled_from(range(12, 3, -1)))
    count = st.sampled_from([1, 1, 1, 2, 2, 2, 3, 4, 0, machines - 1, machines, 40])
    counts = [draw(st.sampled_from([0, 0, 1, 2])), *draw(st.lists(count, min_size=size - 1, max_size=size - 1))]
    return _instance(draw(_edges(size)), machines, counts)


@st.composite
def _general(draw: st.DrawFn, sizes: list[int], machine_counts: list[int], operations: int) -> Instance:
    size, machines = draw(st.sampled_from(sizes)), draw(st.sampled_from(machine_counts))
    plain = st.integers(1, 9)
    skipping = [st.sampled_from([None, None, 0, 1, 2, 3]), st.sampled_from([None, 5, None, 1, 9])]
    time = draw(st.sampled_from([plain, *skipping, st.integers(0, 4), plain | st.just(10**12)]))
    jobs = [
        {
            "name": f"J{number + 1}",
            "vertex": f"v{draw(st.integers(0, size - 1))}",
            "times": [draw(time) for _ in range(machines)],
        }
        for number in range(draw(st.sampled_from(range(min(2, operations // machines), operations // machines + 1))))
    ]
    return _instance(draw(_edges(size)), machines, jobs)


def tiny_general() -> st.SearchStrategy[Instance]:
    return _general([2, 2, 3, 3, 4, 1], [2, 2, 2, 3, 3, 4], 10)


def larger_general() -> st.SearchStrategy[Instance]:
    return _general(list(range(2, 9)), list(range(2, 13)), 36)
