"""Shifts, breaks and own depots of one machine, against a day that is lived tick by tick."""

from collections import Counter
from random import Random

import numpy as np

from routeshop_checker import Instance, Solution, check
from routeshop_checker._internal import Problem, working_days
from tests.checker.ticks import earliest_home, home_with

CASES = 500


def drawn(random):
    times = [0, 0, 1, 1, 2, 3]
    edges = [
        (tail, head, random.choice(times)) for tail, head in ("ab", "bc", "ca", *random.sample(["ba", "cb", "ac"], 2))
    ]
    operations, now = [], random.randrange(5)
    for _ in range(random.randrange(4)):
        length = random.choice([0, 0, 1, 2])
        operations.append((random.choice("abc"), now, now + length))
        now += length + random.choice([0, 2, 3, 4, 6])
    shifts = []
    for _ in range(random.choice([0, 1, 1, 1, 2])):
        dusk, dawn = sorted(random.sample(range(3, 14), 2))
        end = random.choice([None, random.randrange(14, 22)])
        shifts.append([(random.choice([0, 0, 1]), dusk), (min(dawn, dusk + 2), end)])
    breaks, now = [], random.choice([random.randrange(6), max([0, *(end - 1 for _, _, end in operations)])])
    for _ in range(random.randrange(4)):
        length, play = random.choice([0, 1, 2, 2, 3]), random.choice([0, 1, 2, 4])
        breaks.append((length, now, now + length + play))
        now += length + play + random.choice([0, 0, 2])
    return edges, random.choice("ab"), operations, shifts, breaks


def instance_of(edges, depot, operations, shifts, breaks):
    jobs = [{"name": name, "vertex": at, "times": [end - start]} for name, (at, start, end) in enumerate(operations)]
    constraints = [{"kind": "shift", "within": within} for within in shifts]
    constraints += [{"kind": "break", "duration": length, "between": between} for length, *between in breaks[::-1]]
    fields = {"depots": {"M1": depot}, "constraints": constraints}
    return Instance(depot="a", directed=True, edges=edges, machines=1, jobs=jobs, **fields)


def test_the_checker_finds_the_least_makespan_and_judges_given_breaks():
    random, seen = Random(1), Counter()
    for _ in range(CASES):
        *day, breaks = case = drawn(random)
        instance, starts = instance_of(*case), [[start] for _, start, _ in day[2]]
        verdict, home = check(instance, Solution(starts=starts)), earliest_home(*case)
        assert (verdict.makespan, verdict.valid) == (home, home is not None), case
        seen.update({violation.rule for violation in verdict.violations})
        if home is None:
            continue
        assert verdict.certified_bound <= home
        (found,) = working_days(Problem(instance), np.array(starts, dtype=np.int64).reshape(-1, 1))
        assert found.home == home == home_with(*day, found.breaks), case
        seen["delayed"] += home > home_with(*day, [])
        others = [(start := random.randint(begin, end - length), start + length) for length, begin, end in breaks]
        for pauses in found.breaks, others:
            given = check(instance, Solution(starts=starts, breaks={"M1": pauses}))
            assert (given.makespan, given.valid) == (home, home_with(*day, pauses) == home), (case, pauses)
            seen.update(f"given {violation.rule}" for violation in given.violations)
    kinds = "travel", "shift", "break", "delayed", "given break", "given makespan-claim"
    assert min(seen[kind] for kind in kinds) >= 3, seen
