"""Frozen certificates verify, a wrong one is refused with its reason, and a costly one is only not certified."""

import json
from pathlib import Path

import pytest

from routeshop_checker import Instance, Solution, check
from routeshop_checker._internal import MAX_START, Context, LongTours, Problem, RoundTrip, verified_places
from tests.checker.proofs import holds, proved

FROZEN = Path(__file__).parent.parent / "frozen"


def frozen(rule):
    instance, solution = (
        json.loads((FROZEN / f"{rule}-{kind}-1.json").read_text()) for kind in ("instance", "solution")
    )
    return Instance(**instance), Solution(**solution)


TREE, SOLVED = frozen("weights")
CERTIFICATE = SOLVED.certificate
FREE = 17

SQUARE = Instance(
    depot="a",
    edges=[("a", "b", 2), ("b", "c", 2), ("c", "d", 2), ("d", "a", 2), ("c", "c2", 0), ("x", "y", 1)],
    machines=["short", "long"],
    jobs=[
        {"name": vertex, "vertex": vertex, "times": [None if vertex == "d" else 0, 1]}
        for vertex in ("b", "c", "c2", "d")
    ],
)
RING = Instance(depot=0, edges=[(v, (v + 1) % 4, 10) for v in range(4)], machines=3, jobs={1: 1, 2: 1, 3: 1})
ONLY_TOUR = {
    "listed": [[0, 1, 2, 3]],
    "cuts": [{"tour": 0}],
    "tree": [{"scale": 1, "degrees": [10, 10, 10, 10], "cuts": [[0, 10]]}],
}
MIDDLE = {"rule": "weights", "tracked": [2], "tree": [{"slots": [[2, 21, 1]], "splits": []}]}
BY_LIST = {"bound": 44, "places": ["0", "1", "2", "3"], "tours": ONLY_TOUR, "crowding": MIDDLE}


@pytest.mark.parametrize(
    ("rule", "optimum"), [("free", 7), ("tour", 16), ("count", 14), ("weights", 20), ("list", 1174)]
)
def test_frozen_files(rule, optimum):
    instance, solution = frozen(rule)
    verdict = check(instance, solution)
    assert (verdict.optimal, verdict.certified_bound, verdict.notes) == (True, optimum, [])
    assert proved(instance, solution.certificate | {"bound": optimum + 1}).fault


def test_a_weak_certificate_still_gets_the_free_bound():
    assert proved(TREE, {"bound": 3}) == proved(TREE, {"bound": FREE}) == proved(TREE, None)


@pytest.mark.parametrize(
    ("changes", "reason"),
    [
        ({"format": "routeshop-certificate/4"}, "certificate.format"),
        ({"factor": 0}, "certificate.factor"),
        ({"a\nb": 0}, "certificate.'a\\nb'"),
        ({"clauses": {}}, "they are a proof by themselves"),
        ({"bound": 20.0}, "certificate.bound"),
        ({"bound": 10**5000}, "certificate.bound"),
        ({"bound": MAX_START + 1}, "every instance has a schedule"),
        ({"proof": 1}, "certificate.proof"),
        ({"places": None}, "the free rule proves only 17, not 20"),
        ({"machine": "M8"}, "no machine 'M8'"),
        ({"places": []}, "the first must be the depot"),
        ({"places": ["1", "0", "2", "3", "4"]}, "the first must be the depot"),
        ({"places": ["0", "1", "2", "3"]}, "the jobs in '4' are in none"),
        ({"places": ["0", "1", "2", "3", "4", "4"]}, "at distance 0"),
        ({"places": ["0", "1", "2", "3", "4", "5"]}, "'5' is no vertex"),
        ({"crowding": None}, "a tour of length 12 fits in the allowance 13"),
        ({"crowding": None, "bound": 19}, "a tour of length 12 fits in the allowance 12"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_wrong_certificate(changes, reason):
    verdict = check(TREE, SOLVED.model_copy(update={"certificate": CERTIFICATE | changes}))
    (violation,) = verdict.violations
    assert (violation.rule, verdict.certified_bound, verdict.feasible, verdict.optimal) == (
        "certificate",
        FREE,
        True,
        False,
    )
    assert reason in violation.message


def test_the_tour_rule_is_about_the_jobs_of_one_machine():
    star = [("o", leaf, 2) for leaf in "abc"]
    jobs = [
        {"name": leaf, "vertex": leaf, "times": times}
        for leaf, times in zip("abc", ([0, 1], [3, 1], [None, 1]), strict=True)
    ]
    instance = Instance(depot="o", edges=star, machines=2, jobs=jobs)
    for certificate, bound in ({"places": list("oab")}, 11), ({"places": list("oabc"), "machine": "M2"}, 15):
        assert holds(instance, certificate | {"bound": bound})
        assert proved(instance, certificate | {"bound": bound + 1}).fault


def test_jobs_at_distance_0_share_a_place_and_listed_unit_jobs_count():
    edges = [("0", "1", 2), ("0", "2", 2), ("2", "twin", 0)]
    jobs = [{"name": name, "vertex": vertex} for name, vertex in enumerate(["1", "1", "1", "2", "twin"])]
    instance, certificate = Instance(depot="0", edges=edges, machines=5, jobs=jobs), frozen("count")[1].certificate
    assert holds(instance, certificate)
    assert proved(instance, certificate | {"bound": 15}).fault


@pytest.mark.parametrize(
    ("changes", "reason"),
    [
        ({"machine": "short"}, "no job in 'd'"),
        ({"machine": "short", "places": list("adbc")}, "no job in 'd'"),
        ({"places": [*"abcd", "c2"]}, "at distance 0"),
        ({"places": [*"abcd", "x"]}, "'x' is no vertex that the depot reaches"),
        ({"crowding": {"rule": "count", "place": 1}}, "every operation to take 1"),
    ],
)
def test_wrong_places(changes, reason):
    certificate = {"bound": 13, "machine": "long", "places": list("abcd")}
    assert reason in proved(SQUARE, certificate | changes).fault


def test_crowding_on_a_list_of_tours():
    assert holds(RING, BY_LIST)
    assert proved(RING, BY_LIST | {"bound": 45}).fault
    assert "tours.tree" in proved(RING, BY_LIST | {"tours": ONLY_TOUR | {"tree": []}}).fault


def test_a_listed_tour_stands_for_both_directions():
    def priced(*times):
        leaf = {"slots": [[1, time, 1] for time in times], "splits": []}
        return proved(RING, BY_LIST | {"crowding": {"rule": "plans", "tracked": [1], "tree": [leaf]}})

    assert priced(10, 32).bound == 44
    assert "3 plans of weight 0 fit" in priced(10).fault
    assert "3 plans of weight 0 fit" in priced(32).fault


def test_the_facts_name_what_was_verified():
    assert proved(TREE, None).facts.bound == FREE
    assert proved(SQUARE, None).facts == RoundTrip(4, 8, "c", machine="long")
    crowded = Instance(depot="o", edges=[("o", "v", 2)], machines=3, jobs={"v": 1, "o": 1})
    assert proved(crowded, None).facts == RoundTrip(3, 4, "v", job="v#1")
    long = Instance(depot="o", edges=[("o", "v", 2)], machines=2, jobs=[{"name": "J", "vertex": "v", "times": [3, 4]}])
    assert proved(long, None).facts == RoundTrip(7, 4, "v", job="J")
    assert proved(star(2, 1), {"bound": 15, "places": list("oabc")}).facts == LongTours("M1", list("oabc"), 3, 12)


def star(leg, time, machines=1):
    jobs = [{"name": leaf, "vertex": leaf, "times": [time] * machines} for leaf in "abc"]
    return Instance(depot="o", edges=[("o", leaf, leg) for leaf in "abc"], machines=machines, jobs=jobs)


def test_a_factor_carries_a_proof_over_to_longer_times():
    jobs = [
        {"name": name, "vertex": vertex, "times": [30] * 7}
        for name, vertex in enumerate(vertex for vertex, count in TREE.jobs.items() for _ in range(count))
    ]
    edges = [(tail, head, 30 * time) for tail, head, time in TREE.edges]
    scaled = Instance(depot=TREE.depot, edges=edges, machines=7, jobs=jobs)
    assert holds(scaled, CERTIFICATE | {"bound": 600, "factor": 30})
    assert proved(scaled, CERTIFICATE | {"bound": 600, "factor": 30}).factor == 30
    assert proved(scaled, CERTIFICATE | {"bound": 630, "factor": 30}).fault
    assert "every operation to take 1" in proved(scaled, CERTIFICATE | {"bound": 600}).fault


@pytest.mark.parametrize(("leg", "time", "bound"), [(4, 2, 29), (5, 2, 30), (4, 3, 30)])
def test_a_factor_must_divide_everything(leg, time, bound):
    assert holds(star(4, 2), {"bound": 30, "factor": 2, "places": list("oabc")})
    assert (
        "factor: 2 must divide" in proved(star(leg, time), {"bound": bound, "factor": 2, "places": list("oabc")}).fault
    )


def test_a_proof_for_tours_covers_the_whole_allowance_and_listed_tours_end_in_the_depot():
    def tours(bound, **changes):
        return proved(RING, {"bound": bound, "places": list("0123"), "tours": ONLY_TOUR | changes})

    unlisted = {"listed": [], "cuts": [], "tree": [{"scale": 1, "degrees": [5] * 4, "cuts": []}]}
    assert tours(43).bound == tours(43, **unlisted).bound == 43
    assert "a tour of length 40 fits" in tours(44).fault
    assert "give 40, not more than 1 times 40" in tours(44, **unlisted).fault


def test_the_jobs_of_all_vertices_of_a_place_are_added_up():
    instance = Instance(depot="o", edges=[("o", "a", 1), ("a", "b", 0)], machines=1, jobs={"a": 2, "b": 3})
    assert verified_places(Context.of(Problem(instance)), None, ["o", "b"]).jobs == [0, 5]


@pytest.mark.parametrize(
    ("jobs", "facts"),
    [
        ([], RoundTrip(0, 0, "o", machine="M1")),
        ([("o", None), ("v", None), ("v", None)], RoundTrip(3, 10, "v", machine="M1")),
        ([("o", None), ("v", None)], RoundTrip(3, 10, "v", job="1")),
        ([("o", [4, 0, 0]), ("o", [4, 0, 0]), ("v", [None, 1, None])], RoundTrip(1, 10, "v", machine="M2")),
        ([("o", [4, 4, 0]), ("v", [1, 1, 1]), ("o", [None, None, None])], RoundTrip(5, 10, "v", machine="M1")),
        ([("o", [None, 4, 4]), ("v", [1, None, None])], RoundTrip(1, 10, "v", machine="M1")),
        ([("v", [3, 4, 0])], RoundTrip(7, 10, "v", job="0")),
    ],
)
def test_the_free_rule_names_its_witness(jobs, facts):
    listed = [{"name": name, "vertex": vertex, "times": times} for name, (vertex, times) in enumerate(jobs)]
    instance = Instance(depot="o", edges=[("o", "v", 5)], machines=3, jobs=listed)
    for certificate in None, {"bound": 99}, {"bound": 99, "places": ["o", "v"], "crowding": {}}:
        assert proved(instance, certificate).facts == facts


@pytest.mark.parametrize("other", [{"places": []}, {"tours": {}}, {"crowding": {}}])
def test_clauses_stand_alone(other):
    certificate = {"bound": 99, "clauses": {"jobs": [], "machines": [], "stops": [], "lemmas": [":"]}}
    assert proved(RING, certificate).fault == "clauses.lemmas.0: its hints end without a contradiction"
    assert "a proof by themselves" in proved(RING, certificate | other).fault


def test_dividing_is_exact_and_keeps_zeros_and_skipped_operations():
    large = 2**52 + 1
    jobs = [{"name": "J", "vertex": "a", "times": [None, 0, 2 * large]}]
    network = {"vertices": ["o", "a", "b"], "travel_times": [[0, 4, None], [6, 0, 0], [None, 2, 0]]}
    problem = Problem(Instance(depot="o", **network, machines=3, jobs=jobs))
    half = problem.divided(problem.common_factor)
    assert (half.table.times.tolist(), half.matrix.tolist()) == ([[-1, 0, large]], [[0, 2, -1], [3, 0, 0], [-1, 1, 0]])
    assert half.matrix.dtype == half.table.times.dtype == "int64"


def test_unit_times_have_no_factor_and_a_halved_bound_is_about_halved_times():
    assert "factor: 2 must divide" in proved(RING, {"bound": 86, "factor": 2, "places": list("0123")}).fault
    assert "a tour of length 12 fits" in proved(star(4, 2), {"bound": 32, "factor": 2, "places": list("oabc")}).fault
