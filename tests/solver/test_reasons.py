"""Small conflicts, advice, and small reasons for a bound."""

import pytest

from routeshop_checker import Instance, check
from routeshop_checker._internal import Problem
from routeshop_fuzz import exhaustive
from routeshop_solver._internal import Advice, Budget, solve
from routeshop_solver._reasons.deletion import SatisfiableError, irreducible
from tests.reference import rows

IMPOSSIBLE = [row for name in ("small", "small-teams") for row in rows(f"days/{name}") if "upper" not in row.values[0]]


def day(*constraints, times=([30], [40]), **more):
    jobs = [{"name": name, "vertex": name, "times": own} for name, own in zip(("mill", "quay"), times, strict=False)]
    edges = [("yard", "mill", 10), ("yard", "quay", 20)]
    return Instance(depot="yard", edges=edges, machines=len(times[0]), jobs=jobs, constraints=constraints, **more)


def shift(end):
    return {"kind": "shift", "within": [[0, end]]}


@pytest.mark.parametrize("line", IMPOSSIBLE)
def test_a_conflict_is_proved_and_needs_each_member(line):
    instance = Instance(**line["instance"])
    result = solve(Problem(instance), workers=1, time_limit=600)
    conflict, verdict = result.solution.conflict, check(instance, result.solution)
    assert (result.solution.status, verdict.no_schedule, verdict.conflict) == ("infeasible", True, conflict)
    assert (result.reason.constraints, result.reason.is_minimal, result.failures) == (conflict, True, ())
    for dropped in conflict:
        rest = [instance.constraints[position] for position in conflict if position != dropped]
        smaller = Instance(**line["instance"] | {"constraints": rest})
        assert check(smaller, solve(Problem(smaller), workers=1, time_limit=600).solution).valid


def test_the_advice_is_the_least_change():
    lunch = {"kind": "break", "duration": 30, "between": [40, 100]}
    idle = {"kind": "window", "job": "mill", "within": [[0, 500]]}
    result = solve(Problem(day(idle, shift(145), lunch)), workers=1, advise=True, time_limit=600)
    assert result.solution.conflict == [1, 2]
    advice = {(own.constraint, own.change): own.amount for own in result.reason.advice}
    assert Advice(1, "end later", 15, 160, is_enough=True) in result.reason.advice
    assert (advice[2, "shorten"], advice[2, "end later"], advice[1, "drop"]) == (15, 60, 0)
    assert (2, "begin earlier") not in advice


def test_a_cycle_of_orders_is_impossible_at_any_makespan():
    there, back = (
        {"kind": "order", "first": {"job": first}, "then": {"job": then}, "lag": 10**12}
        for first, then in (("mill", "quay"), ("quay", "mill"))
    )
    instance = day(there, back, {"kind": "break", "duration": 5, "between": [0, 9]})
    result = solve(Problem(instance), workers=1, advise=True, time_limit=600)
    assert check(instance, result.solution).conflict == [0, 1]
    assert [(own.constraint, own.change) for own in result.reason.advice] == [(0, "drop"), (1, "drop")]


def test_a_bound_is_explained_by_what_forces_it_alone():
    """Two crews meet on a one-way ring. The third crew and the job in the yard have no part in that."""
    jobs = [
        {"name": "C", "vertex": "yard", "times": [None, 0, 1]},
        {"name": "A", "vertex": "mill", "times": [2, 2, None]},
        {"name": "B", "vertex": "quay", "times": [2, 2, 0]},
    ]
    ring = [("yard", "mill", 1), ("mill", "quay", 1), ("quay", "yard", 1)]
    instance = Instance(depot="yard", edges=ring, directed=True, machines=3, jobs=jobs)
    result = solve(Problem(instance), workers=1, explain=True, time_limit=600)
    reason = result.reason
    assert (reason.jobs, reason.machines, reason.plain_bound, reason.is_minimal) == (["A", "B"], ["M1", "M2"], 7, True)
    assert (result.proved.facts.jobs, result.proved.facts.machines) == (["A", "B"], ["M1", "M2"])
    assert check(instance, result.solution).optimal


@pytest.mark.parametrize(
    "line", [row for row in rows("days/small")[:30] + rows("days/small-teams")[:12] if "upper" in row.values[0]]
)
def test_the_reason_for_a_day_has_the_same_optimum(line):
    given = line["instance"]
    result = solve(Problem(Instance(**given)), workers=1, explain=True, time_limit=600)
    assert (result.verdict.optimal, result.solution.makespan, result.failures) == (True, line["upper"], ())
    if reason := result.reason:
        times = [machine in reason.machines for machine in given["machines"]]
        jobs = [
            job
            | {
                "times": [
                    time if kept and job["name"] in reason.jobs else None
                    for time, kept in zip(job["times"], times, strict=True)
                ]
            }
            for job in given["jobs"]
        ]
        constraints = [given["constraints"][position] for position in reason.constraints]
        assert exhaustive(Instance(**given | {"jobs": jobs, "constraints": constraints})).makespan == line["upper"]


def test_a_question_that_stays_open_leaves_its_part_in():
    def suffice(parts, _budget):
        if 3 not in parts:
            raise SatisfiableError
        return parts if 7 in parts else None

    assert irreducible(list(range(10)), suffice, Budget.of(600)) == ([3, 7], False)


def test_the_parts_that_a_glance_leaves_open_go_in_one_long_proof():
    long_questions = []

    def suffice(parts, budget):
        if not {3, 7} <= set(parts):
            raise SatisfiableError
        if budget.left <= 1:
            return None
        long_questions.append(parts)
        return parts

    assert irreducible(list(range(10)), suffice, Budget.of(600)) == ([3, 7], True)
    assert long_questions == [[3, 7]]
