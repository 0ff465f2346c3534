"""A certificate that costs too much is not verified, which is no violation. The rules ask before they spend."""

import pytest

from routeshop_checker import InputError, Instance, Solution, _check, _meter, check
from routeshop_checker._meter import Meter, TooCostlyError
from routeshop_checker._rules import feasibility
from tests.checker.proofs import holds, proved


def star(places, listed=(), cuts=()):
    names = [str(place) for place in range(places)]
    instance = Instance(
        depot="0", edges=[("0", name, 1) for name in names[1:]], machines=1, jobs=dict.fromkeys(names[1:], 1)
    )
    leaf = {"scale": 1, "degrees": [0] + [1] * (places - 1), "cuts": []}
    tours = {"listed": list(listed), "cuts": list(cuts), "tree": [leaf]}
    return instance, {"bound": 3 * (places - 1), "places": names, "tours": tours}


@pytest.mark.parametrize(("limit", "words"), [("STEPS", "steps of work"), ("BYTES", "MB of memory")])
def test_past_the_limit_a_schedule_is_valid_and_not_optimal(monkeypatch, limit, words):
    instance, certificate = star(200)
    solution = Solution(starts=[[3 * job + 1] for job in range(199)], certificate=certificate)
    assert check(instance, solution).optimal
    monkeypatch.setattr(_meter, limit, 500_000)
    verdict = check(instance, solution)
    assert (verdict.valid, verdict.optimal, verdict.certified_bound) == (True, False, 201)
    assert words in verdict.notes[0]


@pytest.mark.parametrize("places", [24, 70, 900])
def test_a_table_that_is_too_large_is_never_begun(places):
    instance, certificate = star(places)
    assert f"the table of subsets for {places} places" in proved(instance, certificate | {"tours": None}).gave_up


def test_the_distances_among_places_are_paid_for():
    found = proved(*star(12_000))
    assert ("memory is reached in the distances" in found.gave_up, found.facts.bound) == (True, found.bound)


def test_cuts_that_no_leaf_uses_are_paid_for(monkeypatch):
    monkeypatch.setattr(_meter, "STEPS", 10**7)
    assert holds(*star(100, [list(range(100))], [{"tour": 0}] * 50))
    assert "the cuts of the proof" in proved(*star(100, [list(range(100))], [{"tour": 0}] * 100)).gave_up


def test_the_allowance_for_roads_pays_only_for_searches():
    meter = Meter(roads=2)
    meter.search(_meter.STEPS_A_ROAD)
    meter.search(_meter.STEPS_A_ROAD + 5)
    meter.spend(_meter.STEPS - 5, "a rule")
    with pytest.raises(TooCostlyError, match="5,000,000,000 steps of work is reached in the distances"):
        meter.search(1)
    meter.allow(1)
    meter.spend(0, "a rule")


def test_roads_add_to_the_memory():
    Meter(roads=2).hold(_meter.BYTES + 2 * _meter.BYTES_A_ROAD, "a rule")
    with pytest.raises(TooCostlyError):
        Meter(roads=2).hold(_meter.BYTES + 2 * _meter.BYTES_A_ROAD + 1, "a rule")


def test_memory_is_given_back_at_the_end_of_a_scope():
    meter = Meter()
    meter.hold(1, "a rule")
    for _ in range(2):
        with meter.scope():
            meter.hold(_meter.BYTES - 1, "a rule")
    with pytest.raises(TooCostlyError, match="1,000 MB of memory is reached in a rule"):
        meter.hold(_meter.BYTES, "a rule")


def test_work_that_was_refused_is_not_counted():
    meter = Meter()
    with pytest.raises(TooCostlyError):
        meter.spend(_meter.STEPS + 1, "a rule")
    meter.spend(_meter.STEPS, "a rule")


def line(length, directed):
    """The first machine skips every job. The way back on one-way roads takes twice as long."""
    edges = [(vertex, vertex + 1, 1) for vertex in range(length)]
    edges += [(head, tail, 2) for tail, head, _ in edges] * directed
    jobs = [{"name": vertex, "vertex": vertex, "times": [None, 1]} for vertex in (1, 2)]
    return Instance(depot=0, edges=edges, directed=directed, machines=2, jobs=jobs)


@pytest.fixture
def no_searches(monkeypatch):
    monkeypatch.setattr(_meter, "STEPS", 0)
    monkeypatch.setattr(_meter, "STEPS_A_ROAD", 0)
    monkeypatch.setattr(feasibility, "STEPS_A_MACHINE", 0)
    monkeypatch.setattr(_check, "STEPS_FOR_TRAVEL", 0)


STARTS = [[None, 1], [None, 3]]
IDLE = {"M1": [(0, "0", 0)]}


@pytest.mark.usefixtures("no_searches")
@pytest.mark.parametrize(("length", "directed"), [(200, False), (200, True), (90, False)])
def test_past_the_limit_routes_show_that_there_is_time_to_travel(length, directed):
    back = 1 + directed
    route = [(0, "0", 0), (1, "1", 2), (3, "2", 4), (4 + back, "1", 4 + back), (4 + 2 * back, "0", 4 + 2 * back)]
    verdict = check(line(length, directed), Solution(starts=STARTS, routes=IDLE | {"M2": route}))
    assert (verdict.optimal, verdict.makespan, verdict.travel) == (True, 4 + 2 * back, None)
    assert "the limit of 0 steps of work is reached in the distances" in verdict.notes[0]
    for starts, routes in (STARTS, {}), (STARTS, IDLE), ([[None, 1], [None, 2]], IDLE | {"M2": route}):
        with pytest.raises(InputError, match=r"limit of 0 steps.*give every machine a route"):
            check(line(length, directed), Solution(starts=starts, routes=routes))


@pytest.mark.usefixtures("no_searches")
def test_the_limit_on_shortest_paths_names_the_way_to_lift_it(monkeypatch):
    with pytest.raises(InputError, match="ROUTESHOP_UNLIMITED_PATHS=1"):
        check(line(200, False), Solution(starts=STARTS))
    monkeypatch.setenv("ROUTESHOP_UNLIMITED_PATHS", "1")
    verdict = check(line(200, False), Solution(starts=STARTS))
    assert (verdict.optimal, verdict.travel, verdict.notes) == (True, 4, [])


@pytest.mark.usefixtures("no_searches")
def test_past_the_limit_a_machine_without_jobs_stays_in_the_depot():
    edges = [(0, 1, 99), *((0, vertex, 1) for vertex in range(2, 200))]
    instance = Instance(depot=0, edges=edges, machines=2, jobs=[{"name": "J", "vertex": 2, "times": [None, 1]}])
    routes = IDLE | {"M2": [(0, "0", 0), (1, "2", 2), (3, "0", 3)]}
    verdict = check(instance, Solution(starts=[[None, 1]], routes=routes))
    assert (verdict.makespan, verdict.travel) == (3, None)


@pytest.mark.usefixtures("no_searches")
def test_past_the_limit_another_violation_still_decides():
    verdict = check(line(200, False), Solution(starts=[[None, 1], [None, 1]]))
    assert ([violation.rule for violation in verdict.violations], verdict.makespan) == (["machine-overlap"], None)


def test_the_travel_has_work_of_its_own_and_many_machines_leave_less_for_the_certificate(monkeypatch):
    monkeypatch.setattr(_meter, "STEPS_A_ROAD", 0)
    monkeypatch.setattr(_meter, "STEPS", 2 * feasibility.STEPS_A_MACHINE)
    certificate = {"bound": 7, "machine": "M2", "places": ["0", "1", "2"]}
    verdict = check(line(200, False), Solution(starts=STARTS, certificate=certificate))
    assert (verdict.feasible, verdict.travel) == (True, 4)
    assert "is reached in the places" in verdict.notes[0]


def test_millions_of_missing_start_times_are_not_named():
    instance = Instance(depot="o", machines=3, jobs={"o": 10**7})
    verdict = check(instance, Solution(starts=[[0, 1]], makespan=1))
    assert ([violation.rule for violation in verdict.violations], verdict.notes) == (["missing-operation"], [])
    assert "30,000,000 operations, and the solution at most 2 start times" in verdict.violations[0].message
    with pytest.raises(InputError, match="over the limit of 30000000 operations"):
        check(Instance(depot="o", machines=4, jobs={"o": 10**7}), Solution(starts=[]))


@pytest.mark.parametrize(("most", "violations"), [(2, 1), (3, 5), (4, 5)])
def test_skipped_operations_are_not_missing(monkeypatch, most, violations):
    monkeypatch.setattr("routeshop_checker._rules.operations.MAX_MISSING", most)
    jobs = [{"name": "A", "vertex": "o"}, {"name": "B", "vertex": "o", "times": [None, None, 0]}]
    jobs.append({"name": "C", "vertex": "o"})
    assert (
        len(check(Instance(depot="o", machines=3, jobs=jobs), Solution(starts={"A": [0, 1]})).violations) == violations
    )


def test_a_long_vertex_is_not_repeated_in_a_million_names():
    name = "x" * 1000
    with pytest.raises(InputError, match="1,000,000,000 characters, and the limit is 100,000,000"):
        check(Instance(depot=name, machines=1, jobs={name: 10**6}), Solution(starts=[[0] * 10**6]))
