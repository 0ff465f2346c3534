"""Random shops: instances of the paper's problem.

Positive slack needs more machines than a vertex has jobs, so most draws have that.
"""

from itertools import combinations, pairwise, permutations
from random import Random
from typing import Any

from routeshop_checker import Instance
from routeshop_fuzz._plain import Edge, Plain, Span

_TRAVEL = [(1, 9), (1, 2), (5, 40), (1, 1), (0, 3), (10**12, 10**12 + 4)]

_Shop = tuple[list[Edge], int, list[int] | list[dict[str, Any]]]
"""Edges, a count of machines, and either a count of jobs for each vertex or listed jobs."""


def draw_shop(random: Random, *, unit: bool, tiny: bool, directed: bool) -> Instance:
    families = {
        (True, True): [*[_smallest] * 3, *[_crowded] * 19, *[_second_visits] * 5, *[_ring] * 4, _parity],
        (True, False): [_larger_unit, _tour, _larger_unit, _tour, _tour],
        (False, True): [_tiny_general, _tiny_general, _trades],
        (False, False): [_larger_general],
    }
    if directed and tiny and not unit and random.random() < 0.35:
        return _one_way_zeros(random)
    if tiny and not unit and random.random() > 0.75:
        return _stretched(random, draw_shop(random, unit=True, tiny=True, directed=directed))
    edges, machines, jobs = random.choice(families[unit, tiny])(random)
    counts = {f"v{vertex}": count for vertex, count in enumerate(jobs) if isinstance(count, int) and count}
    listed = [job for job in jobs if isinstance(job, dict)]
    network = {"edges": one_way(random, edges), "directed": True} if directed else {"edges": edges}
    return Instance.model_validate({"depot": "v0", **network, "machines": machines, "jobs": listed or counts})


def network(random: Random, size: int, ranges: list[Span] = _TRAVEL) -> list[Edge]:
    """A connected network on v0, v1, …, whose depot v0 can be anywhere in it."""
    shape, travel = random.choice(["path", "complete", "tree", "star", "ring", "sparse"]), random.choice(ranges)
    if shape == "complete":
        pairs = list(combinations(range(size), 2))
    elif shape in ("tree", "sparse"):
        pairs = [(random.randrange(vertex), vertex) for vertex in range(1, size)]
    else:
        pairs = [(0 if shape == "star" else vertex - 1, vertex) for vertex in range(1, size)]
    if shape == "ring" and size > 1:
        pairs.append((size - 1, 0))
    if shape == "sparse" and size > 1:
        pairs += [random.choice(list(combinations(range(size), 2))) for _ in range(random.randint(0, 3))]
    depot = random.choice([0, 0, *range(size)])
    names = [f"v{(vertex - depot) % size}" for vertex in range(size)]
    return [(names[one], names[other], random.randint(*travel)) for one, other in pairs]


def one_way(random: Random, edges: list[Edge]) -> list[Edge]:
    """Arcs on the vertices of these edges, by which each can be reached from every other."""
    if not edges:
        return []
    times = [time for _, _, time in edges]
    vertices = sorted({vertex for edge in edges for vertex in edge[:2]})
    style = random.choice(["uneven", "circuit", "zeros", "uneven", "circuit", "zeros", "dead end"])
    if style == "circuit":
        order = random.sample(vertices, len(vertices))
        chords = [random.choice(list(permutations(vertices, 2))) for _ in range(random.randint(0, len(order)))]
        pairs = [*pairwise([*order, order[0]]), *chords]
        return [(tail, head, random.choice([*times, *times, max(times) + 1, 0])) for tail, head in pairs]
    arcs = []
    for one, other, time in edges:
        tail, head = random.choice([(one, other), (other, one)])
        back = random.choice([0, 0, time] if style == "zeros" else [*times, 2 * time, 3 * time, time + 1])
        arcs += [(tail, head, time), (head, tail, back)]
    if style == "dead end":
        vertex = random.choice(vertices)
        arcs.append(random.choice([(vertex, "end", 0), ("end", vertex, 0)]))
    return arcs


def _one_way_zeros(random: Random) -> Instance:
    """A circuit with one step that takes time, and operations of time 0: only some orders fit in one instant."""
    order = random.sample([f"v{vertex}" for vertex in range(4)], 4)
    edges = [*((tail, head, 0) for tail, head in pairwise(order)), (order[-1], order[0], random.randint(1, 3))]
    machines, times = random.randint(1, 3), random.choice([[0, 0, 0, 1, 2], [0, 0, 0, 0, 0, 1]])
    jobs = [
        {"name": f"J{k + 1}", "vertex": vertex, "times": [random.choice(times) for _ in range(machines)]}
        for k, vertex in enumerate(random.sample(order, random.choice([2, 3, 4, 4])))
    ]
    fields = {"depot": "v0", "directed": True, "edges": edges, "machines": machines, "jobs": jobs}
    return Instance.model_validate(fields)


def _stretched(random: Random, unit: Instance) -> Instance:
    """Every operation takes the same time, which mostly divides the travel times too."""
    plain, odd = Plain.of(unit).stretched(random.choice([2, 3, 30])), random.choice([0, 0, 0, 0, 1])
    edges = [(tail, head, time + odd) for tail, head, time in plain.edges]
    return plain.instance(edges=edges, machines=unit.machines)


def _smallest(random: Random) -> _Shop:
    """Where formulas in the numbers of places, jobs and machines meet their limits."""
    counts = random.choice([[1], [0, 1], [0, 1], [1, 1], [0, 2], [0, 1, 1]])
    return network(random, len(counts)), random.choice([1, 1, 2]), counts


def _crowded(random: Random) -> _Shop:
    size = random.choice([2, 3, 3, 3, 4, 4, 5, 2, 3, 4, 4, 1])
    machines = random.choice([2, 3, 4, 4, 4, 5, 5, 5, 6, 6, 3, 3, 4, 1])
    left, counts = min(6, 18 // machines), []
    for vertex in range(size):
        count = random.choice([0, 0, 0, 0, 1, 1, 2] if vertex == 0 and size > 1 else [1, 1, 1, 2, 2, 3, 0])
        counts.append(min(count, left))
        left -= counts[-1]
    return network(random, size), machines, counts


def _second_visits(random: Random) -> _Shop:
    """Short trips and a crowded vertex, so that coming back can beat waiting."""
    if random.choice([False, False, False, False, True]):
        return [("v0", "v1", 1)], random.randint(5, 6), [1, random.randint(2, 3)]
    edges = [("v0", "v1", random.randint(1, 9)), ("v1", "v2", random.randint(1, 9))]
    machines, crowd = random.choice([(3, 2), (3, 2), (3, 3), (4, 3), (4, 3), (5, 3)])
    return edges, machines, [0, crowd, 1]


def _tour(random: Random) -> _Shop:
    """Enough places for a tour proof to have cuts and branches."""
    size = random.randint(4, 7)
    return network(random, size), random.randint(1, min(4, 9 - size)), [0, *[1] * (size - 1)]


def _ring(random: Random) -> _Shop:
    """Few jobs on a ring, so that machines do best to go round it both ways."""
    size = random.choice([3, 4, 4, 4])
    edges = [(f"v{vertex}", f"v{(vertex + 1) % size}", random.randint(5, 9)) for vertex in range(size)]
    return edges, random.randint(3, 4), [0, *(random.choice([1, 1, 2]) for _ in range(2)), *[1] * (size - 3)]


def _parity(random: Random) -> _Shop:
    """An odd number of machines and pairs of jobs on a triangle: half a machine each way would fit."""
    return [(one, other, random.randint(8, 30)) for one, other in combinations(["v0", "v1", "v2"], 2)], 5, [0, 2, 2]


def _larger_unit(random: Random) -> _Shop:
    size, machines = random.randint(3, 8), random.randint(4, 12)
    count = [1, 1, 1, 2, 2, 2, 3, 4, 0, machines - 1, machines, 40]
    counts = [random.choice([0, 0, 1, 2]), *(random.choice(count) for _ in range(size - 1))]
    return network(random, size), machines, counts


def _tiny_general(random: Random) -> _Shop:
    return _general(random, [2, 2, 3, 3, 4, 1], [2, 2, 2, 3, 3, 4], 12)


def _trades(random: Random) -> _Shop:
    """A job in each place, which only some machines do. So each machine has a tour of its own."""
    size, machines = random.randint(4, 5), random.randint(2, 3)
    rows = [[random.choice([None] * 12 + [*range(1, 9)]) for _ in range(machines)] for _ in range(1, size)]
    jobs = [{"name": f"J{vertex}", "vertex": f"v{vertex}", "times": times} for vertex, times in enumerate(rows, 1)]
    return network(random, size), machines, jobs


def _larger_general(random: Random) -> _Shop:
    return _general(random, list(range(2, 9)), list(range(2, 13)), 36)


def _general(random: Random, sizes: list[int], fleets: list[int], operations: int) -> _Shop:
    size, machines = random.choice(sizes), random.choice(fleets)
    digits: list[int | None] = [*range(1, 10)]
    skipping: list[list[int | None]] = [[None, None, 0, 1, 2, 3], [None, 5, None, 1, 9]]
    times = random.choice([digits, digits, *skipping, [*range(5)], [0, 0, 1], [*digits, *[10**12] * 5]])
    most = min(operations // machines, operations // 2 - 1)
    jobs = [
        {
            "name": f"J{number + 1}",
            "vertex": f"v{random.randrange(size)}",
            "times": [random.choice(times) for _ in range(machines)],
        }
        for number in range(random.randint(2, most))
    ]
    return network(random, size), machines, jobs
