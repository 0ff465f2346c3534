"""Files that a release wrote open whole."""

import json

import pytest

import routeshop
from tests.reference import ROOT

FROZEN = ROOT / "tests" / "frozen"


def assert_whole(model, path):
    written = json.loads(path.read_text(encoding="utf-8"))
    assert json.loads(model.model_dump_json(exclude_unset=True)) == written


@pytest.mark.parametrize("path", sorted(FROZEN.glob("*-solution-*.json")), ids=lambda path: path.stem)
def test_a_frozen_solution_is_still_certified(path):
    instance_path = path.with_name(path.name.replace("-solution-", "-instance-"))
    instance, solution = routeshop.read_instance(instance_path), routeshop.read_solution(path)
    assert_whole(instance, instance_path)
    assert_whole(solution, path)
    assert routeshop.check(instance, solution).optimal


def test_a_frozen_table_still_lists_an_operation_twice():
    solution = routeshop.read_solution(FROZEN / "rows-2.json")
    assert_whole(solution, FROZEN / "rows-2.json")
    mill = routeshop.Instance(depot="yard", edges=[("yard", "mill", 4)], machines=2, jobs={"mill": 1})
    assert "unknown-operation" in {violation.rule for violation in routeshop.check(mill, solution).violations}


def test_a_frozen_proof_still_shows_that_no_schedule_exists():
    solution = routeshop.read_solution(FROZEN / "impossible-answer-3.json")
    assert_whole(solution, FROZEN / "impossible-answer-3.json")
    verdict = routeshop.check(routeshop.read_instance(FROZEN / "impossible-instance-3.json"), solution)
    assert (verdict.no_schedule, verdict.conflict, verdict.violations) == (True, [0, 2], [])


@pytest.mark.parametrize("ending", ["xlsx", "csv", "json"])
@pytest.mark.parametrize("given", [True, False], ids=["read with its instance", "read alone"])
def test_a_schedule_that_names_crews_after_their_whole_headers_is_still_read(ending, given):
    instance = routeshop.read_instance(FROZEN / "crews-travel.csv", jobs=FROZEN / "crews-jobs.csv", start="08:00")
    solution = routeshop.read_solution(
        FROZEN / f"crews-5703877.{ending}", instance if given or ending != "json" else None
    )
    verdict = routeshop.check(instance, solution)
    assert (instance.machines, verdict.valid, verdict.makespan) == (["Electrician", "Plumber"], True, 186)
