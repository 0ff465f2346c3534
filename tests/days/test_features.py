"""No step can forget a feature: it is not run, or it is right, or the gate stops what it offers."""

from contextlib import suppress

import numpy as np
import pytest

from routeshop_checker import InputError
from routeshop_checker._internal import FEATURES, Problem, certified_bound
from routeshop_fuzz import exhaustive
from routeshop_solver._general.opening import send_convoy
from routeshop_solver._internal import RejectedError, Schedule, UndecidedError, solve, steps
from routeshop_solver._run.step import DAYS, supports
from routeshop_solver._run.threads import attempt
from tests.days.days import SPECIMENS, day
from tests.general.shops import UNLIMITED, task_of

features = pytest.mark.parametrize("feature", sorted(FEATURES))


def test_the_search_for_days_knows_every_feature():
    assert set(DAYS) == FEATURES == set(SPECIMENS)


@features
def test_every_step_refuses_a_feature_or_is_right_about_it(feature):
    instance = day(**SPECIMENS[feature])
    problem, optimum, heard = Problem(instance), exhaustive(instance).makespan, set()
    assert problem.features == {feature}
    assert optimum != exhaustive(day()).makespan
    for name, step in steps(problem).items():
        task = task_of(instance)
        with suppress(UndecidedError):
            step(task, UNLIMITED)
        best = task.incumbent.schedule
        assert not task.failures, name
        assert task.incumbent.lower_bound <= optimum <= (best.makespan if best else optimum), name
        assert all(certified_bound(problem, proof).fault is None for proof in task.incumbent.certificates), name
        heard |= {name} if best and best.makespan == optimum else set()
    assert "clauses" in heard
    assert not {"convoy", "replanning", "annealing", "beam search", "spreading"} & set(steps(problem))


@features
def test_a_step_that_declares_nothing_is_not_run(feature):
    task, runs = task_of(day(**SPECIMENS[feature])), []
    attempt(lambda *_: runs.append("silent"), task, UNLIMITED)
    attempt(supports(*FEATURES - {feature})(lambda *_: runs.append("all others")), task, UNLIMITED)
    attempt(supports(feature)(lambda *_: runs.append("this one")), task, UNLIMITED)
    assert runs == ["this one"]


def test_a_step_that_forgets_a_constraint_fails_and_evicts_nothing():
    task = task_of(day(**SPECIMENS["window"]))
    steps(task.problem)["annealing a day"](task, UNLIMITED)
    before = task.incumbent.schedule
    attempt(supports(*DAYS)(lambda task, _: send_convoy(task)), task, UNLIMITED)
    assert task.incumbent.schedule is before
    assert [failure.verdict.violations[0].rule for failure in task.failures] == ["window"]


def test_the_gate_refuses_a_makespan_that_is_not_the_schedules():
    task, starts = task_of(day(**SPECIMENS["teams"])), np.array([[4, -1], [9, -1]])
    with pytest.raises(RejectedError, match=r"the schedule from a guess \(makespan-claim"):
        task.incumbent.offer(Schedule(16, starts.copy, "a guess"))
    task.incumbent.offer(Schedule(17, starts.copy, "a count"))
    assert task.incumbent.schedule.step == "a count"


@features
def test_the_papers_algorithm_refuses(feature):
    with pytest.raises(InputError, match="the paper's algorithm knows no own depots, teams or constraints"):
        solve(Problem(day(**SPECIMENS[feature])), method="paper")
