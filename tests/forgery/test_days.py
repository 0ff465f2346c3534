"""The fuzzer's forgers for days. Each gets nothing accepted, and each notices a rule that is slightly too generous.

ROUTESHOP_FORGERIES=N tries N times as many instances.
"""

import os
from collections import Counter
from random import Random

import pytest

from routeshop_checker._certificate import refutation, rounds
from routeshop_checker._certificate.clauses import givens
from routeshop_fuzz import Failure
from routeshop_fuzz._draws import draw
from routeshop_fuzz._judging import judge_again

TIMES = int(os.environ.get("ROUTESHOP_FORGERIES", "1"))

FAULTS = {
    "false-hints-fail": (givens, "at_least", lambda right: lambda number, time: right(number, time + 1)),
    "false-rounds-fail": (rounds, "within", lambda right: lambda times, first, last: right(times, first, last - 1)),
    "false-impossibility-fails": (refutation, "restricted", lambda _: lambda context, *_: context),
}


def judgements(name, count):
    for seed in range(count):
        day = draw(Random(seed), unit=False, tiny=True, directed=seed % 2 == 0, constraints=True, teams=seed % 3 == 0)
        yield judge_again(Failure(instance=day, property=name, seed=seed), None)


@pytest.mark.parametrize("name", FAULTS)
def test_nothing_forged_is_accepted(name):
    passed = Counter()
    for judgement in judgements(name, 20 * TIMES):
        assert judgement.failures == []
        passed.update(judgement.passed)
    assert passed[name] >= 8


@pytest.mark.parametrize("name", FAULTS)
def test_a_generous_rule_is_noticed(name, monkeypatch):
    module, attribute, wrong = FAULTS[name]
    monkeypatch.setattr(module, attribute, wrong(getattr(module, attribute)))
    found = next(failure for judgement in judgements(name, 100) for failure in judgement.failures)
    assert "accepted" in found.message
