"""No certificate, however it was come by, verifies a bound above the exhaustive optimum."""

import json
from collections.abc import Iterator
from dataclasses import replace
from itertools import product
from random import Random

from routeshop_checker import Solution
from routeshop_checker._internal import Problem, judge
from routeshop_fuzz._case import Case, least_for, solved
from routeshop_fuzz._failure import json_line
from routeshop_fuzz._outcomes import ViolatedError
from routeshop_fuzz._plain import Plain
from routeshop_fuzz._properties.mutations import Certificate, mutated, raised
from routeshop_fuzz._properties.nearby import nearby
from routeshop_fuzz._properties.proofs import proved_by
from routeshop_fuzz._properties.steps import Run, own_runs, run_step
from routeshop_solver._internal import steps

_MUTATIONS, _NEARBY = 2, 3
_OLDER, _SECONDS_FOR_A_SHOP = ["branch and cut"], 0.3
_RULES = {"tours", "crowding", "clauses", "rounds"}


def forgeries_fail(case: Case) -> None:
    best, random, paths, tried = case.best, case.random(), case.paths, set()
    for origin, honest in _certificates(case, random):
        claim = raised(honest, best.makespan + 1)
        mutations = _MUTATIONS if _RULES & honest.keys() else random.randrange(2)
        as_it_is = [honest] if honest.get("bound", 0) > best.makespan or "no_schedule" in honest else []
        for certificate in (*as_it_is, claim, *(mutated(claim, random) for _ in range(mutations))):
            if (text := json.dumps(certificate)) not in tried:
                tried.add(text)
                if (bound := proved_by(case.problem, certificate, paths)) > best.makespan:
                    raise ViolatedError(origin, f"the optimum is {best.makespan}, but {bound} is verified from {text}")
    claimed = Solution(starts=best.delayed(1), status="optimal", certificate={"bound": best.makespan + 1})
    verdict = judge(case.problem, claimed, paths=case.paths).verdict
    if verdict.optimal and verdict.makespan != best.makespan:
        message = f"a schedule that ends at {verdict.makespan} is certified, though {best.makespan} is possible"
        raise ViolatedError("false optimum", message)
    if case.plain.is_day:
        _move_to_other_days(case, random)
    if case.plain.depots or case.plain.teams:
        _move_from_its_shop(case.plain.keeping([]), random)


def _move_from_its_shop(plain: Plain, random: Random) -> None:
    """The older rules were made for one depot and fixed loads. Constraints would only hide a bound that is too high."""
    shop = Problem(replace(plain, depots={}, teams={}).instance())
    runs = [run_step(shop, step, 0) for step in _OLDER if step in steps(shop)]
    proofs = [proof for run in runs for proof in run.reported.certificates]
    proofs.append(solved(shop.instance, seconds=_SECONDS_FOR_A_SHOP).certificate or {"bound": 0})
    on_site = random.choice([job.vertex for job in plain.jobs] or [plain.depot])
    together = replace(plain, depots=dict.fromkeys(plain.machines, on_site))
    for other, proof in product((plain, together), proofs):
        _hold(other, proof, "of its shop")


def _hold(plain: Plain, certificate: Certificate, kind: str) -> None:
    bound = proved_by(Problem(plain.instance()), certificate)
    allowed = plain.keeping(certificate.get("constraints", range(len(plain.constraints))))
    if bound >= certificate["bound"] and bound > (least := least_for(allowed)):
        given = f"{json.dumps(certificate)} for {json_line(plain.instance())}"
        raise ViolatedError(kind, f"{least} is possible, but {bound} is verified from {given}")


def _move_to_other_days(case: Case, random: Random) -> None:
    """A proof that still holds when something is changed, or a constraint is not allowed, must be true then."""
    plain, runs = case.plain, own_runs(case)
    for _, proof in (("", case.solved().certificate or {}), *_of_steps("", runs)):
        if not _RULES & proof.keys():
            continue
        allowed = [position for position in range(len(plain.constraints)) if random.random() < 0.7]
        fewer = proof | {"format": "routeshop-certificate/3", "constraints": allowed}
        _hold(plain, fewer, "fewer constraints")
        for other in nearby(plain, random, _NEARBY):
            _hold(other, proof, "moved to another day")


def _certificates(case: Case, random: Random) -> Iterator[tuple[str, Certificate]]:
    """The best forgeries are honest proofs: of one less, or for a slightly harder instance."""
    own = case.solved().certificate or {}
    yield "its own", own
    yield from _of_steps("its own", own_runs(case))
    if places := own.get("places"):
        counting = {"crowding": {"rule": "count", "place": random.randrange(len(places))}}
        yield "counting", {key: own[key] for key in ("bound", "places")} | counting
    if own.get("crowding", {}).get("rule") == "plans":  # the solver no longer writes the released rule for this tree
        yield "weights", own | {"crowding": own["crowding"] | {"rule": "weights"}}
    harder = Problem(random.choice(_HARDER)(case.plain, random).instance())
    provers = [run.step for run in own_runs(case) if _RULES & (run.reported.certificate or {}).keys()]
    if provers := [step for step in provers if step in steps(harder)]:
        yield from _of_steps("moved", [run_step(harder, random.choice(provers), 0)])
    elif random.random() < 0.3:
        yield "moved from another instance", solved(harder.instance).certificate or {}


def _of_steps(origin: str, runs: list[Run]) -> Iterator[tuple[str, Certificate]]:
    return ((f"{origin}, by {step}", found.certificate) for step, found, _ in runs if found.certificate is not None)


def _longer_edges(plain: Plain, random: Random) -> Plain:
    longer = random.randrange(len(plain.edges) or 1)
    edges = [(u, v, time + (k == longer or random.random() < 0.3)) for k, (u, v, time) in enumerate(plain.edges)]
    return replace(plain, edges=edges)


def _other_directions(plain: Plain, random: Random) -> Plain:
    """Directed roads take the longer time both ways, and two-way roads get longer in one direction."""
    if not plain.directed:
        return _longer_edges(replace(plain, edges=plain.arcs, directed=True), random)
    ways = plain.distance
    edges = [(u, v, max(time, ways[v, u])) for (u, v), time in ways.items() if u < v and (v, u) in ways]
    return replace(plain, edges=edges, directed=False)


def _more_work(plain: Plain, random: Random) -> Plain:
    """Another machine if all times are equal. Otherwise some operations are longer, or no longer skipped."""
    if len({time for job in plain.jobs for time in job.times}) <= 1:
        jobs = [job._replace(times=(*job.times, job.times[0])) for job in plain.jobs]
        return replace(plain, machines=[*plain.machines, "one more"], jobs=jobs)

    def longer(time: int | None) -> int | None:
        return time if random.random() < 0.7 else 0 if time is None else time + 1

    return replace(plain, jobs=[job._replace(times=tuple(map(longer, job.times))) for job in plain.jobs])


_HARDER = [_longer_edges, _other_directions, _more_work, _more_work]
