"""A route that comes without its breaks is right exactly if some way to place them makes it so."""

from collections import Counter
from itertools import pairwise, product
from random import Random

import pytest

from routeshop_checker import InputError, Instance, Solution, _meter, check


def judged(roads, route, operations, breaks):
    """Operations are (vertex, start, end), and breaks (duration, begin, end). A second machine sets the makespan."""
    jobs = [{"name": n, "vertex": at, "times": [end - start, None]} for n, (at, start, end) in enumerate(operations)]
    instance = Instance(
        depot="a",
        edges=[("a", "b", time) for time in roads],
        machines=2,
        jobs=[*jobs, {"name": "long", "vertex": "a", "times": [None, 1000]}],
        constraints=[{"kind": "break", "machine": "M1", "duration": time, "between": span} for time, *span in breaks],
    )
    starts = [*([start, None] for _, start, _ in operations), [None, 0]]
    return check(instance, Solution(starts=starts, routes={"M1": route}))


def has_room(roads, route, operations, breaks):
    def is_right(pauses):
        ticks = {tick for span in pauses for tick in range(*span)}
        steps = [set(range(left, arrival)) for (*_, left), (arrival, *_) in pairwise(route)]
        clashes = any(a < end and start < b for a, b in pauses for _, start, end in operations)
        return not clashes and all(len(step - ticks) in roads for step in steps)

    places = [[(start, start + time) for start in range(begin, end - time + 1)] for time, begin, end in breaks]
    return any(map(is_right, product(*places)))


def drawn(random):
    roads, route, operations, now = random.sample(range(4), random.choice([1, 1, 2])), [], [], 0
    for vertex in random.choice(["aba", "ababa"]):
        left = now + random.choice([0, 0, 1, 3])
        route.append((now, vertex, left))
        if random.random() < 0.3:
            operations.append((vertex, start := random.randint(now, left), random.randint(start, left)))
        now = left + random.choice(roads) + random.choice([0, 0, 0, 1, 1, 2])
    breaks, now = [], random.randrange(4)
    for _ in range(random.randint(1, 3)):
        time, play = random.choice([0, 1, 2, 3, 4]), random.choice([0, 1, 3, 4])
        breaks.append((time, now, now + time + play))
        now += time + play + random.choice([0, 0, 2])
    return roads, route, operations, breaks


def test_against_every_way_to_place_the_breaks():
    random, seen = Random(1), Counter()
    for _ in range(600):
        verdict = judged(*(case := drawn(random)))
        assert verdict.valid == has_room(*case), case
        seen[verdict.feasible, verdict.valid] += 1
    assert min(seen[True, True], seen[True, False]) >= 50, seen


def test_one_break_may_reach_from_a_step_through_a_stay_into_the_next_step():
    route = [(0, "a", 0), (3, "b", 4), (7, "a", 7)]
    assert [time for time in range(6) if judged([2], route, [], [(time, 0, 7)]).valid] == [3]
    assert not judged([2], route, [("b", 4, 4)], [(3, 0, 7)]).valid


def test_many_parallel_roads_are_on_the_meter(monkeypatch):
    route = [(50 * number, "ab"[number % 2], 50 * number) for number in range(11)]
    case = range(1, 51), route, [], [(400, 0, 900)]
    assert judged(*case).valid
    monkeypatch.setattr(_meter, "STEPS", 300_000)
    with pytest.raises(InputError, match=r"routes\['M1'\]: it comes without breaks, .* give its 'breaks'"):
        judged(*case)
