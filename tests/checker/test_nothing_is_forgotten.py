"""Each field of an instance can change a verdict, or is known to mean nothing. A new one fails here until it does."""

from typing import get_args

import pytest

from routeshop_checker import Instance, Job
from routeshop_checker._internal import FEATURES, Break, Constraint, Order, Problem, Shift, Side, Window
from tests.checker.days import DAY, judged, with_constraint

KINDS = [get_args(tagged)[0] for tagged in get_args(get_args(Constraint)[0])]
MEANINGLESS = {Instance: {"format", "name", "coordinates"}} | {kind: {"kind", "name"} for kind in KINDS}
MATRIX = {"edges": None, "vertices": ["yard", "mill", "town"], "travel_times": [[0, 4, 6], [4, 0, 10], [6, 10, 0]]}
RING = {"edges": [["yard", "mill", 4], ["mill", "town", 10], ["town", "yard", 6]]}
BOILER, SCHOOL = DAY["jobs"]

CHANGES = {
    (Instance, "depot"): ({}, {"depot": "town"}),
    (Instance, "directed"): (RING, {"directed": True}),
    (Instance, "edges"): ({}, {"edges": [["yard", "mill", 5], ["yard", "town", 6]]}),
    (Instance, "vertices"): (MATRIX, {"vertices": ["yard", "town", "mill"]}),
    (Instance, "travel_times"): (MATRIX, {"travel_times": [[0, 5, 6], [4, 0, 10], [6, 10, 0]]}),
    (Instance, "machines"): ({}, {"machines": ["Van 2", "Van 1", "Plumber"]}),
    (Instance, "jobs"): ({}, {"jobs": [BOILER, SCHOOL, SCHOOL | {"name": "Hall"}]}),
    (Instance, "depots"): ({}, {"depots": {"Van 1": "mill"}}),
    (Instance, "teams"): ({"constraints": None}, {"teams": None}),
    (Instance, "constraints"): ({"constraints": None}, with_constraint(0, within=[])),
    (Job, "name"): ({"constraints": None}, {"jobs": [BOILER, SCHOOL | {"name": "Hall"}]}),
    (Job, "vertex"): ({}, {"jobs": [BOILER, SCHOOL | {"vertex": "mill"}]}),
    (Job, "times"): ({}, {"jobs": [BOILER, SCHOOL | {"times": [8, 7, None]}]}),
    (Window, "job"): ({}, with_constraint(0, job="Boiler")),
    (Window, "machine"): (with_constraint(0, within=[], machine="Van 2"), with_constraint(0, within=[])),
    (Window, "within"): ({}, with_constraint(0, within=[[21, 40]])),
    (Order, "first"): ({}, with_constraint(1, first={"job": "School"})),
    (Order, "then"): (with_constraint(1, lag=4, then={"job": "School"}), with_constraint(1, lag=4)),
    (Order, "lag"): ({}, with_constraint(1, lag=4)),
    (Side, "job"): (
        with_constraint(1, lag=4, then={"job": "School", "machine": "Vans"}),
        with_constraint(1, lag=4),
    ),
    (Side, "machine"): (
        with_constraint(1, lag=4, then={"job": "Boiler", "machine": "Van 1"}),
        with_constraint(1, lag=4),
    ),
    (Shift, "machine"): ({}, with_constraint(2, machine="Plumber")),
    (Shift, "within"): ({}, with_constraint(2, within=[[2, 32]])),
    (Break, "machine"): (with_constraint(3, duration=6), with_constraint(3, duration=6, machine="Van 2")),
    (Break, "duration"): ({}, with_constraint(3, duration=9)),
    (Break, "between"): ({}, with_constraint(3, between=[12, 18])),
}


def test_each_field_is_tried():
    fields = {(model, name) for model in (Instance, Job, Side, *KINDS) for name in model.model_fields}
    assert fields == CHANGES.keys() | {(model, name) for model, names in MEANINGLESS.items() for name in names}


@pytest.mark.parametrize("field", CHANGES, ids=lambda field: f"{field[0].__name__}.{field[1]}")
def test_the_field_changes_the_verdict(field):
    before, change = CHANGES[field]
    one, other = judged(before), judged(before | change)
    assert one.valid
    assert one.makespan != other.makespan


def test_each_kind_is_a_feature_that_the_rules_for_proofs_can_ask_for():
    kinds = {kind.model_fields["kind"].default for kind in KINDS}
    assert Problem(Instance(**DAY)).features == FEATURES == kinds | {"depots", "teams"}
