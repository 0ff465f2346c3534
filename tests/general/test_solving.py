"""Any processing times, through `solve` and `certify`, which put every result through the checker."""

import subprocess
import sys
import threading

import pytest

from routeshop_checker import Instance, Solution
from routeshop_checker._internal import Problem
from routeshop_solver import _solve
from routeshop_solver._certify import certify
from routeshop_solver._general import methods
from tests.general.shops import drawn, six_fifths
from tests.reference import rows

both_methods = pytest.mark.parametrize("method", ["auto", "z3"])


def solve(instance, **options):
    result = _solve.solve(Problem(instance), **{"workers": 1, "time_limit": 300} | options)
    assert not result.failures
    return result


@both_methods
@pytest.mark.parametrize(
    "row", [row for row in rows("directed") if isinstance(row.values[0]["instance"]["jobs"], list)]
)
def test_one_way_roads_are_certified_at_their_optimum(row, method):
    result = solve(Instance(**row["instance"]), method=method)
    assert result.solution.makespan == result.certified_bound == row["upper"]


@both_methods
def test_an_optimum_above_the_standard_bound_is_certified(method):
    result = solve(six_fifths(1), method=method)
    assert (result.solution.makespan, result.solution.status, result.certified_bound) == (12, "optimal", 12)


@both_methods
def test_times_past_the_range_of_doubles_are_solved_exactly(method):
    unit = 10**15 + 1
    solution = solve(six_fifths(unit), method=method, time_limit=30).solution
    assert (solution.makespan, solution.lower_bound) == (12 * unit, 12 * unit)


@pytest.mark.parametrize("seed", range(60))
def test_both_methods_prove_the_same_optimum(seed):
    instance = drawn(seed, vertices=1 + seed % 4, jobs=4, machines=3 + seed % 2)
    auto, z3 = (solve(instance, method=method).solution for method in ("auto", "z3"))
    assert auto.status == z3.status == "optimal"
    assert auto.makespan == z3.makespan


@both_methods
@pytest.mark.parametrize("shape", [(30, 2000, 10), (3, 4, 300)])
def test_there_is_a_schedule_without_any_time(method, shape):
    result = solve(drawn(1, *shape), method=method, time_limit=0)
    assert result.verdict.valid
    assert 0 < result.certified_bound <= result.solution.makespan


def test_the_method_z3_says_when_an_instance_is_too_large_for_it():
    [note] = solve(drawn(1, 5, 200, 10), method="z3").notes
    assert note.startswith("Z3 was not run: it takes at most 1,500 operations, and 30,000 pairs")
    assert not solve(six_fifths(1), method="z3").notes


def test_certify_finds_a_better_schedule_than_a_poor_one():
    result = certify(Problem(six_fifths(1)), Solution(starts={"J0": [0, 4], "J1": [10, 20], "J2": [30, 40]}))
    assert (result.solution.makespan, result.best_makespan) == (45, 12)


@pytest.mark.parametrize("row", rows("general")[:8])
def test_small_reference_instances_are_proved(row):
    solution = solve(Instance(**row["instance"]), time_limit=300).solution
    assert solution.status == "optimal"
    assert row["lower"] <= solution.makespan <= row["upper"]


def test_a_search_that_ends_early_repeats_on_one_worker_and_depends_on_the_seed():
    instance = drawn(3, 12, 14, 5, times=range(10, 60))
    first, again, other = (solve(instance, seed=seed).solution for seed in (1, 1, 2))
    assert first.status == other.status == "optimal"
    assert first.starts == again.starts != other.starts


@pytest.mark.parametrize("workers", [1, 3])
@pytest.mark.parametrize("shape", [(1, 8, 8), (9, 10, 9), (20, 30, 15)])
def test_no_thread_outlives_a_search_that_is_stopped(shape, workers):
    before = set(threading.enumerate())
    assert solve(drawn(2, *shape, times=range(40, 60)), workers=workers, time_limit=0.6).verdict.valid
    assert set(threading.enumerate()) <= before


@pytest.mark.parametrize("workers", [1, 2])
@pytest.mark.parametrize("step", ["bound_by_tours", "replan", "anneal_routes", "Prover.run"])
def test_a_failing_step_is_reported_and_the_others_still_find_the_optimum(monkeypatch, step, workers):
    def fail(*_, **__):
        raise ZeroDivisionError

    monkeypatch.setattr(methods, "_TINY", 0)
    monkeypatch.setattr(methods, "EFFORTS", [1, 3])
    monkeypatch.setattr(f"routeshop_solver._general.methods.{step}", fail)
    result = _solve.solve(Problem(six_fifths(1)), workers=workers, time_limit=300)
    assert result.solution.makespan == 12
    assert result.certified_bound == (10 if step == "Prover.run" else 12)
    assert {type(failure) for failure in result.failures} <= {ZeroDivisionError}
    assert result.failures or step == "anneal_routes"  # the prover may get there first


def test_the_search_goes_on_from_a_given_schedule_that_it_cannot_beat():
    instance = drawn(3, 12, 14, 5, times=range(10, 60))
    given = solve(instance, seed=5).solution
    result = solve(instance, start_from=given).solution
    assert (result.makespan, result.schedule_step) == (given.makespan, "the schedule to start from")


def test_an_easy_instance_loads_no_numba():
    script = f"""
import sys
import routeshop
instance = routeshop.Instance.model_validate_json({drawn(3, 12, 14, 5, range(10, 60)).model_dump_json()!r})
assert routeshop.solve(instance, time_limit=300).status == "optimal"
assert "numba" not in sys.modules
"""
    process = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=False)
    assert process.returncode == 0, process.stderr
