"""Days for other solvers: who gets them, how answers are judged, and how findings shrink."""

import itertools
import subprocess
import sys
from collections import Counter

import pytest

import routeshop
from routeshop import InputError, Instance
from routeshop_fuzz import OutOfReachError, exhaustive, fuzz, judge, replay
from routeshop_fuzz._campaign.cases import Mix, cases
from routeshop_fuzz._case import Case
from routeshop_fuzz._foreign.solver import Foreign, Terms
from routeshop_fuzz._judging import judge_case
from routeshop_fuzz._kinds import kinds_of
from tests.fuzz.helpers import GREEDY, TWO_JOBS, greedy, pause, prints, python, shift, shop, window
from tests.reference import ROOT

ROAD = [("d", "a", 3)]
POSSIBLE = shop(ROAD, ("a", [2]), constraints=[shift((0, 8))])
IMPOSSIBLE = shop(ROAD, ("a", [2]), constraints=[window("J0", (0, 90)), shift((0, 8)), pause(1, 1, 2)])
NONE, UNKNOWN = {"status": "infeasible"}, {"status": "unknown"}


@pytest.mark.parametrize(
    ("instance", "answer", "finding"),
    [
        (POSSIBLE, {"starts": [[3]]}, None),
        (POSSIBLE, {"starts": [[4]]}, "infeasible"),
        (POSSIBLE, NONE, "false-infeasible"),
        (TWO_JOBS, NONE, "false-infeasible"),
        (POSSIBLE, NONE | {"starts": [[3]]}, "false-claim"),
        (POSSIBLE, UNKNOWN, "gave-up"),
        (IMPOSSIBLE, UNKNOWN, "gave-up"),
        (IMPOSSIBLE, {"starts": [[4]]}, "infeasible"),
        (IMPOSSIBLE, NONE, None),
        (IMPOSSIBLE, NONE | {"conflict": [1, 2]}, None),
        (IMPOSSIBLE, NONE | {"conflict": [0, 1]}, "false-conflict"),
        (IMPOSSIBLE, NONE | {"conflict": []}, "false-conflict"),
        (IMPOSSIBLE, NONE | {"conflict": [1, 2, 3]}, "false-conflict"),
        (IMPOSSIBLE, NONE | {"certificate": {"no_schedule": True}}, "false-claim"),
    ],
)
def test_judge_names_what_is_wrong_on_a_day(instance, answer, finding):
    assert [found.property for found in judge(instance, answer)] == ([f"solver-{finding}"] if finding else [])


@pytest.mark.parametrize(
    ("answer", "status", "finding"),
    [(NONE, 5, None), (NONE, 0, None), (NONE, 3, "crash"), (UNKNOWN, 3, "gave-up"), ({"starts": [[3]]}, 5, "crash")],
)
def test_a_program_may_exit_as_routeshop_does(answer, status, finding):
    program = Foreign(python(f"{prints(answer)}; raise SystemExit({status})"), Terms(60))
    failures = judge_case(IMPOSSIBLE, 0, program).failures
    assert [found.property for found in failures] == ([f"solver-{finding}"] if finding else [])


def test_a_heuristic_may_give_up_on_constraints_but_does_not_pass_by_that():
    with pytest.raises(OutOfReachError):
        judge(POSSIBLE, UNKNOWN, accept_suboptimal=True)
    assert judge(TWO_JOBS, UNKNOWN, accept_suboptimal=True)[0].property == "solver-gave-up"
    assert judge(POSSIBLE, NONE, accept_suboptimal=True)[0].property == "solver-false-infeasible"


def test_past_the_oracle_our_solver_settles_a_claim_of_impossibility():
    def until(end):
        return Instance(depot="d", edges=ROAD, machines=1, jobs={"a": 8}, constraints=[shift((0, end))])

    assert judge(until(13), NONE) == judge(until(13), routeshop.solve(until(13))) == []
    assert judge(until(14), NONE)[0].property == "solver-false-infeasible"


@pytest.mark.parametrize(
    ("keyword", "keys"), [("constraints", {"depots", "constraints"}), ("teams", {"teams"}), ("any_times", set())]
)
def test_a_solver_gets_a_days_keys_only_on_request_even_in_shrinking(keyword, keys):
    given = []

    def solver(instance):
        given.append(instance)
        return {"starts": []} if len(given) % 9 == 8 else exhaustive(instance)

    report = fuzz(solver, examples=40, seed=1, solver_timeout=60, **{keyword: True})
    assert {key for one in given for key in ("depots", "teams", "constraints") if getattr(one, key)} == keys
    assert {type(one.machines) for one in given} == {int}
    assert all(isinstance(one.jobs, dict) for one in given) is bool(keys)
    assert set(report.not_tried) == {"any_times", "directed", "larger", "constraints", "teams"} - {keyword}


def test_days_are_varied_and_a_fair_share_has_no_schedule():
    stream = (Case(*case) for case in cases(1, Mix(any_times=True, directed=True, constraints=True, teams=True)))
    days = list(itertools.islice((case for case in stream if case.plain.is_day), 150))
    kinds = Counter(kind for case in days if case.least >= 0 for kind in kinds_of(case))
    wanted = ["own depot", "team", "crews with equal times", "window", "order", "shift", "break", "several days"]
    assert min(kinds[kind] for kind in (*wanted, "time of zero", "one-way zero")) >= 10
    assert kinds["orders without travel"] >= 4
    assert 15 < kinds["no schedule"] < 60


def forgets_breaks(instance):
    rules = [rule for rule in instance.constraints or [] if rule.kind != "break"]
    best = exhaustive(instance.model_copy(update={"constraints": rules}))
    return {"starts": best.starts} if best.starts is not None else NONE


def test_a_forgotten_constraint_is_found_shrunk_saved_and_replayed(tmp_path):
    options = {"accept_suboptimal": True, "solver_timeout": 60, "shrink_time": 600, "fail_fast": True}
    report = fuzz(forgets_breaks, examples=200, seed=1, constraints=True, teams=True, out=tmp_path, **options)
    [failure] = report.findings
    small = failure.instance
    assert (failure.format, small.machines, small.jobs, small.depots, small.teams) == (
        "routeshop-failure/3",
        1,
        {"v0": 1},
        None,
        None,
    )
    assert [(rule.kind, rule.between) for rule in small.constraints] == [("break", (0, 1))]
    assert [found.message for found in replay(tmp_path, forgets_breaks)] == [failure.message]
    assert replay(next(tmp_path.iterdir()), exhaustive) == []


def test_replay_takes_commands_and_further_options():
    path = ROOT / "tests" / "frozen" / "failure-2.json"
    assert [found.property for found in replay(path, GREEDY, solver_timeout=60)] == ["solver-suboptimal"]
    assert replay(path, greedy, accept_suboptimal=True) == []
    assert replay(path, greedy, shrink=True, shrink_time=600)[0].shrinking == "finished"


def test_replay_refuses_what_it_cannot_judge(tmp_path):
    path = ROOT / "tests" / "frozen" / "failure-3.json"
    (tmp_path / "a.json").write_text("{}", encoding="utf-8")
    for arguments, cause in (([path], "needs a solver"), ([tmp_path], "a.json: "), ([tmp_path / "b"], "cannot read")):
        with pytest.raises(InputError, match=cause):
            replay(*arguments)
    with pytest.raises(OutOfReachError, match=r"failure-3\.json"):
        replay(path, lambda _: UNKNOWN, accept_suboptimal=True)


def test_the_report_says_what_was_not_tried():
    report = fuzz(greedy, examples=5, seed=1, accept_suboptimal=True, directed=True)
    assert "processing times other than 1: add --any-times" in str(report)
    assert "--directed" not in str(report)
    assert repr(report).endswith("not tried: any_times, larger, constraints, teams>")


def test_a_failed_assert_shows_the_smallest_counterexample(tmp_path):
    test = """
import routeshop_fuzz
def test_it():
    report = routeshop_fuzz.fuzz(lambda instance: {"starts": []}, examples=5, seed=1)
    assert not report.findings, report
"""
    (tmp_path / "test_it.py").write_text(test, encoding="utf-8")
    command = [sys.executable, "-m", "pytest", "-p", "no:cacheprovider", "test_it.py"]
    shown = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=False).stdout
    assert (
        'AssertionError: <Report: solver-infeasible on {"depot":"v0","edges":[],"machines":1,"jobs":{"v0":1}}>' in shown
    )
    assert "the schedule is infeasible (missing-operation)" in shown.partition("Captured log")[2]
