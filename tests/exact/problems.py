"""Small problems, and answers to them by brute force over start times."""

from itertools import combinations, count, pairwise, permutations
from random import Random

import numpy as np

from routeshop_solver._run.budget import Budget
from routeshop_solver._unit.plans.capacity import fits
from routeshop_solver._unit.plans.problem import UnitProblem

FOREVER = Budget.of(float("inf"))


def problem_of(edges, jobs, machines, *, directed=False):
    distance = np.full((len(jobs), len(jobs)), 2**60, dtype=np.int64)
    np.fill_diagonal(distance, 0)
    for u, v, time in edges if directed else [*edges, *((v, u, time) for u, v, time in edges)]:
        distance[u, v] = min(time, distance[u, v])
    for middle in range(len(jobs)):
        distance = np.minimum(distance, distance[:, middle, None] + distance[middle])
    return UnitProblem(distance, tuple(jobs), machines)


def path(jobs, machines, travel=1):
    return problem_of([(v - 1, v, travel) for v in range(1, len(jobs))], jobs, machines)


def random_problem(seed, *, places=4, machines=4, counts=(1, 1, 2, 3)):
    random = Random(seed)
    size, longest = random.randint(1, places), random.choice([1, 2, 9])
    edges = [(random.randrange(v), v, random.randint(1, longest)) for v in range(1, size)]
    edges += [(u, v, random.randint(1, longest)) for u, v in combinations(range(size), 2) if random.random() < 0.3]
    jobs = [random.choice(counts) for _ in range(size)]
    jobs[0] *= random.randint(0, 1)
    return problem_of(edges, jobs, random.randint(1, machines))


def one_way_problem(seed, *, places=4, machines=4, counts=(1, 1, 2, 3)):
    """A ring and some chords. An arc may take 0 if it goes up in a hidden order, so no two places merge."""
    random = Random(seed)
    size, longest = random.randint(2, places), random.choice([1, 2, 5])
    rank = random.sample(range(size), size)
    arcs = [(u, v) for u, v in permutations(range(size), 2) if v == (u + 1) % size or random.random() < 0.5]
    edges = [(u, v, random.randint(int(rank[u] > rank[v]), longest)) for u, v in arcs]
    jobs = [random.choice(counts) for _ in range(size)]
    jobs[0] *= random.randint(0, 1)
    return problem_of(edges, jobs, random.randint(2, machines), directed=True)


def length(problem, order):
    return sum(problem.distance.item(*move) for move in pairwise([*order, 0]))


def shortest_tour(problem):
    return min(length(problem, (0, *order)) for order in permutations(range(1, problem.places)))


def optimum(decide, problem):
    """The least makespan for which `decide` gives plans, which must fit and end just then."""
    tour = shortest_tour(problem)
    for makespan in range(tour + problem.work, tour + problem.work + problem.machines):
        if (plans := decide(problem, tour, makespan, FOREVER)) is not None:
            assert fits(problem, plans)
            assert problem.makespan(plans) == makespan
            return makespan
    raise AssertionError("no schedule within the paper's upper bound")


def job_places(problem):
    return np.repeat(np.arange(problem.places), problem.jobs)


def brute_force(problem):
    """The least makespan, from every way for one machine to start every job. It knows of no stays or capacities."""
    places = job_places(problem).tolist()

    def timings(starts, here, now, makespan):
        if len(starts) == len(places):
            yield frozenset(starts.items())
        for job in set(range(len(places))) - set(starts):
            there = places[job]
            latest = makespan - problem.distance[there, 0] - (len(places) - len(starts))
            for start in range(now + problem.distance[here, there], latest + 1):
                yield from timings({**starts, job: start}, there, start + 1, makespan)

    def has_disjoint(options, machines):
        return machines == 0 or any(
            has_disjoint([other for other in options[index:] if not other & option], machines - 1)
            for index, option in enumerate(options)
        )

    return next(limit for limit in count() if has_disjoint(list(timings({}, 0, 0, limit)), problem.machines))


def assert_colours(problem, plans, places, starts):
    """No job is on two machines at once, and each machine starts the jobs of a place in exactly its slots there."""
    assert starts.shape == (len(places), problem.machines)
    assert (np.diff(np.sort(starts, axis=1), axis=1) > 0).all()
    for machine, plan in enumerate(plans):
        slots = [(start + offset, place) for place, start, length in plan for offset in range(length)]
        assert sorted(zip(starts[:, machine].tolist(), places.tolist(), strict=True)) == slots
