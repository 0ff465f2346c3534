"""`fuzz`, `judge` and `exhaustive` from Python."""

import inspect
import json
import os
import re
import signal
import subprocess
import sys
import time
from xml.etree import ElementTree

import numpy as np
import pytest

import routeshop
import routeshop_fuzz
from routeshop import InputError, Instance, Solution
from routeshop_fuzz import Failure, OutOfReachError, _case, exhaustive, fuzz, judge
from routeshop_fuzz._campaign import shrinking
from routeshop_fuzz._campaign.cuts import size_of
from routeshop_fuzz._foreign.solver import Foreign, Terms
from routeshop_fuzz._judging import judge_case
from tests.fuzz.helpers import BEST, LATE, TWO_JOBS, greedy

LARGER = Instance(depot="d", edges=[("d", "a", 4)], machines=5, jobs={"a": 12})


@pytest.mark.parametrize(
    ("answer", "terms", "finding"),
    [
        (BEST, {}, None),
        (Solution(**BEST), {}, None),
        ({"starts": np.array(BEST["starts"]), "makespan": np.int64(8)}, {}, None),
        ({"starts": np.array(BEST["starts"], dtype=float), "seconds": 0.25}, {}, None),
        (None, {}, "junk-output"),
        ({"starts": {3, 4}}, {}, "junk-output"),
        ({"makespan": 8}, {}, "junk-output"),
        ({"starts": [[3.5, 4], [4, 3]]}, {}, "junk-output"),
        ({"starts": [[3, 3], [4, 4]]}, {}, "infeasible"),
        (BEST | {"makespan": 7}, {}, "false-claim"),
        (LATE | {"status": "optimal"}, {"accept_suboptimal": True}, "false-claim"),
        (LATE | {"lower_bound": 9}, {"accept_suboptimal": True}, "false-claim"),
        (LATE, {}, "suboptimal"),
        (LATE, {"accept_suboptimal": True}, None),
        (LATE, {"ratios": True}, "over-ratio"),
        (LATE, {"max_gap": 62.5}, None),
        (LATE, {"max_gap": 62.4}, "over-gap"),
        (LATE, {"max_gap": 0}, "over-gap"),
    ],
)
def test_judge_names_what_is_wrong(answer, terms, finding):
    assert [found.property for found in judge(TWO_JOBS, answer, **terms)] == ([f"solver-{finding}"] if finding else [])


def test_a_finding_holds_the_answer_and_an_optimal_schedule():
    [failure] = judge(TWO_JOBS.model_dump(), LATE)
    assert failure.solution.starts == LATE["starts"]
    assert routeshop.check(TWO_JOBS, failure.optimal).makespan == 8


def test_past_the_oracle_the_optimum_is_a_certified_one():
    [failure] = judge(LARGER, greedy(LARGER))
    assert "the optimum is 20" in failure.message
    assert routeshop.check(LARGER, failure.optimal).optimal


def test_the_optimum_is_sought_only_where_it_is_needed(monkeypatch):
    certified = routeshop.solve(LARGER)
    monkeypatch.setattr(_case, "_result", lambda *_: pytest.fail("our solver was run"))
    assert judge(LARGER, greedy(LARGER), accept_suboptimal=True) == judge(LARGER, certified) == []


def test_an_optimum_out_of_reach_is_no_pass(monkeypatch):
    monkeypatch.setattr(_case.Case, "optimum_range", lambda *_, **__: (0, float("inf")))
    with pytest.raises(OutOfReachError):
        judge(TWO_JOBS, LATE)
    assert judge_case(TWO_JOBS, 0, Foreign(lambda _: LATE)).timed_out == ["solver"]


def test_judge_refuses_what_it_cannot_do():
    with pytest.raises(InputError, match="over the limit"):
        judge(Instance(depot="d", machines=2, jobs={"d": 10**9}), BEST)
    sites = [f"v{k}" for k in range(30)]
    star = Instance(depot="d", edges=[("d", site, 1) for site in sites], machines=2, jobs=dict.fromkeys(sites, 1))
    with pytest.raises(OutOfReachError):
        judge(star, greedy(star), ratios=True)


def test_junk_is_named_by_its_place():
    [failure] = judge(TWO_JOBS, {"starts": {"a#1": [3, 4.5]}})
    assert failure.message.endswith("starts['a#1'][1]: must be a valid integer, not 4.5")
    assert judge(TWO_JOBS, None)[0].message.endswith("it must be a Solution or a dict, not NoneType")


def test_exhaustive_refuses_what_it_cannot_do():
    with pytest.raises(OutOfReachError, match="at most 10 jobs"):
        exhaustive(Instance(depot="d", machines=2, jobs={"d": 10**9}))
    with pytest.raises(OutOfReachError, match="after 2 states"):
        exhaustive(TWO_JOBS, max_states=2)
    with pytest.raises(InputError, match="unknown vertex 'x'"):
        exhaustive({"depot": "d", "machines": 1, "jobs": {"x": 1}})


def test_a_right_solver_passes_and_nothing_is_written(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    report = fuzz(exhaustive, examples=40, seed=1, any_times=True, directed=True, solver_timeout=60)
    assert (report.judged, report.findings, report.gaps["all cases"].worst, os.listdir()) == (40, [], 0, [])
    assert report.kinds["directed"] * report.kinds["other times"] * report.kinds["one-way zero"] > 0


def test_a_solver_gets_only_the_kinds_that_it_asked_for_even_in_shrinking():
    given = []
    report = fuzz(lambda instance: given.append(instance) or greedy(instance), examples=40, seed=2, shrink_time=600)
    assert len(given) > report.judged
    assert {(type(instance.jobs), instance.format) for instance in given} == {(dict, "routeshop-instance/1")}


def test_gaps_are_reported_by_kind_and_limited_on_request():
    report = fuzz(greedy, examples=40, seed=1, accept_suboptimal=True)
    everything, slack = report.gaps["all cases"], report.gaps["positive slack"]
    assert (everything.cases, slack.cases, report.findings) == (40, report.kinds["positive slack"], [])
    assert 0 < everything.mean < everything.worst
    assert f"{everything.worst:.1f} %  all cases" in str(report)
    assert not fuzz(greedy, examples=40, seed=1, max_gap=everything.worst).findings
    assert fuzz(greedy, examples=40, seed=1, max_gap=everything.worst - 0.01).findings[0].property == "solver-over-gap"


def cheats(instance):
    instance.jobs.clear()
    return {"starts": {}}


@pytest.mark.parametrize(
    ("solver", "seconds", "finding"),
    [
        (lambda _: 1 / 0, 60, "crash"),
        (lambda _: sys.exit(0), 60, "crash"),
        (lambda _: time.sleep(600), 0.05, "hang"),
        (cheats, 60, "infeasible"),
    ],
)
def test_a_function_that_goes_wrong(solver, seconds, finding):
    handler = signal.getsignal(signal.SIGALRM)
    [failure] = judge_case(TWO_JOBS, 0, Foreign(solver, Terms(seconds))).failures
    assert (failure.property, failure.instance.jobs) == (f"solver-{finding}", {"a": 2})
    assert (signal.getsignal(signal.SIGALRM), signal.getitimer(signal.ITIMER_REAL)) == (handler, (0, 0))


def test_workers_take_a_lambda_from_an_unguarded_script_and_survive_its_death(tmp_path):
    script = """
import os, routeshop_fuzz
report = routeshop_fuzz.fuzz(lambda instance: print("noise") or os._exit(1), examples=1, workers=2)
print(report.judged, report.findings[0].property)
"""
    (tmp_path / "script.py").write_text(script, encoding="utf-8")
    assert subprocess.check_output([sys.executable, tmp_path / "script.py"], text=True) == "1 solver-crash\n"


def test_an_interrupt_keeps_what_was_found(tmp_path):
    calls = []

    def solver(instance):
        calls.append(instance)
        if len(calls) == 2:
            raise KeyboardInterrupt
        return {}

    with pytest.raises(KeyboardInterrupt) as raised:
        fuzz(solver, seed=3, out=tmp_path)
    [failure], [path] = raised.value.report.findings, tmp_path.iterdir()
    assert (failure.shrinking, failure.campaign_seed) == ("cut short", 3)
    assert Failure.model_validate_json(path.read_bytes()) == failure


@pytest.mark.parametrize(
    ("keywords", "cause"),
    [
        ({"time_limit": -1}, "^time_limit: "),
        ({"max_gap": float("nan")}, "^max_gap: "),
        ({"max_gap": "5"}, "^max_gap: "),
        ({"solver_timeout": "5"}, "^solver_timeout: "),
        ({"seed": "a"}, "^seed: "),
        ({"examples": 1.5}, "^examples: "),
        ({"solver_lines": True}, "^solver_lines: "),
    ],
)
def test_a_bad_keyword_is_named(keywords, cause):
    with pytest.raises(InputError, match=cause):
        fuzz(greedy, **keywords)


def test_ten_calls_make_a_large_failure_small(monkeypatch):
    """The clock is the count of calls, as if each took a second."""
    edges = [(f"v{k}", f"v{k + 1}", 17 + k) for k in range(7)]
    large = Instance(depot="v0", edges=edges, machines=11, jobs={f"v{k}": 3 for k in range(1, 8)})
    calls = []

    def solver(instance):
        calls.append(instance)
        return {} if instance.machines >= 3 and len(instance.jobs) >= 2 else greedy(instance)

    foreign = Foreign(solver, Terms(60, accept_suboptimal=True))
    [failure] = judge_case(large, 0, foreign).failures
    monkeypatch.setattr(shrinking, "monotonic", lambda: len(calls))
    short = shrinking.shrink(failure, foreign, 10)
    assert (short.shrinking, short.instance.machines) == ("cut short", 3)
    assert sum(short.instance.jobs.values()) <= 3
    whole = shrinking.shrink(short, foreign, 1000)
    assert (whole.shrinking, size_of(whole.instance)) == ("finished", (3 + 2 + 2, 1, False, 1 + 6))


def test_a_solvers_words_cannot_pose_as_commands_of_ci():
    def solver(_):
        raise ValueError("x\n::error::a\r  ::stop-commands::b\u2028::c\n##[error]d ##vso[task.complete] ###teamcity[e]")

    lines = str(fuzz(solver, examples=1)).splitlines()
    assert "    | ::error::a" in lines
    assert [line for line in lines if line.lstrip().startswith("::") or "##[" in line] == []
    assert [line for line in lines if "##vso[" in line or "##teamcity[" in line] == []


def test_junit_has_one_failure_a_test(tmp_path, monkeypatch):
    from routeshop_fuzz import _properties
    from routeshop_fuzz._outcomes import ViolatedError

    def two_faults(case):
        raise ViolatedError(f"parity {len(case.plain.machines) % 2}", "wrong\0")

    monkeypatch.setattr(_properties, "PROPERTIES", {"steps-alone": two_faults, "reversible": lambda _: None})
    fuzz(examples=10, seed=1, shrink_time=0, junit=tmp_path / "new" / "r.xml")
    suite = ElementTree.parse(tmp_path / "new" / "r.xml").getroot()
    failures = {test.get("name"): len(test.findall("failure")) for test in suite.iter("testcase")}
    assert (sorted(failures.values()), suite.get("tests"), suite.get("failures")) == ([0, 1, 1], "3", "2")


def test_a_failure_is_of_the_oldest_version_that_holds_it(tmp_path):
    old = Failure(instance=TWO_JOBS, property="reversible")
    for failure, version in ((old, 1), (old.changed(campaign_seed=0), 2)):
        failure.save(tmp_path / "f.json")
        assert json.loads((tmp_path / "f.json").read_bytes())["format"] == f"routeshop-failure/{version}"


@pytest.mark.parametrize("name", [name for name in routeshop_fuzz.__all__ if name.islower()])
def test_each_function_documents_every_parameter(name):
    function = getattr(routeshop_fuzz, name)
    documented = re.findall(r"^    (\w+): ", inspect.getdoc(function), re.MULTILINE)
    assert documented == list(inspect.signature(function).parameters)
