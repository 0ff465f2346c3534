"""The exhaustive solver, the literal reading and the strategies."""

from itertools import product
from random import Random

import pytest
from hypothesis import HealthCheck, Phase, find, given, settings

import routeshop_fuzz
from routeshop import Instance, Solution
from routeshop_fuzz import exhaustive
from routeshop_fuzz._bounds import published_ratio, standard_bound
from routeshop_fuzz._case import Case
from routeshop_fuzz._draws import draw
from routeshop_fuzz._exhaustive.shops import Search
from routeshop_fuzz._kinds import kinds_of
from routeshop_fuzz._literal import claims_hold, makespan_of
from routeshop_fuzz._plain import Plain
from tests.fuzz.helpers import shop
from tests.reference import rows

SEEDED = settings(derandomize=True, database=None, deadline=None, suppress_health_check=list(HealthCheck))


TIGHT = shop([("d", "a", 1)], ("d", [4, 0]), ("a", [2, 4]), ("a", [2, 4]))
SECOND_VISIT = Instance(depot="d", edges=[("d", "a", 1), ("a", "b", 1)], machines=3, jobs={"a": 2, "b": 1})


ONE_WAY = [("d", "a", 0), ("a", "b", 0), ("b", "d", 5)]


@pytest.mark.parametrize("row", [*rows("unit/tiny"), *rows("directed")])
def test_exhaustive_search_gives_the_reference_optimum(row):
    instance = Instance(**row["instance"])
    best = exhaustive(instance)
    assert best.makespan == row.get("optimum", row.get("lower")) == makespan_of(Plain.of(instance), best)


@pytest.mark.parametrize("seed", range(40))
def test_no_start_times_at_all_beat_exhaustive_search(seed):
    """The literal reading judges every way to start four operations, on one-way roads with zeros."""
    random = Random(seed)
    pairs = ["da", "ab", "bd", *random.sample(["ad", "ba", "db"], random.randint(0, 3))]
    edges = [(*pair, random.choice([0, 0, 1])) for pair in pairs]
    jobs = [(random.choice("dab"), random.choices([0, 0, 1, 1, 2, None], k=2)) for _ in range(2)]
    plain = Plain.of(instance := shop(edges, *jobs, directed=True))
    best = exhaustive(instance)
    choices = [[None] if time is None else range(best.makespan - time + 1) for _, times in jobs for time in times]
    ends = {makespan_of(plain, Solution(starts=[starts[:2], starts[2:]])) for starts in product(*choices)}
    assert min(ends - {None}) == best.makespan == makespan_of(plain, best)


@pytest.mark.parametrize(
    ("instance", "makespan"),
    [
        (TIGHT, 12),
        (shop([("d", "a", 5)], ("a", [0])), 10),
        (shop([("d", "a", 5)], ("a", [None]), ("d", [2])), 2),
        (shop([("d", "a", 9), ("d", "b", 1), ("b", "a", 1)], ("a", [1, 1])), 6),
        (shop(ONE_WAY, ("b", [0]), ("a", [0]), directed=True), 5),
        (shop(ONE_WAY, ("b", [1, 1]), ("a", [1, 1]), directed=True), 8),
        (Instance(depot="d", machines=3, jobs={}), 0),
    ],
)
def test_exhaustive_search_on_edge_cases(instance, makespan):
    assert exhaustive(instance).makespan == makespan


def test_the_tight_case_has_the_published_ratio():
    assert published_ratio(Plain.of(TIGHT)) * standard_bound(Plain.of(TIGHT)) == 12


def test_a_forced_second_visit_is_told():
    case = Case(SECOND_VISIT, 0)
    assert (case.best.makespan, Search(case.plain, 1000, single_visits=True).optimum().makespan) == (7, 8)
    assert "forced second visit" in kinds_of(case)


@pytest.mark.parametrize(
    ("starts", "makespan"), [([[0], [0]], 5), ([[1], [0]], 6), ([[0], [1]], None), ([[0], [5]], 10)]
)
def test_the_literal_reading_of_one_way_zeros(starts, makespan):
    plain = Plain.of(shop(ONE_WAY, ("b", [0]), ("a", [0]), directed=True))
    assert makespan_of(plain, Solution(starts=starts)) == makespan


@pytest.mark.parametrize(
    ("starts", "makespan"),
    [
        ([[0, 0], [5, 1], [7, 9]], 14),
        ([[0, 2], [5, 7], [7, 3]], None),  # time 0 strictly inside another
        ([[0, 0], [4, 9], [7, 1]], None),  # no time to travel
        ([[0, 0], [5, 1], [6, 9]], None),
        ([[0, 0], [5, 1], [7, None]], None),
        ([[-1, -1], [5, 1], [7, 9]], None),
    ],
)
def test_the_literal_reading(starts, makespan):
    assert makespan_of(Plain.of(TIGHT), Solution(starts=starts)) == makespan


@pytest.mark.parametrize(
    ("route", "holds"),
    [
        ([(0, "d", 0), (5, "a", 6), (11, "d", 11)], True),
        ([(0, "d", 0), (5, "a", 5), (10, "d", 10)], False),
        ([(0, "d", 0), (4, "a", 6), (11, "d", 11)], False),
        ([(0, "d", 0), (5, "a", 6)], False),
    ],
)
def test_the_literal_reading_of_routes(route, holds):
    plain = Plain.of(shop([("d", "a", 5)], ("a", [1])))
    assert claims_hold(plain, Solution(starts=[[5]], routes={"M1": route}), 11) is holds


@pytest.mark.parametrize(
    "kind", ["non-metric", "co-located vertices", "jobless vertex", "huge numbers", "path", "one-way zero"]
)
def test_the_strategy_reaches_each_kind(kind):
    def is_of_kind(instance):
        return kind in kinds_of(Case(instance, 0))

    strategy = routeshop_fuzz.instances(directed=kind == "one-way zero")
    assert is_of_kind(find(strategy, is_of_kind, settings=settings(SEEDED, phases=[Phase.generate])))


def test_most_tiny_unit_draws_have_positive_slack():
    drawn = [Case(draw(Random(seed), unit=True, tiny=True, directed=seed % 2 == 0), 0) for seed in range(100)]
    assert sum(case.best.makespan > 0 and "positive slack" in kinds_of(case) for case in drawn) > 55


@settings(SEEDED, max_examples=15)
@given(routeshop_fuzz.instances(unit=False, tiny=False))
def test_larger_instances_with_other_times_are_listed_jobs(instance):
    assert all(len(job.times) == instance.machines for job in instance.jobs)
