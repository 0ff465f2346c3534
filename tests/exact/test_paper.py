"""The lemmas of the paper's algorithm one at a time, and each error in the paper that a program can show."""

from itertools import product

import pytest

from routeshop_solver._engines.smt import ask
from routeshop_solver._unit.exact import stays, walks
from routeshop_solver._unit.exact.paper import outline
from routeshop_solver._unit.exact.paper.critical import CriticalSearch
from routeshop_solver._unit.exact.paper.preschedule import PreSchedule, PreStay
from routeshop_solver._unit.exact.paper.program import Stay, complying_routes, rows
from routeshop_solver._unit.plans import colouring
from routeshop_solver._unit.schedules import constructions
from tests.exact.problems import FOREVER, assert_colours, job_places, optimum, path

ONE_FAR_JOB = path([0, 1], 2, travel=10)


def there_and_back(displacement):
    """Both machines of `ONE_FAR_JOB` stay 1 at the job. The second waits 1 in the depot before it leaves."""
    sequence = tuple(PreStay(machine, place) for place in (0, 1, 0) for machine in (0, 1))
    lengths = dict(enumerate([0, 1, 1, 1, 0, 0]))
    return PreSchedule(sequence, lengths, {1: 0, 2: 4, 3: displacement, 4: 4, 5: 1})


def test_routes_comply_with_the_pre_schedule_and_the_makespan():
    assert complying_routes(ONE_FAR_JOB, there_and_back(1), 22, FOREVER) == [
        [(0, 0, 0), (10, 1, 11), (21, 0, 21)],
        [(0, 0, 1), (11, 1, 12), (22, 0, 22)],
    ]
    assert complying_routes(ONE_FAR_JOB, there_and_back(1), 21, FOREVER) is None


def test_no_routes_comply_with_a_sequence_that_ends_away_from_the_depot():
    assert complying_routes(path([1, 1], 1), PreSchedule((PreStay(0, 0), PreStay(0, 1)), {}, {}), 99, FOREVER) is None


def test_a_critical_schedule_needs_more_than_enough_time_in_all():
    search = CriticalSearch(path([1], 3), FOREVER)
    assert search.compatible_with([[Stay(0, 0, 1)], [Stay(0, 0, 1)], [Stay(0, 0, 5)]]) is None
    assert search.compatible_with([[Stay(0, 0, 3)], [Stay(0, 0, 2)], [Stay(0, 0, 1)]]) == {0: [(2,), (1,), (0,)]}


@pytest.mark.parametrize("decide", [stays.decide, outline.decide])
def test_erratum_the_published_stay_bound_loses_the_only_route(decide, monkeypatch):
    problem = path([0, 1], 1)
    assert optimum(decide, problem) == 3
    monkeypatch.setattr(walks, "stay_bound", lambda problem, slack: problem.machines + 2 * problem.places - 3)
    assert decide(problem, 2, 3, FOREVER) is None


@pytest.mark.parametrize("places", [1, 2, 5])
def test_erratum_one_machine_on_a_path_makes_the_mended_number_of_stays(places):
    route = [*range(places), *reversed(range(places - 1))]
    assert walks.stay_bound(path([1] * places, 1), 0) == len(route) == 1 + 2 * places - 2


@pytest.mark.parametrize(("t", "m"), [(1, 2), (1, 4), (1, 5), (1, 6), (1, 7), (2, 4), (2, 5)])
def test_erratum_twice_round_is_optimal_in_the_example_only_with_many_machines(t, m):
    n = m + 1
    assert m >= 4 * t - 4
    assert optimum(stays.decide, path([1, n - 1], m, travel=t)) == min(4 * t + n, 2 * t + n + (m + 1) // 2 - 1)


@pytest.mark.parametrize("t", [1, 2, 50])
def test_erratum_the_example_needs_no_second_visit_up_to_4t_plus_2_machines(t):
    def once_round(m):
        problem = path([1, m], m, travel=t)
        return problem.makespan(constructions.both_ways(problem, [0, 1])) - (4 * t + problem.work)

    assert (once_round(4 * t), once_round(4 * t + 2), once_round(4 * t + 3)) == (-1, 0, 1)


def test_erratum_the_algorithm_returns_the_completed_schedule():
    problem = path([1, 3], 2)
    plans = outline.decide(problem, 2, 6, FOREVER)
    assert_colours(problem, plans, job_places(problem), colouring.starts(problem, plans, job_places(problem)))


@pytest.mark.parametrize("displacement", [0, 2, 4])
def test_erratum_the_displacement_that_counts_is_that_of_the_later_stay(displacement):
    assert complying_routes(ONE_FAR_JOB, there_and_back(displacement), 99, FOREVER) is None


def test_erratum_the_published_program_lets_routes_start_before_time_0():
    pre_schedule = there_and_back(1)
    declarations = [f"(declare-const {end}{k} Int)" for end, k in product("ab", range(6))]
    published = [f"(assert {row})" for row in rows(ONE_FAR_JOB, pre_schedule, [[0, 2, 4], [1, 3, 5]], 5)]
    assert ask("".join(declarations + published), ["a0"], FOREVER)[0] < 0
    assert complying_routes(ONE_FAR_JOB, pre_schedule, 5, FOREVER) is None


@pytest.mark.parametrize(("size", "gain"), [(3, 0), (4, 1)])
def test_erratum_twice_round_gains_only_if_the_tour_is_2_below_n_and_m(size, gain):
    problem = path([0, size], size)
    once, twice = constructions.one_after_another(problem, [0, 1]), constructions.twice_round(problem, [0, 1])
    assert problem.makespan(once) - problem.makespan(twice) == gain


def test_erratum_going_in_step_needs_jobs_numbered_within_their_place():
    problem, places = path([2, 2], 2), job_places(path([2, 2], 2))[[0, 2, 1, 3]]
    published = [(job - 1) % 2 for job, place in enumerate(places, 1) if place == 0]
    assert published == [0, 0]
    plans = constructions.in_step(problem, [0, 1])
    assert_colours(problem, plans, places, colouring.starts(problem, plans, places))
