"""A firm's day or week, in minutes: opening hours, orders, an appointment, shifts, lunch and one own depot.

Nothing makes sure that a draw can be done, though most can.
"""

import math
from collections.abc import Iterator, Sequence
from random import Random
from typing import Any, NamedTuple

from routeshop._generate.networks import Span
from routeshop_checker import InputError, Instance
from routeshop_checker._internal import MAX_MATRIX_VERTICES, MAX_OPERATIONS, MAX_TIME, validated

Fields = dict[str, Any]


class _Family(NamedTuple):
    """What is drawn unless the caller says otherwise. `crews` are the sizes that a trade may have."""

    sites: Span
    trades: Span
    crews: Sequence[int]
    days: int
    times: Sequence[int]


FAMILIES = {
    "day": _Family((10, 20), (4, 6), (1,), 1, (10, 10, 10, 15, 15, 15, 20, 20, 30, 30, 45)),
    "teams": _Family((15, 32), (3, 4), (2, 3), 1, (15, 20, 30, 30, 45, 60)),
    "week": _Family((21, 36), (4, 6), (1,), 6, (15, 20, 30, 30, 45, 60)),
}
_TRADES = ("Electrician", "Plumber", "Heating", "Fire safety", "Lifts", "Painter")
_DAY, _ONLY_SHIFT, _DAILY_SHIFT = 1440, 660, 540
_LUNCH, _LUNCH_TIME = 30, (240, 360)
_OPENING_HOURS = ([(0, 300)], [(60, 540)], [(240, 600)], [(60, 240), (360, 600)])
_APPOINTMENTS = range(60, 421, 30)
_LAGS = (0, 0, 0, 60)
_NEEDS_A_TRADE, _HAS_HOURS, _HAS_AN_ORDER, _OPEN_ON_A_DAY = 0.75, 0.4, 1 / 3, 0.85  # shares of the jobs
_MOST_WORK = 360
"""Of a crew on a day, on average. Where there are many jobs, each needs fewer trades."""
_MOST_DAYS, _MOST_DETOUR = 366, 1.25


def draw_day(
    family: str,
    *,
    sites: int | None = None,
    trades: int | None = None,
    machines: int | None = None,
    days: int | None = None,
    travel: int = 20,
    times: Span | None = None,
    seed: int = 0,
) -> Instance:
    """A job at each of `sites`, and `machines` crews shared among `trades`. A drive takes about `travel`."""
    usual, random = FAMILIES[family], Random(f"{family} {seed}")
    sites = random.randint(*usual.sites) if sites is None else sites
    days = days or usual.days
    sizes = _sizes(usual, trades, machines, sites, random)
    for flag, value, most in (("sites", sites, MAX_MATRIX_VERTICES - 2), ("days", days, _MOST_DAYS)):
        if not 1 <= value <= most:
            raise InputError(f"--{flag}: must be from 1 to {most} for the family {family}")
    if max(3 * travel, *(times or ()), 0) > MAX_TIME:
        raise InputError(f"--travel, --times: the limit for a time is {MAX_TIME}")
    names = [_TRADES[number] if number < len(_TRADES) else f"Trade {number + 1}" for number in range(len(sizes))]
    crews = {
        name: [f"{name} {number}" for number in range(1, size + 1)] if size > 1 else [name]
        for name, size in zip(names, sizes, strict=True)
    }
    durations = usual.times if times is None else range(times[0], times[1] + 1)
    work = {f"J{job}": needs for job, needs in enumerate(_work(crews, sites, days, durations, random), 1)}
    everyone = [crew for team in crews.values() for crew in team]
    fields = {
        "name": f"{family}-{sites}x{len(everyone)}-seed{seed}",
        "depot": "depot",
        "vertices": ["depot", "home", *(f"site{number}" for number in range(1, sites + 1))],
        "travel_times": _roads(sites + 2, travel, random),
        "machines": everyone,
        "jobs": [
            {"name": job, "vertex": f"site{job[1:]}", "times": [needs.get(name) for name in crews for _ in crews[name]]}
            for job, needs in work.items()
        ],
        "depots": {random.choice(everyone): "home"},
        "teams": {name: team for name, team in crews.items() if len(team) > 1} or None,
        "constraints": [*_hours_of_work(days), *_wishes(work, days, random)],
    }
    return validated(Instance, fields)


def _sizes(usual: _Family, trades: int | None, machines: int | None, sites: int, random: Random) -> list[int]:
    """The number of crews in each trade."""
    if sites * max(machines or 0, trades or 0) > MAX_OPERATIONS:
        raise InputError(f"--machines: these jobs and machines are over the limit of {MAX_OPERATIONS} operations")
    if machines is None:
        return [random.choice(usual.crews) for _ in range(trades or random.randint(*usual.trades))]
    trades = trades or (machines if usual.crews == (1,) else min(max(machines // 2, 1), random.randint(*usual.trades)))
    if trades > machines:
        raise InputError(f"--trades: {trades} trades need as many crews, but --machines is {machines}")
    return [machines // trades + (number < machines % trades) for number in range(trades)]


def _roads(size: int, travel: int, random: Random) -> list[list[int]]:
    """Points in a square. Each direction has a detour of its own, as one-way streets make it."""
    points = [(random.random(), random.random()) for _ in range(size)]
    return [
        [
            0 if a is b else max(1, round(1.8 * travel * math.dist(a, b) * random.uniform(1, _MOST_DETOUR)))
            for b in points
        ]
        for a in points
    ]


def _work(
    crews: dict[str, list[str]], jobs: int, days: int, durations: Sequence[int], random: Random
) -> Iterator[dict[str, int]]:
    """For each job, the time of each trade that it needs. One trade is drawn first, so that it needs some."""
    everyone = sum(map(len, crews.values()))
    first = {name: len(team) / everyone for name, team in crews.items()}
    mean = (durations[0] + durations[-1]) / 2 if isinstance(durations, range) else sum(durations) / len(durations)
    share = {name: min(_NEEDS_A_TRADE, _MOST_WORK * days * len(crews[name]) / (max(mean, 1) * jobs)) for name in crews}
    for _ in range(jobs):
        (sure,) = random.choices(list(first), list(first.values()))
        needed = [
            name for name in crews if name == sure or random.random() * (1 - first[name]) < share[name] - first[name]
        ]
        yield {name: random.choice(durations) for name in needed}


def _hours_of_work(days: int) -> Iterator[Fields]:
    length = _ONLY_SHIFT if days == 1 else _DAILY_SHIFT
    yield {"kind": "shift", "within": [(day * _DAY, day * _DAY + length) for day in range(days)]}
    for day in range(days):
        yield {"kind": "break", "duration": _LUNCH, "between": [day * _DAY + moment for moment in _LUNCH_TIME]}


def _wishes(work: dict[str, dict[str, int]], days: int, random: Random) -> Iterator[Fields]:
    """Opening hours and orders, and one appointment for a job that has neither."""
    booked, *jobs = random.sample(list(work), len(work))
    for job in jobs[: round(_HAS_HOURS * len(work))]:
        hours = random.choice(_OPENING_HOURS)
        open_days = [day for day in range(days) if random.random() < _OPEN_ON_A_DAY] or [0]
        within = [(day * _DAY + begin, day * _DAY + end) for day in open_days for begin, end in hours]
        yield {"kind": "window", "job": job, "within": within}
    shared = [job for job in jobs if len(work[job]) > 1]
    for job in random.sample(shared, min(len(shared), int(_HAS_AN_ORDER * len(work)))):
        first, then = sorted(random.sample(list(work[job]), 2), key=list(work[job]).index)
        sides = {"first": {"job": job, "machine": first}, "then": {"job": job, "machine": then}}
        yield {"kind": "order", **sides, "lag": random.choice(_LAGS)}
    trade, begin = random.choice(list(work[booked])), random.choice(_APPOINTMENTS)
    yield {"kind": "window", "job": booked, "machine": trade, "within": [(begin, begin + work[booked][trade])]}
