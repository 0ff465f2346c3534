"""Random days: shops with own depots, teams and constraints.

Constraints at random times would nearly all be idle or hopeless. So a careless schedule is made up first, and they are
laid closely around it. A few miss it by 1, or have nothing to do with it, and about one day in four has no schedule.
"""

from dataclasses import replace
from itertools import pairwise
from math import prod
from random import Random

from routeshop_checker import Instance
from routeshop_checker._internal import Break, Constraint, Order, Shift, Side, Window
from routeshop_fuzz._draws.diaries import Diary, Done, diaries
from routeshop_fuzz._draws.shops import network, one_way
from routeshop_fuzz._edits import counted, is_valid, with_names, with_rule
from routeshop_fuzz._plain import Job, Plain, Span, retimed

_TRAVEL = [(1, 4), (1, 2), (0, 2), (2, 7), (0, 1)]
_TIMES: list[list[int | None]] = [[1, 2, 3, 4], [1, 2, 3, 5, None], [0, 1, 2, 3, None], [0, 0, 1, 2], [0, 0, 0, 0, 1]]
_SLACK = [0, 0, 0, 0, 0, 1, 1, 2, 3, 6, 12]
_FAR = 10**12


def draw_day(random: Random, *, unit: bool, tiny: bool, directed: bool, constraints: bool, teams: bool) -> Instance:
    plain = _shop(random, unit=unit, tiny=tiny, directed=directed, teams=teams)
    if constraints and random.random() > 0.9:
        plain = _as_job_shop(random, plain)
    elif constraints:
        plain = _with_constraints(random, _with_depots(random, plain))
        if not unit and random.random() > 0.9:
            plain = plain.stretched(random.choice([2, 3]))
        if random.random() > 0.96:
            plain = replace(plain, constraints=[retimed(rule, later=_FAR) for rule in plain.constraints])
    return counted(plain, jobs_too=unit)


def _shop(random: Random, *, unit: bool, tiny: bool, directed: bool, teams: bool) -> Plain:
    size = random.choice([2, 3, 3, 4, 4, 1]) if tiny else random.randint(3, 7)
    machines = list("ABCDE"[: random.choice([2, 2, 3, 3, 4 if teams else 1]) + (not tiny)])
    groups = {}
    if teams:
        crews = random.sample(machines, random.choice([2, 2, 2, len(machines), len(machines), 1]))
        rest = [machine for machine in machines if machine not in crews]
        groups = {"T": crews} | ({"U": rest} if rest and random.random() > 0.6 else {})
    trades = len(machines) - sum(len(crews) - 1 for crews in groups.values())
    most = min(9 // trades, 5, 6 - prod(map(len, groups.values())))
    count = random.randint(2, max(2, most)) if tiny else random.randint(21, 30) // len(machines) + 1
    times, equal = [1] if unit else random.choice(_TIMES), [crews for crews in groups.values() if random.random() < 0.5]
    jobs = []
    for number in range(count):
        row: dict[str, int | None] = {machine: random.choice(times) for machine in machines}
        row |= {machine: row[crews[0]] for crews in equal for machine in crews}
        jobs.append(Job(f"J{number + 1}", f"v{random.randrange(size)}", tuple(row.values())))
    edges = network(random, size, _TRAVEL)
    return Plain("v0", one_way(random, edges) if directed else edges, directed, machines, jobs, teams=groups)


def _as_job_shop(random: Random, plain: Plain) -> Plain:
    """No travel, and only orders: most are between the operations of a job, and perhaps one is between two jobs."""
    chains = [
        [
            Side(job=job.name, machine=name)
            for name, time in zip(plain.machines, job.times, strict=True)
            if time is not None
        ]
        for job in plain.jobs
    ]
    everything = [side for chain in chains for side in chain]
    chains.append(random.sample(everything, min(len(everything), random.choice([0, 0, 2]))))
    rules: list[Constraint] = [
        Order(first=first, then=then, lag=random.choice([0, 0, 0, 0, 2]))
        for chain in chains
        for first, then in pairwise(random.sample(chain, len(chain)))
        if random.random() < 0.9
    ]
    return replace(plain, edges=[], jobs=[job._replace(vertex=plain.depot) for job in plain.jobs], constraints=rules)


def _with_depots(random: Random, plain: Plain) -> Plain:
    """Now and then a whole team has the same one."""
    ways, depots = plain.distance, dict(plain.depots)
    vertices = [vertex for vertex in plain.neighbours if {(vertex, plain.depot), (plain.depot, vertex)} <= ways.keys()]
    for _ in range(random.choice([0, 0, 1, 1, 2])):
        depots |= dict.fromkeys(plain.named(random.choice([*plain.machines, *plain.teams])), random.choice(vertices))
    return replace(plain, depots=depots)


def _with_constraints(random: Random, plain: Plain) -> Plain:
    """What would be bad input, such as breaks whose times overlap, is left out."""
    kinds = random.sample(["window", "order", "shift", "break"], random.choice([1, 2, 2, 3, 3, 4, 4, 4, 4, 0]))
    written = diaries(random, plain, nights="shift" in kinds, breaks="break" in kinds)
    done = [operation for diary in written for operation in diary.done]
    rules: list[Constraint] = []
    for diary in random.sample(written, random.randint(1, len(written))):
        name = _name_for(random, plain, diary.machine, widely=0.15)
        rules += _shifts(random, diary, name) if "shift" in kinds else []
        rules += _breaks(random, diary, name)
    for _ in range(random.randint(1, 3) if done else 0):
        rules += [_window(random, plain, done)] if "window" in kinds else []
        rules += _orders(random, plain, done) if "order" in kinds else []
    if plain.teams and random.random() > 0.6:  # crews with equal times are then interchangeable, but for their depots
        team = {machine: name for name, crews in plain.teams.items() for machine in crews}
        rules = [with_names(rule, team, {}) for rule in rules]
    for rule in random.sample(rules, len(rules)):
        if is_valid(more := with_rule(plain, len(plain.constraints), rule)):
            plain = more
    return plain


def _name_for(random: Random, plain: Plain, machine: str, widely: float) -> str | None:
    wider = [*(team for team, crews in plain.teams.items() if machine in crews), None]
    return random.choice(wider) if random.random() < widely + 0.2 * (len(wider) - 1) else machine


def _widened(random: Random, spans: list[Span], gap: int) -> list[Span]:
    """Each as far as the next allows, so that many touch."""
    wider: list[Span] = []
    for (begin, end), (following, _) in pairwise([*spans, (spans[-1][1] + 100, 0)] if spans else []):
        least = wider[-1][1] + gap if wider else 0
        wider.append((max(least, begin - random.choice(_SLACK)), min(following - gap, end + random.choice(_SLACK))))
    return wider


def _intervals(random: Random, spans: list[Span], gap: int) -> list[tuple[int, int | None]]:
    """Perhaps one is too short by 1, and perhaps the last has no end or is followed by another."""
    within: list[tuple[int, int | None]] = [*_widened(random, spans, gap)]
    if spans and random.random() > 0.85:
        begin, end = spans[at := random.randrange(len(spans))]
        within[at] = random.choice([(min(begin + 1, end), end), (begin, max(begin, end - 1))])
    begin, last = within[-1] if within else (0, 0)
    later = (last or 0) + gap + random.choice(_SLACK)
    endings = [
        [*within[:-1], (begin, None)],
        [*within, (later, None)],
        [*within, (later, later + random.randint(0, 20))],
    ]
    return random.choice([*[within] * 40, *endings * 20, []])


def _shifts(random: Random, diary: Diary, name: str | None) -> list[Constraint]:
    count = random.choice([1, 1, 1, 1, 2])
    return [Shift(machine=name, within=_intervals(random, diary.days, gap=1)) for _ in range(count)]


def _breaks(random: Random, diary: Diary, name: str | None) -> list[Constraint]:
    return [
        Break(machine=name, duration=min(end - start + (random.random() > 0.9), wide[1] - wide[0]), between=wide)
        for (start, end), wide in zip(diary.breaks, _widened(random, diary.breaks, gap=0), strict=True)
    ]


def _window(random: Random, plain: Plain, done: list[Done]) -> Constraint:
    """Around the operations that it names, or around all of them at once, and perhaps with a short one before."""
    job, machine, _ = random.choice(done)
    name = _name_for(random, plain, machine, widely=0.4)
    spans = sorted(one.span for one in done if one.job == job and one.machine in plain.named(name))
    spans = random.choice([[(spans[0][0], spans[-1][1])], spans])
    if random.random() > 0.6:
        end = random.randint(0, spans[0][0])
        spans.insert(0, (max(0, end - random.randint(0, 4)), end))
    return Window(job=job, machine=name, within=_intervals(random, spans, gap=0))


def _orders(random: Random, plain: Plain, done: list[Done]) -> list[Constraint]:
    """One, a chain, or a cycle. Operations of time 0 can meet a cycle, and so can a choice of crews."""
    picked = random.sample(done, min(len(done), random.choice([2, 2, 2, 3])))
    if random.random() < 0.85:
        picked.sort(key=lambda one: one.span)
    is_cycle = random.random() > (0.5 if all(one.span[0] == one.span[1] for one in picked) else 0.94)
    sides = [(Side(job=job, machine=_name_for(random, plain, doer, widely=0.2)), span) for job, doer, span in picked]
    return [
        Order(first=first, then=then, lag=0 if is_cycle else random.choice([0, 0, 0, 1, max(0, start - end)]))
        for (first, (_, end)), (then, (start, _)) in pairwise(sides + sides[:is_cycle])
    ]
