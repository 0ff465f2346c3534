"""What must hold between the optima of related instances. These need no oracle, so they reach larger cases."""

from collections.abc import Callable
from dataclasses import replace
from random import Random

from routeshop_checker import Instance, Solution, check
from routeshop_checker._internal import Order, Shift
from routeshop_fuzz._case import Case, optimum_of, solved
from routeshop_fuzz._edits import changed, mirrored, moments, renamed, tidied, with_machines, with_rule
from routeshop_fuzz._outcomes import InapplicableError, ViolatedError
from routeshop_fuzz._plain import Plain
from routeshop_fuzz._properties.witnesses import backwards

_MOST_OPERATIONS_AS_A_DAY = 12


def same_optimum(case: Case) -> None:
    """One change, chosen by the seed, that leaves the problem as it is, or only stretches time."""
    random = case.random()
    name, (change, factor) = random.choice(list(_EQUIVALENTS.items()))
    before, after = optimum_of(case.solved()), optimum_of(solved(change(case.plain, random)))
    if factor * before != after:
        raise ViolatedError(name, f"{name} changes the optimum from {before} to {after}")


def less_is_no_longer(case: Case) -> None:
    """Without a job, a constraint, or a machine whose work no other would have to take over."""
    plain, random = case.plain, case.random()
    numbers, positions = range(len(plain.machines)), range(len(plain.constraints))
    loners = [q for q in numbers if len(numbers) > 1 and all(plain.machines[q] not in t for t in plain.teams.values())]
    smaller = {
        "machine": {plain.machines[q]: with_machines(plain, [r for r in numbers if r != q]) for q in loners},
        "constraint": {str(gone): plain.keeping(set(positions) - {gone}) for gone in positions},
        "job": {
            gone.name: tidied(replace(plain, jobs=[job for job in plain.jobs if job != gone]))
            for gone in random.sample(plain.jobs, min(1, len(plain.jobs)))
        },
    }
    kinds = [kind for kind, choices in smaller.items() if choices]
    if not kinds:
        raise InapplicableError
    name, other = random.choice(list(smaller[kind := random.choice(kinds)].items()))
    before, after = optimum_of(case.solved()), optimum_of(solved(other.instance()))
    if after > before:
        raise ViolatedError(kind, f"removing the {kind} {name!r} lengthens the optimum from {before} to {after}")


def reversible(case: Case) -> None:
    """A schedule that is run backwards uses every arc in the other direction, and keeps the mirrored constraints."""
    solution = case.solved()
    if not isinstance(solution.starts, dict):
        raise InapplicableError
    end = max([solution.makespan or 0, *moments(case.plain)])
    verdict = check(mirrored(case.plain, end).instance(), Solution(starts=backwards(case.plain, solution.starts, end)))
    if verdict.makespan is None or verdict.makespan > end:
        reason = verdict.violations[0].message if verdict.violations else f"it ends at {verdict.makespan}"
        raise ViolatedError("backwards", f"a schedule that ends by {end} fails when run backwards: {reason}")


def _renamed(plain: Plain, random: Random) -> Instance:
    vertices = list(plain.neighbours)
    name = dict(zip(vertices, random.sample(vertices, len(vertices)), strict=True))
    jobs = [job._replace(vertex=name[job.vertex]) for job in plain.jobs]
    edges = [(name[u], name[v], time) for u, v, time in plain.edges]
    depots = {machine: name[vertex] for machine, vertex in plain.depots.items()}
    moved = replace(plain, depot=name[plain.depot], edges=edges, jobs=jobs, depots=depots)
    machines = dict(zip(plain.machines, plain.machines[::-1], strict=True))
    return renamed(moved, machines, {job.name: f"é {job.name}" for job in jobs}).instance()


def _reordered(plain: Plain, random: Random) -> Instance:
    edges, jobs = random.sample(plain.edges, len(plain.edges)), random.sample(plain.jobs, len(plain.jobs))
    rules = random.sample(plain.constraints, len(plain.constraints))
    shuffled = replace(plain, edges=edges, jobs=jobs, constraints=rules)
    return with_machines(shuffled, reversed(range(len(plain.machines)))).instance()


def _spelled_out(plain: Plain, _: Random) -> Instance:
    """Each constraint for each machine by itself, and an own depot for all."""
    rules = [
        rule if isinstance(rule, Order) else changed(rule, machine=machine)
        for rule in plain.constraints
        for machine in ([None] if isinstance(rule, Order) else plain.named(rule.machine))
    ]
    depots = {machine: plain.home(machine) for machine in plain.machines}
    return tidied(replace(plain, constraints=rules, depots=depots)).instance()


def _with_idle_constraint(plain: Plain, _: Random) -> Instance:
    """That makes a day of a shop, which other steps solve."""
    if len(plain.jobs) * len(plain.machines) > _MOST_OPERATIONS_AS_A_DAY:
        raise InapplicableError
    return with_rule(plain, len(plain.constraints), Shift(within=[(0, None)])).instance()


def _reversed(plain: Plain, _: Random) -> Instance:
    if any(not isinstance(rule, Order) for rule in plain.constraints):
        raise InapplicableError
    return mirrored(plain, 0).instance()


def _subdivided(plain: Plain, random: Random) -> Instance:
    edges = random.sample(plain.edges, len(plain.edges))
    for one, other, time in edges[:1]:
        part, middle = random.randint(0, time), "+".join(plain.neighbours) + "+"
        edges[:1] = [(one, middle, part), (middle, other, time - part)]
    return replace(plain, edges=edges).instance()


def _as_matrix(plain: Plain, _: Random) -> Instance:
    """With null where there is no edge."""
    names = list(plain.neighbours)
    rows = [
        [0 if u == v else min((time for to, time in plain.neighbours[u] if to == v), default=None) for v in names]
        for u in names
    ]
    return plain.instance(vertices=names, travel_times=rows)


_EQUIVALENTS: dict[str, tuple[Callable[[Plain, Random], Instance], int]] = {
    "renaming": (_renamed, 1),
    "reordering": (_reordered, 1),
    "subdividing an edge": (_subdivided, 1),
    "taking the closure": (lambda plain, _: plain.instance(**plain.closure), 1),
    "writing a matrix": (_as_matrix, 1),
    "listing the arcs": (lambda plain, _: replace(plain, edges=plain.arcs, directed=True).instance(), 1),
    "reversing the arcs": (_reversed, 1),
    "spelling out": (_spelled_out, 1),
    "a shift without an end": (_with_idle_constraint, 1),
    "doubling all times": (lambda plain, _: plain.stretched(2).instance(), 2),
}
"""Each change, and what it multiplies the optimum by."""
