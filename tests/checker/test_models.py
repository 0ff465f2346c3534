"""Bad input is refused with its place and cause, and odd but sound input is not."""

import pytest
from pydantic import ValidationError

from routeshop_checker import InputError, Instance, Solution, _limits, _solution, check
from routeshop_checker._internal import Problem
from tests.checker.proofs import proved

PLAIN = {"depot": "a", "edges": [["a", "b", 2], ["c", "d", 1]], "machines": 2, "jobs": {"b": 1}}
MATRIX = {"edges": None, "vertices": ["b", "a"], "travel_times": [[0, 2], [2, 0]]}
JOB = {"name": "J", "vertex": "b"}


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"machnes": 2}, "unknown key 'machnes'; did you mean 'machines'"),
        ({"jobs": [JOB | {"time": [1, 1]}]}, "did you mean 'times'"),
        ({"???": 2}, "unknown key"),
        ({"format": "routeshop-instance/4"}, "format"),
        ({"colour": 2}, "unknown key 'colour'; the keys are format, name"),
        ({"directed": 1}, "directed"),
        ({"directed": True}, r"jobs\['b'\]: vertex 'b' cannot be left: no way leads from it back to the depot 'a'"),
        ({"directed": True, "edges": [["b", "a", 2]]}, "'b' is unreachable from the depot 'a': no way leads there"),
        ({"coordinates": {"z": [0, 0]}}, r"coordinates\['z'\]: unknown vertex"),
        ({"coordinates": {"a": [91, 0]}}, "coordinates.a.0"),
        ({"coordinates": {"a": [0, float("nan")]}}, "coordinates.a.1"),
        ({"jobs": {1: 2, "1": 3}}, "jobs: the name '1' is used twice"),
        ({"jobs": [JOB | {"times": {1, 2}}]}, "times: the order matters"),
        ({"edges": [{"a", "b", 2}]}, "edges: the order matters"),
        (MATRIX | {"vertices": {"a", "b"}}, "vertices: the order matters"),
        (MATRIX | {"travel_times": [{0, 2}, {2, 0}]}, "travel_times: the order matters"),
        (MATRIX | {"travel_times": [[0, None], [2, 0]]}, "'b' cannot be left"),
        (MATRIX | {"travel_times": [[0, 2], [None, 0]]}, "'b' is unreachable"),
        ({"edges": [["a", "b", -1]]}, "edges.0.2"),
        ({"edges": [["a", "b", 2.0]]}, "valid integer"),
        ({"edges": [["a", "b", True]]}, "valid integer"),
        ({"edges": [["a", "b", _limits.MAX_TIME + 1]]}, "less than or equal"),
        ({"edges": [["a", "b", 1], *(["a", leaf, _limits.MAX_TIME] for leaf in range(48))]}, "too large"),
        ({"depot": True}, "a string or an integer"),
        ({"depot": "a\ud800"}, "valid Unicode"),
        ({"name": "\udc00"}, "name"),
        ({"machines": 0}, "machines"),
        ({"machines": []}, "machines"),
        ({"machines": ["x", "y", "y"]}, "machines: the name 'y' is used twice"),
        ({"jobs": {"z": 1}}, r"jobs\['z'\]: unknown vertex 'z'"),
        ({"jobs": {"c": 1}}, "'c' is unreachable"),
        ({"jobs": [JOB | {"vertex": "d"}]}, r"jobs\[0\]: vertex 'd' is unreachable"),
        ({"jobs": [JOB, JOB]}, "jobs: the name 'J' is used twice"),
        ({"jobs": [JOB | {"times": [1]}]}, r"jobs\[0\].times: 1 times for 2 machines"),
        (MATRIX | {"edges": []}, "either 'edges', or"),
        (MATRIX | {"vertices": None}, "either 'edges', or"),
        (MATRIX | {"travel_times": None}, "either 'edges', or"),
        (MATRIX | {"vertices": ["a", "a"]}, "vertices: the name 'a'"),
        (MATRIX | {"depot": "z"}, "depot: unknown vertex 'z'"),
        (MATRIX | {"travel_times": [[0, 2]]}, "1 rows for 2 vertices"),
        (MATRIX | {"travel_times": [[0, 2], [2]]}, r"travel_times\[1\]: 1 entries"),
        (MATRIX | {"travel_times": [[0, 2], [2, 1]]}, r"travel_times\[1\]\[1\].*must be 0"),
    ],
)
def test_a_bad_instance(changes, words):
    with pytest.raises(ValidationError, match=words):
        Instance(**PLAIN | changes)


@pytest.mark.parametrize(
    ("changes", "bound"),
    [
        ({}, 6),
        (MATRIX, 6),
        (MATRIX | {"travel_times": [[None, 2], [7, 0]]}, 11),
        ({"directed": True, "edges": [["a", "b", 1], ["b", "c", 2], ["c", "a", 4]]}, 9),
        ({"jobs": {"b": 1, "c": 0}}, 6),
        ({"jobs": []}, 0),
        ({"jobs": [JOB | {"times": [1, None]}, {"name": "K", "vertex": "a", "times": [None, 7]}]}, 7),
        ({"jobs": [JOB]}, 6),
        ({"jobs": [JOB, {"name": "K", "vertex": "a", "times": [None, 7]}]}, 12),
        ({"jobs": [JOB | {"times": [None, None]}, {"name": "K", "vertex": "a", "times": [1, 2]}]}, 3),
        ({"edges": [["a", "b", 2], ["b", "a", 0], ["b", "b", 1]]}, 2),
        ({"edges": None, "jobs": {"a": 3}}, 3),
        ({"edges": [["a", "b", 10**15]], "jobs": {"b": 10**15}}, 3 * 10**15),
    ],
)
def test_an_ordinary_instance_and_its_free_bound(changes, bound):
    assert proved(Instance(**PLAIN | changes), None).bound == bound


@pytest.mark.parametrize(
    ("changes", "horizon"),
    [
        ({}, 17),
        (MATRIX, 9),
        (MATRIX | {"travel_times": [[0, 2], [1, 0]], "jobs": {"a": 1, "b": 1}}, 14),
        ({"edges": None, "jobs": {"a": 3}}, 3),
        ({"jobs": [JOB, {"name": "K", "vertex": "a", "times": [None, 7]}]}, 25),
    ],
)
def test_the_horizon_is_limited(monkeypatch, changes, horizon):
    monkeypatch.setattr(_limits, "MAX_HORIZON", horizon)
    Instance(**PLAIN | changes)
    monkeypatch.setattr(_limits, "MAX_HORIZON", horizon - 1)
    with pytest.raises(ValidationError, match="too large"):
        Instance(**PLAIN | changes)


def test_vertices_are_limited(monkeypatch):
    monkeypatch.setattr(_limits, "MAX_VERTICES", 4)
    Instance(**PLAIN)
    with pytest.raises(ValidationError, match="5 vertices, and the limit is 4"):
        Instance(**PLAIN | {"edges": [*PLAIN["edges"], ["a", "e", 1]]})


def test_names():
    instance = Instance(depot=7, edges=[(1, "7", 1)], machines=2, jobs={1: 2, "7": 1})
    assert (Problem(instance).vertices, Problem(instance).machines) == (["7", "1"], ["M1", "M2"])
    table = Problem(instance).table
    assert (table.names, table.vertex.tolist()) == (["1#1", "1#2", "7#1"], [1, 1, 0])


def test_operations_are_limited_before_they_are_expanded(monkeypatch):
    with pytest.raises(InputError, match="1000000000000 jobs on 2 machines"):
        _ = Problem(Instance(**PLAIN | {"jobs": {"b": 10**12}})).table
    monkeypatch.setattr("routeshop_checker._problem.MAX_OPERATIONS", 6)
    assert Problem(Instance(**PLAIN | {"jobs": {"b": 3}})).table.times.shape == (3, 2)
    with pytest.raises(InputError, match="over the limit of 6"):
        _ = Problem(Instance(**PLAIN | {"jobs": {"b": 4}})).table


@pytest.mark.parametrize(
    "fields",
    [
        {"starts": [[1.5]]},
        {"starts": {"J": [True]}},
        {"starts": {"\ud800": [0]}},
        {"makespan": 10**5000},
        {"routes": {"M1": [[0, "a"]]}},
        {"format": "routeshop-instance/1"},
    ],
    ids=range(6),
)
def test_a_bad_solution(fields):
    with pytest.raises(ValidationError) as caught:
        Solution(**fields)
    assert caught.value.errors()[0]["loc"][0] in fields


def test_the_instance_and_the_display_are_no_part_of_a_solution(monkeypatch):
    monkeypatch.setattr(_solution, "_displays", [])
    solution = Solution(makespan=3)
    solution._instance = Instance(**PLAIN)
    assert solution == Solution(makespan=3) != Solution(makespan=4)
    assert solution._repr_html_() is None
    _solution.set_display(lambda shown: f"<b>{shown.makespan}</b>")
    assert solution._repr_html_() == "<b>3</b>"


@pytest.mark.parametrize(
    ("changes", "version"),
    [
        ({"format": "routeshop-instance/2", "directed": False}, 1),
        (MATRIX, 1),
        ({"directed": True, "jobs": {}}, 2),
        ({"format": "routeshop-instance/1", "coordinates": {"a": [45, 9.5]}}, 2),
        (MATRIX | {"travel_times": [[0, 2], [3, 0]]}, 2),
        (MATRIX | {"travel_times": [[0, None], [None, 0]], "jobs": {}}, 2),
    ],
)
def test_an_instance_has_the_oldest_format_that_holds_it(changes, version):
    dumped = Instance(**PLAIN | changes).model_dump()
    assert dumped["format"] == f"routeshop-instance/{version}"
    assert version == 2 or not dumped.keys() & {"directed", "coordinates"}


@pytest.mark.parametrize(
    ("fields", "words"),
    [
        ({"starts": [{4, 5}]}, "starts: the order matters"),
        ({"starts": {(4, 5)}}, "starts: the order matters"),
        ({"starts": {1: [0], "1": [1]}}, "starts: the name '1' is used twice"),
        ({"routes": {1: [], "1": []}}, "routes: the name '1' is used twice"),
        ({"routes": {"M1": {(0, "a", 0)}}}, "routes: the order matters"),
        ({"routes": {"M1": [{0, "a", 1}]}}, "routes: the order matters"),
    ],
)
def test_a_solution_that_pydantic_would_reorder_or_shorten(fields, words):
    with pytest.raises(ValidationError, match=words):
        Solution(**fields)


def test_only_the_first_of_many_bad_items_is_reported():
    for model, fields in (Solution, {"starts": {"J": [0.5] * 9, "K": "x"}}), (Instance, PLAIN | {"edges": [0] * 9}):
        with pytest.raises(ValidationError) as caught:
            model(**fields)
        assert caught.value.error_count() == 1


def test_edited_models_are_validated_again():
    instance, solution = Instance(**PLAIN | {"jobs": [JOB]}), Solution(starts={"J": [2, 3]})
    solution.routes = {"M1": [[0, "a", 0], [2, "b", 3], [5, "a", 5]]}
    assert check(instance, solution).optimal
    with pytest.raises(InputError, match=r"starts\['J'\]\[0\]: must be a valid integer, not 2.9"):
        check(instance, solution.model_copy(update={"starts": {"J": [2.9, 3]}}))
    for times, words in ([1, -1], "times"), ({1, 2}, "the order matters"), ([1], "1 times for 2 machines"):
        instance.jobs[0].times = times
        with pytest.raises(InputError, match=words):
            check(instance, solution)
    instance.jobs[0].times = [1, 2]
    assert check(instance, solution).makespan == 7
