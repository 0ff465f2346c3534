"""The two checkers on proofs by rounds: written out, found by the solver, changed, and made up."""

import os
from collections import Counter
from random import Random

import pytest

import routeshop
from routeshop_checker._internal import NEVER, Problem
from routeshop_fuzz._case import Case
from routeshop_fuzz._draws import draw
from routeshop_fuzz._outcomes import InapplicableError
from routeshop_fuzz._properties.false_rounds import _made_up
from routeshop_fuzz._properties.mutations import mutated, raised
from routeshop_fuzz._properties.witnesses import envelope, witness
from tests.checker.test_rounds import BOTH, FAULTS, OPTIMA, TWO, helped, van
from tests.fuzz.helpers import order, pause, shift, window
from tests.solver.test_rounds import DAYS, town, verified
from tests.verified.both import PROGRAM, bare


def _certificate(instance, bound, cases, allowed=None, **keys):
    problem = Problem(instance)
    rounds = {"machine": problem.machines[0], "jobs": problem.table.names, "cases": cases} | keys
    return {"constraints": allowed, "rounds": rounds} | ({"no_schedule": True} if bound is None else {"bound": bound})


@pytest.mark.parametrize(("instance", "bound", "cases", "keys"), OPTIMA.values(), ids=OPTIMA)
def test_a_proof_holds_up_to_its_bound_and_no_further(checkers, instance, bound, cases, keys):
    def verdict(claimed):
        return checkers.agreed(instance.model_dump(mode="json"), bare(_certificate(instance, claimed, cases, **keys)))

    assert verdict(bound)["certified_bound"] == bound
    assert verdict(bound + 1)["violations"]
    assert verdict(None)["violations"]


def test_both_refuse_malformed_proofs(checkers):
    instance = helped(order("J2", "J0"), shift((0, 99)))
    for cases, keys in FAULTS.values():
        certificate = _certificate(instance, 40, cases, **TWO | keys)
        assert checkers.agreed(instance.model_dump(mode="json"), bare(certificate))["violations"]


_TOO_SHORT = van(window("J0", (0, 99)), shift((0, 42)), pause(3, 17, 20))
_PROOF = _certificate(_TOO_SHORT, None, [BOTH])


@pytest.mark.parametrize(
    ("keys", "code", "conflict"),
    [
        ({}, 5, [0, 1, 2]),
        ({"conflict": [2, 1]}, 5, [1, 2]),
        ({"conflict": [0, 1, 2], "certificate": _PROOF | {"constraints": [1, 2]}}, 5, [1, 2]),
        ({"conflict": [0, 1]}, 1, None),
        ({"conflict": [1, 2], "certificate": _PROOF | {"constraints": [0, 1]}}, 1, None),
        ({"conflict": [1, 2, 3]}, 1, None),
        ({"conflict": [1, 2], "certificate": None}, 3, None),
        ({"makespan": 43}, 1, [0, 1, 2]),
    ],
)
def test_a_conflict_is_proved_from_its_constraints_alone(checkers, keys, code, conflict):
    files = _TOO_SHORT.model_dump(mode="json"), {"status": "infeasible", "certificate": _PROOF} | keys
    assert (checkers.proved(*files).code, checkers.agreed(*files)["conflict"]) == (code, conflict)


def test_routeshop_check_has_a_conflict_verified(checkers, monkeypatch):
    monkeypatch.setenv("PATH", str(PROGRAM.parent), prepend=os.pathsep)
    solution = routeshop.Solution(status="infeasible", conflict=[1, 2], certificate=_PROOF)
    verdict = routeshop.check(_TOO_SHORT, solution, verified=True)
    assert (verdict.no_schedule, verdict.conflict, verdict.verified) == (True, [1, 2], True)


def _changed_alike(checkers, model, random, changes):
    """Counts whether the solver's proof and its changes were accepted."""
    instance, incumbent, seen = model.model_dump(mode="json"), verified(Problem(model)), Counter()
    for proof in incumbent.certificates[-1:] + incumbent.refutations[-1:]:
        verdict = checkers.agreed(instance, bare(proof))
        assert (verdict["violations"], verdict["not_verified"]) == ([], None)
        higher = [raised(proof, proof["bound"] + 1)] if "bound" in proof else []
        for forged in [*higher, *(mutated(proof, random) for _ in range(changes))]:
            seen[not checkers.agreed(instance, bare(forged))["violations"]] += 1
    return seen


@pytest.mark.parametrize(("crews", "constraints"), DAYS.values(), ids=DAYS)
def test_both_judge_changes_to_the_solvers_proofs_alike(checkers, crews, constraints):
    assert _changed_alike(checkers, town(1, 6, crews, *constraints), Random(crews), 25)[False]


def test_both_judge_the_proofs_for_drawn_days_alike(checkers):
    seen = Counter()
    for seed in range(40):
        random = Random(seed)
        model = draw(random, unit=False, tiny=True, directed=seed % 2 == 0, constraints=True, teams=seed % 3 == 0)
        seen += _changed_alike(checkers, model, random, 4)
    assert len(seen) == 2


def test_both_refuse_proofs_that_are_made_up_against_a_schedule(checkers):
    tried = 0
    for seed in range(60):
        random = Random(seed)
        case = Case(draw(random, unit=False, tiny=True, directed=seed % 2 == 0, constraints=True, teams=True), seed)
        try:
            schedule = witness(case, random)
        except InapplicableError:
            continue
        claim = envelope(schedule, random)
        rounds = _made_up(case.plain, schedule, schedule.makespan if "bound" in claim else NEVER, random)
        assert checkers.agreed(case.instance.model_dump(mode="json"), bare(claim | {"rounds": rounds}))["violations"]
        tried += 1
    assert tried > 20


def _every_job_once(count, bound, *constraints):
    """Jobs of 1 in the depot may be done in any order, so each subset of them has a label."""
    jobs = [{"name": f"J{job}", "vertex": "d", "times": [1]} for job in range(count)]
    instance = routeshop.Instance(depot="d", edges=[("d", "a", 1)], machines=1, jobs=jobs, constraints=constraints)
    leaf = {"prices": [1] * count, "most": [count - 1]}
    return instance.model_dump(mode="json"), bare(_certificate(instance, bound, [leaf]))


def test_a_false_proof_with_countless_labels_is_refused(checkers):
    late = window("J0", (100, None))
    assert checkers.agreed(*_every_job_once(40, 101, late))["certified_bound"] == 101
    answer = checkers.proved(*_every_job_once(40, 102, late))
    assert (answer.code, answer.verdict["not_verified"]) == (1, None)
    assert "a round may collect more" in str(answer.verdict["violations"])


def test_beams_leave_a_true_proof_with_many_labels_alone(checkers):
    late = [window(f"J{job}", (100, None)) for job in range(13)]
    assert checkers.agreed(*_every_job_once(13, 113, *late))["certified_bound"] == 113
    assert checkers.agreed(*_every_job_once(13, 114, *late))["violations"]
