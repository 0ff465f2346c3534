"""Proofs by rounds that are made up, against a feasible schedule. None may be accepted.

Splits pin jobs to the crews and times that they have in the schedule. The leaf then allows each round what it collects
there, and one round 1 less. If the checker underrates that round, it gets past the leaf.
"""

import json
import re
from itertools import product
from random import Random
from typing import Any

from routeshop_checker._internal import Order, certified_bound
from routeshop_fuzz._case import Case
from routeshop_fuzz._exhaustive import Optimum
from routeshop_fuzz._outcomes import ViolatedError
from routeshop_fuzz._plain import Plain, Span
from routeshop_fuzz._properties.witnesses import envelope, witness

_FORGERIES, _NEVER = 5, 4 * 10**18

_Done = tuple[str, str, int, int]
"""A job, its crew, its start and its time."""


def false_rounds_fail(case: Case) -> None:
    random = case.random()
    schedule = witness(case, random)
    for _ in range(_FORGERIES):
        claim = envelope(schedule, random)
        proof = _made_up(case.plain, schedule, schedule.makespan if "bound" in claim else _NEVER, random)
        fault = certified_bound(case.problem, claim | {"rounds": proof}, case.paths).fault
        if fault is None or re.match(r"rounds\.cases: they end", fault):
            message = f"{json.dumps(claim | {'rounds': proof})} has its last leaf accepted, against {schedule.starts}"
            raise ViolatedError("false rounds", message)


def _made_up(plain: Plain, schedule: Optimum, end: int, random: Random) -> dict[str, Any]:
    everything = [
        (job.name, machine, start, time or 0)
        for job in plain.jobs
        for machine, start, time in zip(plain.machines, schedule.starts[job.name], job.times, strict=True)
        if start is not None
    ]
    machine = random.choice(everything)[1]
    team = next((team for team in plain.teams.values() if machine in team), [machine])
    crews = [crew for crew in plain.machines if crew in team]
    done = [one for one in random.sample(everything, len(everything)) if one[1] in crews]
    rounds = [(crew, span) for crew in crews for span in _spans(plain, crew, end)]
    cases, pinning = [], random.choice([0, 0.5, 1, 1])
    for number, (_, crew, start, _) in enumerate(done):
        if start and random.random() < 0.2:  # the other side of a split is reached only past a true leaf
            prices = [int(other == number) for other in range(len(done))]
            early = {"job": number, "crews": [random.randrange(len(crews))], "by": start - 1}
            cases += [early, {"prices": prices, "most": [0] * len(rounds)}]
        if random.random() < pinning:
            cases.append({"job": number, "crews": [crews.index(crew)], "by": start})
    orders = [position for position, rule in enumerate(plain.constraints) if isinstance(rule, Order)]
    proof = {"machine": machine, "jobs": [job for job, *_ in done], "orders": random.choices(orders, k=2 * len(orders))}
    return proof | {"cases": [*cases, _leaf(plain, done, rounds, random)]}


def _leaf(plain: Plain, done: list[_Done], rounds: list[tuple[str, Span]], random: Random) -> dict[str, Any]:
    """Prices are all 1, or as high as the plain test allows, or any. Often only one round's jobs have one."""
    round_of = [
        next(k for k, (own, (begin, end)) in enumerate(rounds) if own == crew and begin <= start <= end)
        for _, crew, start, _ in done
    ]
    vertex = {job.name: job.vertex for job in plain.jobs}

    def highest(job: str, crew: str, time: int) -> int:
        sources = [plain.home(crew), *(vertex[other] for other, *_ in done if other != job)]
        return time + min(plain.distance[source, vertex[job]] for source in sources) + (random.random() < 0.1)

    short, count = random.choice(round_of), len(done)
    tight = [highest(job, crew, time) for job, crew, _, time in done]
    prices = random.choice([[1] * count, tight, random.choices(range(1, 5), k=count)])
    if random.random() < 0.5:
        prices = [price * (k == short) for price, k in zip(prices, round_of, strict=True)]
    most = [sum(price for price, k in zip(prices, round_of, strict=True) if k == own) for own in range(len(rounds))]
    most[short] = max(0, most[short] - (random.random() < 0.95))
    neighbours = [random.sample(range(count), random.randint(0, count)) for _ in done]
    return {"prices": prices, "most": most} | ({"neighbours": neighbours} if random.random() < 0.2 else {})


def _spans(plain: Plain, machine: str, end: int) -> list[Span]:
    common = (
        (max(begin for begin, _ in spans), min(last for _, last in spans if last is not None))
        for spans in product([(0, end)], *(shift.within for shift in plain.shifts(machine)))
    )
    return sorted((begin, last) for begin, last in common if begin <= last)
