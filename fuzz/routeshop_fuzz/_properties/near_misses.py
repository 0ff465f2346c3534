"""The checker against the literal reading, on a valid solution and on small changes to it."""

from collections.abc import Callable
from math import inf
from random import Random
from typing import Any

from routeshop_checker import Solution
from routeshop_checker._internal import judge
from routeshop_fuzz._case import Case
from routeshop_fuzz._exhaustive import Optimum
from routeshop_fuzz._failure import json_line
from routeshop_fuzz._literal import broken_windows_and_orders, claims_hold, makespan_of
from routeshop_fuzz._outcomes import ViolatedError
from routeshop_fuzz._properties.nearby import nearby

Fields = dict[str, Any]

_START_CHANGES_TRIED, _OTHER_CHANGES_TRIED, _DAYS_TRIED = 4, 2, 6


def checker_agrees(case: Case) -> None:
    random = case.random()
    best = _best_or_nearly(case, random)
    starts = best.starts
    _compare(case, Solution(starts=random.choice([starts, list(starts.values())])))
    for _ in range(_START_CHANGES_TRIED * (1 + case.plain.is_day) if starts else 0):
        fields = {"starts": {job: list(row) for job, row in starts.items()}}
        for change in random.choices(_START_CHANGES, k=random.choice([1, 1, 2])):
            change(fields["starts"], random)
        _compare(case, Solution.model_validate(fields))
    for other in nearby(case.plain, random, _DAYS_TRIED * case.plain.is_day):
        _compare(Case(other.instance(), 0), Solution(starts=starts))
    if case.solved().starts is not None:
        for _ in range(_OTHER_CHANGES_TRIED * (1 + case.plain.is_day)):
            whole = case.solved().model_dump(mode="json", exclude={"certificate"}, exclude_none=True)
            _change_more_than_starts(case, whole, random)


def _best_or_nearly(case: Case, random: Random) -> Optimum:
    """Where there is no schedule, one that keeps all but a few constraints."""
    while case.least == inf:
        count = len(case.plain.constraints)
        case = Case(case.plain.keeping(random.sample(range(count), count - 1)).instance(), 0)
    return case.best


def _change_more_than_starts(case: Case, whole: Fields, random: Random) -> None:
    changes = [_change_stay, _change_stay, _change_departure, _drop_stay, _change_claim]
    if any(whole.get("breaks", {}).values()):
        changes += [_move_break] * 3 + [_change_break]
    random.choice(changes)(whole, random)
    if case.plain.is_day:
        whole.pop(random.choice(["routes", "breaks", "nothing"]), None)
        if random.random() < 0.3:
            case = Case(next(nearby(case.plain, random, 1), case.plain).instance(), 0)
    _compare(case, Solution.model_validate(whole))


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


def _cell(starts: Fields, random: Random) -> tuple[list[int | None], int]:
    row = random.choice(list(starts.values()) or [[0]])
    return row, random.randrange(len(row))


def _nudge(starts: Fields, random: Random) -> None:
    row, machine = _cell(starts, random)
    row[machine] = (row[machine] or 0) + random.choice([-1, -1, 1, 1, -2, 2, 5])


def _copy_time(starts: Fields, random: Random) -> None:
    (row, machine), (other, column) = _cell(starts, random), _cell(starts, random)
    row[machine] = random.choice([other[machine], row[column], other[column]])


def _swap_jobs(starts: Fields, random: Random) -> None:
    (row, machine), (other, _) = _cell(starts, random), _cell(starts, random)
    row[machine], other[machine] = other[machine], row[machine]


def _shift_machine(starts: Fields, random: Random) -> None:
    """From some moment on."""
    (row, machine), shift = _cell(starts, random), random.choice([-1, 1])
    moment = random.choice([0, row[machine] or 0])
    for row in starts.values():
        if (start := row[machine]) is not None and start >= moment:
            row[machine] = start + shift


def _shift_all(starts: Fields, random: Random) -> None:
    shift = random.choice([-1, 1, 3])
    for row in starts.values():
        row[:] = [None if start is None else start + shift for start in row]


def _change_cover(starts: Fields, random: Random) -> None:
    row, machine = _cell(starts, random)
    choice = random.randrange(3)
    if choice == 0:
        starts["a stranger"] = list(row)
    elif choice == 1 and starts:
        starts.popitem()
    else:
        row[machine] = None


_START_CHANGES: list[Callable[[Fields, Random], None]] = [
    *[_nudge] * 3,
    *[_copy_time, _swap_jobs, _shift_machine] * 2,
    _shift_all,
    _change_cover,
]


def _change_stay(fields: Fields, random: Random) -> None:
    route = random.choice(list(fields["routes"].values()))
    stay, part = random.choice(route), random.randrange(3)
    stay[part] = random.choice(route)[1] if part == 1 else stay[part] + random.choice([-1, 1])


def _change_departure(fields: Fields, random: Random) -> None:
    """And the next arrival with it, so that the route may stay valid but miss an operation."""
    route = random.choice(list(fields["routes"].values()))
    position, shift = random.randrange(len(route)), random.choice([-1, 1])
    route[position][2] += shift
    for stay in route[position + 1 : position + 2]:
        stay[0] += shift


def _drop_stay(fields: Fields, random: Random) -> None:
    route = random.choice(list(fields["routes"].values()))
    del route[random.choice([-1, random.randrange(len(route))])]


def _move_break(fields: Fields, random: Random) -> None:
    span = random.choice([span for spans in fields["breaks"].values() for span in spans])
    shift = random.choice([-1, 1, -1, 1, -3, 3])
    span[:] = span[0] + shift, span[1] + shift


def _change_break(fields: Fields, random: Random) -> None:
    """It is longer or shorter, left out, or listed twice."""
    spans = random.choice([spans for spans in fields["breaks"].values() if spans])
    start, end = spans.pop(random.randrange(len(spans)))
    spans += random.choice([[[start, end + 1]], [[start + 1, end]], [], [[start, end]] * 2])


def _change_claim(fields: Fields, random: Random) -> None:
    fields[random.choice(["makespan", "lower_bound"])] += random.choice([-1, 1])
