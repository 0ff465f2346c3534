"""The exhaustive solver and the literal reading on days: against worked examples, the reference and each other."""

from dataclasses import replace
from itertools import product
from random import Random

import pytest

from routeshop import Instance, Solution
from routeshop_fuzz import exhaustive
from routeshop_fuzz._draws import draw
from routeshop_fuzz._exhaustive import has_schedule, optimum
from routeshop_fuzz._literal import claims_hold, makespan_of
from routeshop_fuzz._plain import Plain
from tests.fuzz.helpers import order, pause, shift, shop, window
from tests.reference import rows

ROAD = [("d", "a", 3)]
ONE_WAY = [("d", "a", 0), ("a", "b", 0), ("b", "d", 5)]
TEAM = {"T": ["M1", "M2"]}


def errand(*constraints, time=2):
    """Without constraints: there at 3, done at 5, home at 8."""
    return shop(ROAD, ("a", [time]), constraints=constraints)


EXAMPLES = {
    "a window holds the whole operation": (errand(window("J0", (0, 4), (6, 8))), 11),
    "touching windows are two": (errand(window("J0", (3, 4), (4, 5))), None),
    "no window at all": (errand(window("J0")), None),
    "a late shift": (errand(shift((10, 18))), 18),
    "a short shift": (errand(shift((10, 17))), None),
    "all shifts hold": (errand(shift((0, 9), (12, None)), shift((2, 30))), 20),
    "home for the night": (shop(ROAD, ("a", [2]), ("a", [2]), constraints=[shift((0, 9), (10, 19))]), 18),
    "a break in a drive": (errand(pause(1, 1, 2)), 9),
    "two breaks in a drive": (errand(pause(1, 0, 1), pause(2, 2, 4)), 11),
    "a break on the way home": (errand(pause(2, 7, 9)), 10),
    "a break at home": (errand(pause(2, 0, 10)), 8),
    "a break in no operation": (errand(pause(1, 4, 5)), 10),
    "nor one of 0": (errand(pause(0, 4, 4)), 9),
    "nor an operation of 0 in a break": (errand(pause(2, 4, 6), window("J0", (5, 5)), time=0), None),
    "but between two": (errand(pause(1, 3, 4), pause(1, 4, 5), window("J0", (4, 4)), time=0), 8),
    "a break past dawn": (errand(shift((5, None)), pause(4, 3, 7)), 15),
    "a break past dusk": (errand(shift((0, 8)), pause(4, 7, 11)), None),
    "a lag": (shop(ROAD, ("a", [2]), ("d", [1]), constraints=[order("J0", "J1", 9)]), 15),
    "a cycle": (shop(ROAD, ("a", [0]), ("a", [1]), constraints=[order("J0", "J1"), order("J1", "J0")]), None),
    "a cycle in one instant": (
        shop(ONE_WAY, ("b", [0]), ("a", [0]), directed=True, constraints=[order("J0", "J1"), order("J1", "J0")]),
        5,
    ),
    "an own depot": (shop(ROAD, ("a", [2, None]), ("d", [None, 1]), depots={"M1": "a"}), 2),
    "an idle machine counts 0": (shop(ROAD, ("d", [1, None]), constraints=[shift((50, 60), machine="M2")]), 1),
    "a team shares": (shop(ROAD, ("a", [2, 3]), ("a", [2, 4]), teams=TEAM), 9),
    "only what is done is bound": (shop(ROAD, ("a", [2, 3]), teams=TEAM, constraints=[window("J0", machine="M1")]), 9),
}


def drawn(seed):
    options = {"unit": False, "tiny": True, "directed": seed % 2 == 0, "constraints": True, "teams": seed % 3 == 0}
    return Plain.of(draw(Random(seed), **options))


def agreed_optimum(instance):
    plain, best = Plain.of(instance), exhaustive(instance)
    assert has_schedule(plain, 10**6) is (best.status == "optimal")
    if best.status == "optimal":
        assert makespan_of(plain, best) == best.makespan
        assert claims_hold(plain, best, best.makespan)
    return best.makespan


def least_of_all_starts(plain, horizon):
    choices = [
        [None] * (time is None or bool(plain.teams)) + ([] if time is None else [*range(horizon - time + 1)])
        for job in plain.jobs
        for time in job.times
    ]
    width = len(plain.machines)
    tables = ([starts[at : at + width] for at in range(0, len(starts), width)] for starts in product(*choices))
    return min({makespan_of(plain, Solution(starts=table)) for table in tables} - {None}, default=None)


@pytest.mark.parametrize(("instance", "makespan"), EXAMPLES.values(), ids=EXAMPLES)
def test_both_oracles_on_worked_examples(instance, makespan):
    assert agreed_optimum(instance) == makespan
    assert least_of_all_starts(Plain.of(instance), 20 if makespan is None else makespan) == makespan


@pytest.mark.parametrize(
    "row", [*rows("days/small"), *rows("days/small-teams")], ids=lambda row: row["instance"]["name"]
)
def test_both_oracles_on_the_reference(row):
    plain = Plain.of(instance := Instance(**row["instance"]))
    if "starts" in row:
        assert makespan_of(plain, Solution(starts=row["starts"])) == row["upper"]
    assert agreed_optimum(instance) == row.get("upper")


def test_no_start_times_at_all_beat_exhaustive_search():
    small = (
        plain
        for plain in map(drawn, range(400))
        if sum(len(job.times) - job.times.count(None) for job in plain.jobs) <= 3
    )
    outcomes = []
    for plain in small:
        best = optimum(plain, 10**5)
        if best is None or best.makespan <= 14:
            outcomes.append(best and best.makespan)
            assert least_of_all_starts(plain, 12 if best is None else best.makespan) == outcomes[-1], plain
    assert 3 < outcomes.count(None) < len(outcomes) - 10


@pytest.mark.parametrize("seed", range(30))
def test_the_search_for_days_agrees_with_that_for_shops(seed):
    plain = Plain.of(draw(Random(seed), unit=False, tiny=True, directed=seed % 2 == 0))
    plain = replace(plain, jobs=plain.jobs[: 9 // len(plain.machines)])
    as_day = replace(plain, depots={plain.machines[0]: plain.depot})
    assert optimum(as_day, 10**6).makespan == optimum(plain, 10**6).makespan


@pytest.mark.parametrize(
    ("route", "breaks", "holds"),
    [
        ([(0, "d", 0), (4, "a", 6), (9, "d", 9)], [(1, 2)], True),
        ([(0, "d", 0), (4, "a", 6), (9, "d", 9)], None, True),
        ([(0, "d", 0), (3, "a", 6), (9, "d", 9)], [(3, 4)], True),
        ([(0, "d", 0), (3, "a", 6), (9, "d", 9)], [(1, 2)], False),
        (None, [(0, 1)], True),
        (None, [(4, 5)], False),
        (None, [(6, 7)], False),  # home at 10
        (None, [(0, 2)], False),
        (None, [], False),
    ],
)
def test_the_literal_reading_of_given_breaks(route, breaks, holds):
    plain = Plain.of(errand(pause(1, 0, 7)))
    solution = Solution(starts=[[4]], routes=route and {"M1": route}, breaks=None if breaks is None else {"M1": breaks})
    assert makespan_of(plain, solution) == 9
    assert claims_hold(plain, solution, 9) is holds
