import csv

import pytest

import routeshop
from tests.reference import SHARED, needs_shared, rows

PATIENT = 600


def assert_certified(instance, optimum):
    solution = routeshop.solve(instance, time_limit=PATIENT)
    reread = routeshop.Solution.model_validate_json(solution.model_dump_json())
    verdict = routeshop.check(instance, reread)
    assert (solution.status, solution.lower_bound, solution.certificate["bound"]) == ("optimal", optimum, optimum)
    assert (verdict.optimal, verdict.makespan) == (True, optimum)


@pytest.mark.parametrize(
    "row",
    [row for tier in ("tiny", "small", "parity", "medium", "bulk", "wide", "fleet") for row in rows(f"unit/{tier}")],
)
def test_every_unit_reference_is_certified_at_its_value(row):
    assert_certified(routeshop.Instance(**row["instance"]), row["optimum"])


@needs_shared
def test_every_tsplib_row_is_certified_at_its_value():
    with (SHARED / "reference" / "tsplib.csv").open(encoding="utf-8") as file:
        for row in csv.DictReader(file):
            path = SHARED / "public-data" / "tsplib" / f"{row['name']}.tsp"
            options = {key: int(row[key]) for key in ("machines", "jobs_per_vertex")}
            assert_certified(routeshop.read_instance(path, **options), int(row["optimum"]))
