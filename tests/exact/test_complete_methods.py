"""The model of stays and the paper's algorithm answer the same question, so most tests run on both."""

import pytest

from routeshop_checker import Instance
from routeshop_checker._internal import Problem
from routeshop_solver._run.budget import Budget, UndecidedError
from routeshop_solver._run.task import Task
from routeshop_solver._unit.exact import stays, walks
from routeshop_solver._unit.exact.paper import enumeration, outline
from routeshop_solver._unit.gap import Gap
from routeshop_solver._unit.plans.capacity import fits
from tests.exact.problems import (
    FOREVER,
    brute_force,
    one_way_problem,
    optimum,
    path,
    problem_of,
    random_problem,
    shortest_tour,
)
from tests.reference import rows

both = pytest.mark.parametrize("decide", [stays.decide, outline.decide], ids=["z3", "paper"])


@both
@pytest.mark.parametrize("row", rows("unit/tiny"))
def test_reference_optima(decide, row):
    assert optimum(decide, Gap(Task.of(Problem(Instance(**row["instance"])))).problem) == row["optimum"]


def test_optima_equal_brute_force():
    problems = [problem for seed in range(200) if (problem := random_problem(seed)).work <= 4]
    with_slack = 0
    for problem in problems:
        best = brute_force(problem)
        assert optimum(stays.decide, problem) == optimum(outline.decide, problem) == best
        with_slack += best > shortest_tour(problem) + problem.work
    assert with_slack >= 40


@pytest.mark.parametrize("tabled", [0, 17])
def test_the_model_of_stays_equals_brute_force_on_one_way_roads(tabled, monkeypatch):
    monkeypatch.setattr(walks, "MAX_PLACES", tabled)
    monkeypatch.setattr(stays, "MAX_PLACES", tabled)
    problems = [problem for seed in range(60) if (problem := one_way_problem(seed)).work <= 4]
    assert [optimum(stays.decide, problem) for problem in problems] == list(map(brute_force, problems))
    assert sum((problem.distance == 0).sum() > problem.places for problem in problems) >= 10


def longest_walk(problem, allowance, here=0, seen=frozenset([0])):
    """The most stays of a closed walk through all places."""
    onward = ((there, allowance - problem.distance[here, there]) for there in range(problem.places) if there != here)
    walks = [1 + longest_walk(problem, left, there, seen | {there}) for there, left in onward if left >= 0]
    return max([*walks, 1 if here == 0 and len(seen) == problem.places else -1000])


def test_a_directed_walk_can_have_more_stays_than_the_paper_allows_but_no_more_than_our_bound():
    ring = problem_of([(0, 1, 0), (1, 2, 0), (2, 3, 0), (3, 0, 1)], [1] * 4, 9, directed=True)
    assert longest_walk(ring, 1 + 2) == 13 > 2 * 4 - 1 + 2
    for problem in [ring, *(one_way_problem(seed) for seed in range(60))]:
        for slack in range(min(3, problem.machines)):
            assert longest_walk(problem, shortest_tour(problem) + slack) <= walks.stay_bound(problem, slack)


def test_the_methods_agree_where_huge_places_lie_between_critical_ones():
    for seed in range(150):
        problem = random_problem(seed, machines=5, counts=(1, 1, 2, 5, 10**12))
        assert optimum(stays.decide, problem) == optimum(outline.decide, problem)


@both
def test_splitting_a_huge_place_staggers_the_machines(decide):
    assert optimum(decide, path([0, 10**12, 1], 4, travel=10**9)) == 4 * 10**9 + 10**12 + 1


@both
def test_an_instance_whose_linear_relaxation_is_too_low(decide):
    assert optimum(decide, problem_of([(0, 1, 25), (0, 2, 27), (1, 2, 10)], [0, 2, 2], 5)) == 68


@both
@pytest.mark.parametrize(("jobs", "best"), [(0, 0), (1, 3), (2, 3), (5, 5)])
def test_the_depot_alone(decide, jobs, best):
    assert optimum(decide, path([jobs], 3)) == best


@both
def test_a_weak_bound_on_the_tour_and_a_generous_makespan_change_no_answer(decide):
    problem = path([0, 1, 2], 3, travel=2)
    best = brute_force(problem)
    for makespan in (0, problem.work, best - 1):
        assert decide(problem, 0, makespan, FOREVER) is None
    for makespan in (best, best + 1, best + 100):
        plans = decide(problem, 0, makespan, FOREVER)
        assert fits(problem, plans)
        assert problem.makespan(plans) <= makespan


@both
def test_networks_too_large_for_a_table_of_subsets(decide, monkeypatch):
    problems = [random_problem(seed, machines=3) for seed in range(40)]
    optima = [optimum(decide, problem) for problem in problems]
    monkeypatch.setattr(walks, "MAX_PLACES", 0)
    monkeypatch.setattr(stays, "MAX_PLACES", 0)
    assert [optimum(decide, problem) for problem in problems] == optima


def test_the_size_of_the_model_is_free_of_n_and_of_travel_times(monkeypatch):
    sizes = []
    monkeypatch.setattr(stays, "ask", lambda text, *_, **__: sizes.append(text.count("(")))
    for scale in (100, 10**14):
        problem = path([scale, 1, scale, 2], 4, travel=scale)
        stays.decide(problem, 6 * scale, 6 * scale + problem.work + 2, FOREVER)
    assert sizes[0] == sizes[1]


@both
@pytest.mark.parametrize("seconds", [0, 0.1])
def test_a_time_out_is_not_an_answer(decide, seconds):
    star = problem_of([(0, v, 1) for v in range(1, 14)], [0] + [2] * 13, 12)
    with pytest.raises(UndecidedError):
        decide(star, 26, 52, Budget.of(seconds))


@both
@pytest.mark.parametrize(("places", "machines"), [(3, 5000), (300, 3)])
def test_huge_models_are_refused(decide, places, machines):
    problem = path([1] * places, machines)
    with pytest.raises(UndecidedError, match="over"):
        decide(problem, 2 * places - 2, 3 * places, FOREVER)


def test_a_shortened_list_of_itineraries_proves_nothing(monkeypatch):
    monkeypatch.setattr(enumeration, "MOST_ITINERARIES", 0)
    with pytest.raises(UndecidedError, match="itineraries"):
        outline.decide(path([0, 1], 2), 2, 4, FOREVER)
