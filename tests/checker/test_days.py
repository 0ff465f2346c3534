"""Own depots, teams and constraints, judged from start times. And the routes and breaks that may come with them."""

import json

import pytest

from routeshop_checker import InputError, Instance, Solution, _check, _meter, check
from routeshop_checker._rules import feasibility, schedule
from tests.checker.days import DAY, LUNCH, SHIFT, STARTS, facts, judged, with_constraint
from tests.reference import SHARED

ROUTES = {
    "Van 1": [(0, "yard", 14), (20, "town", 27), (33, "yard", 33)],
    "Van 2": [(0, "mill", 26)],
    "Plumber": [(0, "yard", 0), (4, "mill", 14), (23, "yard", 23)],
}


def test_a_valid_day():
    verdict = judged(routes=ROUTES, breaks={"Plumber": [(15, 20)], "Van 1": []}, makespan=33)
    assert (verdict.valid, verdict.makespan, verdict.travel) == (True, 33, 20)


def test_a_night_between_two_jobs_is_spent_in_the_depot():
    verdict = judged(starts={"Boiler": [104, None, 4]})
    assert (verdict.valid, verdict.makespan, verdict.travel) == (True, 116, 28)


@pytest.mark.parametrize(
    ("day", "starts", "fact", "words"),
    [
        (
            {},
            {"School": [18, None, None]},
            ("window", 0, 2),
            "(constraints[0], Jobs!D4) is from 20 to 40: start it 2 later",
        ),
        ({}, {"School": [34, None, None]}, ("window", 0, 1), "start it 1 earlier"),
        (with_constraint(0, within=[[20, 24], [24, 30]]), {}, ("window", 0, 1), "at most 6: lengthen it by 1"),
        (with_constraint(0, within=[[21, None]]), {}, ("window", 0, 1), "is from 21 on"),
        (with_constraint(0, within=[]), {}, ("window", 0, None), "has no interval"),
        ({}, {"Boiler": [None, 16, 4]}, ("order", 1, 1), "puts it 3 after job 'Boiler' on machine 'Plumber'"),
        ({}, {"Boiler": [None, 42, 4]}, ("shift", 2, 1), "is from 2 to 50: start it 1 earlier"),
        ({}, {"Boiler": [39, None, 4]}, ("shift", 2, 1), "back in its depot 'yard' at 51"),
        ({}, {"Boiler": [103, None, 4]}, ("shift", 2, 1), "begins at 100, and it travels 4"),
        ({}, {"Boiler": [139, None, 4]}, ("shift", 2, 1), "ends at 150: start the job 1 earlier"),
        ({"constraints": [SHIFT, SHIFT | {"within": [[0, 32]]}]}, {}, ("shift", 1, 1), "ends at 32"),
        ({"constraints": [SHIFT | {"within": [[15, 99]]}, SHIFT]}, {}, ("shift", 0, 1), "begins at 15"),
        ({}, {"Boiler": [None, 30, 8]}, ("break", 3, 1), "at most 4 in one piece, from 18"),
        (with_constraint(3, duration=0, between=[6, 8]), {}, ("break", 3, 2), "all that time"),
        (with_constraint(3, between=[0, 5]), {}, ("break", 3, 5), "works or must drive"),
        ({}, {"School": [None, None, None]}, ("team", None, None), "give a start time to one of 'Van 1', 'Van 2'"),
        ({}, {"Boiler": [None, 104, 4], "School": [20, 27, None]}, ("team", None, None), "2 machines of team 'Vans'"),
        ({}, {"Boiler": [None, 17, None]}, ("missing-operation", None, None), "'Plumber'"),
        ({"depots": {"Plumber": "town"}}, {}, ("travel", None, 6), "leaves 'town' (the depot)"),
    ],
    ids=range(19),
)
def test_a_violation_says_which_constraint_by_how_much_and_how_to_mend_it(day, starts, fact, words):
    verdict = judged(day, starts)
    assert (verdict.feasible, facts(verdict)) == (False, [fact])
    assert words in verdict.violations[0].message


@pytest.mark.parametrize(
    ("breaks", "fact", "words"),
    [
        ({"Plumber": []}, ("break", 3, None), "lists 0"),
        ({"Van 1": [(0, 1)]}, ("break", None, None), "lists 1"),
        ({"Nobody": []}, ("break", None, None), "no machine 'Nobody'"),
        ({"Plumber": [(14, 18)]}, ("break", 3, 1), "must last 5: end it at 19"),
        ({"Plumber": [(18, 23)]}, ("break", 3, 1), "take it 1 earlier"),
        ({"Plumber": [(10**99, 10**99 + 5)]}, ("break", 3, 10**99 - 17), "earlier"),
        ({"Plumber": [(13, 18)]}, ("break", 3, 1), "at most 4 in one piece"),
    ],
    ids=range(7),
)
def test_wrong_breaks_leave_the_start_times_feasible(breaks, fact, words):
    verdict = judged(breaks=breaks)
    assert (verdict.makespan, facts(verdict)) == (33, [fact])
    assert words in verdict.violations[0].message


def plumber(leaves, home):
    return {"Plumber": [(0, "yard", 0), (4, "mill", leaves), (home, "yard", home)]}


@pytest.mark.parametrize(
    ("routes", "breaks", "positions"),
    [
        (plumber(14, 23), None, []),
        (plumber(19, 23), None, []),
        (plumber(19, 23), [(14, 19)], []),
        (plumber(19, 23), [(15, 20)], [None]),
        (plumber(19, 24), [(15, 20)], []),
        (plumber(14, 18), None, [3]),
        (plumber(18, 22), None, [3]),
        (plumber(19, 24), None, []),
        (plumber(14, 22), None, [3]),
        (plumber(14, 24), None, [None]),
        (plumber(19, 28), None, [None]),
        (plumber(19, 22), None, [None]),
        ({"Van 1": [(0, "yard", 1), (7, "town", 27), (33, "yard", 33)]}, None, [2]),
        ({"Van 1": [(0, "yard", 2), (8, "town", 27), (33, "yard", 33)]}, None, []),
        ({"Van 2": [(0, "yard", 2), (6, "mill", 26)]}, None, [None]),
    ],
    ids=range(15),
)
def test_a_route_keeps_to_its_depot_its_shifts_and_its_breaks(routes, breaks, positions):
    verdict = judged(routes=routes, breaks=breaks and {"Plumber": breaks})
    assert (verdict.feasible, facts(verdict)) == (True, [("route-invalid", position, None) for position in positions])


def test_a_step_without_given_breaks_may_hold_one_that_would_also_fit_before_it():
    breaks = [LUNCH | {"duration": 2, "between": [14, 19]}, LUNCH | {"duration": 3, "between": [19, 40]}]
    for driving, is_valid in {4: True, 5: True, 6: True, 7: True, 8: True, 9: True, 10: False}.items():
        assert judged({"constraints": breaks}, routes=plumber(16, 16 + driving)).valid == is_valid


def test_past_the_limit_on_shortest_paths_routes_must_show_the_shifts_and_breaks_too(monkeypatch):
    def costly(paths, sources, targets, meter=None):
        if len(sources) > 4:
            raise _meter.TooCostlyError("the limit is reached")
        return between(paths, sources, targets)

    between = schedule.Paths.between
    monkeypatch.setattr(schedule.Paths, "between", costly)
    verdict = judged(routes=ROUTES)
    assert (verdict.valid, verdict.makespan, verdict.travel) == (True, 33, None)
    for wrong in plumber(14, 18), {"Van 1": [(0, "yard", 1), (7, "town", 27), (33, "yard", 33)]}:
        with pytest.raises(InputError, match="give every machine a route"):
            judged(routes=ROUTES | wrong)
    late = with_constraint(3, machine="Van 1", between=[27, 33])
    with pytest.raises(InputError, match="give the network as a matrix"):
        judged(late, routes=ROUTES | plumber(14, 18) | {"Van 1": [(0, "yard", 14), (20, "town", 27), (38, "yard", 38)]})


def test_constraints_are_on_the_meter(monkeypatch):
    monkeypatch.setattr(_meter, "STEPS", 10 * feasibility.STEPS_A_MACHINE)
    monkeypatch.setattr(_check, "STEPS_FOR_TRAVEL", 0)
    assert judged({"constraints": []}).valid
    with pytest.raises(InputError, match="constraints: they name too many machines, so the limit"):
        judged()


def test_a_large_team_needs_only_one_start_time_for_each_job():
    fleet = Instance(depot="o", machines=1000, jobs={"o": 600}, teams={"all": [f"M{n + 1}" for n in range(1000)]})
    assert check(fleet, Solution(starts=[[start] for start in range(600)])).makespan == 600


def test_a_check_does_not_rest_on_the_stated_format():
    plain = Instance(**{key: DAY[key] for key in ("depot", "edges", "machines", "jobs")})
    assert check(plain.model_copy(update={"teams": DAY["teams"]}), Solution(starts=STARTS)).valid


@pytest.mark.parametrize("name", ["small", "small-teams", "day", "teams", "week"])
def test_the_reference_schedules_are_valid(name):
    if not (path := SHARED / "reference" / "days" / f"{name}.jsonl").exists():
        pytest.skip("the shared reference files are not here")
    lines = [line for line in map(json.loads, path.read_text(encoding="utf-8").splitlines()) if line.get("starts")]
    verdicts = [check(Instance(**line["instance"]), Solution(starts=line["starts"])) for line in lines]
    assert lines
    assert [verdict.valid and verdict.makespan for verdict in verdicts] == [line["upper"] for line in lines]
