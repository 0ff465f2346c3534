"""Frozen certificates verify, a wrong one is refused with its reason, and a costly one is only not certified."""

import json
from pathlib import Path

import pytest

from routeshop_checker import Instance, Solution, check
from routeshop_checker._certificate import Proved, certified_bound
from routeshop_checker._limits import MAX_DEPTH, MAX_START, MAX_WEIGHT

FROZEN = Path(__file__).parent.parent / "frozen"


def frozen(rule):
    instance, solution = (
        json.loads((FROZEN / f"{rule}-{kind}-1.json").read_text()) for kind in ("instance", "solution")
    )
    return Instance(**instance), Solution(**solution)


TREE, SOLVED = frozen("weights")
CERTIFICATE = SOLVED.certificate
FREE = 17
NODES = CERTIFICATE["crowding"]["tree"]
SPLIT = {"place": 1, "unit": 1, "by": 99, "at_most": 0}
EMPTY = {"slots": [], "splits": []}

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


def weights(**changes):
    return {"crowding": CERTIFICATE["crowding"] | changes}


@pytest.mark.parametrize(
    ("rule", "optimum"), [("free", 7), ("tour", 16), ("count", 14), ("weights", 20), ("list", 1174)]
)
def test_frozen_files(rule, optimum):
    instance, solution = frozen(rule)
    verdict = check(instance, solution)
    assert (verdict.optimal, verdict.certified_bound, verdict.notes) == (True, optimum, [])
    assert certified_bound(instance, solution.certificate | {"bound": optimum + 1}).fault


def test_a_weak_certificate_still_gets_the_free_bound():
    assert certified_bound(TREE, {"bound": 3}) == certified_bound(TREE, {"bound": FREE}) == Proved(FREE)


@pytest.mark.parametrize(
    ("changes", "reason"),
    [
        ({"format": "routeshop-certificate/2"}, "certificate.format"),
        ({"bound": 20.0}, "certificate.bound"),
        ({"bound": 10**5000}, "certificate.bound"),
        ({"bound": MAX_START + 1}, "every instance has a schedule"),
        ({"bound": MAX_START}, "one after another"),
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
        ({"bound": 24}, "fit in the capacity"),
        ({"bound": 25}, "one after another are home by 24"),
        ({"crowding": {}}, "crowding.rule"),
        ({"crowding": {"rule": "count"}}, "crowding.place"),
        ({"crowding": {"rule": "count", "place": 0}}, "0 is no place with jobs"),
        ({"crowding": {"rule": "count", "place": 5}}, "5 is no place with jobs"),
        ({"crowding": {"rule": "count", "place": 1}}, "enough for all 7 machines"),
        (weights(tracked=[0]), "tracked: 0 is no place with jobs"),
        (weights(tracked=[5]), "tracked: 5 is no place with jobs"),
        (weights(tree=[]), "ends with 1 cases open"),
        (weights(tree=NODES[:-1]), "ends with 1 cases open"),
        (weights(tree=[*NODES, EMPTY]), f"tree.{len(NODES)}: the tree has ended"),
        (weights(tree=[EMPTY]), "tree.0: 7 plans of weight 0 fit in the capacity 0"),
        (weights(tree=[SPLIT | {"place": 0}]), "unit 1 of place 0 is not tracked"),
        (weights(tree=[SPLIT], tracked=[2]), "unit 1 of place 1 is not tracked"),
        (weights(tree=[SPLIT | {"unit": 0}]), "unit 0 of place 1"),
        (weights(tree=[SPLIT | {"unit": 2}]), "unit 2 of place 1"),
        (weights(tree=[SPLIT, EMPTY]), "tree.1: 0 multipliers for 1 splits"),
        (weights(tree=[SPLIT, *[EMPTY | {"splits": [1]}] * 2]), "tree.2: 7 plans of weight -1 fit in the capacity -1"),
        (weights(tree=[EMPTY | {"slots": [[0, 1, 1]]}]), "not tracked"),
        (weights(tree=[EMPTY | {"slots": [[1, 1, 1], [1, 1, 2]]}]), "two weights"),
        (weights(tree=[EMPTY | {"slots": [[1, 1, -1]]}]), "crowding.tree.0"),
        (weights(tree=[EMPTY | {"slots": [[1, 1, MAX_WEIGHT]]}]), "fit in the capacity"),
        (weights(tree=[SPLIT] * MAX_DEPTH), "cases open"),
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
        assert certified_bound(instance, certificate | {"bound": bound}) == Proved(bound)
        assert certified_bound(instance, certificate | {"bound": bound + 1}).fault


def test_jobs_at_distance_0_share_a_place_and_listed_unit_jobs_count():
    edges = [("0", "1", 2), ("0", "2", 2), ("2", "twin", 0)]
    jobs = [{"name": name, "vertex": vertex} for name, vertex in enumerate(["1", "1", "1", "2", "twin"])]
    instance, certificate = Instance(depot="0", edges=edges, machines=5, jobs=jobs), frozen("count")[1].certificate
    assert certified_bound(instance, certificate) == Proved(14)
    assert "has 6 times" in certified_bound(instance, certificate | {"bound": 15}).fault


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
    assert reason in certified_bound(SQUARE, certificate | changes).fault


def test_crowding_on_a_list_of_tours():
    assert certified_bound(RING, BY_LIST) == Proved(44)
    assert "capacity" in certified_bound(RING, BY_LIST | {"bound": 45}).fault
    assert "needs the table" in certified_bound(RING, BY_LIST | {"crowding": {"rule": "count", "place": 2}}).fault
    assert "tours.tree" in certified_bound(RING, BY_LIST | {"tours": ONLY_TOUR | {"tree": []}}).fault


@pytest.mark.parametrize(
    ("changes", "limit"),
    [
        (weights(tree=[SPLIT] * (MAX_DEPTH + 1)), "deeper than 200"),
        (weights(tree=[EMPTY | {"slots": [[1, 1, MAX_WEIGHT + 1]]}]), "a weight above"),
        (weights(tree=[SPLIT, EMPTY | {"splits": [2**64]}]), "a weight above"),
    ],
)
def test_a_costly_certificate_is_no_violation(changes, limit):
    verdict = check(TREE, SOLVED.model_copy(update={"certificate": CERTIFICATE | changes}))
    assert (verdict.valid, verdict.optimal, verdict.certified_bound) == (True, False, FREE)
    assert limit in verdict.notes[0]


@pytest.mark.parametrize(
    ("name", "listed", "needed"),
    [
        ("places.MAX_PLACES", False, 5),
        ("refutation.MAX_TABLE_PLACES", False, 5),
        ("weights.MAX_STATES", False, 6),
        ("states.MAX_STATES", False, 27),
        ("states.MAX_STATE_STEPS", False, 135),
        ("lightest.MAX_CELLS", False, 60),
        ("weights.MAX_TREE_CELLS", False, 15840),
        ("finishing.MAX_LIST_STEPS", True, 32),
    ],
)
def test_each_limit(monkeypatch, name, listed, needed):
    """What a frozen certificate costs must not grow, or a later release would give up on old ones."""
    instance, certificate = (RING, BY_LIST) if listed else (TREE, CERTIFICATE)
    monkeypatch.setattr(f"routeshop_checker._certificate.{name}", needed)
    assert certified_bound(instance, certificate) == Proved(certificate["bound"])
    monkeypatch.setattr(f"routeshop_checker._certificate.{name}", needed - 1)
    proved = certified_bound(instance, certificate)
    assert (proved.bound, proved.fault) == (certified_bound(instance, None).bound, None)
    assert proved.gave_up


def test_a_case_stays_open_while_its_sibling_is_split():
    assert "3 cases open" in certified_bound(TREE, CERTIFICATE | weights(tree=[SPLIT, SPLIT])).fault
