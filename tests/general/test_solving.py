"""Any processing times, through `solve` and `certify`, which put every result through the checker."""

import subprocess
import sys
from random import Random

import pytest

from routeshop_checker import Instance, Solution
from routeshop_solver._solve import certify, solve
from tests.reference import rows

both_methods = pytest.mark.parametrize("method", ["auto", "z3"])


def instance_of(edges, *jobs):
    listed = [{"name": f"J{number}", "vertex": vertex, "times": times} for number, (vertex, times) in enumerate(jobs)]
    return Instance(depot="0", edges=edges, machines=len(jobs[0][1]), jobs=listed)


def drawn(seed, vertices, jobs, machines):
    random = Random(seed)
    edges = [[str(tail), str(head), random.randrange(9)] for tail in range(vertices) for head in range(tail)]
    choices = [None, 0, 0, *range(1, 12)]
    listed = [(str(random.randrange(vertices)), random.choices(choices, k=machines)) for _ in range(jobs)]
    return instance_of(edges, *listed)


def six_fifths(unit):
    far = ("1", [2 * unit, 4 * unit])
    return instance_of([["0", "1", unit]], ("0", [4 * unit, 0]), far, far)


@both_methods
def test_only_the_standard_bound_is_certified(method):
    result = solve(six_fifths(1), method=method)
    assert (result.solution.makespan, result.solution.status, result.certified_bound) == (12, "optimal", 10)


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


def test_certify_finds_a_better_schedule_than_a_poor_one():
    result = certify(six_fifths(1), Solution(starts={"J0": [0, 4], "J1": [10, 20], "J2": [30, 40]}))
    assert (result.solution.makespan, result.best_makespan) == (45, 12)


@pytest.mark.parametrize("row", rows("general")[:8])
def test_small_reference_instances_are_proved(row):
    solution = solve(Instance(**row["instance"]), time_limit=300).solution
    assert solution.status == "optimal"
    assert row["lower"] <= solution.makespan <= row["upper"]


HIGHS = """
import highspy
lp = highspy.Highs()
lp.silent()
lp.minimize(lp.addVariable(lb=3))
assert lp.getObjectiveValue() == 3
"""
CP_SAT = f"""
from routeshop_checker import Instance
from routeshop_solver._solve import solve
solution = solve(Instance.model_validate_json({six_fifths(1).model_dump_json(exclude_none=True)!r})).solution
assert solution.lower_bound == 12 and "CP-SAT" in solution.bound_step
"""


@pytest.mark.parametrize("script", [HIGHS + CP_SAT + HIGHS, CP_SAT + HIGHS + CP_SAT], ids=["HiGHS", "CP-SAT"])
def test_either_engine_may_be_loaded_first(script):
    process = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=False)
    assert process.returncode == 0, process.stderr
