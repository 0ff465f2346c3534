"""Bad input in the keys of version 3, and NumPy's values in the models."""

import re

import numpy as np
import pytest

from routeshop_checker import InputError, Instance, Job, Solution, _day, check
from routeshop_checker._internal import MAX_TIME, oldest_format, validated
from tests.checker.days import DAY, LUNCH, ORDER, STARTS, with_constraint

ISLAND = {"edges": [*DAY["edges"], ["isle", "rock", 1]]}


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"depots": {"Van 3": "mill"}}, "depots['Van 3']: unknown machine"),
        ({"depots": {"Vans": "mill"}}, "it is a team"),
        ({"depots": {"Van 1": "moon"}}, "unknown vertex 'moon'"),
        (ISLAND | {"depots": {"Van 1": "isle"}}, "no way leads"),
        ({"depots": {"count": None}}, "depots['count']: a name must be"),
        ({"teams": {"Vans": []}}, "teams['Vans']"),
        ({"teams": {"Vans": ["Van 3"]}}, "unknown machine 'Van 3'"),
        ({"teams": {"Plumber": ["Van 1"]}}, "a machine has that name too"),
        ({"teams": {"Vans": ["Van 1"], "Others": ["Van 1"]}}, "in the team 'Vans' already"),
        ({"constraints": [{"job": "School"}]}, "constraints[0]: a constraint needs the key 'kind'"),
        (with_constraint(0, kind="deadline"), "needs the key 'kind'"),
        (with_constraint(0, machines="Vans"), "did you mean 'machine'"),
        (with_constraint(0, job="Hall"), "constraints[0] (Jobs!D4): unknown job 'Hall'"),
        (with_constraint(0, machine="Plumber"), "it names no operation"),
        (with_constraint(0, within=[[5, 4]]), "ends before it begins"),
        (with_constraint(0, within=[[0, 5], [4, 9]]), "must rise"),
        (with_constraint(0, within=[[0, None], [4, 9]]), "only the last"),
        (with_constraint(0, within=[[-1, 4]]), "constraints[0]['within'][0][0]: must be greater"),
        (with_constraint(0, within=[[0, 4.5]]), "must be a valid integer"),
        (with_constraint(0, within=[{0, 4}]), "not a set"),
        (with_constraint(1, then={"job": "Boiler"}), "on both sides"),
        (with_constraint(1, lag=-1), "constraints[1]['lag']"),
        (with_constraint(2, machine="Cars"), "unknown machine or team 'Cars'"),
        (with_constraint(2, within=[[0, 5], [5, 9]]), "with a gap"),
        (with_constraint(3, duration=11), "does not fit"),
        (with_constraint(3, between=[12, None]), "must be a valid integer"),
        ({"constraints": [LUNCH, LUNCH | {"machine": None, "between": [21, 30]}]}, "must not overlap"),
        ({"constraints": [ORDER | {"lag": MAX_TIME}] * 100}, "the times are too large"),
        ({"jobs": {"mill": 2}, **with_constraint(0, job="mill#3")}, "unknown job 'mill#3'"),
    ],
    ids=range(29),
)
def test_bad_input_names_its_place_and_cause(changes, words):
    with pytest.raises(InputError, match=re.escape(words)):
        validated(Instance, DAY | changes)


def test_a_job_may_be_named_like_a_kind_of_constraint():
    with pytest.raises(InputError, match=re.escape("starts['break'][0]: must be a valid integer")):
        validated(Solution, {"starts": {"break": ["noon"]}})


def test_the_limit_on_named_machines(monkeypatch):
    monkeypatch.setattr(_day, "MAX_NAMED", 13)
    Instance(**DAY)
    monkeypatch.setattr(_day, "MAX_NAMED", 12)
    with pytest.raises(InputError, match=r"constraints\[3\]: .* limit of 12"):
        validated(Instance, DAY)


def test_a_day_is_version_3_and_is_written_as_it_was_given():
    assert Instance(**DAY).model_dump(mode="json", exclude_none=True) == DAY | {"format": "routeshop-instance/3"}
    assert oldest_format(Solution(starts=STARTS)) == "routeshop-solution/1"
    for keys in {"breaks": {}}, {"status": "unknown"}, {"certificate": {"format": "routeshop-certificate/3"}}:
        assert oldest_format(Solution(**keys)) == "routeshop-solution/3"


def test_numpy_integers_and_arrays_become_plain_values():
    plain = Instance(depot=0, vertices=[0, 1], travel_times=[[0, 4], [4, 0]], machines=2, jobs={1: 1})
    matrix, one = np.array([[0, 4], [4, 0]], dtype=np.uint8), np.int32(1)
    for rows in matrix, list(matrix), map(iter, matrix):
        given = Instance(depot=one - 1, vertices=np.arange(2), travel_times=rows, machines=2 * one, jobs={one: one})
        assert given.model_dump_json() == plain.model_dump_json()
    edges = zip(np.arange(2), np.arange(1, 3), np.array([4, 5]), strict=True)
    given = Instance(depot=0, edges=edges, directed=np.False_, machines=np.array(["a", "b"]), jobs={})
    assert (given.edges, given.machines) == ([("0", "1", 4), ("1", "2", 5)], ["a", "b"])
    assert Job(name="J", vertex=one, times=np.array([3, None])).times == [3, None]
    for starts in np.array([[4, 5]]), {"1#1": np.array([4, 5])}:
        assert check(plain, Solution(starts=starts, makespan=np.int64(10))).optimal


@pytest.mark.parametrize("time", [np.float64(4), np.float32(4.5), np.True_, np.timedelta64(4, "ns"), np.int64(-1)])
def test_no_other_numpy_value_passes_for_a_time(time):
    for times in [time], np.array([time]):
        with pytest.raises(InputError, match=r"times\[0\]: must be"):
            validated(Job, {"name": "J", "vertex": "v", "times": times})
