"""A small set of jobs, crews and constraints that alone forces a bound, with the certificate written on those."""

from functools import partial

from routeshop_checker import Job
from routeshop_checker._internal import SKIPPED, Paths, Problem, certified_bound
from routeshop_solver._clauses import prove
from routeshop_solver._reasons.deletion import SatisfiableError, irreducible
from routeshop_solver._reasons.reason import Reason
from routeshop_solver._run.budget import Budget
from routeshop_solver._run.incumbent import Certificate, Incumbent, Schedule
from routeshop_solver._run.task import Task
from routeshop_solver._search import search
from routeshop_solver._shop import Shop, Timing

_Part = tuple[str, int]
"""A constraint, a crew or a job, by its number. A team is one crew, with the number of its first machine."""

_ON_A_PART = {"clauses", "rounds"}
"""The rules whose proof for a part of an instance is one for all of it."""


def smallest_reason(task: Task, budget: Budget) -> Reason | None:
    """None where the bound is the plain one, or comes from crowding. Those proofs are their own explanation."""
    problem, incumbent, proof = task.problem, task.incumbent, task.incumbent.certificate
    if proof is None or not proof.keys() & _ON_A_PART:
        return None
    bound, day, paths = int(proof["bound"]), problem.day, Paths(problem)
    plain = [own["bound"] for own in incumbent.certificates if not own.keys() & {*_ON_A_PART, "crowding"}]
    everything = [
        *(("constraint", position) for position in day.rules),
        *(("crew", first) for first in sorted({team[0] for team in day.team_of})),
        *(("job", job) for job in range(problem.job_count)),
    ]

    def suffice(parts: list[_Part], budget: Budget) -> list[_Part] | None:
        smaller = _proof_on(task, parts, bound, budget)
        if smaller is None or (used := _used(problem, paths, smaller, parts)) is None:
            return None
        incumbent.certificates.append(smaller)
        return used

    parts, is_minimal = irreducible(_used(problem, paths, proof, everything) or everything, suffice, budget)
    jobs, machines, constraints = _members(problem, parts)
    names = [problem.table.names[job] for job in jobs], [problem.machines[machine] for machine in machines]
    return Reason(*names, constraints, is_minimal, max([0, *plain]) * problem.factor, [])


def _members(problem: Problem, parts: list[_Part]) -> tuple[list[int], list[int], list[int]]:
    jobs, crews, constraints = ([at for own, at in parts if own == kind] for kind in ("job", "crew", "constraint"))
    return jobs, sorted(machine for first in crews for machine in problem.day.team_of[first]), constraints


def _used(problem: Problem, paths: Paths, proof: Certificate, parts: list[_Part]) -> list[_Part] | None:
    """None unless the checker verifies the proof for the whole problem."""
    from routeshop_checker._internal import Refutation

    proved = certified_bound(problem, proof, paths)
    if proved.bound < proof["bound"]:
        return None
    unused = {("constraint", position) for position in problem.day.rules.keys() - set(proved.constraints or ())}
    if isinstance(facts := proved.facts, Refutation) and facts.jobs:
        crews = {problem.day.team_of[problem.machines.index(name)][0] for name in facts.machines}
        unused |= {("crew", first) for first in range(len(problem.machines)) if first not in crews}
        unused |= {("job", job) for job, name in enumerate(problem.table.names) if name not in facts.jobs}
    return [part for part in parts if part not in unused]


def _proof_on(task: Task, parts: list[_Part], bound: int, budget: Budget) -> Certificate | None:
    """The search has the first try. If it proves the bound by another rule, the clause prover must."""
    jobs, machines, constraints = _members(task.problem, parts)
    problem = _part_of(task.problem, jobs, machines, constraints)
    if not (problem.table.times >= 0).any():
        raise SatisfiableError
    sub = Task.of(problem, seed=task.seed, workers=task.workers)
    if (best := task.incumbent.schedule) is not None:
        shop = Shop.of(sub)
        timing = Timing.of(shop, shop.order_of(best.starts()[jobs]))
        if timing.is_feasible:
            sub.incumbent.offer(Schedule(timing.makespan, timing.table, best.step))
    for step in (search, prove):
        incumbent = sub.incumbent
        if (rest := budget.until(partial(_is_decided, incumbent, bound))).left > 0:
            with sub.optional():
                step(sub, rest)
        task.failures.extend(sub.failures)
        if incumbent.schedule is not None and incumbent.schedule.makespan < bound:
            raise SatisfiableError
        if (proof := incumbent.certificate) and proof["bound"] == bound and proof.keys() & _ON_A_PART:
            is_plain = "constraints" in proof or not task.problem.features
            return proof if is_plain else proof | {"format": "routeshop-certificate/3", "constraints": []}
        sub = sub.on(problem)
        if incumbent.schedule is not None:
            sub.incumbent.offer(incumbent.schedule)
    return None


def _is_decided(incumbent: Incumbent, bound: int) -> bool:
    return incumbent.certified_bound >= bound or (
        incumbent.schedule is not None and incumbent.schedule.makespan < bound
    )


def _part_of(problem: Problem, jobs: list[int], machines: list[int], constraints: list[int]) -> Problem:
    """The other machines skip every job. Constraints keep their positions, and go with their operations."""
    table, day, has_job, has_machine = problem.table, problem.day, set(jobs), set(machines)
    listed = [
        Job.model_construct(
            name=table.names[job],
            vertex=problem.vertices[table.vertex.item(job)],
            times=[
                time * problem.factor if time != SKIPPED and machine in has_machine else None
                for machine, time in enumerate(table.times[job].tolist())
            ],
        )
        for job in jobs
    ]
    sides = [(rule.position, rule.job, rule.machines) for rule in day.windows]
    sides += [(rule.position, rule.first_job, rule.first_machines) for rule in day.orders]
    sides += [(rule.position, rule.then_job, rule.then_machines) for rule in day.orders]
    void = {position for position, job, named in sides if job not in has_job or has_machine.isdisjoint(named)}
    return Problem(problem.instance.model_copy(update={"jobs": listed}), problem.factor, frozenset(constraints) - void)
