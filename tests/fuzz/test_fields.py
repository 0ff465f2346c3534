"""No field of an instance is lost on the way to an oracle, through the shrinker, or in a form for other solvers.

A new field fails the first test. Give it a change below that alters the optimum, and the others show what must follow.
"""

from copy import deepcopy
from typing import get_args

import pytest

from routeshop import Instance
from routeshop_checker import Job
from routeshop_checker._internal import Constraint, Side
from routeshop_fuzz import exhaustive
from routeshop_fuzz._campaign.cuts import CUTS, size_of, smaller
from routeshop_fuzz._foreign.solver import Terms
from routeshop_fuzz._literal import makespan_of
from routeshop_fuzz._plain import Plain
from tests.fuzz.helpers import order, pause, shift, window

KINDS = [get_args(tagged)[0] for tagged in get_args(get_args(Constraint)[0])]
ONLY_FOR_PEOPLE = {
    "Instance.format",
    "Instance.coordinates",
    *(f"{model.__name__}.name" for model in (Instance, *KINDS)),
}

BASE = {
    "depot": "d",
    "edges": [("d", "a", 3), ("a", "d", 5)],
    "machines": 2,
    "jobs": [{"name": "A", "vertex": "a", "times": [2, 1]}, {"name": "B", "vertex": "d", "times": [1, None]}],
}
MATRIX = {"edges": None, "vertices": ["d", "a"], "travel_times": [[0, 3], [3, 0]]}
A, B = BASE["jobs"]


def having(*constraints):
    return {"constraints": list(constraints)}


def then(first, second, lag=9):
    return having(order("B", "A", lag) | {"first": first, "then": second})


CHANGES = {
    "Instance.depot": ({}, {"depot": "a", "jobs": [A]}),
    "Instance.directed": ({}, {"directed": True}),
    "Instance.edges": ({}, {"edges": [("d", "a", 4)]}),
    "Instance.vertices": (
        MATRIX | {"travel_times": [[0, 3], [3, 0]]},
        MATRIX | {"vertices": ["d", "a", "x"], "travel_times": [[0, 3, 1], [3, 0, 1], [1, 1, 0]]},
    ),
    "Instance.travel_times": (MATRIX, MATRIX | {"travel_times": [[0, 3], [9, 0]]}),
    "Instance.machines": ({"jobs": {"a": 1}}, {"jobs": {"a": 1}, "machines": 3}),
    "Instance.jobs": ({}, {"jobs": {"a": 4}}),
    "Instance.depots": ({"jobs": [A]}, {"jobs": [A], "depots": {"M1": "a"}}),
    "Instance.teams": ({}, {"teams": {"T": ["M1", "M2"]}}),
    "Instance.constraints": ({}, having(shift((1, None)))),
    "Job.name": (
        having(window("A", (9, None))),
        having(window("A", (9, None))) | {"jobs": [A | {"name": "B"}, B | {"name": "A"}]},
    ),
    "Job.vertex": ({}, {"jobs": [A | {"vertex": "d"}, B]}),
    "Job.times": ({}, {"jobs": [A | {"times": [7, 1]}, B]}),
    "Window.kind": (having(shift((9, None))), having(window("A", (9, None)))),
    "Window.job": (having(window("A", (9, None))), having(window("B", (9, None)))),
    "Window.machine": (having(window("A", (9, None), machine="M1")), having(window("A", (9, None), machine="M2"))),
    "Window.within": (having(window("A", (9, None))), having(window("A", (10, None)))),
    "Order.kind": ({}, having(order("B", "A", 5))),
    "Order.first": (
        then({"job": "B"}, {"job": "A", "machine": "M2"}),
        then({"job": "A", "machine": "M1"}, {"job": "A", "machine": "M2"}),
    ),
    "Order.then": (
        then({"job": "A", "machine": "M1"}, {"job": "B"}),
        then({"job": "A", "machine": "M1"}, {"job": "A", "machine": "M2"}),
    ),
    "Order.lag": (having(order("B", "A", 5)), having(order("B", "A", 6))),
    "Side.job": (having(order("A", "B", 9)), then({"job": "A", "machine": "M1"}, {"job": "A", "machine": "M2"})),
    "Side.machine": (
        then({"job": "B"}, {"job": "A", "machine": "M1"}),
        then({"job": "B"}, {"job": "A", "machine": "M2"}),
    ),
    "Shift.kind": ({}, having(shift((1, None)))),
    "Shift.machine": (having(shift((9, None), machine="M1")), having(shift((9, None), machine="M2"))),
    "Shift.within": (having(shift((1, None))), having(shift((2, None)))),
    "Break.kind": ({}, having(pause(2, 0, 2))),
    "Break.machine": (having(pause(4, 0, 4, machine="M1")), having(pause(4, 0, 4, machine="M2"))),
    "Break.duration": (having(pause(2, 0, 4)), having(pause(3, 0, 4))),
    "Break.between": (having(pause(2, 0, 4)), having(pause(2, 0, 40))),
}
"""For each field, two instances with different optima."""
each_field = pytest.mark.parametrize("field", CHANGES)


def pair(field):
    return [Instance(**deepcopy(BASE | keys)) for keys in CHANGES[field]]


def test_every_field_has_a_change_that_matters():
    fields = {f"{model.__name__}.{name}" for model in (Instance, Job, Side, *KINDS) for name in model.model_fields}
    assert fields - ONLY_FOR_PEOPLE == set(CHANGES)


@each_field
def test_both_oracles_see_it(field):
    short, long = sorted(pair(field), key=lambda instance: exhaustive(instance).makespan)
    best = exhaustive(short)
    assert best.makespan < exhaustive(long).makespan
    assert makespan_of(Plain.of(short), best) == best.makespan != makespan_of(Plain.of(long), best)


@each_field
def test_the_forms_and_the_shrinker_keep_it(field):
    for instance in pair(field):
        [uncut] = smaller(instance, lambda plain: iter([plain]))
        copies = [Plain.of(instance).instance(), uncut, Terms(matrix=True, listed_jobs=True).in_form(instance)]
        assert {exhaustive(copy).makespan for copy in copies} == {exhaustive(instance).makespan}


@each_field
def test_the_shrinker_can_get_rid_of_it(field):
    instance = pair(field)[1]
    while less := [other for cut in CUTS for other in smaller(instance, cut) if size_of(other) < size_of(instance)]:
        instance = less[0]
    assert (instance.format, instance.machines, instance.edges, len(instance.jobs)) == (
        "routeshop-instance/1",
        1,
        [],
        0,
    )
