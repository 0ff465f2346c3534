"""The two checkers on clause proofs for own depots, teams and constraints, and on forgeries of them."""

import re
from collections import Counter
from random import Random

import pytest

import routeshop
from routeshop_checker._internal import Problem, certified_bound
from routeshop_fuzz._properties.mutations import mutated, raised
from tests.checker import test_clauses_for_days as edges
from tests.reference import rows
from tests.verified.both import bare
from tests.verified.wander import Wanderer, roomy_day


def _refused_at(checkers, instance, certificate):
    """The number of the lemma that both refuse, "head" for a fault outside the lemmas, or None if both accept."""
    fault = certified_bound(Problem(instance), certificate).fault
    answer = checkers.proved(instance.model_dump(mode="json"), bare(certificate))
    assert answer.verdict is not None, (answer, certificate)

    def place(cause):
        return cause and (int(found[1]) if (found := re.search(r"lemmas[.[](\d+)", cause)) else "head")

    assert place(fault) == place(next(iter(answer.verdict["violations"]), None)), (fault, answer, instance, certificate)
    return place(fault)


def _holds(checkers, instance, lemma, **more):
    return _refused_at(checkers, instance, edges.certificate([lemma, ":"], **more)) == 1


@pytest.mark.parametrize(
    ("instance", "lemma", "values", "stronger"),
    [
        *edges.TIGHT,
        (edges.EARLY, "0<={} 0<4 4<={} 0>={} : L45,0,4", [44, 44, 55], [-1, -1, 1]),
        (edges.EARLY, "0>={} 4<0 4<={} 4-0>={} : S55,0,4", [46, 47, 19], [1, -1, 1]),
    ],
)
def test_a_hint_proves_so_much_and_no_more(checkers, instance, lemma, values, stronger):
    assert _holds(checkers, instance, lemma.format(*values))
    for at, change in enumerate(stronger):
        assert not _holds(checkers, instance, lemma.format(*values[:at], values[at] + change, *values[at + 1 :]))


@pytest.mark.parametrize(("instance", "hint"), [case[:2] for case in edges.NOT_GIVEN])
def test_a_hint_that_the_instance_does_not_give_is_refused_even_where_it_is_not_needed(checkers, instance, hint):
    assert _holds(checkers, instance, "0<=5 0>=5 :")
    assert not _holds(checkers, instance, f"0<=5 0>=5 : {hint}")


@pytest.mark.parametrize("word", ["0>=-0", "0>=--1", "0-0>=1", "0-2<=1", "0-2-1>=1", "-1>=0", "0>=", "0=1", "0-7>=1"])
def test_a_malformed_word(checkers, word):
    assert not _holds(checkers, edges.DAY, f"0<=5 0>=5 {word} :")
    assert not _holds(checkers, edges.DAY, f"0<=5 0>=5 : {word}")


@pytest.mark.parametrize("keys", [keys for keys, _ in edges.FAULTY_HEADS])
def test_a_faulty_head(checkers, keys):
    assert _refused_at(checkers, edges.DAY, edges.certificate([":"], **keys)) == "head"


@pytest.mark.parametrize("change", edges.UNEQUAL)
def test_machines_that_differ_in_anything_are_not_equal(checkers, change):
    instance = edges.day(**{"teams": edges.TEAM.teams, "constraints": edges.TEAM.constraints} | change)
    assert not _holds(checkers, instance, "1<=-1 : Q0,1")


def test_machines_are_equal_only_under_the_constraints_that_are_allowed(checkers):
    shifts = [edges.SHIFT | {"machine": name} for name in ("M1", "M2")]
    instance = edges.day(teams=edges.TEAM.teams, constraints=[shifts[0], edges.LUNCH, edges.TEA, shifts[1]])
    assert _holds(checkers, instance, "1<=-1 : Q0,1")
    assert not _holds(checkers, instance, "1<=-1 : Q0,1", allowed=[0, 1, 2])


def test_a_constraint_keeps_its_position_when_others_are_left_out(checkers):
    assert _holds(checkers, edges.DAY, "0>=20 : W3,0,0", allowed=[1, 2, 3])
    assert not _holds(checkers, edges.DAY, "0>=20 : W2,0,0", allowed=[1, 2, 3])


@pytest.mark.parametrize(
    ("lemma", "stronger"),
    [
        ("2-0>=0 0-2>=1 : Y0,2", "2-0>=0 0-2>=2 : Y0,2"),
        ("0-2>=-29 2>=33 : 2-0>=30", "0-2>=-29 2>=34 : 2-0>=30"),
        ("2-0>=14 0>=35 : 2<0", "2-0>=15 0>=35 : 2<0"),
    ],
)
def test_the_papers_problem_has_differences_and_cycles_too(checkers, lemma, stronger):
    instance = edges.day(constraints=None)
    assert _holds(checkers, instance, lemma, bound=200, breaks=[])
    assert not _holds(checkers, instance, stronger, bound=200, breaks=[])


def _followed_alike(checkers, random):
    """The first letters of the hints that ended a lemma."""
    instance, bound = roomy_day(random), random.choice([None, random.randint(50, 90)])
    wanderer = Wanderer(instance, bound and bound - 1, random)

    def refused_at(*lemmas):
        return _refused_at(checkers, instance, edges.certificate([*lemmas, ":"], bound, **wanderer.head))

    pairs = [pair for word in wanderer.steps for pair in wanderer.lemmas(word)]
    assert refused_at(*(lemma for lemma, _ in pairs)) == len(pairs)
    for _, near_miss in random.sample(pairs, 8):
        refused_at(near_miss)
    for word in random.sample(wanderer.malformed, 4):
        assert refused_at(f"{pairs[0][0]} {word}") == 0
    return [lemma.split(" ")[-1][0] for lemma, _ in pairs]


def test_both_follow_random_hints_alike(checkers):
    letters = Counter(letter for seed in range(20) for letter in _followed_alike(checkers, Random(seed)))
    assert all(letters[letter] >= 5 for letter in "ABCDELMOPQRSUWXY"), letters


def test_both_judge_the_solvers_proofs_and_forgeries_of_them_alike(checkers):
    seen, random = Counter(), Random(1)
    for line in (row.values[0] for row in (rows("days/small") + rows("days/small-teams"))[::7]):
        instance = line["instance"]
        solution = routeshop.solve(routeshop.Instance(**instance), method="z3", workers=1).model_dump(mode="json")
        verdict, certificate = checkers.agreed(instance, solution), solution["certificate"]
        assert verdict["optimal"] or verdict["no_schedule"]
        if "clauses" not in certificate:
            continue
        seen[solution["status"]] += 1
        if verdict["optimal"]:
            impossible = {key: value for key, value in certificate.items() if key != "bound"} | {"no_schedule": True}
            forgeries = [certificate | {"bound": line["upper"] + 1}, raised(certificate, line["upper"] + 1), impossible]
        else:
            conflict = solution["conflict"]
            forgeries = [
                certificate | {"constraints": conflict[:at] + conflict[at + 1 :]} for at in range(len(conflict))
            ]
        for forged in forgeries:
            assert checkers.agreed(instance, bare(forged))["violations"]
        for _ in range(8):
            seen[bool(checkers.agreed(instance, bare(mutated(certificate, random)))["violations"])] += 1
    assert seen.keys() == {"optimal", "infeasible", True, False}, seen
