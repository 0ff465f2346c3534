"""The rounds rule: what it accepts, why it refuses, and that no choice of prices refutes a makespan that is met."""

import re
from dataclasses import replace
from functools import cache
from random import Random

import numpy as np
import pytest

from routeshop_checker import Instance
from routeshop_checker._certificate.rounds import search
from routeshop_checker._certificate.rounds.clock import Round, Stop
from routeshop_checker._certificate.rounds.proof import Leaf
from routeshop_checker._internal import NEVER, Problem, Shortfall, certified_bound
from routeshop_checker._meter import Meter
from tests.fuzz.helpers import order, pause, shift, shop, window
from tests.reference import rows

STAR = [("d", site, 5) for site in "abc"]
VANS = {"T": ["M1", "M2"]}


def proved(instance, bound, *cases, meter=None, allowed=None, **keys):
    problem = Problem(instance)
    rounds = {"machine": problem.machines[0], "jobs": problem.table.names, "cases": list(cases)} | keys
    claim = {"no_schedule": True} if bound is None else {"bound": bound}
    envelope = {"format": "routeshop-certificate/3", "constraints": allowed, "rounds": rounds}
    return certified_bound(problem, envelope | claim, meter=meter)


def leaf(prices, most, **keys):
    return {"prices": prices, "most": most, **keys}


def van(*constraints):
    """Without constraints it is home at 40."""
    return shop(STAR, ("a", [10]), ("b", [10]), constraints=constraints)


def vans(*constraints, **keys):
    return shop(STAR, *((site, [10, 10]) for site in "abc"), teams=VANS, constraints=constraints, **keys)


def helped(*constraints):
    """The van has helpers, who share a third job."""
    jobs = ("a", [10, None, None]), ("b", [10, None, None]), ("c", [None, 20, 30])
    return shop(STAR, *jobs, teams={"T": ["M2", "M3"]}, constraints=constraints)


BOTH = leaf([1, 1], [1])
TWO = {"jobs": ["J0", "J1"]}
OPTIMA = {
    "a tour": (van(), 40, [BOTH], {}),
    "a second interval": (van(window("J0", (0, 14), (50, 70))), 65, [BOTH], {}),
    "a break in a drive": (van(pause(3, 17, 20)), 43, [BOTH], {}),
    "a break that no operation may span": (van(pause(3, 10, 13)), 48, [BOTH], {}),
    "a break at home": (van(pause(3, 0, 43)), 40, [BOTH], {}),
    "a break past dawn": (van(shift((10, None)), pause(8, 5, 13)), 53, [BOTH], {}),
    "a night": (van(shift((0, 39), (100, 139))), 120, [leaf([1, 1], [1, 0])], {}),
    "two shifts": (van(shift((0, 60), (100, 150)), shift((30, 130))), 120, [leaf([1, 1], [1, 0])], {}),
    "a team": (vans(), 40, [leaf([1, 1, 1], [1, 1])], {}),
    "an own depot": (vans(depots={"M2": "c"}), 40, [leaf([1, 1, 1], [1, 1])], {}),
    "a head": (helped(order("J2", "J0", 7)), 47, [BOTH], TWO | {"orders": [0]}),
    "a tail": (helped(order("J0", "J2", 7), order("J1", "J2", 7)), 67, [BOTH], TWO | {"orders": [0, 1]}),
    "a split": (van(), 40, [{"job": 0, "crews": [0], "by": 10}, BOTH, BOTH], {}),
}


@pytest.mark.parametrize(("instance", "bound", "cases", "keys"), OPTIMA.values(), ids=OPTIMA)
def test_a_proof_holds_up_to_its_bound_and_no_further(instance, bound, cases, keys):
    found = proved(instance, bound, *cases, **keys)
    assert (found.bound, found.fault) == (bound, None)
    assert "may collect more than" in proved(instance, bound + 1, *cases, **keys).fault


def test_an_order_on_part_of_a_team_gives_no_head():
    one_helper = order("J2", "J0", 7) | {"first": {"job": "J2", "machine": "M2"}}
    assert "may collect more" in proved(helped(one_helper), 41, BOTH, orders=[0], **TWO).fault


def test_the_facts_of_a_shift_that_is_too_short():
    found = proved(van(window("J0", (0, 99)), shift((0, 42)), pause(3, 17, 20), pause(5, 50, 60)), None, BOTH)
    assert found.no_schedule
    assert found.facts == Shortfall(None, None, ["M1"], ["J0", "J1"], 20, 20, 3, 42, 1, [], [0, 1, 2], 1)


def test_the_facts_of_a_team_and_of_a_job_that_nobody_reaches():
    team = Shortfall(39, "T", ["M1", "M2"], ["J0", "J1", "J2"], 30, 20, 0, 78, 2, [], [], 1)
    assert proved(vans(depots={"M2": "c"}), 40, leaf([1, 1, 1], [1, 1])).facts == team
    stranded = replace(team, makespan=None, jobs=["J1"], stranded=["J1"], constraints=[0], available=None)
    found = proved(vans(window("J1", (0, 14))), None, leaf([0, 1, 0], [0, 0]))
    assert found.facts == replace(stranded, work=10, driving=10)


SPLIT = {"job": 0, "crews": [0], "by": 5}
FAULTS = {
    "no machine 'M9'": ([BOTH], {"machine": "M9"}),
    "'J7' is no job": ([BOTH], {"jobs": ["J0", "J7"]}),
    "'J0' is named twice": ([BOTH], {"jobs": ["J0", "J0"]}),
    "none of the crews has a time for 'J2'": ([BOTH], {"jobs": ["J0", "J2"]}),
    "constraint 1 is no order": ([BOTH], {"orders": [1]}),
    "constraint 0 is no order that the proof may use": ([BOTH], {"orders": [0], "allowed": [1]}),
    "end with 1 left open": ([SPLIT, BOTH], {}),
    "they end with 1": ([], {}),
    "cases.1: no case is left open": ([BOTH, BOTH], {}),
    "only 2 jobs and 1 crews": ([SPLIT | {"crews": [1]}], {}),
    "there are only 2 jobs and": ([SPLIT | {"job": 2}], {}),
    "one entry for each": ([leaf([1], [0])], {}),
    "one entry for each of the 2": ([leaf([1, 1], [1], neighbours=[[]])], {}),
    "neighbours: there are only 2": ([leaf([1, 1], [1], neighbours=[[2], []])], {}),
    "0 numbers for 1 rounds": ([leaf([1, 1], [])], {}),
    "may collect 2, and the prices are only 2": ([leaf([1, 1], [2])], {}),
    "prices.0: Input should be greater": ([leaf([-1, 5], [1])], {}),
    "prices.1: Input should be less": ([leaf([1, 10**9 + 1], [1])], {}),
    "Extra inputs": ([BOTH | {"by": 1}], {}),
}


@pytest.mark.parametrize(("fault", "proof"), FAULTS.items(), ids=FAULTS)
def test_a_malformed_proof_is_refused_with_its_reason(fault, proof):
    cases, keys = proof
    assert fault in proved(helped(order("J2", "J0"), shift((0, 99))), 40, *cases, **TWO | keys).fault


def test_a_search_past_the_limit_is_neither_a_proof_nor_a_fault():
    meter = Meter()
    meter.most_steps = 10**8
    many = shop(STAR, *[("a", [1])] * 24)
    found = proved(many, 35, leaf([10] * 24, [239]), meter=meter)
    assert (found.bound, found.fault) == (34, None)
    assert "the proof by rounds" in found.gave_up


def greatest_prize(round_, prices, near, distance):
    """By every walk, as the page defines them, without dominance. A walk counts only as much as it ever hoped for."""

    @cache
    def before(site, time, memory):
        best = hope = 0
        for stop in round_.stops:
            latest = time - int(distance[stop.site, site]) - stop.work
            starts = [min(end, latest) for begin, end in stop.starts if begin <= latest]
            if starts and stop.job not in memory:
                remembered = memory & frozenset(near[stop.job]) | {stop.job}
                best = max(best, prices[stop.job] + before(stop.site, max(starts), remembered))
                hope += prices[stop.job]
        return min(best, hope)

    return before(round_.depot, round_.home, frozenset())


@pytest.mark.parametrize("seed", range(16))
def test_the_search_finds_what_the_best_walk_collects(seed, monkeypatch):
    """Long rounds need two words of memory, and large times and prizes are sorted by rank."""
    random, scale = Random(seed), 10**12 if seed % 2 else 1
    count, spread = (70, 9) if seed % 7 == 0 else (7, 2)
    monkeypatch.setattr(search, "_CELLS", 20 if seed % 4 < 2 and count == 7 else 10**6)
    stops = []
    for job in range(count):
        times = [scale * (spread * job + time) for time in sorted(random.sample(range(24), 4))]
        stops.append(Stop(job, job, scale * random.randint(1, 4), (tuple(times[:2]), tuple(times[2:]))))
    distance = np.full((count + 1, count + 1), scale)
    round_ = Round(count, 0, NEVER if seed % 5 == 0 else scale * (spread * count + 12), tuple(stops))
    prices = [random.randint(1, 10**9) for _ in stops]
    near = [[other for other in range(count) if abs(other - job) < 4 and random.random() < 0.7] for job in range(count)]
    given = near if count > 7 or seed % 3 else None
    searcher = search.Search(round_, Leaf(prices=prices, most=[], neighbours=given), distance, Meter())
    best = greatest_prize(round_, prices, given or [range(count)] * count, distance)
    assert searcher.exceeds(best - 1)
    assert not searcher.exceeds(best)


def is_refuted_at_random(instance, bound, random):
    """Each claim rises from 0 for as long as the checker objects to it, so none could be lower."""
    problem = Problem(instance)
    machine = random.randrange(len(problem.machines))
    crews = problem.day.team_of[machine]
    jobs = [
        name for name, times in zip(problem.table.names, problem.table.times, strict=True) if times[crews].max() >= 0
    ]
    orders = [rule.position for rule in problem.day.orders] * 2
    keys = {"machine": problem.machines[machine], "jobs": jobs, "orders": random.sample(orders, len(orders))}
    cases = []
    for _ in range(random.randint(1, 3) if jobs else 0):
        some = [crew for crew in range(len(crews)) if random.random() < 0.7]
        cases.append({"job": random.randrange(len(jobs)), "crews": some, "by": random.randrange(bound or 60)})
        near = [random.sample(range(len(jobs)), random.randint(0, len(jobs))) for _ in jobs]
        cases.append(leaf([random.choice([0, 1, 1, 1, 2]) for _ in jobs], [], neighbours=random.choice([near, None])))
    del cases[-2:-1]
    while fault := (found := proved(instance, bound, *cases, **keys)).fault:
        if count := re.search(r"cases\.(\d+)\.most: it has 0 numbers for (\d+)", fault):
            cases[int(count[1])]["most"] = [0] * int(count[2])
        elif place := re.search(r"cases\.(\d+)\.most\.(\d+)", fault):
            cases[int(place[1])]["most"][int(place[2])] += 1
        else:
            assert "the prices are only" in fault or not jobs
            return False
    return isinstance(found.facts, Shortfall)


def test_no_prices_refute_a_makespan_that_is_met():
    random, refuted = Random(1), 0
    for row in (row.values[0] for row in [*rows("days/small"), *rows("days/small-teams")]):
        instance, optimum = Instance(**row["instance"]), row.get("upper")
        if optimum is not None:
            assert not any(is_refuted_at_random(instance, bound, random) for bound in (optimum + 1, None))
        refuted += is_refuted_at_random(instance, optimum, random)
    assert refuted >= 15
