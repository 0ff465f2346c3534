"""The checker against the literal reading, on a valid solution and on small changes to it."""

from dataclasses import replace
from math import inf
from random import Random

from routeshop_checker import Solution
from routeshop_checker._internal import Constraint, judge
from routeshop_fuzz._case import Case
from routeshop_fuzz._edits import with_machines
from routeshop_fuzz._exhaustive import Optimum
from routeshop_fuzz._failure import json_line
from routeshop_fuzz._literal import broken_windows_and_orders, claims_hold, makespan_of
from routeshop_fuzz._outcomes import ViolatedError
from routeshop_fuzz._plain import Plain
from routeshop_fuzz._properties.changes import TO_BREAKS, TO_STARTS, TO_THE_REST
from routeshop_fuzz._properties.nearby import nearby

_START_CHANGES_TRIED, _OTHER_CHANGES_TRIED, _DAYS_TRIED = 4, 2, 3


def checker_agrees(case: Case) -> None:
    random = case.random()
    _around_the_best(case, random)
    if bound := [name for name in case.plain.machines if case.plain.shifts(name) or case.plain.breaks(name)]:
        _around_the_best(Case(_alone(case.plain, random.choice(bound)).instance(), 0), random)
    if case.solved().starts is not None:
        for _ in range(_OTHER_CHANGES_TRIED):
            whole = case.solved().model_dump(mode="json", exclude={"certificate"}, exclude_none=True)
            random.choice(TO_THE_REST + TO_BREAKS * any(whole.get("breaks", {}).values()))(whole, random)
            whole.pop(random.choice(["routes", "breaks", ""]) if case.plain.is_day else "", None)
            _compare(case, Solution.model_validate(whole))


def _alone(plain: Plain, machine: str) -> Plain:
    """With only its shifts and breaks, so that no other violation hides a fault in judging those."""
    rules: list[Constraint] = [*plain.shifts(machine), *plain.breaks(machine)]
    return with_machines(replace(plain, constraints=rules), [plain.machines.index(machine)])


def _around_the_best(case: Case, random: Random) -> None:
    plain, best = case.plain, _best_or_nearly(case, random)
    starts = best.starts
    _compare(case, Solution(starts=random.choice([starts, list(starts.values())])))
    for _ in range(_START_CHANGES_TRIED if starts else 0):
        rows = {job: list(row) for job, row in starts.items()}
        for change in random.choices(TO_STARTS, k=random.choice([1, 1, 2])):
            change(rows, random)
        _compare(case, Solution(starts=rows))
    for other in nearby(plain, random, _DAYS_TRIED * plain.is_day):
        _compare(Case(other.instance(), 0), Solution(starts=starts))
    for _ in range(_OTHER_CHANGES_TRIED * bool(best.breaks)):
        fields = {"starts": starts, "breaks": {name: [*map(list, spans)] for name, spans in best.breaks.items()}}
        random.choice(TO_BREAKS)(fields, random)
        _compare(case, Solution.model_validate(fields))
    if plain.constraints and len(plain.machines) == 1:
        _compare(case, Solution(starts=_best_or_nearly(_with_one_less(plain, random), random).starts))


def _best_or_nearly(case: Case, random: Random) -> Optimum:
    """Where there is no schedule, one that keeps all but a few constraints."""
    while case.least == inf:
        case = _with_one_less(case.plain, random)
    return case.best


def _with_one_less(plain: Plain, random: Random) -> Case:
    count = len(plain.constraints)
    return Case(plain.keeping(random.sample(range(count), count - 1)).instance(), 0)


def _compare(case: Case, solution: Solution) -> None:
    verdict, makespan = judge(case.problem, solution, paths=case.paths).verdict, makespan_of(case.plain, solution)
    valid = makespan is not None and claims_hold(case.plain, solution, makespan)
    pairs: dict[str, tuple[object, object]] = {
        "feasible": (verdict.feasible, makespan is not None),
        "makespan": (verdict.makespan, makespan),
        "valid": (verdict.valid, valid),
    }
    if (broken := broken_windows_and_orders(case.plain, solution)) is not None:
        named = {one.constraint for one in verdict.violations if one.rule in ("window", "order")}
        pairs["the set of broken windows and orders"] = named, broken
    for field, (checked, literal) in pairs.items():
        if checked != literal:
            given = solution.model_dump_json(exclude_defaults=True)
            given += f" on {json_line(case.instance)}" if case.plain.is_day else ""
            raise ViolatedError(
                field, f"{field} is {checked} by the checker, but {literal} by the definition, for {given}"
            )
