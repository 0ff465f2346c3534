"""Our own properties: each applies, and each can fail."""

import time
from contextlib import suppress
from random import Random

import pytest

from benchmarks.planted import FAULTS
from routeshop import Instance, Solution, check
from routeshop_checker._certificate.clauses import hints
from routeshop_checker._rules.schedule import Schedule
from routeshop_fuzz import Failure, _case, _judging
from routeshop_fuzz._campaign.shrinking import shrink
from routeshop_fuzz._case import Case
from routeshop_fuzz._judging import judge_again
from routeshop_fuzz._outcomes import TimedOutError
from routeshop_fuzz._properties import (
    PROPERTIES,
    SHARES,
    SHARES_OF_DAYS,
    SHARES_PAST_THE_ORACLE,
    mutations,
    optima,
    steps,
)
from routeshop_fuzz._properties.proofs import fault_in
from routeshop_solver._run import alone as _alone
from tests.fuzz.helpers import order, pause, shop, window
from tests.reference import ROOT

TIGHT = shop([("d", "a", 1)], ("d", [4, 0]), ("a", [2, 4]), ("a", [2, 4]))
CROWDED = Instance(depot="d", edges=[("d", "a", 1), ("a", "b", 1)], machines=3, jobs={"a": 2, "b": 1})
ROOMY = Instance(depot="d", edges=[("d", "a", 1)], machines=2, jobs={"d": 2, "a": 2})
AT_THE_DEPOT = Instance(depot="d", machines=3, jobs={"d": 2})
PAIRS = Instance(depot="d", edges=[("d", "a", 5), ("a", "b", 5), ("b", "d", 5)], machines=5, jobs={"a": 2, "b": 2})
LARGER = Instance(depot="d", edges=[("d", "a", 4)], machines=5, jobs={"a": 8})
DAY = shop([("d", "a", 3)], ("a", [2, 1]), ("d", [1, 2]), constraints=[pause(1, 1, 2), window("J0", (5, None))])
JOB_SHOP = shop([], ("d", [2, 1]), ("d", [1, 2]), constraints=[order("J0", "J1")])
OF_DAYS = [
    "reason-holds",
    "false-hints-fail",
    "false-rounds-fail",
    "one-less-is-impossible",
    "false-impossibility-fails",
]


def judged(name, instance, seed=0):
    return judge_again(Failure(instance=instance, property=name, seed=seed), None)


@pytest.mark.parametrize("name", PROPERTIES)
def test_every_property_applies_to_some_case(name):
    judgement = judged(
        name, {"within-ratio": TIGHT, "methods-agree": LARGER, **dict.fromkeys(OF_DAYS, DAY)}.get(name, CROWDED)
    )
    assert (judgement.failures, judgement.passed + judgement.timed_out) == ([], [name])


@pytest.mark.parametrize("path", sorted(ROOT.glob("tests/fuzz/failures/*.json")), ids=lambda path: path.stem)
def test_past_failures_stay_fixed(path):
    failure = Failure.model_validate_json(path.read_bytes())
    judgement = judge_again(failure, None)
    assert (judgement.failures, judgement.passed + judgement.timed_out) == ([], [failure.property])


def test_shares_and_warm_ups_name_what_exists():
    assert SHARES.keys() | SHARES_OF_DAYS.keys() | SHARES_PAST_THE_ORACLE.keys() <= PROPERTIES.keys()
    assert steps.SHARES.keys() <= _alone.steps(Case(CROWDED, 0).problem).keys()
    assert all(callable(_alone.warm_up_of(step)) for step in _alone.WARM_UPS)


@pytest.mark.parametrize("step", sorted(_alone.steps(Case(CROWDED, 0).problem).keys() - _alone.WARM_UPS.keys()))
def test_each_step_by_itself_has_something_to_be_judged(step):
    """A step that returned at once from a fresh task would pass every campaign."""
    for instance in (CROWDED, ROOMY, AT_THE_DEPOT, PAIRS, JOB_SHOP):
        case = Case(instance, 0)
        [run] = case.memo["steps"] = [steps.run_step(case.problem, step, 0)]
        with suppress(TimedOutError):
            steps.steps_alone(case)
        if run.reported.schedule is not None or run.reported.lower_bound or not run.in_time:
            return
    pytest.fail("it has reported neither a schedule nor a bound")


def test_certify_without_a_proof_is_a_failure(monkeypatch):
    def uncertified(*arguments, **keywords):
        result = right(*arguments, **keywords)
        result.solution.certificate = None
        return result

    right = optima.certify
    monkeypatch.setattr(optima, "certify", uncertified)
    monkeypatch.setattr(optima, "SECONDS", 600)
    assert [failure.kind for failure in judged("certify-agrees", TIGHT).failures] == ["uncertified"]


def test_a_property_that_never_ends_is_a_failure(monkeypatch):
    monkeypatch.setattr(_judging, "_HANG", 0.05)
    monkeypatch.setitem(PROPERTIES, "reversible", lambda _: time.sleep(600))
    assert [failure.kind for failure in judged("reversible", CROWDED).failures] == ["hang"]


def test_a_step_that_is_not_compiled_yet_is_no_pass(monkeypatch):
    monkeypatch.setattr(steps, "can_start", lambda _: False)
    assert judged("steps-alone", CROWDED).timed_out == ["steps-alone"]


def test_stopping_without_a_certificate_is_a_failure(monkeypatch):
    def uncertified(*arguments):
        result = right(*arguments)
        result.solution.certificate = None
        return result

    right = _case._result
    monkeypatch.setattr(_case, "_result", uncertified)
    assert [failure.kind for failure in judged("certified", TIGHT).failures] == ["uncertified"]


def test_a_wrong_proof_is_one_even_where_the_free_rule_gives_its_bound():
    case = Case(AT_THE_DEPOT, 0)
    right = {"bound": 3, "places": ["d"], "crowding": {"rule": "count", "place": 0}}
    wrong = right | {"crowding": {"rule": "count", "place": 1}}
    assert check(AT_THE_DEPOT, Solution(starts=case.best.starts, certificate=wrong)).optimal
    assert (fault_in(case, right), fault_in(case, wrong)[-23:]) == (None, "1 is no place with jobs")


def test_a_false_lemma_that_is_accepted_is_a_failure(monkeypatch):
    right = hints._work
    monkeypatch.setattr(hints, "_work", lambda *arguments: right(*arguments) + 1)
    assert any(judged("false-lemmas-fail", CROWDED, seed).failures for seed in range(5))


def test_lemmas_are_forged_in_their_hints_constants_and_order():
    lemmas = ["0<1 2>=7 : O0,1", ": 0 3<2"]
    honest = {"bound": 5, "clauses": {"lemmas": lemmas}}
    forged = [mutations.mutated(honest, Random(seed)).get("clauses") for seed in range(2000)]
    for wanted in (lemmas[::-1], lemmas[1:], ["0<1 2>=8 : O0,1", lemmas[1]], [lemmas[0], ": 3<2"]):
        assert {"lemmas": wanted} in forged


def test_a_planted_fault_is_found_and_shrunk(monkeypatch):
    right = Schedule.day_with
    monkeypatch.setattr(Schedule, "day_with", lambda *given: right(*given)._replace(home=right(*given).home - 1))
    instance = Instance(depot="d", edges=[("d", "a", 30), ("a", "b", 7)], machines=3, jobs={"a": 1, "b": 2})
    [failure] = judged("checker-agrees", instance).failures
    assert shrink(failure, None, 60).instance == Instance(depot="d", edges=[], machines=1, jobs={})
    assert shrink(failure, None, 0) == failure.changed(shrinking="cut short")


@pytest.mark.parametrize("name", FAULTS)
def test_each_planted_fault_still_applies_to_the_source(name):
    file, right, wrong = FAULTS[name]
    source = (ROOT / file).read_text(encoding="utf-8")
    assert source.count(right) == 1
    compile(source.replace(right, wrong), file, "exec")
