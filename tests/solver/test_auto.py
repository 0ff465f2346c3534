"""`--method auto` on unit times: which step settles what, and what happens when steps fail or time runs out."""

import threading
import time
from contextlib import suppress
from dataclasses import replace

import numpy as np
import pytest
from threadpoolctl import threadpool_info, threadpool_limits

from benchmarks.common import cases
from benchmarks.sprawl import fresh
from routeshop import InputError, Instance, check
from routeshop._generate import generate, paper_example
from routeshop_checker._internal import Problem, certified_bound
from routeshop_solver import _solve
from routeshop_solver._certify import certify
from routeshop_solver._engines.blas import one_thread
from routeshop_solver._run.budget import Budget, UndecidedError
from routeshop_solver._run.gate import RejectedError
from routeshop_solver._run.task import Task
from routeshop_solver._unit import STEPS, algorithm, search
from routeshop_solver._unit.exact import stays
from routeshop_solver._unit.graphs import attempt
from routeshop_solver._unit.plans import colouring
from routeshop_solver._unit.schedules.local_search import descent
from routeshop_solver._unit.spreading import spreader

PATIENT = 600
PARITY = Instance(depot="d", edges=[("d", "a", 25), ("d", "b", 27), ("a", "b", 10)], machines=5, jobs={"a": 2, "b": 2})


def solve(instance, **options):
    result = _solve.solve(Problem(instance), **{"time_limit": PATIENT, "workers": 1} | options)
    assert not result.failures
    return result


def only(monkeypatch, *names):
    monkeypatch.setattr(algorithm, "TURNS", [turn for turn in algorithm.TURNS if turn.name in names])


def sprawl(name):
    return Instance(**next(case.instance for case in fresh(1) if case.name.startswith(name)))


def give_up(*_, **__):
    raise UndecidedError


def test_a_gap_in_the_lp_is_closed_by_branching():
    result = solve(PARITY)
    assert (result.solution.makespan, result.verdict.optimal) == (68, True)
    assert result.solution.bound_step == "branching on the LP over plans"
    assert len(result.solution.certificate["crowding"]["tree"]) >= 3


def test_counting_proves_that_one_far_job_takes_every_machine_in_turn():
    instance = Instance(depot="d", edges=[("d", "a", 50), ("a", "b", 50)], machines=9, jobs={"a": 1, "b": 100})
    solution = solve(instance).solution
    assert (solution.makespan, solution.certificate["bound"], solution.bound_step) == (305, 305, "counting slots")


@pytest.mark.parametrize(("machines", "optimum"), [(6, 11), (7, 12), (11, 16)])
def test_second_visits_are_made_where_they_pay(machines, optimum):
    result = solve(paper_example(machines=machines, travel=1))
    assert (result.solution.makespan, result.verdict.optimal) == (optimum, True)


@pytest.mark.parametrize("family", ["path", "star", "tree", "grid"])
@pytest.mark.parametrize("seed", range(3))
def test_ties_with_huge_and_critical_vertices_are_certified(family, seed):
    drawn = generate(family, vertices=10, machines=9, jobs=(1, 2), travel=3, seed=seed)
    result = solve(drawn.model_copy(update={"jobs": drawn.jobs | {"v4": 3000, "v7": 40}}))
    assert result.verdict.optimal


@pytest.mark.parametrize("name", ["medium-01-roads", "medium-20-tree"])
def test_a_sample_of_plans_finds_the_optimum_where_the_whole_graph_is_too_large(name, monkeypatch):
    case = next(case for case in cases("medium") if case.name == name)
    only(monkeypatch, "counting slots", "a sample of plans")
    result = solve(Instance(**case.instance))
    assert (result.solution.makespan, result.verdict.optimal) == (case.upper, True)


def test_many_machines_are_certified():
    assert solve(generate("euclid", vertices=6, machines=45, jobs=(2, 6), travel=300, seed=1)).verdict.optimal


@pytest.mark.parametrize("workers", [1, 2])
def test_a_hundred_machines_are_settled_by_spreading_prices(workers):
    result = solve(generate("euclid", vertices=15, machines=100, jobs=(1, 10), travel=400, seed=9), workers=workers)
    assert (result.solution.makespan, result.verdict.optimal) == (1464, True)
    assert result.solution.schedule_step == "rerouting under spreading prices"


def test_a_makespan_at_which_all_but_a_fraction_of_a_machine_fit_is_refuted():
    result = solve(generate("euclid", vertices=15, sites=14, machines=100, jobs=(1, 10), travel=400, seed=103))
    assert (result.solution.makespan, result.verdict.optimal) == (1323, True)


@pytest.mark.parametrize("family", ["euclid", "tree", "grid"])
@pytest.mark.parametrize("seed", range(3))
def test_the_steps_for_large_graphs_give_the_same_optimum(family, seed, monkeypatch):
    instance = generate(family, vertices=8, machines=14, jobs=(1, 4), travel=9, seed=seed)
    usual = solve(instance).solution.makespan
    monkeypatch.setattr(attempt, "_LARGE", 0)
    monkeypatch.setattr(attempt, "MANY_MACHINES", 10)
    forced = solve(instance)
    assert (forced.solution.makespan, forced.verdict.optimal) == (usual, True)


def test_a_proof_too_slow_to_verify_within_the_limit_is_only_the_solvers_word(monkeypatch):
    monkeypatch.setattr(attempt, "_CHECKING", 10**12)
    only(monkeypatch, "the graph of plans")
    result = solve(PARITY)
    assert (result.solution.status, result.solution.lower_bound, result.certified_bound) == ("optimal", 68, 66)


def test_overlapping_searches_leave_the_threads_of_blas_as_they_were():
    def threads():
        return {pool["num_threads"] for pool in threadpool_info() if pool["prefix"] == "libscipy_openblas"}

    with threadpool_limits(2):
        if not threads():
            pytest.skip("NumPy and SciPy use another BLAS here")
        first, second = one_thread(), one_thread()
        first.__enter__()
        second.__enter__()
        first.__exit__(None, None, None)
        assert threads() == {1}
        second.__exit__(None, None, None)
        assert threads() == {2}


def test_the_complete_model_ends_the_search_when_every_other_step_gives_up(monkeypatch):
    only(monkeypatch, "the model of stays")
    result = solve(PARITY)
    assert (result.solution.status, result.solution.makespan, result.solution.bound_step) == ("optimal", 68, stays.STEP)
    assert (result.verdict.optimal, result.certified_bound) == (False, 66)


def test_clauses_certify_what_z3_found_when_every_other_step_gives_up(monkeypatch):
    only(monkeypatch, "clauses")
    result = solve(ONE_WAY.model_copy(update={"machines": 4}), method="z3")
    assert (result.verdict.optimal, "clauses" in result.solution.certificate) == (True, True)


def test_a_step_that_gives_up_proves_nothing(monkeypatch):
    monkeypatch.setattr(stays, "decide", give_up)
    solution = solve(PARITY, method="z3").solution
    assert (solution.status, solution.lower_bound) == ("feasible", 66)


@pytest.mark.parametrize("vertices", [1, 6, 40])
@pytest.mark.parametrize("times", [None, (0, 9)])
def test_without_any_time_there_is_still_a_valid_schedule(vertices, times):
    instance = generate("euclid", vertices=vertices, machines=7, times=times)
    solution = solve(instance, time_limit=0).solution
    assert check(instance, solution).valid
    assert solution.certificate["bound"] <= solution.lower_bound <= solution.makespan


def test_only_the_makespan_of_a_huge_instance_is_certified_without_expanding_it():
    huge = PARITY.model_copy(update={"jobs": {"a": 2, "b": 10**12}})
    result = solve(huge, makespan_only=True)
    assert result.solution.starts is None
    assert result.solution.makespan == result.certified_bound == 10**12 + 62 + 2 + 1


def test_a_wrong_schedule_is_never_returned(monkeypatch):
    monkeypatch.setattr(colouring, "starts", lambda *_: np.full((4, 5), 40))
    monkeypatch.setattr("routeshop_solver._tidy.shorten", lambda task, starts, *_: starts)
    with pytest.raises(RejectedError, match="machine-overlap"):
        solve(PARITY)


def test_certify_keeps_a_long_schedule_and_finds_the_optimum_beside_it():
    best = solve(PARITY).solution
    late = {job: [start + 3 for start in row] for job, row in best.starts.items()}
    result = certify(Problem(PARITY), best.model_copy(update={"starts": late}), time_limit=PATIENT)
    assert (result.solution.starts, result.solution.makespan, result.solution.status) == (late, 71, "feasible")
    assert (result.best_makespan, result.certified_bound, result.verdict.valid) == (68, 68, True)


ONE_WAY = Instance(
    depot="d", directed=True, edges=[("d", "a", 0), ("a", "b", 0), ("b", "d", 1)], machines=6, jobs={"a": 1, "b": 1}
)


@pytest.mark.parametrize("method", ["auto", "z3"])
def test_one_way_roads_that_take_no_time_are_certified(method):
    """Each job needs six different times. A second lap lets a machine do `b` first, so none waits for another."""
    result = solve(ONE_WAY, method=method)
    assert (result.solution.makespan, result.verdict.optimal) == (7, True)


def test_the_papers_algorithm_refuses_one_way_roads():
    with pytest.raises(InputError, match="both directions"):
        solve(ONE_WAY, method="paper")


@pytest.mark.parametrize("workers", [1, 2])
@pytest.mark.parametrize("name", ["path-25", "feeder-20", "roads-25"])
def test_large_networks_with_ties_are_certified(name, workers):
    assert solve(sprawl(name), workers=workers).verdict.optimal


def test_a_seed_repeats_its_schedule_and_another_gives_another():
    first, again, other = (solve(sprawl("path-20"), seed=seed).solution for seed in (1, 1, 2))
    assert first.schedule_step == descent.STEP
    assert first.model_dump() == again.model_dump()
    assert (first.makespan, first.starts != other.starts) == (other.makespan, True)


def test_with_two_workers_the_bounds_do_not_wait_for_the_compiler(monkeypatch):
    def compile_for_ever(_, budget):
        while True:
            budget.check()
            time.sleep(0.01)

    monkeypatch.setattr(descent, "is_ready", lambda _: False)
    monkeypatch.setattr(descent, "make_ready", compile_for_ever)
    case = next(case for case in cases("sprawl") if case.name == "sprawl-path-25")
    assert solve(Instance(**case.instance), workers=2, time_limit=60).verdict.optimal


def test_thirty_minutes_throughout_get_the_schedule_and_the_proof_of_unit_times():
    unit = sprawl("roads-25")
    sites = [vertex for vertex, count in unit.jobs.items() for _ in range(count)]
    jobs = [{"name": f"J{job}", "vertex": site, "times": [30] * unit.machines} for job, site in enumerate(sites)]
    edges = [(u, v, 30 * steps) for u, v, steps in unit.edges]
    result = solve(Instance(depot=unit.depot, edges=edges, machines=unit.machines, jobs=jobs))
    assert (result.solution.makespan, result.verdict.optimal) == (30 * solve(unit).solution.makespan, True)
    assert "crowding" in result.solution.certificate


@pytest.mark.parametrize(("module", "machines"), [(descent, 10), (spreader, 100)])
def test_a_compiled_step_that_fails_costs_no_schedule(module, machines, monkeypatch):
    def fail(*_):
        raise OSError("no space left on device")

    monkeypatch.setattr(module, "make_ready", fail)
    turns = [turn._replace(rounds=range(1)) for turn in algorithm.TURNS]
    monkeypatch.setattr(
        algorithm, "TURNS", [turn for turn in turns if turn.name in ("the graph of plans", "local search")]
    )
    instance = generate("path" if machines < 30 else "euclid", vertices=15, machines=machines, travel=400, seed=9)
    result = _solve.solve(Problem(instance), time_limit=PATIENT, workers=1)
    assert result.verdict.valid
    assert OSError in map(type, result.failures)


@pytest.mark.parametrize("workers", [1, 2])
def test_nothing_runs_on_once_the_budget_is_stopped(workers, monkeypatch):
    """Without a step that proves bounds, only the stop can end this search."""
    budget, rounds, threads = Budget.of(float("inf")), [], threading.active_count()

    def stop_in_the_second_round(_task, _budget, effort):
        rounds.append(effort)
        if effort:
            budget.stop()

    only(monkeypatch, "local search")
    algorithm.TURNS.append(algorithm.Turn("stop", stop_in_the_second_round, range(10)))
    search(replace(Task.of(Problem(PARITY)), workers=workers), budget, "auto")
    assert (rounds, threading.active_count()) == ([0, 1], threads)


def test_every_step_has_something_right_to_say_when_it_runs_alone():
    edges = [("d", "a", 9), ("a", "b", 8), ("b", "c", 7), ("c", "d", 9)]
    jobs = [{"a": 1, "b": 3, "c": 1, "d": 1}, {"a": 1, "b": 1, "c": 2}, {"a": 3, "b": 3, "c": 3}]
    heard = set()
    for instance in (Instance(depot="d", edges=edges, machines=3, jobs=counts) for counts in jobs):
        optimum, problem = solve(instance).solution.makespan, Problem(instance)
        for name, step in STEPS.items():
            task = Task.of(problem)
            with suppress(UndecidedError):
                step(task, Budget.of(PATIENT))
            found = task.incumbent
            assert found.lower_bound <= optimum <= (found.schedule.makespan if found.schedule else optimum)
            assert all(certified_bound(problem, proof).bound == proof["bound"] for proof in found.certificates)
            heard |= {name} if found.schedule or found.lower_bound else set()
    assert heard == set(STEPS)
