"""The two checkers on schedules for drawn days with own depots, teams and constraints, and on near misses of them."""

import copy
from collections import Counter
from random import Random

import pytest

import routeshop
from routeshop_fuzz import exhaustive
from routeshop_fuzz._draws import draw
from routeshop_fuzz._properties.changes import TO_BREAKS, TO_THE_REST
from tests.reference import rows

_MILL = {"depot": "yard", "edges": [["yard", "mill", 10]], "machines": ["A"], "jobs": {"mill": 1}}


def _lunch(duration, begin, end):
    return {"kind": "break", "duration": duration, "between": [begin, end]}


def _nudged(rows_of_times, random):
    """One time moved, or given to another machine; or else a machine's times moved from one of them on."""
    changed = copy.deepcopy(rows_of_times)
    cells = [(row, column) for row in changed.values() for column, time in enumerate(row) if time is not None]
    (row, column), step, kind = random.choice(cells), random.choice([-2, -1, -1, 1, 1, 2, 5]), random.random()
    if kind < 0.2:
        other = random.randrange(len(row))
        row[other], row[column] = row[column], random.choice([row[other], row[column]])
    elif kind < 0.6:
        row[column] += step
    else:
        for later, own in [(later, own) for later, own in cells if later[own] >= row[column]]:
            later[own] += step
    return changed


@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize("teams", [False, True])
def test_both_judge_schedules_and_near_misses_alike(checkers, teams, directed):
    seen = Counter()
    for seed in range(40):
        random = Random(seed)
        model = draw(random, unit=False, tiny=True, directed=directed, constraints=True, teams=teams)
        instance, best = model.model_dump(mode="json"), exhaustive(model).model_dump(mode="json")
        verdict = checkers.agreed(instance, best)
        assert verdict["makespan"] == best["makespan"]
        if not verdict["makespan"]:
            continue
        assert verdict["valid"]
        for _ in range(6):
            seen["feasible", checkers.agreed(instance, {"starts": _nudged(best["starts"], random)})["feasible"]] += 1
        for change in TO_BREAKS * any(best.get("breaks", {}).values()):
            moved = copy.deepcopy(best)
            change(moved, random)
            seen["valid", checkers.agreed(instance, moved)["valid"]] += 1
    assert len(seen) == 4, seen


@pytest.mark.parametrize("tier", ["days/small", "days/small-teams"])
def test_the_reference_schedules_have_their_makespans(checkers, tier):
    for line in (row.values[0] for row in rows(tier)):
        if line.get("starts"):
            assert checkers.agreed(line["instance"], {"starts": line["starts"]})["makespan"] == line["upper"]


@pytest.mark.parametrize(
    ("constraints", "start", "makespan"),
    [
        ([_lunch(4, 12, 24)], 10, 25),
        ([_lunch(4, 12, 25)], 10, 21),
        ([_lunch(4, 0, 20)], 13, 28),
        ([_lunch(4, 0, 20)], 14, 25),
        ([_lunch(3, 0, 5), _lunch(3, 5, 20)], 15, 29),
        ([_lunch(3, 0, 5), _lunch(3, 5, 20)], 16, 27),
        ([_lunch(8, 2, 14), {"kind": "shift", "within": [[8, 40]]}], 20, 31),
        ([_lunch(8, 2, 14), {"kind": "shift", "within": [[8, 40]]}], 19, None),
        ([_lunch(4, 12, 24), {"kind": "shift", "within": [[0, 24]]}], 10, None),
    ],
)
def test_the_makespan_is_the_least_over_all_ways_to_take_the_breaks(checkers, constraints, start, makespan):
    assert checkers.agreed(_MILL | {"constraints": constraints}, {"starts": [[start]]})["makespan"] == makespan


@pytest.mark.parametrize(
    ("stays", "breaks", "valid"),
    [
        ([(0, 0), (14, 15), (25, 25)], None, True),
        ([(0, 0), (14, 15), (25, 25)], [[2, 6]], True),
        ([(0, 0), (10, 15), (25, 25)], None, True),
        ([(0, 0), (10, 15), (25, 25)], [[2, 6]], False),
        ([(0, 0), (12, 15), (25, 25)], None, True),
        ([(0, 0), (12, 15), (25, 25)], [[10, 14]], True),
        ([(0, 2), (14, 15), (25, 25)], [[0, 4]], True),
        ([(0, 2), (14, 15), (25, 25)], None, True),
        ([(0, 1), (10, 15), (25, 25)], None, False),
        ([(0, 0), (14, 15), (25, 25)], [], False),
        ([(0, 0), (14, 15), (25, 25)], [[2, 5]], False),
    ],
)
def test_a_given_route_must_fit_the_breaks(checkers, stays, breaks, valid):
    route = [[arrival, vertex, left] for (arrival, left), vertex in zip(stays, ["yard", "mill", "yard"], strict=True)]
    solution = {"starts": [[14]], "routes": {"A": route}, "breaks": None if breaks is None else {"A": breaks}}
    assert checkers.agreed(_MILL | {"constraints": [_lunch(4, 0, 20)]}, solution)["valid"] == valid


@pytest.mark.parametrize(("time", "valid"), [(4, False), (5, True)])
def test_a_given_route_stays_at_home_outside_the_shift_even_where_roads_take_no_time(checkers, time, valid):
    instance = {"depot": "a", "edges": [["a", "b", 0]], "machines": 1, "jobs": {"a": 1}}
    instance["constraints"] = [{"kind": "shift", "within": [[5, 9]]}]
    route = [[0, "a", time], [time, "b", time], [time, "a", 6]]
    assert checkers.agreed(instance, {"starts": [[5]], "routes": {"M1": route}})["valid"] == valid


@pytest.mark.parametrize(("bound", "valid"), [(27, True), (28, False)])
def test_the_tour_rule_starts_at_the_own_depot_and_counts_only_what_no_other_can_do(checkers, bound, valid):
    times = {"b": [1, None], "c": [2, None], "d": [9, 1]}
    instance = {
        "depot": "d",
        "edges": [["a", "b", 5], ["a", "c", 7], ["a", "d", 1]],
        "machines": ["A", "B"],
        "jobs": [{"name": vertex, "vertex": vertex, "times": own} for vertex, own in times.items()],
        "depots": {"A": "a"},
        "teams": {"T": ["A", "B"]},
    }
    certificate = {"bound": bound, "machine": "A", "places": ["a", "b", "c"]}
    verdict = checkers.agreed(instance, {"starts": [[5, None], [20, None], [None, 0]], "certificate": certificate})
    assert (verdict["valid"], verdict["certified_bound"]) == (valid, 27 if valid else 17)


def test_both_judge_the_solvers_answers_and_changes_to_their_routes_alike(checkers):
    seen = Counter()
    for seed in range(30):
        random = Random(seed)
        model = draw(random, unit=False, tiny=True, directed=seed % 2 == 0, constraints=True, teams=seed % 3 == 0)
        instance = model.model_dump(mode="json")
        whole = routeshop.solve(model, workers=1, time_limit=600).model_dump(mode="json")
        verdict = checkers.agreed(instance, whole)
        assert verdict["optimal"] or verdict["no_schedule"]
        seen[whole["status"]] += 1
        for change in TO_THE_REST * verdict["optimal"]:
            changed = copy.deepcopy(whole)
            change(changed, random)
            for breaks in (changed.get("breaks"), None):
                seen[checkers.agreed(instance, changed | {"breaks": breaks})["valid"]] += 1
    assert len(seen) == 4, seen
